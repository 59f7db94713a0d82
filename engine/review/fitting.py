"""Fit drives, breaks and rests into the gaps between stops whose times are fixed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine.model import Activity, ActivityKind, Truck, Week
from engine.model.week import MINUTE
from engine.review import hours
from engine.review.route import availability, load_after

_UNLIMITED = 10**7  # minutes


class Task(NamedTuple):
    """Work at an unknown time: a drive, which a halt may cut, or a cleaning, which it may not."""

    kind: ActivityKind
    location: str
    minutes: int


class Fitted(NamedTuple):
    work: list[Activity]
    squeezed: bool


def fit(week: Week, truck: Truck, stops: Sequence[Activity], gaps: Sequence[Sequence[Task]]) -> Fitted:
    """`gaps` holds the tasks before each stop, and then those of the way home.

    Work is done as early as the driver's hours allow, which leaves the next shift the most room. What
    that leaves open is tried each way, so that history is not blamed for a rule that it could have kept.
    """
    best: tuple[int, Fitted] | None = None
    for lead_minutes, extend in _habits(week):
        driver = _Driver(week, truck, extend)
        driver.follow(stops, gaps, lead_minutes)
        faults = driver.faults()
        if best is None or faults < best[0]:
            best = faults, Fitted(driver.work, driver.squeezed)
        if not faults:
            break
    assert best is not None
    return best[1]


def _habits(week: Week) -> Iterator[tuple[int, bool]]:
    """How long before the first stop the truck arrives, and whether it drives a tenth hour before a rest."""
    limits, rest = week.settings.hours.driving_limits, math.ceil(week.settings.hours.rest_hours * 60)
    for lead_minutes in (0, hours.FULL_BREAK, rest) if limits else (0, rest):
        for extend in (False, True) if limits else (False,):
            yield lead_minutes, extend


def _squeezed(tasks: Sequence[Task], minutes: int) -> list[Task]:
    """The tasks, shortened in proportion to take `minutes` together."""
    needed = sum(task.minutes for task in tasks)
    marks = [0, *(minutes * done // needed for done in accumulate(task.minutes for task in tasks))]
    return [
        task._replace(minutes=end - start) for task, (start, end) in zip(tasks, pairwise(marks), strict=True)
    ]


class _Driver:
    def __init__(self, week: Week, truck: Truck, extend: bool) -> None:
        self.truck_id, self.rules, self.extend = truck.id, week.settings.hours, extend
        self.rest_minutes = math.ceil(self.rules.rest_hours * 60)
        self.now, self.back_by = availability(week, truck)
        self.work: list[Activity] = []
        self.shifts: list[hours.Shift] = []
        self.on_board: str | None = None
        self.squeezed = False
        self.slack = 0  # the minutes of the current gap that are still free for halts
        self.rested_at: int | None = None  # the row that follows this gap's last rest

    def follow(self, stops: Sequence[Activity], gaps: Sequence[Sequence[Task]], lead_minutes: int) -> None:
        if stops[0].start < self.now:  # the record overrules the truck's availability
            self.now = stops[0].start - sum(task.minutes for task in gaps[0]) * MINUTE
        for stop, tasks in zip(stops, gaps, strict=False):
            self._cross(tasks, stop.start)
            if stop is stops[0]:
                self._postpone(0, self.slack - (lead_minutes if lead_minutes <= self.slack else 0))
            elif self.rested_at is not None and self.slack < self.rest_minutes:
                self._postpone(self.rested_at, self.slack)
            self._add(stop)
            self.on_board = load_after(stop, self.on_board)
        self._cross(gaps[-1], self.back_by if self.now <= self.back_by else self.now + _UNLIMITED * MINUTE)

    def faults(self) -> int:
        breaches = list(hours.driving_breaches(self.shifts)) if self.rules.driving_limits else []
        return len(breaches) + sum(shift.minutes > self.rules.max_shift_hours * 60 for shift in self.shifts)

    def _cross(self, tasks: Sequence[Task], until: datetime) -> None:
        free = max(0, round((until - self.now) / MINUTE))
        self.slack, self.rested_at = free - sum(task.minutes for task in tasks), None
        if self.slack < 0:
            tasks, self.slack, self.squeezed = _squeezed(tasks, free), 0, True
        for task in tasks:
            self._do(task)

    def _do(self, task: Task) -> None:
        left = task.minutes
        while left > (room := min(self._rooms(task))):
            halt = self._halt_minutes(task, room)
            if halt > self.slack:
                break  # the rule was broken
            if task.kind == "drive" and room > 0:
                self._work(task, room)
                left -= room
            self._halt(halt)
        self._work(task, left)

    def _rooms(self, task: Task) -> tuple[int, int]:
        """The minutes of this task that may be done before a rest is due, and before a break is."""
        shift = self.shifts[-1] if self.shifts else hours.Shift(self.now, self.now, [hours.Stint(self.now)])
        before_rest = self._shift_minutes_left(shift)
        if task.kind != "drive":  # a cleaning that fits no shift gains nothing by a rest
            return before_rest if shift.minutes else _UNLIMITED, _UNLIMITED
        if not self.rules.driving_limits:
            return before_rest, _UNLIMITED
        extended = sum(past.driving_minutes > hours.MAX_SHIFT_DRIVING for past in self.shifts[:-1])
        may_extend = extended < hours.EXTENDED_SHIFTS and self.extend
        daily = hours.MAX_EXTENDED_DRIVING if may_extend else hours.MAX_SHIFT_DRIVING
        if self.slack < self.rest_minutes:  # no rest will fit, but a break still may
            return _UNLIMITED, hours.MAX_STINT - shift.stints[-1].driving_minutes
        return min(before_rest, daily - shift.driving_minutes), hours.MAX_STINT - shift.stints[
            -1
        ].driving_minutes

    def _shift_minutes_left(self, shift: hours.Shift) -> int:
        return math.floor(self.rules.max_shift_hours * 60) - shift.minutes

    def _halt_minutes(self, task: Task, room: int) -> int:
        """A break if the shift can go on after it and it crowds out no rest; otherwise a rest."""
        before_rest, before_break = self._rooms(task)
        if before_rest <= before_break:
            return self.rest_minutes
        pause = self.shifts[-1].stints[-1].break_minutes_due if self.shifts else hours.FULL_BREAK
        shift_is_over = bool(self.shifts) and self._shift_minutes_left(self.shifts[-1]) <= room + pause
        crowds_out_rest = self.slack - pause < self.rest_minutes
        rests = self.slack >= self.rest_minutes and (shift_is_over or crowds_out_rest)
        return self.rest_minutes if rests else pause

    def _halt(self, minutes: int) -> None:
        self.now += minutes * MINUTE
        self.slack -= minutes
        if minutes == self.rest_minutes:
            self.rested_at = len(self.work)
        # The clocks learn of the halt now, so that the next piece of work is cut to the right length.
        hours.add_work(self.shifts, Activity(self.truck_id, "drive", self.now, self.now), self.rules)

    def _work(self, task: Task, minutes: int) -> None:
        load = self.on_board if task.kind == "drive" else None
        self._add(
            Activity(self.truck_id, task.kind, self.now, self.now + minutes * MINUTE, task.location, load)
        )

    def _add(self, row: Activity) -> None:
        self.work.append(row)
        hours.add_work(self.shifts, row, self.rules)
        self.now = row.end

    def _postpone(self, first: int, minutes: int) -> None:
        delay = minutes * MINUTE
        self.work[first:] = [
            replace(row, start=row.start + delay, end=row.end + delay) for row in self.work[first:]
        ]
        self.shifts = hours.shifts_of(self.work, self.rules)
