"""Timing work that does not fit, by bending ever more rules. The checker then shows which were broken."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta

from engine.model import Week
from engine.planning.lifting import always_open, with_all_skills, without_own_hours
from engine.planning.replanning.remainder import Remainder, Work
from engine.rules import availability, opening_ranges
from engine.search.trials import Trials

_UNLIMITED_HOURS = 1000
_LEAST_LATE_RATE = 100  # so that a bent window is missed by as little as possible


def ever_looser(remainder: Remainder, work: Work) -> Iterator[Trials]:
    """Lateness comes before all that a driver is owed. Bans are never bent, since they can be sat out."""
    week, state = remainder.week, remainder.initial_state
    for bend in (with_all_skills, _with("delays", margin=0)):
        if (looser := bend(week)) != week:
            week = looser
            yield Trials(week, state, work)
    week = _without_deadlines(week)
    state = replace(state, weekly_limits=False)  # or the work would wait for next week
    yield Trials(week, state, work)
    yield Trials(week, state, work, drops_may_slip=True)
    # What is left is mostly a stop that fits no day, however long it waits.
    for bend in (
        _without_closed_places,
        without_own_hours,
        always_open,
        _with("hours", working_time=False),
        _with("hours", night_work=True),
        _with("hours", max_shift_hours=_UNLIMITED_HOURS),
        _with("hours", driving_limits=False),
    ):
        if (looser := bend(week)) != week:
            week = looser
            yield Trials(week, state, work, drops_may_slip=True)


def _with(section: str, **changes: object) -> Callable[[Week], Week]:
    return lambda week: week.with_settings({section: changes})


def _without_closed_places(week: Week) -> Week:
    return always_open(week, [id_ for id_, place in week.locations.items() if opening_ranges(place) == ()])


def _without_deadlines(week: Week) -> Week:
    categories = {
        name: {
            "max_late_hours": _UNLIMITED_HOURS,
            "late_per_hour": max(rates.late_per_hour, _LEAST_LATE_RATE),
        }
        for name, rates in week.settings.categories.items()
    }
    weights = {"windows": max(week.settings.weights.windows, 1)}
    week = week.with_settings({"categories": categories, "weights": weights, "handling": {"transfers": True}})
    if not week.places("cleaning"):
        week = week.with_settings({"handling": {"cleaning": "fixed"}})
        week = week.with_requests(replace(each, clean_before=False) for each in week.requests.values())
    longer = timedelta(hours=_UNLIMITED_HOURS)
    trucks = {
        id_: replace(truck, available_until=availability(week, truck)[1] + longer)
        for id_, truck in week.trucks.items()
    }
    return replace(week, trucks=trucks)
