"""The rules of docs/model.md in whole minutes, stated once for all that plans or reasons about a week.

The checker takes only limits and look-ups from here and does its own judging. The kernels get records.
"""

import math
from collections.abc import Hashable, Iterable
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import NamedTuple

from engine.model.clock import DAY as DAY
from engine.model.clock import Range, joined
from engine.model.opening_hours import weekly_ranges
from engine.model.records import Ban, Location, Request, Truck, Visit
from engine.model.week import Week

WEEK = 7 * DAY

# Regulation (EC) 561/2006. All in minutes, but for the number of extended shifts.
MAX_STINT = 270
FULL_BREAK = 45
FIRST_PART_OF_BREAK = 15
SECOND_PART_OF_BREAK = 30
MAX_SHIFT_DRIVING = 9 * 60
MAX_EXTENDED_DRIVING = 10 * 60
EXTENDED_SHIFTS = 2
MAX_WEEK_DRIVING = 56 * 60

# Directive 2002/15/EC, simplified, and the weekly rest. All in minutes.
MAX_SPELL = 6 * 60
LEAST_WORK_BREAK = 15
WORK_BREAKS = ((6 * 60, 30), (9 * 60, 45))  # a shift with over so much work has so much of breaks
MAX_NIGHT_SHIFT_WORK = 10 * 60
MAX_WEEK_WORK = 60 * 60
WEEKLY_REST = 45 * 60
MAX_BETWEEN_WEEKLY_RESTS = 6 * DAY

NEVER = 10**9  # a minute that no week reaches


def minutes_within(hours: float) -> int:
    """The most whole minutes that do not exceed `hours`, even where the product is rounded up."""
    minutes = math.floor(hours * 60)
    return minutes - (minutes / 60 > hours)


def breaks_due(work: int) -> int:
    """Under working time, the minutes of breaks in a shift with so much work."""
    return max((minutes for limit, minutes in WORK_BREAKS if work > limit), default=0)


class Shifts(NamedTuple):
    """How long a driver may be on duty, and must then rest."""

    longest: int
    rest: int
    driving_limits: bool = False
    working_time: bool = False

    @property
    def has_breaks(self) -> bool:
        return self.driving_limits or self.working_time

    @property
    def longest_stop(self) -> int:
        """No halt may cut a stop."""
        return min(self.longest, MAX_SPELL) if self.working_time else self.longest

    def rests_within(self, work: int, driving: int = 0) -> int:
        """The fewest rests that so much work needs, of which so much is driving."""
        by_driving = math.ceil(driving / MAX_EXTENDED_DRIVING) if self.driving_limits else 0
        return max(1, math.ceil(work / self.longest), by_driving) - 1

    def least_minutes(self, work: int, driving: int = 0) -> int:
        """In which a rested driver gets through it."""
        rests = self.rests_within(work, driving)
        breaks = math.ceil(driving / MAX_STINT) - 1 - rests if self.driving_limits else 0
        # The first part of the first break may have been taken beforehand.
        pauses = max(0, breaks * FULL_BREAK - FIRST_PART_OF_BREAK)
        if self.working_time:
            pauses = max(pauses, (math.ceil(work / MAX_SPELL) - 1 - rests) * LEAST_WORK_BREAK)
        return work + rests * self.rest + pauses


def shift_minutes(week: Week, truck: Truck | None = None) -> int:
    """The longest shift of this truck's driver, or of one without a limit of their own."""
    return minutes_within((truck and truck.max_shift_hours) or week.settings.hours.max_shift_hours)


def shifts_in(week: Week, truck: Truck | None = None) -> Shifts:
    hours = week.settings.hours
    rest = -minutes_within(-hours.rest_hours)  # rounded up
    return Shifts(shift_minutes(week, truck), rest, hours.driving_limits, hours.working_time)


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


def may_handle(truck: Truck, location: Location, request: Request | None = None) -> bool:
    """Whether it has the skills to work on this load there. A cleaning has no request."""
    return location.needs <= truck.skills and (request is None or request.needs <= truck.skills)


def availability(week: Week, truck: Truck) -> tuple[datetime, datetime]:
    return truck.available_from or week.start, truck.available_until or week.end


def truck_kind(week: Week, truck: Truck) -> Hashable:
    """Equal for trucks that differ in nothing but their id, whatever fields a truck has."""
    leaves, back_by = availability(week, truck)
    return replace(truck, id="", end_depot=truck.home, available_from=leaves, available_until=back_by)


def alike_trucks(week: Week, trucks: Iterable[Truck]) -> list[list[Truck]]:
    """The groups that are interchangeable in a plan. A truck with a pinned request stands alone."""
    pinned = {request.truck_id for request in week.requests.values()}
    groups: dict[Hashable, list[Truck]] = {}
    for truck in trucks:
        groups.setdefault(truck.id if truck.id in pinned else truck_kind(week, truck), []).append(truck)
    return list(groups.values())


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


def cleans_by_product(week: Week) -> bool:
    return week.settings.handling.cleaning == "by_product"


def owed_station(week: Week, unloaded: Request) -> str | None:
    """The station at which a truck must clean after this load, whatever follows."""
    return None if cleans_by_product(week) else unloaded.cleaning_station


def must_clean(week: Week, residue: str, product: str | None, clean_before: bool = False) -> bool:
    """Whether a trailer with this residue is cleaned before it takes a product, or (none) is parted with."""
    changes = product is None or week.needs_cleaning(residue, product)
    return clean_before or (cleans_by_product(week) and changes)
