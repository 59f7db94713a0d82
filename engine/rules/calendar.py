"""When drivers are off duty, roads are closed and gates are open, as intervals of minutes."""

from collections.abc import Iterable
from functools import cache

from engine.model.clock import DAY, Range, joined
from engine.model.opening_hours import weekly_ranges
from engine.model.records import Ban, Location, Truck, Visit
from engine.model.week import Week
from engine.rules.shifts import minutes_within

WEEK = 7 * DAY


NEVER = 10**9  # a minute that no week reaches


def off_duty(week: Week, truck: Truck) -> tuple[Range, ...]:
    """The times of day without work, in minutes after midnight: sorted, apart, and split at midnight."""
    spans = [] if week.settings.hours.night_work else [week.settings.hours.night]
    if truck.works_from is not None and truck.works_until is not None:
        spans.append((truck.works_until, truck.works_from))
    parts: list[Range] = []
    for first, last in spans:
        parts += [(first, last)] if first <= last else [(first, DAY), (0, last)]
    return tuple(joined(parts))


class Standstills:
    """When a truck stands still: off duty, and in the bans that hold its trip. In minutes of the week."""

    def __init__(self, week: Week, truck: Truck, bans: Iterable[Ban] = ()) -> None:
        self._daily, self._offset = off_duty(week, truck), week.minutes_after_monday
        self._bans = joined((week.minute(ban.start), week.minute(ban.end)) for ban in bans)

    def next(self, minute: int) -> Range:
        """The first that is not over by this minute. Another may follow it at once."""
        midnight = minute - (minute + self._offset) % DAY
        daily = [(day + a, day + b) for day in (midnight, midnight + DAY) for a, b in self._daily]
        return min((each for each in (*daily, *self._bans) if each[1] > minute), default=(NEVER, NEVER))

    def first_gap(self, minute: int, length: int) -> int:
        """When, from this minute on, so much work can first be done in one piece."""
        hopeless = max([minute, *(last for _, last in self._bans)]) + DAY
        while length and (standstill := self.next(minute))[0] < minute + length:
            if (minute := standstill[1]) > hopeless or minute == NEVER:
                return NEVER
        return minute

    def arrival(self, minute: int, driving: int) -> int:
        """When a drive ends that halts for nothing else."""
        while driving and (minute := self.first_gap(minute, 1)) < NEVER:
            driven = min(driving, self.next(minute)[0] - minute)
            minute, driving = minute + driven, driving - driven
        return minute


def allowed_starts(week: Week, visit: Visit) -> Range:
    """The first and last minute of the week at which service may start, at a penalty if need be."""
    category = week.category(visit)
    return (
        week.minute(visit.open) - minutes_within(category.max_early_hours),
        week.minute(visit.close) + minutes_within(category.max_late_hours),
    )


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
