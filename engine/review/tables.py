"""A plan as tables, for pages, charts and exports. `table_rows` describes the columns."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import pairwise
from typing import Any, get_type_hints

import pandas as pd

from engine import rules
from engine.model import Activity, Plan, Week
from engine.review import table_rows as rows
from engine.review.capacity import trailers_by_depot
from engine.review.checker import hours
from engine.review.checker.journey import Journey
from engine.review.checker.route import DrivenTrip, load_after
from engine.review.checker.shifts import Shift, week_work
from engine.review.checker.stops import service_of, services_of
from engine.review.key_figures import STANDING_IDLE, share
from engine.review.reading import Reading
from engine.review.replay import StopRisk
from engine.rules.tariff import cost_of_leaving_out
from engine.words.work import place

TRIP_LENGTHS_KM = (0, 50, 100, 200, 300, 500)
_DTYPES = {str: "str", int: "int64", float: "float64", bool: "bool"}


def activity_table(week: Week, plan: Plan) -> pd.DataFrame:
    """Each truck's itinerary, idle rows included."""
    return frame(rows.ActivityRow, _activities(Reading(week, plan)))


def stop_table(week: Week, risks: Iterable[StopRisk]) -> pd.DataFrame:
    """These stops of a replay, with their slack and chances."""
    return frame(rows.StopRow, (_stop(week, risk) for risk in risks))


def request_table(week: Week, plan: Plan) -> pd.DataFrame:
    """Every request of the week, served or not."""
    reading = Reading(week, plan)
    loaded_km: dict[str | None, float] = defaultdict(float)
    for route in reading.routes.values():
        for trip in route.trips:
            loaded_km[trip.request_id] += trip.km
    journeys = reading.journeys.items()
    return frame(rows.RequestRow, (_request(week, journey, loaded_km[id_]) for id_, journey in journeys))


def truck_table(week: Week, plan: Plan) -> pd.DataFrame:
    """The trucks that do anything."""
    reading = Reading(week, plan)
    return frame(rows.TruckRow, (_truck(reading, truck_id) for truck_id in reading.routes))


def transfer_table(week: Week, plan: Plan) -> pd.DataFrame:
    """Each drop with its hook, in time order."""
    return frame(rows.TransferRow, sorted(_transfers(Reading(week, plan)), key=lambda row: row.dropped_at))


def depot_table(week: Week, plan: Plan) -> pd.DataFrame:
    """The trailers that each depot must have to spare, and the most loaded ones that stand there."""
    return frame(rows.DepotRow, trailers_by_depot(Reading(week, plan)))


def shift_table(week: Week, plan: Plan) -> pd.DataFrame:
    """Each shift's hours beside their limits."""
    shifts = Reading(week, plan).shifts
    return frame(rows.ShiftRow, (row for id_, own in shifts.items() for row in _shifts(week, id_, own)))


def trip_length_table(week: Week, plan: Plan) -> pd.DataFrame:
    """The empty share of short and of long trips. Every plan has the same bands."""
    labels = [f"{low}–{high} km" for low, high in pairwise(TRIP_LENGTHS_KM)] + [f"{TRIP_LENGTHS_KM[-1]}+ km"]
    bands: list[list[DrivenTrip]] = [[] for _ in labels]
    for route in Reading(week, plan).routes.values():
        for trip in route.trips:
            bands[bisect_right(TRIP_LENGTHS_KM, trip.km) - 1].append(trip)
    return frame(rows.TripLengthRow, map(_trip_length, labels, bands))


def frame(row_type: type, records: Iterable[tuple[Any, ...]]) -> pd.DataFrame:
    """Named tuples as a table, whose columns have the right types even when there is no row."""
    types = get_type_hints(row_type)
    dtypes = {name: _DTYPES.get(kind, "datetime64[us]") for name, kind in types.items()}
    return pd.DataFrame(list(records), columns=list(types)).astype(dtypes)


def _customer(week: Week, request_id: str | None) -> str:
    return week.requests[request_id].customer if request_id else ""


