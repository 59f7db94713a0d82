"""Shorter breaks, for when they are paid. The kernels know only those of 45 minutes, which satisfy both laws.

Working time is content with 15 or 30 minutes, and the break from driving may be taken as 15 and then 30.
Each change leaves a legal timetable with the time that it frees still idle. Polishing then closes it up.
"""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.rules import law
from engine.search.final_times.timetables import Timetable
from engine.search.kernels.records import DRIVE, Record, Records

_LENGTHS = 0, law.LEAST_WORK_BREAK, law.SECOND_PART_OF_BREAK  # tried in place of a whole break


class _Work(NamedTuple):
    """A row of a shift, or a piece of it."""

    row: int
    start: int
    minutes: int
    is_drive: bool
    earliest: int  # that it may be brought forward to at no cost
    pause: int
    is_second_part: bool = False  # its pause completes a split break
    awaits_second_part: bool = False  # a longer pause would count as that


def with_shorter_breaks(timetable: Timetable, rules: Record) -> Timetable:
    work, bounds = _work_of(timetable.rows), timetable.shifts.tolist()
    shifts = [work[first:end] for first, end in pairwise(bounds)]
    # Of a shift that is under way, the earlier work is not in the rows.
    first_whole = 0 if timetable.shift_began is None else 1
    limits = _Limits(bool(rules["driving_limits"]), bool(rules["working_time"]), int(rules["least_stint"]))
    shifts[first_whole:] = [limits.with_least_breaks(shift) for shift in shifts[first_whole:]]
    work = [each for shift in shifts for each in shift]
    sources = np.array([each.row for each in work])
    rows = timetable.rows[sources]
    rows["start"], rows["pause"] = [each.start for each in work], [each.pause for each in work]
    rows["stop"]["minutes"] = [each.minutes for each in work]
    rows["continues"][1:] |= sources[1:] == sources[:-1]
    return replace(
        timetable,
        rows=rows,
        shifts=np.cumsum([0, *map(len, shifts)]),
        within_split_breaks=tuple(index for index, each in enumerate(work) if each.awaits_second_part),
    )


def _work_of(rows: Records) -> list[_Work]:
    stop = rows["stop"]
    earliest = np.maximum.reduce(
        [rows["not_before"], stop["earliest"], np.minimum(stop["open"], rows["start"])]
    )
    columns = rows["start"], stop["minutes"], stop["kind"] == DRIVE, earliest, rows["pause"]
    cells = zip(*(column.tolist() for column in columns), strict=True)
    return [_Work(index, *row) for index, row in enumerate(cells)]


def _paused(shift: list[_Work]) -> int:
    return sum(each.pause for each in shift[1:])


def _whole_breaks(shift: list[_Work]) -> list[int]:
    return [index for index in range(1, len(shift)) if shift[index].pause == law.FULL_BREAK]


class _Limits(NamedTuple):
    driving_limits: bool
    working_time: bool
    least_stint: int

    def with_least_breaks(self, shift: list[_Work]) -> list[_Work]:
        splits = [self._split(shift, index) for index in _whole_breaks(shift)[:-1]]
        return min((self._shortened(each) for each in [shift, *splits] if each), key=_paused)

    def _shortened(self, shift: list[_Work]) -> list[_Work]:
        for index in reversed(_whole_breaks(shift)):
            trials = (
                [*shift[:index], shift[index]._replace(pause=each), *shift[index + 1 :]] for each in _LENGTHS
            )
            shift = next((trial for trial in trials if self._holds(trial)), shift)
        return shift

    def _split(self, shift: list[_Work], first: int) -> list[_Work] | None:
        """With 15 minutes of this break where it was, and the other 30 as late as the driving allows."""
        since = max((index for index in range(first) if shift[index].pause >= law.FULL_BREAK), default=0)
        may_drive = law.MAX_STINT - sum(each.minutes for each in shift[since:first] if each.is_drive)
        changed, pause = shift[:first], law.FIRST_PART_OF_BREAK
        for index, each in enumerate(shift[first:], first):
            start = changed[-1].start + changed[-1].minutes + pause
            if not self.driving_limits or start < each.earliest or (index > first and each.pause):
                return None
            moved = each._replace(start=start, pause=pause, awaits_second_part=True)
            if each.is_drive and each.minutes > may_drive:
                if may_drive < self.least_stint:
                    return None
                remainder = each._replace(start=each.start + may_drive, minutes=each.minutes - may_drive)
                remainder = remainder._replace(pause=law.SECOND_PART_OF_BREAK, is_second_part=True)
                changed += [moved._replace(minutes=may_drive), remainder, *shift[index + 1 :]]
                return changed if self._holds(changed) else None
            changed, pause = [*changed, moved], 0
            may_drive -= each.minutes if each.is_drive else 0
        return None

    def _holds(self, shift: list[_Work]) -> bool:
        """Also if any pause is longer, but for those within a split break."""
        driven = spell = 0
        for each in shift:
            if each.pause >= law.FULL_BREAK or each.is_second_part:
                driven = 0
            if each.pause >= law.LEAST_WORK_BREAK:
                spell = 0
            driven += each.minutes if each.is_drive else 0
            spell += each.minutes
            if (self.driving_limits and driven > law.MAX_STINT) or (
                self.working_time and spell > law.MAX_SPELL
            ):
                return False
        breaks = sum(each.pause for each in shift[1:] if each.pause >= law.LEAST_WORK_BREAK)
        return not self.working_time or breaks >= law.breaks_due(sum(each.minutes for each in shift))
