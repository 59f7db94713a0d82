"""Plain weeks: no rests, transfers or window penalties, so that general routing solvers can state them.

There a truckload collapses, without loss, into one visit that starts at the pickup and ends at the delivery
or its cleaning.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.exact.stops import truck_groups
from engine.geo.distances import Distances
from engine.model import Activity, Plan, Settings
from engine.rules import allowed_starts, opening_ranges
from engine.rules.trucks import OWN_HOURS_COLUMNS, WEEK_BEFORE_COLUMNS
from tests.benchmarks.peers import Duty, RoutingProblem

_NO_HOURS = {"driving_limits": False, "working_time": False, "night_work": True}


class Job(NamedTuple):
    """A request as one visit, in minutes of the week."""

    first: int
    last: int
    minutes: int
    destination: str


def made_plain(week):
    """The week under plain rules, less the requests that may be carried over or that no truck can serve."""
    longest = max([week.end, *(truck.available_until or week.end for truck in week.trucks.values())])
    week = week.with_settings(
        {
            "weights": {
                **(Settings().weights.model_dump() if week.settings.weights.euros else {}),
                "windows": 0,
            },
            "hours": {"max_shift_hours": max(1, week.minute(longest) / 60), **_NO_HOURS},
            "delays": {"margin": 0},
            "handling": {"transfers": False, "cleaning": "fixed", "heed_docks": False},
        }
    )
    locations = {
        id_: replace(place, opens=None, closes=None, opening_hours="", needs=frozenset())
        for id_, place in week.locations.items()
    }
    trucks = {id_: _plain_truck(truck) for id_, truck in week.trucks.items()}
    week, distances = replace(week, locations=locations, trucks=trucks, bans=(), history=()), Distances(week)
    fleets = truck_groups(week)
    return week.with_requests(
        replace(
            request, clean_before=False, charter_cost=None, must_serve=False, truck_id=None, needs=frozenset()
        )
        for request in week.requests.values()
        if not week.may_carry_over(request) and any(_can_serve(week, distances, f, request) for f in fleets)
    )


def _plain_truck(truck):
    end_depot = truck.end_depot if truck.home else None
    return replace(truck, end_depot=end_depot, **dict.fromkeys(OWN_HOURS_COLUMNS + WEEK_BEFORE_COLUMNS))


def what_is_not_plain(week):
    settings, requests, distances = week.settings, week.requests.values(), Distances(week)
    fleets = truck_groups(week)
    found = {
        "rests": any(fleet.end - fleet.start > 60 * settings.hours.max_shift_hours for fleet in fleets),
        "driving limits": settings.hours.driving_limits,
        "working time": settings.hours.working_time,
        "nights off": not settings.hours.night_work,
        "a margin for delays": settings.delays.margin,
        "trucks with their own hours or no home": any(_plain_truck(t) != t for t in week.trucks.values()),
        "skills": any(each.needs for each in [*requests, *week.locations.values()]),
        "bans": week.bans,
        "transfers": settings.handling.transfers,
        "an aim in euros": settings.weights.euros,
        "docks": settings.handling.heed_docks,
        "window penalties": settings.weights.windows,
        "cleaning by product": settings.handling.cleaning == "by_product",
        "opening hours": any(map(opening_ranges, week.locations.values())),
        "cleaning before loading": any(request.clean_before for request in requests),
        "pinned requests": any(request.truck_id for request in requests),
        "carry-over": any(map(week.may_carry_over, requests)),
        "requests that no truck can serve": not all(
            any(_can_serve(week, distances, fleet, request) for fleet in fleets) for request in requests
        ),
    }
    return [name for name, present in found.items() if present]


def routing_problem(week):
    distances, weights, requests = Distances(week), week.settings.weights, list(week.requests.values())
    jobs = [_job(week, distances, request) for request in requests]
    bases = sorted({base for truck in week.trucks.values() for base in (truck.depot, truck.home)})
    index = {id_: row for row, id_ in enumerate(week.locations)}
    origins = [index[id_] for id_ in [job.destination for job in jobs] + bases]
    destinations = [index[id_] for id_ in [request.origin for request in requests] + bases]
    km, minutes = (matrix[np.ix_(origins, destinations)] for matrix in distances.matrices(list(index)))
    for matrix in (km, minutes):
        np.fill_diagonal(matrix, 0)
    zero = min(fleet.start for fleet in truck_groups(week))  # the peers take no negative times
    trucks = tuple(
        Duty(
            len(jobs) + bases.index(truck.depot),
            len(jobs) + bases.index(truck.home),
            week.minute(truck.available_from or week.start) - zero,
            week.minute(truck.available_until or week.end) - zero,
        )
        for truck in week.trucks.values()
    )
    km_cost = weights.empty_km + weights.total_km
    return RoutingProblem(
        cost=km * km_cost,
        minutes=minutes.astype(np.int64),
        first=np.array([max(0, job.first - zero) for job in jobs]),
        last=np.array([job.last - zero for job in jobs]),
        service=np.array([job.minutes for job in jobs]),
        unserved_cost=np.array([week.unserved_cost(request) for request in requests]),
        trucks=trucks,
        truck_cost=weights.truck,
        km_cost=km_cost,
    )


def plan_from_routes(week, routes):
    """`routes` has request numbers by truck number. Every stop is made as early as its window allows."""
    distances, trucks, requests = Distances(week), list(week.trucks.values()), list(week.requests.values())
    rows = []
    for number, route in sorted(routes.items()):
        rows += _rows(week, distances, trucks[number], [requests[visit] for visit in route])
    return Plan(tuple(rows))


def _stops(week, request):
    """Kind, location, minutes and earliest start of each stop that serves a request."""
    handling, pickup, delivery = week.settings.handling, request.pickup, request.delivery
    if request.staged_at:
        yield "hook", request.staged_at, handling.transfer_minutes, None
    else:
        yield "load", pickup.location, pickup.minutes, allowed_starts(week, pickup)[0]
    yield "unload", delivery.location, delivery.minutes, allowed_starts(week, delivery)[0]
    if request.cleaning_station:
        yield "clean", request.cleaning_station, handling.cleaning_minutes, None


def _job(week, distances, request):
    (_, origin, taking, _), (_, place, finishing, _), *cleaning = _stops(week, request)
    lead = taking + distances.trip(origin, place).minutes
    unload_from, unload_by = allowed_starts(week, request.delivery)
    load_from, load_by = (-np.inf, np.inf) if request.staged_at else allowed_starts(week, request.pickup)
    last = min(load_by, unload_by - lead)
    first = max(load_from, min(unload_from - lead, last))  # after `last` if the windows are too close
    for _, station, minutes, _ in cleaning:
        place, finishing = station, finishing + distances.trip(place, station).minutes + minutes
    return Job(first, last, max(lead, unload_from - last) + finishing, place)


def _can_serve(week, distances, fleet, request):
    job = _job(week, distances, request)
    start = max(job.first, fleet.start + distances.trip(fleet.depot, request.origin).minutes)
    return (
        start <= job.last
        and start + job.minutes + distances.trip(job.destination, fleet.home).minutes <= fleet.end
    )


def _rows(week, distances, truck, requests):
    now, here = week.minute(truck.available_from or week.start), truck.depot
    stops = [(request.id, *stop) for request in requests for stop in _stops(week, request)]
    for request_id, kind, place, minutes, earliest in [*stops, (None, None, truck.home, 0, None)]:
        if place != here:
            arrival, on_board = (
                now + distances.trip(here, place).minutes,
                request_id if kind == "unload" else None,
            )
            yield Activity(truck.id, "drive", week.moment(now), week.moment(arrival), place, on_board)
            now, here = arrival, place
        if kind:
            start = now if earliest is None else max(now, earliest)
            now, handled = start + minutes, None if kind == "clean" else request_id
            yield Activity(truck.id, kind, week.moment(start), week.moment(now), place, handled)
