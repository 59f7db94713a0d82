"""Times of day, and ranges of time."""

from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

Time = TypeVar("Time", int, datetime)
Range = tuple[int, int]  # the first and the last minute

DAY = 24 * 60


def time_of_day(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def joined(ranges: Iterable[tuple[Time, Time]]) -> list[tuple[Time, Time]]:
    """Sorted and apart: those that meet or overlap become one, and those without length go."""
    apart: list[tuple[Time, Time]] = []
    for first, last in sorted(ranges):
        if apart and first <= apart[-1][1]:
            apart[-1] = apart[-1][0], max(last, apart[-1][1])
        elif first < last:
            apart.append((first, last))
    return apart


def without(
    ranges: Iterable[tuple[Time, Time]], gaps: Iterable[tuple[Time, Time]]
) -> list[tuple[Time, Time]]:
    """What is left of `ranges` when the `gaps` are cut out: sorted and apart."""
    left = joined(ranges)
    for begin, end in joined(gaps):
        before = [(first, min(last, begin)) for first, last in left]
        after = [(max(first, end), last) for first, last in left]
        left = [(first, last) for first, last in before + after if first < last]
    return left
