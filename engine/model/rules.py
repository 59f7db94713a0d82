"""The rules of docs/model.md in whole minutes, stated once for all that plans or reasons about a week.

The checker takes only limits and look-ups from here and does its own judging. The kernels get records.
"""

import math
from collections.abc import Hashable, Iterable
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import NamedTuple

from engine.model.records import Location, Request, Truck, Visit
from engine.model.week import Week

DAY = 24 * 60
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

Range = tuple[int, int]


def minutes_within(hours: float) -> int:
    """The most whole minutes that do not exceed `hours`, even where the product is rounded up."""
    minutes = math.floor(hours * 60)
    return minutes - (minutes / 60 > hours)


class Shifts(NamedTuple):
    """How long a driver may be on duty, and must then rest."""

    longest: int
    rest: int
    driving_limits: bool = False

    def rests_within(self, work: int, driving: int = 0) -> int:
        """The fewest rests that so much work needs, of which so much is driving."""
        by_driving = math.ceil(driving / MAX_EXTENDED_DRIVING) if self.driving_limits else 0
        return max(1, math.ceil(work / self.longest), by_driving) - 1

    def least_minutes(self, work: int, driving: int = 0) -> int:
        """In which a rested driver gets through it."""
        rests = self.rests_within(work, driving)
        breaks = math.ceil(driving / MAX_STINT) - 1 - rests if self.driving_limits else 0
        # The first part of the first break may have been taken beforehand.
        return work + rests * self.rest + max(0, breaks * FULL_BREAK - FIRST_PART_OF_BREAK)


def shifts_in(week: Week) -> Shifts:
    hours = week.settings.hours
    rest = -minutes_within(-hours.rest_hours)  # rounded up
    return Shifts(minutes_within(hours.max_shift_hours), rest, hours.driving_limits)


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

    They are sorted, and the last may run on into the next Monday.
    """
    return _opening_ranges(location.opens, location.closes)


@cache
def _opening_ranges(opens: int | None, closes: int | None) -> tuple[Range, ...] | None:
    if opens is None or closes is None or not (length := (closes - opens) % DAY):
        return None
    return tuple((first, first + length) for first in range(opens % DAY, WEEK, DAY))


def when_open(week: Week, location_id: str, minute: int) -> int:
    """The first minute of the week, from this one on, at which work may start there."""
    ranges, now = opening_ranges(week.locations[location_id]), minute + week.minutes_after_monday
    if ranges is None or any((now - first) % WEEK <= last - first for first, last in ranges):
        return minute
    return minute + min((first - now) % WEEK for first, _ in ranges)


def cleans_by_product(week: Week) -> bool:
    return week.settings.handling.cleaning == "by_product"


def owed_station(week: Week, unloaded: Request) -> str | None:
    """The station at which a truck must clean after this load, whatever follows."""
    return None if cleans_by_product(week) else unloaded.cleaning_station


def must_clean(week: Week, residue: str, product: str | None, clean_before: bool = False) -> bool:
    """Whether a trailer with this residue is cleaned before it takes a product, or (none) is parted with."""
    changes = product is None or week.needs_cleaning(residue, product)
    return clean_before or (cleans_by_product(week) and changes)
