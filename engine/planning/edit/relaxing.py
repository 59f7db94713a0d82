"""Timing work that does not fit, by bending ever more rules. The checker then shows which were broken."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from engine.model import Week
from engine.model.rules import availability
from engine.planning.edit.trials import Trials
from engine.planning.replanning.remainder import Remainder, Work

_UNLIMITED_HOURS = 1000
_LEAST_LATE_RATE = 100  # so that a bent window is missed by as little as possible


def ever_looser(remainder: Remainder, work: Work) -> Iterator[Trials]:
    week = _without_deadlines(remainder.week)
    state = replace(remainder.initial_state, weekly_limits=False)  # or the work would wait for next week
    yield Trials(week, state, work)
    yield Trials(week, state, work, drops_may_slip=True)
    week = week.with_settings({"hours": {"driving_limits": False}})
    yield Trials(week, state, work, drops_may_slip=True)
    week = week.with_settings({"hours": {"max_shift_hours": _UNLIMITED_HOURS}})
    yield Trials(week, state, work, drops_may_slip=True)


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
