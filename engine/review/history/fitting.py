"""Fit drives, breaks and rests into the gaps between stops whose times are fixed."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import accumulate, pairwise, product, starmap
from operator import le
from typing import NamedTuple

from engine.model import Activity, ActivityKind, Truck, Week, rules
from engine.model.week import MINUTE
from engine.review.checker import hours
from engine.review.checker.route import load_after
from engine.review.checker.shifts import Shift, add_work, shifts_of

_UNLIMITED = 10**7  # minutes


class Task(NamedTuple):
    """Work at an unknown time: a drive, which a halt may cut, or a cleaning, which it may not."""

    kind: ActivityKind
    location: str
    minutes: int


class Fitted(NamedTuple):
    work: list[Activity]
    squeezed: bool


class _Habit(NamedTuple):
    """The choices that a gap with room for a rest leaves open."""

    lead_minutes: int = 0  # how long before the stop the truck arrives, if it could have left later
    extend: bool = False  # drive a tenth hour before resting
    spare_rests: bool = False  # rest rather than take a break that leaves room for one rest fewer


def fit(week: Week, truck: Truck, stops: Sequence[Activity], gaps: Sequence[Sequence[Task]]) -> Fitted:
    """`gaps` holds the tasks before each stop, and then those of the way home.

    Work is done as early as the driver's hours allow, which leaves the next shift the most room. If that
    breaks a rule, other habits are tried, so that history is not blamed for a rule that it could have kept.
    """
    start = _Driver(week, truck)
    if stops[0].start < start.now:  # the record overrules the truck's availability
        start.now = stops[0].start - sum(task.minutes for task in gaps[0]) * MINUTE
    legs = list(zip(gaps, [*stops, None], strict=True))
    driver = start
    for tasks, stop in legs:
        driver = driver.after(tasks, stop, _Habit())
    if driver.faults():
        drivers = [start]
        for tasks, stop in legs:
            drivers = _promising(
                [each.after(tasks, stop, habit) for each in drivers for habit in each.habits(tasks, stop)]
            )
        driver = min(driver, drivers[0], key=_Driver.faults)
    return Fitted(driver.work, driver.squeezed)


def _promising(drivers: list["_Driver"]) -> list["_Driver"]:
    """Of those with the fewest faults, each that is fresher in some way than every one before it."""
    if len(drivers) == 1:
        return drivers
    faults = [driver.faults() for driver in drivers]
    kept: dict[tuple[int, ...], _Driver] = {}
    for driver, count in zip(drivers, faults, strict=True):
        if count == min(faults) and not any(all(map(le, other, driver.fatigue())) for other in kept):
            kept[driver.fatigue()] = driver
    return list(kept.values())


def _squeezed(tasks: Sequence[Task], minutes: int) -> list[Task]:
    """The tasks, shortened in proportion to take `minutes` together."""
    needed = sum(task.minutes for task in tasks)
    marks = [0, *(minutes * done // needed for done in accumulate(task.minutes for task in tasks))]
    return [
        task._replace(minutes=end - start) for task, (start, end) in zip(tasks, pairwise(marks), strict=True)
    ]


class _Driver:
    def __init__(self, week: Week, truck: Truck) -> None:
        self.truck_id, self.hours, self.habit = truck.id, week.settings.hours, _Habit()
        self.limits = rules.shifts_in(week)
        self.now, self.back_by = rules.availability(week, truck)
        self.work: list[Activity] = []
        self.shifts: list[Shift] = []
        self.on_board: str | None = None
        self.squeezed = False
        self.slack = 0  # the minutes of the current gap that are still free for halts
        self.rested_at: int | None = None  # the row that follows this gap's last rest

    def habits(self, tasks: Sequence[Task], stop: Activity | None) -> list[_Habit]:
        """Those that can make a difference in this gap, the plainest first."""
        slack = self._minutes_until(stop) - sum(task.minutes for task in tasks)
        leads, choices = [0], [False]
        if self.limits.driving_limits and (slack >= self.limits.rest or not self.work):
            leads, choices = [0, rules.FIRST_PART_OF_BREAK, rules.FULL_BREAK], [False, True]
        if not self.work:
            leads.append(self.limits.rest)
        return list(starmap(_Habit, product(leads, choices, choices)))

    def after(self, tasks: Sequence[Task], stop: Activity | None, habit: _Habit) -> "_Driver":
        """A copy that has done `tasks` and then `stop`, or without one has gone home."""
        driver = copy(self)
        driver.habit, driver.work = habit, list(self.work)
        driver.shifts = [*self.shifts[:-1], *(shift.copy() for shift in self.shifts[-1:])]
        driver._cross(tasks, self._minutes_until(stop))
        if stop:
            spare = driver.slack - (habit.lead_minutes if habit.lead_minutes <= driver.slack else 0)
            if not self.work:
                driver._postpone(0, spare)
            elif driver.rested_at is not None and driver.slack < self.limits.rest:
                driver._postpone(driver.rested_at, spare)
            driver._add(stop)
            driver.on_board = load_after(stop, self.on_board)
        return driver

    def fatigue(self) -> tuple[int, ...]:
        """All that limits the rest of the week. Less is better."""
        shift = self.shifts[-1]
        if not self.limits.driving_limits:
            return (shift.minutes,)
        stint = shift.stints[-1]
        return (
            shift.minutes,
            shift.driving_minutes,
            stint.driving_minutes,
            stint.break_minutes_due,
            self._extended_shifts(),
        )

    def faults(self) -> int:
        breaches = list(hours.driving_breaches(self.shifts)) if self.limits.driving_limits else []
        return len(breaches) + sum(shift.minutes > self.limits.longest for shift in self.shifts)

    def _extended_shifts(self) -> int:
        return sum(past.driving_minutes > rules.MAX_SHIFT_DRIVING for past in self.shifts[:-1])

    def _minutes_until(self, stop: Activity | None) -> int:
        if stop is None and self.now > self.back_by:  # too late already: no squeezing would help
            return _UNLIMITED
        return max(0, round(((stop.start if stop else self.back_by) - self.now) / MINUTE))

    def _cross(self, tasks: Sequence[Task], free: int) -> None:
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
        shift = self.shifts[-1] if self.shifts else Shift.beginning(self.now)
        before_rest = self.limits.longest - shift.minutes
        if task.kind != "drive":  # a cleaning that fits no shift gains nothing by a rest
            return before_rest if shift.minutes else _UNLIMITED, _UNLIMITED
        if not self.limits.driving_limits:
            return before_rest, _UNLIMITED
        may_extend = self.habit.extend and self._extended_shifts() < rules.EXTENDED_SHIFTS
        daily = rules.MAX_EXTENDED_DRIVING if may_extend else rules.MAX_SHIFT_DRIVING
        before_break = rules.MAX_STINT - shift.stints[-1].driving_minutes
        if self.slack < self.limits.rest:  # no rest will fit, but a break still may
            return _UNLIMITED, before_break
        return min(before_rest, daily - shift.driving_minutes), before_break

    def _halt_minutes(self, task: Task, room: int) -> int:
        """A break if the shift can go on after it and it crowds out no rest; otherwise a rest."""
        before_rest, before_break = self._rooms(task)
        if before_rest <= before_break:
            return self.limits.rest
        pause = self.shifts[-1].stints[-1].break_minutes_due if self.shifts else rules.FULL_BREAK
        shift_is_over = bool(self.shifts) and self.shifts[-1].minutes + room + pause >= self.limits.longest
        crowds_out_rest = (
            self.slack % self.limits.rest if self.habit.spare_rests else self.slack - self.limits.rest
        ) < pause
        rests = self.slack >= self.limits.rest and (shift_is_over or crowds_out_rest)
        return self.limits.rest if rests else pause

    def _halt(self, minutes: int) -> None:
        self.now += minutes * MINUTE
        self.slack -= minutes
        if minutes == self.limits.rest:
            self.rested_at = len(self.work)
        # The clocks learn of the halt now, so that the next piece of work is cut to the right length.
        add_work(self.shifts, Activity(self.truck_id, "drive", self.now, self.now), self.hours)

    def _work(self, task: Task, minutes: int) -> None:
        load = self.on_board if task.kind == "drive" else None
        self._add(
            Activity(self.truck_id, task.kind, self.now, self.now + minutes * MINUTE, task.location, load)
        )

    def _add(self, row: Activity) -> None:
        self.work.append(row)
        add_work(self.shifts, row, self.hours)
        self.now = row.end

    def _postpone(self, first: int, minutes: int) -> None:
        delay = minutes * MINUTE
        self.work[first:] = [
            replace(row, start=row.start + delay, end=row.end + delay) for row in self.work[first:]
        ]
        self.shifts = shifts_of(self.work, self.hours)
