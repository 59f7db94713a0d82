"""When work may start at a location."""

from functools import cache

from engine.model.clock import DAY, Range
from engine.model.opening_hours import weekly_ranges
from engine.model.records import Location
from engine.model.week import Week
from engine.rules.calendar import NEVER, WEEK


def opening_ranges(location: Location) -> tuple[Range, ...] | None:
    """When work may start, both ends included, in minutes since Monday 00:00. None if always.

    They are sorted, and the last may run on into the next Monday. A place that never opens has none.
    """
    if location.opening_hours:
        ranges = weekly_ranges(location.opening_hours)
        return None if any(last - first >= WEEK for first, last in ranges) else ranges
    return _daily_ranges(location.opens, location.closes)


@cache
def _daily_ranges(opens: int | None, closes: int | None) -> tuple[Range, ...] | None:
    if opens is None or closes is None or not (length := (closes - opens) % DAY):
        return None
    return tuple((first, first + length) for first in range(opens % DAY, WEEK, DAY))


def when_open(week: Week, location_id: str, minute: int) -> int:
    """The first minute of the week, from this one on, at which work may start there."""
    ranges, now = opening_ranges(week.locations[location_id]), minute + week.minutes_after_monday
    if ranges is None or any((now - first) % WEEK <= last - first for first, last in ranges):
        return minute
    return min((minute + (first - now) % WEEK for first, _ in ranges), default=NEVER)
