"""A driver's average week, and what a truck brings from the weeks before."""

from collections.abc import Sequence
from dataclasses import replace

from engine.model.records import Truck
from engine.model.settings import Hours
from engine.rules.law import MAX_WEEK_WORK

MAX_AVERAGE_HOURS = 48  # Directive 2002/15/EC
_FULL_WEEK_HOURS = MAX_WEEK_WORK / 60
_STEP_HOURS = 6  # the search is quicker when many trucks share a limit
_KEPT_FREE_HOURS = (
    36  # for each later week of a first average, or three long weeks would leave the fourth none
)


def weeks_that_count(hours: Hours, worked: Sequence[float]) -> Sequence[float]:
    """Of a driver's last weeks, the latest last: those that share an average with the coming one."""
    return worked[-(hours.average_weeks - 1) :] if hours.average_weeks > 1 else ()


def limit_by_average(hours: Hours, worked: Sequence[float]) -> float | None:
    """The hours of work that keep the average at 48, rounded down. None if a full week does."""
    if not (hours.working_time and hours.average_weeks):
        return None
    past = weeks_that_count(hours, worked)
    later_weeks = hours.average_weeks - 1 - len(past)
    left = MAX_AVERAGE_HOURS * hours.average_weeks - sum(past) - _KEPT_FREE_HOURS * later_weeks
    return None if left >= _FULL_WEEK_HOURS else float(max(0, round(left, 6) // _STEP_HOURS * _STEP_HOURS))


def with_last_weeks(hours: Hours, truck: Truck, worked: Sequence[float]) -> Truck:
    """A truck that has no past yet, with these weeks behind it and its week lowered as they demand."""
    limit = limit_by_average(hours, worked)
    own = _FULL_WEEK_HOURS if truck.max_week_hours is None else truck.max_week_hours
    truck = replace(truck, worked_last_weeks=tuple(worked))
    if limit is None or own <= limit:
        return truck
    return replace(truck, max_week_hours=limit, usual_week_hours=own)


def without_past(hours: Hours, truck: Truck) -> Truck:
    """The truck apart from any week. A limit that was typed over the lowered one stays."""
    own = truck.max_week_hours
    if truck.usual_week_hours is not None and own == limit_by_average(hours, truck.worked_last_weeks):
        own = None if truck.usual_week_hours == _FULL_WEEK_HOURS else truck.usual_week_hours
    return replace(
        truck,
        max_week_hours=own,
        last_worked=None,
        worked_since=None,
        driven_last_week=None,
        worked_last_weeks=(),
        usual_week_hours=None,
    )
