"""Each truck starts where it ended, and its driver brings the hours that were worked."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from engine import rules
from engine.carrier.plates import truck_finder
from engine.geo.same_place import is_same_place, with_places_of
from engine.model import ANYWHERE, Activity, Truck, Week
from engine.model.errors import some
from engine.model.week import MINUTE, monday_of
from engine.planning.rollover.worked import Worked, work_by_truck
from engine.review.reading import Reading
from engine.rules.average import MAX_AVERAGE_HOURS, with_last_weeks, without_past
from engine.words.counting import counted

_SEVEN_DAYS = timedelta(days=7)
_LEAST_WEEKS_KEPT = 4


def with_trucks(following: Week, reading: Reading) -> tuple[Week, list[str]]:
    """And what a planner should know of them."""
    week, worked = reading.week, work_by_truck(reading)
    fleet = dict(following.trucks)
    find_truck, moved, gone = truck_finder(fleet), [], []
    for before in week.trucks.values():
        work = worked[before.id].rows
        if not (id_ := find_truck(before.id)) or (id_ != before.id and id_ in week.trucks):
            gone += [before.id] if work else []
            continue
        following, base = _base_at(following, week, _last_place(before, work), fleet[id_])
        truck = _starting_at(fleet[id_], base)
        if base != truck.home:
            moved.append(f"{id_} at {following.locations[base].label}")
        fleet[id_] = _remembering(following, truck, week, before, work)
    notices = [_hours_in_words([each for id_, each in worked.items() if each.rows and id_ not in gone])]
    lowered = [
        f"{truck.id} to {truck.max_week_hours:g} h" for truck in fleet.values() if truck.usual_week_hours
    ]
    weeks = counted(following.settings.hours.average_weeks, "week")
    remarks = {
        "Starting where they ended, away from home": moved,
        f"Held to a shorter week, to average {MAX_AVERAGE_HOURS} hours over {weeks}": lowered,
        "These worked last week, but the fleet now has no truck of that name": gone,
    }
    notices += [f"{text}: {some(own)}." for text, own in remarks.items() if own]
    return replace(following, trucks=fleet), notices


def _hours_in_words(worked: Sequence[Worked]) -> str:
    recorded = sum(each.recorded for each in worked)
    if 0 < recorded < len(worked):
        source = f"{recorded:,} from history and the others as planned"
    else:
        source = "from history" if recorded else "as planned"
    return f"Brought along the hours of {counted(len(worked), 'driver')}, {source}."


def _last_place(truck: Truck, work: Sequence[Activity]) -> str:
    return next((row.location for row in reversed(work) if row.location), truck.depot)


def _base_at(following: Week, week: Week, location_id: str, truck: Truck) -> tuple[Week, str]:
    """Where in `following` the truck can start from this location of `week`."""
    base = week.locations[location_id].as_base()
    for own in filter(None, [truck.depot, truck.home]):
        if is_same_place(replace(base, kind=following.locations[own].kind), following.locations[own]):
            return following, own
    following, ids = with_places_of(following, week, [location_id])
    return following.with_base_at(ids[location_id])


def _starting_at(truck: Truck, base: str) -> Truck:
    """Its home stays: a truck that was idle elsewhere has yet to get there."""
    return replace(truck, depot=base, end_depot=None if truck.home == base else truck.home or ANYWHERE)


def _remembering(following: Week, truck: Truck, week: Week, before: Truck, work: Sequence[Activity]) -> Truck:
    hours = following.settings.hours
    last_worked, worked_since = _last_work_and_rest(before, work)
    monday = monday_of(following.start)
    driven = _hours([row for row in work if row.kind == "drive"], monday - _SEVEN_DAYS, monday, digits=2)
    typed = truck if _was_typed_for(truck, week) else Truck(truck.id, truck.depot)
    if typed.last_worked:
        last_worked, worked_since = typed.last_worked, _no_later(worked_since, typed.last_worked)
    truck = replace(
        without_past(hours, truck),
        last_worked=last_worked,
        worked_since=typed.worked_since or worked_since,
        driven_last_week=(driven or None) if typed.driven_last_week is None else typed.driven_last_week,
    )
    weeks = max(1, round((following.start - week.start) / _SEVEN_DAYS))
    turns = [datetime.min, *(following.start - back * _SEVEN_DAYS for back in range(weeks - 1, 0, -1))]
    totals = [_hours(work, *span, digits=1) for span in zip(turns, [*turns[1:], datetime.max], strict=True)]
    kept = max(hours.average_weeks, _LEAST_WEEKS_KEPT)
    return with_last_weeks(hours, truck, [*before.worked_last_weeks, *totals][-kept:])


def _was_typed_for(truck: Truck, week: Week) -> bool:
    """Whether its past is the planner's word on `week`: not an earlier step's, nor left from another week."""
    return not truck.worked_last_weeks and (truck.last_worked or week.start) >= week.start


def _no_later(moment: datetime | None, limit: datetime) -> datetime | None:
    return moment and min(moment, limit)


def _last_work_and_rest(truck: Truck, work: Sequence[Activity]) -> tuple[datetime | None, datetime | None]:
    """When the driver's last work ended, and the last weekly rest."""
    last_worked, worked_since = truck.last_worked, truck.worked_since or truck.last_worked
    for row in work:
        if last_worked is None or row.start - last_worked >= rules.WEEKLY_REST * MINUTE:
            worked_since = row.start
        last_worked = max(row.end, last_worked or row.end)
    return last_worked, worked_since


def _hours(rows: Sequence[Activity], start: datetime, end: datetime, digits: int) -> float:
    """Within this span, rounded up."""
    minutes = sum(max(0, (min(row.end, end) - max(row.start, start)) // MINUTE) for row in rows)
    return float(math.ceil(minutes * 10**digits / 60) / 10**digits)
