"""What every plan of a week is set against: its history, and the floor on its empty km."""

from contextlib import suppress
from dataclasses import replace

from dashboard.state.cache import remembered
from engine.geo.same_ids import under_ids_of
from engine.model import InputError, Plan, Week
from engine.model.limits import Limits
from engine.review import check, rebuild_history
from engine.review.history.unknown_trucks import with_recorded_trucks

MOST_REQUESTS_FOR_A_QUICK_FLOOR = 1500

history_of = remembered(rebuild_history)
week_as_driven = remembered(with_recorded_trucks)


def with_history_of(week: Week, open_week: Week) -> Week:
    """A plan's week, with the history that the open week has now, and the places that only this names."""
    if week.start != open_week.start or week.history == open_week.history:
        return week
    open_week = under_ids_of(week, open_week)
    visited = {stop.location for stop in open_week.history} - week.locations.keys()
    places = {id_: place for id_, place in open_week.locations.items() if id_ in visited}
    return replace(week, history=open_week.history, locations={**week.locations, **places})


@remembered
def limits_of_history(week: Week) -> tuple[Limits, Plan]:
    driven = week_as_driven(week)
    plan = history_of(driven).plan
    return Limits.no_worse_than(check(driven, plan)), plan


@remembered
def floor_of(week: Week, request_ids: frozenset[str]) -> float:
    from engine.exact import empty_km_floor  # slow to import, and most pages need only the history

    return empty_km_floor(week, request_ids)


def prepare_baseline(week: Week) -> None:
    """Work both out before a search takes the cores. Any problem with them is the Compare page's to show."""
    with suppress(InputError):
        if week.history:
            history_of(week)
        if len(week.requests) <= MOST_REQUESTS_FOR_A_QUICK_FLOOR:
            floor_of(week, frozenset(week.requests))
