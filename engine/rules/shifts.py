"""How long a driver may be on duty, and must then rest, in whole minutes."""

import math
from typing import NamedTuple

from engine.model.records import Truck
from engine.model.week import Week
from engine.rules.law import (
    FIRST_PART_OF_BREAK,
    FULL_BREAK,
    LEAST_WORK_BREAK,
    MAX_EXTENDED_DRIVING,
    MAX_SPELL,
    MAX_STINT,
)


def minutes_within(hours: float) -> int:
    """The most whole minutes that do not exceed `hours`, even where the product is rounded up."""
    minutes = math.floor(hours * 60)
    return minutes - 1 if minutes / 60 > hours else minutes


def own_minutes(hours: float) -> int:
    """A driver's own limit on work, to the nearest minute: 9.33 stands for 9:20."""
    return math.floor(hours * 60 + 0.5)


class Shifts(NamedTuple):
    """How long a driver may be on duty, and must then rest."""

    longest: int
    rest: int
    driving_limits: bool = False
    working_time: bool = False
    own_shift_work: int | None = None
    own_week_work: int | None = None

    @property
    def most_work(self) -> int:
        """In one shift."""
        return self.longest if self.own_shift_work is None else min(self.longest, self.own_shift_work)

    @property
    def has_breaks(self) -> bool:
        return self.driving_limits or self.working_time

    @property
    def longest_stop(self) -> int:
        """No halt may cut a stop."""
        return min(self.most_work, MAX_SPELL) if self.working_time else self.most_work

    def rests_within(self, work: int, driving: int = 0) -> int:
        """The fewest rests that so much work needs, of which so much is driving."""
        by_driving = math.ceil(driving / MAX_EXTENDED_DRIVING) if self.driving_limits else 0
        return max(1, math.ceil(work / self.most_work), by_driving) - 1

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
    own = (truck.max_work_hours, truck.max_week_hours) if truck else (None, None)
    shift_work, week_work = (None if limit is None else own_minutes(limit) for limit in own)
    longest = shift_minutes(week, truck)
    return Shifts(longest, rest, hours.driving_limits, hours.working_time, shift_work, week_work)