def _hours(activities: Iterable[Activity], *kinds: str) -> float:
    return sum(row.minutes for row in activities if row.kind in kinds) / 60


def _activities(reading: Reading) -> Iterator[rows.ActivityRow]:
    week = reading.week
    for truck_id, route in reading.routes.items():
        drive_km = (km for trip in route.trips for km in _km_by_row(trip))
        on_board = None
        for row in reading.rows[truck_id]:
            service, request_id = service_of(week, row), row.request_id if row.kind != "drive" else on_board
            on_board = load_after(row, on_board)
            yield rows.ActivityRow(
                truck_id=truck_id,
                activity=row.kind,
                start=row.start,
                end=row.end,
                hours=row.minutes / 60,
                location=row.location or "",
                place=place(week, row.location),
                request_id=request_id or "",
                customer=_customer(week, request_id),
                loaded=request_id is not None and row.kind != "clean",
                km=next(drive_km) if row.kind == "drive" else 0.0,
                window_open=service.visit.open if service else None,
                window_close=service.visit.close if service else None,
                early_hours=service.early_hours if service else 0.0,
                late_hours=service.late_hours if service else 0.0,
            )


def _stop(week: Week, risk: StopRisk) -> rows.StopRow:
    row, request = risk.row, week.requests[risk.row.request_id or ""]
    return rows.StopRow(
        truck_id=row.truck_id,
        activity=row.kind,
        request_id=request.id,
        customer=request.customer,
        place=place(week, row.location),
        start=row.start,
        window_close=(request.pickup if row.kind == "load" else request.delivery).close,
        slack_minutes=risk.slack_minutes,
        late_chance=risk.late_chance,
        missed_chance=risk.missed_chance,
    )


def _km_by_row(trip: DrivenTrip) -> list[float]:
    driven = trip.minutes_driven
    return [trip.km * (row.minutes / driven if driven else 1 / len(trip.rows)) for row in trip.rows]


def _request(week: Week, journey: Journey, loaded_km: float) -> rows.RequestRow:
    request = journey.request
    starts: dict[str, datetime] = {row.kind: row.start for row in journey.stops}
    services = services_of(week, journey.stops)
    early = {service.row.kind: service.early_hours for service in services}
    late = {service.row.kind: service.late_hours for service in services}
    return rows.RequestRow(
        request_id=request.id,
        customer=request.customer,
        product=request.product,
        status=journey.outcome,
        trucks=" → ".join(journey.truck_ids) or request.chartered_to,
        transfers=len(journey.handovers),
        pickup_place=place(week, request.origin),
        pickup_open=request.pickup.open,
        pickup_close=request.pickup.close,
        loaded_at=starts.get("load"),
        pickup_early_hours=early.get("load", 0.0),
        pickup_late_hours=late.get("load", 0.0),
        delivery_place=place(week, request.delivery.location),
        delivery_open=request.delivery.open,
        delivery_close=request.delivery.close,
        unloaded_at=starts.get("unload"),
        delivery_early_hours=early.get("unload", 0.0),
        delivery_late_hours=late.get("unload", 0.0),
        early_hours=sum(service.early_hours for service in services),
        late_hours=sum(service.late_hours for service in services),
        loaded_km=loaded_km,
        left_at=place(week, journey.last_place) if journey.outcome == "carried over" else "",
        unserved_cost=cost_of_leaving_out(week, request) if journey.outcome == "unserved" else 0.0,
    )


def _truck(reading: Reading, truck_id: str) -> rows.TruckRow:
    route = reading.routes[truck_id]
    services = services_of(reading.week, route.stops)
    return rows.TruckRow(
        truck_id=truck_id,
        depot_location=route.truck.depot,
        depot_place=place(reading.week, route.truck.depot),
        start=route.work[0].start,
        end=route.work[-1].end,
        requests=len({row.request_id for row in route.stops if row.kind != "clean"}),
        total_km=route.total_km,
        empty_km=route.empty_km,
        load_factor=share(route.total_km - route.empty_km, route.total_km),
        shifts=len(reading.shifts[truck_id]),
        driving_hours=_hours(route.work, "drive"),
        duty_hours=reading.duty_minutes[truck_id] / 60,
        idle_hours=_hours(reading.rows[truck_id], *STANDING_IDLE),
        early_hours=sum(service.early_hours for service in services),
        late_hours=sum(service.late_hours for service in services),
    )


