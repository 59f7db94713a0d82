"""Timing work that does not fit, by bending ever more rules. The checker then shows which were broken."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta

from engine.model import Week
from engine.planning.core.remainder import Remainder, Work
from engine.planning.lifting import UNLIMITED_HOURS, always_open, without
from engine.rules import availability, names, opening_ranges
from engine.search.trials import Trials

_LEAST_LATE_RATE = 100  # so that a bent window is missed by as little as possible
_BENT_LAST = (
    names.DOCKS,
    names.OWN_HOURS,
    names.OPENING_HOURS,
    names.WEEK_BEFORE,
    names.WORKING_TIME,
    names.NIGHTS,
    names.SHIFT_LENGTH,
    names.DRIVING_LIMITS,
)


def ever_looser(remainder: Remainder, work: Work) -> Iterator[Trials]:
    """Lateness comes before all that a driver is owed. Bans are never bent, since they can be sat out."""
    week, state = remainder.week, remainder.initial_state
    for bend in (_lifting(names.SKILLS), _without_margin):
        looser = bend(week)
        if looser != week:
            week = looser
            yield Trials(week, state, work)
    week = _without_deadlines(week)
    state = replace(state, weekly_limits=False)  # or the work would wait for next week
    yield Trials(week, state, work)
    yield Trials(week, state, work, drops_may_slip=True)
    # What is left is mostly a stop that fits no day, however long it waits.
    for bend in (_without_closed_places, *map(_lifting, _BENT_LAST)):
        looser = bend(week)
        if looser != week:
            week = looser
            yield Trials(week, state, work, drops_may_slip=True)


def _lifting(kind: str) -> Callable[[Week], Week]:
    return lambda week: without(week, kind)


def _without_margin(week: Week) -> Week:
    return week.with_settings({"delays": {"margin": 0}})


def _without_closed_places(week: Week) -> Week:
    return always_open(week, [id_ for id_, place in week.locations.items() if opening_ranges(place) == ()])


def _without_deadlines(week: Week) -> Week:
    categories = {
        name: {
            "max_late_hours": UNLIMITED_HOURS,
            "late_per_hour": max(rates.late_per_hour, _LEAST_LATE_RATE),
        }
        for name, rates in week.settings.categories.items()
    }
    weights = {"windows": max(week.settings.weights.windows, 1)}
    week = week.with_settings({"categories": categories, "weights": weights, "handling": {"transfers": True}})
    if not week.places("cleaning"):
        week = week.with_settings({"handling": {"cleaning": "fixed"}})
        week = week.with_requests(replace(each, clean_before=False) for each in week.requests.values())
    longer = timedelta(hours=UNLIMITED_HOURS)
    trucks = {
        id_: replace(truck, available_until=availability(week, truck)[1] + longer)
        for id_, truck in week.trucks.items()
    }
    return replace(week, trucks=trucks)
