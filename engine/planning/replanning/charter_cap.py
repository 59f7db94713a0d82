"""Holding a replan to the week's cap on charters."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace

from engine.model import Plan, Request, Verdict, Week
from engine.planning.core.remainder import Remainder
from engine.review.reading import Reading
from engine.rules.tariff import BELOW_UNSERVED
from engine.search.run import Outcome
from engine.words.counting import counted
from engine.words.rounding import SHARE

Planned = tuple[Plan, Outcome]

_MOST_RETRIES = 2  # the first shows which loads no truck can take, and the second counts those first


def within_cap(remainder: Remainder, before: Reading, planned: Callable[[Remainder], Planned]) -> Planned:
    """What is `planned`, if need be with a charter's price left to only so many loads as the cap allows."""
    most = _most_charters(remainder.whole)
    if most is None:
        return planned(remainder)

    def given_away(found: Planned) -> set[str]:
        return set(_left_to_charters(Reading(remainder.whole, found[0])))

    earlier = [id_ for id_ in _left_to_charters(before) if id_ in remainder.week.requests]
    # A plan at its cap would go beyond it in any search that is left free.
    free = set(earlier[:most]) if len(earlier) >= most else set(remainder.week.requests)
    best = last = planned(_charters_only_for(remainder, free))
    for _ in range(_MOST_RETRIES):
        if len(given_away(best)) <= most or last[1].pool.clock.cancel.is_set():
            break
        given = _left_to_charters(Reading(remainder.whole, last[0]))
        forced = [id_ for id_ in given if id_ not in free]
        by_choice = sorted((id_ for id_ in given if id_ in free), key=lambda id_: id_ not in earlier)
        if not by_choice:
            break
        free = set(by_choice[: max(0, most - len(forced))])
        last = planned(_charters_only_for(remainder, free))
        best = min(best, last, key=lambda found: len(Reading(remainder.whole, found[0]).unserved))
    return best


def cap_notices(week: Week, verdict: Verdict) -> list[str]:
    most = _most_charters(week)
    given = sum(week.requests[id_].charter_cost is not None for id_ in verdict.unserved_ids)
    if most is None or given <= most:
        return []
    share = SHARE.text(verdict.charter_percent / 100)
    return [
        f"Charters get {counted(given, 'load')} ({share}), which is over your cap of "
        f"{week.settings.handling.max_charter_percent:g}%: no room was found for more on your own trucks."
    ]


def _most_charters(week: Week) -> int | None:
    cap = week.settings.handling.max_charter_percent
    return None if cap is None else math.floor(round(cap * len(week.requests) / 100, 6))


def _left_to_charters(reading: Reading) -> list[str]:
    """The cheapest a km first."""

    def price_per_km(request: Request) -> float:
        km = reading.distances.trip(request.origin, request.delivery.location).km
        return (request.charter_cost or 0) / max(km, 1)

    priced = (request for request in reading.unserved if request.charter_cost is not None)
    return [request.id for request in sorted(priced, key=price_per_km)]


def _charters_only_for(remainder: Remainder, free: Collection[str]) -> Remainder:
    """For any other load, a charter is nearly as bad as leaving out one that has no price."""
    week, weights = remainder.week, remainder.week.settings.weights
    per_euro = weights.charter + weights.euros
    price = BELOW_UNSERVED * weights.unserved / per_euro if per_euro else None
    requests = (
        each if each.id in free or each.charter_cost is None else replace(each, charter_cost=price)
        for each in week.requests.values()
    )
    return replace(remainder, week=week.with_requests(requests))