def _transfers(reading: Reading) -> Iterator[rows.TransferRow]:
    sync_minutes: Counter[Activity] = Counter()  # by the work row that ends the wait
    waited = 0
    for row in reading.timeline.activities:
        if row.kind == "hook":
            sync_minutes[row] = waited
        waited = 0 if row.is_work else waited + (row.minutes if row.kind == "sync" else 0)
    for journey in reading.journeys.values():
        for drop, hook in journey.handovers:
            yield rows.TransferRow(
                request_id=journey.request.id,
                customer=journey.request.customer,
                location=hook.location or "",
                place=place(reading.week, hook.location),
                from_truck=drop.truck_id,
                to_truck=hook.truck_id,
                dropped_at=drop.end,
                hooked_at=hook.start,
                standing_hours=(hook.start - drop.end).total_seconds() / 3600,
                sync_hours=sync_minutes[hook] / 60,
            )


def _shifts(week: Week, truck_id: str, shifts: list[Shift]) -> Iterator[rows.ShiftRow]:
    truck, allowances = week.trucks[truck_id], hours.driving_allowances(shifts)
    breaches = list(hours.driving_breaches(week, truck, shifts))
    work_breaches = list(hours.working_time_breaches(week, truck, shifts))
    own_breaches = list(hours.own_breaches(week, truck, shifts))
    driving, work_so_far = hours.week_driving(week, truck, shifts), week_work(shifts)
    limits = rules.shifts_in(week, truck)
    for index, shift in enumerate(shifts):
        own = [breach.text for breach in breaches if breach.shift_index == index]
        overwork = [breach.text for breach in work_breaches if breach.shift_index == index]
        at_night = hours.works_at_night(shift, week.settings.hours)
        work_limit = min(limits.most_work, rules.MAX_NIGHT_SHIFT_WORK) if at_night else limits.most_work
        yield rows.ShiftRow(
            truck_id=truck_id,
            shift=index + 1,
            start=shift.start,
            end=shift.end,
            shift_hours=shift.minutes / 60,
            shift_limit_hours=limits.longest / 60,
            driving_hours=shift.driving_minutes / 60,
            driving_limit_hours=allowances[index] / 60,
            longest_stint_hours=shift.longest_stint_minutes / 60,
            stint_limit_hours=rules.MAX_STINT / 60,
            week_driving_hours=driving[index].so_far / 60,
            week_limit_hours=driving[index].allowed / 60,
            over_driving_limits=bool(own),
            breaches="; ".join(own),
            work_hours=shift.work_minutes / 60,
            work_limit_hours=work_limit / 60,
            break_hours=shift.break_minutes / 60,
            longest_spell_hours=max(spell.work_minutes for spell in shift.spells) / 60,
            spell_limit_hours=rules.MAX_SPELL / 60,
            week_work_hours=work_so_far[index] / 60,
            week_work_limit_hours=_week_work_limit(limits) / 60,
            over_working_time=bool(overwork),
            working_time_breaches="; ".join(overwork),
            own_breaches="; ".join(breach.text for breach in own_breaches if breach.shift_index == index),
        )


def _week_work_limit(limits: rules.Shifts) -> int:
    own = limits.own_week_work
    return rules.MAX_WEEK_WORK if own is None else min(own, rules.MAX_WEEK_WORK)


def _trip_length(label: str, trips: list[DrivenTrip]) -> rows.TripLengthRow:
    empty = [trip.km for trip in trips if trip.request_id is None]
    total_km = sum(trip.km for trip in trips)
    return rows.TripLengthRow(
        label, len(trips), len(empty), total_km, sum(empty), share(sum(empty), total_km)
    )
