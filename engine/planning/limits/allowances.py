"""Limits as hard rules, shared out after the pattern of a plan that nearly meets them.

A price brings a figure near its limit. An allowance holds it there, but no longer lets it move elsewhere.
"""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace

from engine.model import ActivityKind, Request, Visit, Week
from engine.model.limits import Limits
from engine.review.checker.stops import is_too_early, welcome_early_hours
from engine.review.reading import Reading
from engine.rules.tariff import BELOW_UNSERVED

_Stop = tuple[str | None, ActivityKind]  # a request, and "load" or "unload"


def with_fleet_of(week: Week, size: int, reading: Reading, locked: Collection[str]) -> Week:
    """The week with its busiest trucks only, and any more that locks and pins cannot do without."""
    held = _held_requests(reading, locked)
    needed = {request.truck_id for request in week.requests.values()} | set(locked)
    needed |= {row.truck_id for row in reading.stops if row.request_id in held}
    minutes = Counter({id_: sum(row.minutes for row in route.work) for id_, route in reading.routes.items()})
    parked = set(locked) - minutes.keys()
    ranked = sorted(week.trucks.keys() - parked, key=lambda id_: (id_ not in needed, -minutes[id_], id_))
    kept = needed.union(ranked[:size])
    return replace(week, trucks={id_: each for id_, each in week.trucks.items() if id_ in kept}, history=())


def with_window_allowances(week: Week, limits: Limits, reading: Reading, locked: Collection[str]) -> Week:
    """Each stop may be only so late and so early that all of them together stay within the limits."""
    held = _held_requests(reading, locked)
    services = {(each.row.request_id, each.row.kind): each for each in reading.services}
    late = {stop: round(60 * each.late_hours) for stop, each in services.items()}
    early = {stop: round(60 * each.early_hours) for stop, each in services.items()}
    allowances = {}
    if limits.late_hours is not None or limits.late_stops is not None:
        allowances["max_late_hours"] = _shared_out(late, held, limits.late_hours, limits.late_stops)
    if limits.early_hours is not None:
        allowances["max_early_hours"] = _shared_out(early, held, limits.early_hours, None)
    categories: dict[str, dict[str, float]] = {}

    def restricted(request: Request, kind: ActivityKind, visit: Visit) -> Visit:
        rates = dict(week.category(visit))
        for key, minutes in allowances.items():
            # Half a minute more, lest the way through hours round a whole minute away.
            rates[key] = min(rates[key], (minutes.get((request.id, kind), 0) + 0.5) / 60)
        name = f"{week.category_name(visit)} {rates['max_early_hours']} {rates['max_late_hours']}"
        categories[name] = rates
        return replace(visit, category=name)

    requests = [
        replace(
            each,
            pickup=restricted(each, "load", each.pickup),
            delivery=restricted(each, "unload", each.delivery),
        )
        for each in week.requests.values()
    ]
    return week.with_requests(requests).with_settings({"categories": categories})


def with_early_starts_held(week: Week, stops: int, reading: Reading, locked: Collection[str]) -> Week:
    """Only `stops` of the plan's stops may be too early. Where early is welcome, any stop may be.

    `week` may have prices in it, so what is welcome is asked of the week of `reading`.
    """
    too_early = {
        (each.row.request_id, each.row.kind): round(60 * each.early_hours)
        for each in reading.services
        if is_too_early(reading.week, each)
    }
    granted = _shared_out(too_early, _held_requests(reading, locked), None, stops)
    categories: dict[str, dict[str, float]] = {}

    def restricted(request_id: str, kind: ActivityKind, visit: Visit, own: Visit) -> Visit:
        if (request_id, kind) in granted or welcome_early_hours(reading.week, own):
            return visit
        name = f"{week.category_name(visit)}, never early"
        categories[name] = dict(week.category(visit)) | {"max_early_hours": 0}
        return replace(visit, category=name)

    requests = [
        replace(
            each,
            pickup=restricted(id_, "load", each.pickup, reading.week.requests[id_].pickup),
            delivery=restricted(id_, "unload", each.delivery, reading.week.requests[id_].delivery),
        )
        for id_, each in week.requests.items()
    ]
    return week.with_requests(requests).with_settings({"categories": categories})


def with_charters_held(week: Week, percent: float, reading: Reading) -> Week:
    """Only so many loads keep their charter price: first those given away, and the cheapest a km."""
    given_away = {request.id for request in reading.unserved}

    def rank(request: Request) -> tuple[bool, float]:
        km = reading.distances.trip(request.origin, request.delivery.location).km
        return request.id not in given_away, (request.charter_cost or 0) / max(km, 1)

    own = reading.week.requests.values()
    priced = sorted(
        (each for each in own if each.charter_cost is not None and not each.chartered_to), key=rank
    )
    weights = week.settings.weights
    price = BELOW_UNSERVED * weights.unserved / (weights.charter + weights.euros)
    kept = {request.id for request in priced[math.floor(round(percent * len(own) / 100, 6)) :]}
    return week.with_requests(
        replace(each, charter_cost=price) if each.id in kept else each for each in week.requests.values()
    )


def _shared_out(
    used: Mapping[_Stop, int], held: Collection[str | None], hours: float | None, stops: int | None
) -> dict[_Stop, float]:
    """Minutes for each stop. Those that need most come first, as the others can more easily do without."""
    fixed = {stop: minutes for stop, minutes in used.items() if minutes and stop[0] in held}
    minutes_left = math.inf if hours is None else max(0, _whole_minutes(hours) - sum(fixed.values()))
    stops_left = math.inf if stops is None else stops - len(fixed)
    granted: dict[_Stop, float] = {}
    for stop in sorted(used, key=used.__getitem__, reverse=True):
        if 0 < used[stop] <= minutes_left and stop not in fixed and len(granted) < stops_left:
            granted[stop] = used[stop]
            minutes_left -= used[stop]
    spare = minutes_left if hours is None else minutes_left // max(1, len(granted))
    return {**{stop: minutes + spare for stop, minutes in granted.items()}, **fixed}


def _whole_minutes(hours: float) -> int:
    return math.floor(round(60 * hours, 6))  # rounded first, or 4.1 hours would be 245 minutes


def _held_requests(reading: Reading, locked: Collection[str]) -> set[str | None]:
    return {row.request_id for row in reading.stops if row.truck_id in locked and row.request_id}
