"""A plan's km, CO2 and euros, shared out over its requests and customers so that they add up."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan, nan
from typing import NamedTuple

import pandas as pd

from engine.model import Activity, Plan, Week
from engine.model.week import MINUTE
from engine.review.checker.journey import Journey
from engine.review.checker.route import Route
from engine.review.money import ahead_of
from engine.review.reading import Reading
from engine.review.tables import frame
from engine.words.money import euros, in_short

HOW_SHARED = (
    "A request bears its own trips and stops, the empty trip and the waiting that lead up to them, and the "
    "cleaning after it. A truck's last request also bears the trip home. The rate for a truck is shared by "
    "hours on duty. A carried-over request bears what it will take next week. An unserved or chartered "
    "request bears its charter price, if it has one."
)
HOW_MARGIN = (
    "A margin is the revenue less the request's share of the euros, next week's included. There is none "
    "where a part of the cost is not known: for an order that is left without a charter price, or that was "
    "loaded last week."
)
NO_REQUEST = "(no request)"  # for a truck that drives without carrying anything


class ShareRow(NamedTuple):
    request_id: str
    customer: str
    status: str
    total_km: float
    empty_km: float
    duty_hours: float
    co2_kg: float
    euros: float  # of an unserved request: its charter price, or else zero
    tolls: float  # part of `euros`
    trucks: float  # its share of those that work
    km_ahead: float
    euros_ahead: float
    running_euros: float  # `euros` and `euros_ahead`, less the rate for the trucks
    revenue: float = nan
    margin: float = nan  # as `HOW_MARGIN` says


@dataclass
class _Borne:
    km: float = 0
    empty_km: float = 0
    hours: float = 0
    tolls: float = 0
    cleanings: int = 0
    trucks: float = 0


def request_shares(week: Week, plan: Plan) -> pd.DataFrame:
    """A row for each request, as `HOW_SHARED` says."""
    return frame(ShareRow, shares_of(Reading(week, plan)))


def customer_shares(requests: pd.DataFrame) -> pd.DataFrame:
    """Takes the rows of `request_shares`. The most euros come first."""
    counts = {"requests": requests["status"] != "", "unserved": requests["status"] == "unserved"}
    amounts = requests.drop(columns=["request_id", "customer", "status"])
    sums = pd.DataFrame(counts).join(amounts).groupby(requests["customer"]).sum(min_count=1)
    sums["without_margin"] = requests["margin"].isna().groupby(requests["customer"]).sum()
    return sums.sort_values("euros", ascending=False, kind="stable").reset_index()


def margin_in_words(reading: Reading, request_id: str) -> str:
    """Of one request, or nothing if it has no revenue."""
    week = reading.week
    revenue = week.requests[request_id].revenue
    if revenue is None:
        return ""
    share = next(each for each in shares_of(reading) if each.request_id == request_id)
    if isnan(share.margin):
        return f"Revenue {euros(revenue)}."
    return f"Revenue {euros(revenue)}, margin {in_short(share.margin, week.settings.rates)}."


def shares_of(reading: Reading) -> Iterator[ShareRow]:
    borne = _borne_by_request(reading)
    for id_, journey in reading.journeys.items():
        yield _share(reading, borne[id_], journey)
    if "" in borne:
        yield _share(reading, borne[""], None)


def _share(reading: Reading, own: _Borne, journey: Journey | None) -> ShareRow:
    settings, rates = reading.week.settings, reading.week.settings.rates
    running = rates.km * own.km + rates.hour * own.hours + own.tolls + rates.per_cleaning * own.cleanings
    if journey and journey.outcome in ("unserved", "chartered"):
        running += journey.request.charter_cost or 0
    ahead = ahead_of(reading, [journey] if journey and journey.outcome == "carried over" else [])
    in_all = running + rates.truck * own.trucks
    revenue = nan if journey is None or journey.request.revenue is None else journey.request.revenue
    return ShareRow(
        request_id=journey.request.id if journey else NO_REQUEST,
        customer=journey.request.customer if journey else "",
        status=journey.outcome if journey else "",
        total_km=own.km,
        empty_km=own.empty_km,
        duty_hours=own.hours,
        co2_kg=settings.emissions.co2_kg(own.km),
        euros=in_all,
        tolls=own.tolls,
        trucks=own.trucks,
        km_ahead=ahead.km,
        euros_ahead=ahead.euros(rates),
        running_euros=running + ahead.euros(rates),
        revenue=revenue,
        margin=revenue - in_all - ahead.euros(rates) if journey and _cost_is_known(journey) else nan,
    )


def _cost_is_known(journey: Journey) -> bool:
    if journey.outcome in ("unserved", "chartered") and journey.request.charter_cost is None:
        return False
    return journey.request.staged_at is None


def _borne_by_request(reading: Reading) -> defaultdict[str, _Borne]:
    borne = defaultdict[str, _Borne](_Borne)
    for truck_id, route in reading.routes.items():
        bearers = _bearers(route)
        for trip in route.trips:
            own = borne[bearers[trip.rows[0]]]
            own.km += trip.km
            own.empty_km += 0 if trip.request_id else trip.km
            own.tolls += reading.distances.toll(trip.origin, trip.destination)
        on_duty = reading.duty_minutes[truck_id]
        for shift in reading.shifts[truck_id]:
            since = shift.start
            for row in shift.rows:
                own, minutes = borne[bearers[row]], (row.end - since) / MINUTE
                own.hours += minutes / 60
                own.trucks += minutes / on_duty if on_duty else 1 / len(route.work)
                own.cleanings += 1 if row.kind == "clean" else 0
                since = row.end
    return borne


def _bearers(route: Route) -> dict[Activity, str]:
    """The id of the request that bears each work row, or "" if the truck handles none."""
    bearers: dict[Activity, str] = {}
    leading_up: list[Activity] = []
    last = next((row.request_id or "" for row in route.stops if row.kind != "clean"), "")
    for row in route.work:
        leading_up.append(row)
        if row.kind != "drive":
            last = last if row.kind == "clean" else row.request_id or ""
            bearers |= dict.fromkeys(leading_up, last)
            leading_up = []
    return bearers | dict.fromkeys(leading_up, last)
