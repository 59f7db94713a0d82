"""Score a plan and list the rules that it breaks. Shares no code with the search."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import fsum
from typing import Any

from engine.geo.distances import Distances
from engine.model import CostParts, Plan, Verdict, Violation, Week
from engine.review.capacity import trailers_in_use
from engine.review.checker.docks import dock_violations
from engine.review.checker.driven import is_past
from engine.review.checker.hours import hours_violations
from engine.review.checker.journey import journey_violations
from engine.review.checker.restrictions import ban_violations, off_duty_violations, skill_violations
from engine.review.checker.route import Route, place_violations, time_violations, travel_violations
from engine.review.checker.shifts import Shift
from engine.review.checker.stops import (
    duration_violations,
    facility_violations,
    is_too_early,
    opening_violations,
    service_violations,
)
from engine.review.checker.trailer import cleaning_violations, load_violations
from engine.review.money import Money, money_of
from engine.review.reading import Reading

_SUMMARY_KEYS = (
    "cost",
    "trucks",
    "unserved",
    "chartered",
    "carried_over",
    "transfers",
    "cleanings",
    "empty_km",
    "total_km",
    "km_ahead",
    "early_penalty",
    "late_penalty",
    "early_hours",
    "late_hours",
    "stops",
    "early_stops",
    "late_stops",
    "too_early_stops",
)


def check(week: Week, plan: Plan) -> Verdict:
    """The cost of `plan` under the week's settings, and every rule that it breaks."""
    return verdict_of(Reading(week, plan))


def verdict_of(reading: Reading) -> Verdict:
    return replace(score_of(reading), violations=violations_of(reading))


def violations_of(reading: Reading) -> tuple[Violation, ...]:
    now = reading.plan.driven_until
    return tuple(each for each in _violations(reading) if not is_past(each, reading.routes, now))


def score_of(reading: Reading, money: Money | None = None) -> Verdict:
    """The figures alone, which are the quicker part. No rule is checked, so it lists no violations."""
    week, services, weights = reading.week, reading.services, reading.week.settings.weights
    routes, journeys = reading.routes.values(), reading.journeys.values()
    km_ahead, money = fsum(map(reading.km_to_go, reading.carried_over)), money or money_of(reading)
    empty_km, total_km = fsum(route.empty_km for route in routes), fsum(route.total_km for route in routes)
    early = fsum(service.early_penalty for service in services)
    late = fsum(service.late_penalty for service in services)
    transfers = sum(len(journey.handovers) for journey in journeys)
    left_to_charters = sum(request.charter_cost is not None for request in reading.unserved)
    return Verdict(
        parts=CostParts(
            trucks=weights.truck * len(routes),
            empty_km=weights.empty_km * empty_km,
            total_km=weights.total_km * total_km,
            early=weights.windows * early,
            late=weights.windows * late,
            unserved=fsum(map(week.unserved_cost, [*reading.unserved, *reading.chartered])),
            carried_over=weights.carried_km * km_ahead,
            transfers=weights.transfer * transfers,
            euros=weights.euros * (money.total + money.ahead),
        ),
        trucks=len(routes),
        unserved_ids=tuple(request.id for request in reading.unserved),
        carried_over_ids=tuple(journey.request.id for journey in reading.carried_over),
        transfers=transfers,
        cleanings=reading.cleanings,
        empty_km=empty_km,
        total_km=total_km,
        early_penalty=early,
        late_penalty=late,
        early_hours=fsum(service.early_hours for service in services),
        late_hours=fsum(service.late_hours for service in services),
        stops=len(services),
        early_stops=sum(service.early_hours > 0 for service in services),
        late_stops=sum(service.late_hours > 0 for service in services),
        violations=(),
        km_ahead=km_ahead,
        charter_percent=100 * left_to_charters / max(1, len(week.requests)),
        chartered_ids=tuple(request.id for request in reading.chartered),
        too_early_stops=sum(is_too_early(week, service) for service in services),
        trailers=trailers_in_use(reading).most,
    )


def summary(verdict: Verdict) -> dict[str, Any]:
    """The content of summary.json and of `bulkplan check --json`."""
    return {
        **{key: round(getattr(verdict, key), 2) for key in _SUMMARY_KEYS},
        "faults": [violation.message for violation in verdict.violations],
        "unserved_ids": list(verdict.unserved_ids),
        "chartered_ids": list(verdict.chartered_ids),
        "carried_over_ids": list(verdict.carried_over_ids),
    }


def route_violations(
    week: Week, route: Route, shifts: Sequence[Shift], distances: Distances, *, recorded: bool = False
) -> Iterator[Violation]:
    """The rules that one truck's work breaks, whatever the others do."""
    rules = [time_violations, place_violations, facility_violations, load_violations, cleaning_violations]
    rules += [opening_violations, skill_violations, off_duty_violations]
    if not recorded:  # history took as long as it took
        rules += [travel_violations, duration_violations]
    for rule in rules:
        yield from rule(week, route)
    yield from ban_violations(week, route, distances)
    yield from hours_violations(week, route, shifts, estimated=recorded)


def _violations(reading: Reading) -> Iterator[Violation]:
    week, recorded = reading.week, reading.plan.recorded
    yield from reading.unreadable
    for id_, route in reading.routes.items():
        yield from route_violations(week, route, reading.shifts[id_], reading.distances, recorded=recorded)
    for service in reading.services:
        yield from service_violations(week, service)
    for journey in reading.journeys.values():
        yield from journey_violations(week, journey)
    yield from dock_violations(week, reading.stops)
