"""Finding the plan that a week follows on."""

from datetime import timedelta

from engine.carrier.plates import truck_finder
from engine.geo.same_place import same_place_in
from engine.model import Week
from engine.store.runs import RunInfo, RunStore

_LEEWAY = timedelta(days=1)  # one week may begin on the Sunday evening, and the next on Monday


def runs_before(week: Week, store: RunStore) -> list[RunInfo]:
    """The saved runs of the week before this one, the newest first. They may be another fleet's."""
    return [run for run in store.list() if _ends_as(_period_of(run), week)]


def follows_on(week: Week, before: Week) -> bool:
    """Whether it is the next week of the same fleet: one that shares a truck and a depot with it."""
    find_truck = truck_finder(week.trucks)
    depots = {before.locations[truck.home or truck.depot] for truck in before.trucks.values()}
    same_depot = any(same_place_in(week.locations, depot) for depot in depots)
    return _ends_as(before, week) and same_depot and any(map(find_truck, before.trucks))


def was_brought_along(week: Week) -> bool:
    return any(truck.worked_last_weeks for truck in week.trucks.values())


def _period_of(run: RunInfo) -> Week:
    settings = run.settings.changed({"week": {"start": run.week_start}})
    return Week({}, {}, {}, settings, synthetic=run.synthetic)


def _ends_as(before: Week, week: Week) -> bool:
    earliest, latest = before.start + timedelta(days=7) - _LEEWAY, before.next_start + _LEEWAY
    return before.synthetic == week.synthetic and earliest <= week.start <= latest
