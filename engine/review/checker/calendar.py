"""Work set against the clock and the calendar."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime, time, timedelta

from engine.model import Activity
from engine.model.week import MINUTE, monday_of

_DAY, _WEEK = timedelta(days=1), timedelta(days=7)


def minutes_between(row: Activity, first: int, last: int) -> int:
    """How much of a row lies between two times of day, which may span midnight."""
    length = (last - first) % 1440 * MINUTE
    begins, inside = datetime.combine(row.start.date(), time()) - _DAY + first * MINUTE, timedelta()
    while begins < row.end:
        inside += max(timedelta(), min(row.end, begins + length) - max(row.start, begins))
        begins += _DAY
    return inside // MINUTE


def minutes_by_week(rows: Iterable[Activity]) -> Counter[datetime]:
    """By the Monday on which each calendar week begins. A row that runs into a Monday is split."""
    minutes: Counter[datetime] = Counter()
    for row in rows:
        start = row.start
        while start < row.end:
            monday = monday_of(start)
            end = min(row.end, monday + _WEEK)
            minutes[monday] += (end - start) // MINUTE
            start = end
    return minutes
