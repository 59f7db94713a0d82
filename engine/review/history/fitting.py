"""Fit drives, breaks and rests into the gaps between stops whose times are fixed."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import accumulate, pairwise, product, starmap
from operator import le
from typing import NamedTuple

from engine import rules
from engine.model import Activity, ActivityKind, Ban, Truck, Week
from engine.model.week import MINUTE, monday_of
from engine.review.checker import hours
from engine.review.checker.route import load_after
from engine.review.checker.shifts import Shift, add_work, shifts_of

_UNLIMITED = 10**7  # minutes
_CLEANING_STEP = 15  # by which a cleaning is brought forward until its station is open


class Task(NamedTuple):
    """Work at an unknown time: a drive, which a halt may cut, or a cleaning, which it may not."""

    kind: ActivityKind
    location: str
    minutes: int
    bans: tuple[Ban, ...] = ()  # that hold this drive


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
        self.week, self.truck, self.hours, self.habit = week, truck, week.settings.hours, _Habit()
        self.limits, self.off_duty = rules.shifts_in(week, truck), rules.Standstills(week, truck)
        self.now, self.back_by = rules.availability(week, truck)
        self.work: list[Activity] = []
        self.shifts: list[Shift] = []
        self.on_board: str | None = None
        self.squeezed = self.is_home = False
        self.trespasses = 0  # pieces of fitted work that fall in a standstill
        self.held_by: list[rules.Standstills] = []  # for each row of `work`
        self.slack = 0  # the minutes of the current gap that are still free for halts
        self.rested_at: int | None = None  # the row that follows this gap's last rest

    def habits(self, tasks: Sequence[Task], stop: Activity | None) -> list[_Habit]:
        """Those that can make a difference in this gap, the plainest first."""
        slack = self._minutes_until(stop) - sum(task.minutes for task in tasks)
        leads, choices = [0], [False]
        if self.limits.has_breaks and (slack >= self.limits.rest or not self.work):
            leads, choices = [0, rules.FIRST_PART_OF_BREAK, rules.FULL_BREAK], [False, True]
        if not self.work:
            leads.append(self.limits.rest)
        return list(starmap(_Habit, product(leads, choices, choices)))

    def after(self, tasks: Sequence[Task], stop: Activity | None, habit: _Habit) -> "_Driver":
        """A copy that has done `tasks` and then `stop`, or without one has gone home."""
        driver = copy(self)
        driver.habit, driver.work, driver.held_by = habit, list(self.work), list(self.held_by)
        driver.shifts = [*self.shifts[:-1], *(shift.copy() for shift in self.shifts[-1:])]
        driver._cross(tasks, self._minutes_until(stop))
        driver.is_home = stop is None
        if stop:
            spare = driver.slack - (habit.lead_minutes if habit.lead_minutes <= driver.slack else 0)
            if not self.work:
                driver._postpone(0, spare)
            elif driver.rested_at is not None and driver.slack < self.limits.rest:
                driver._postpone(driver.rested_at, spare)
            driver._add(stop, self.off_duty)
            driver.on_board = load_after(stop, self.on_board)
        return driver

    def fatigue(self) -> tuple[int, ...]:
        """All that limits the rest of the week. Less is better."""
        shift, stint = self.shifts[-1], self.shifts[-1].stints[-1]
        fatigue = [shift.minutes]
        if self.limits.driving_limits:
            fatigue += [shift.driving_minutes, stint.driving_minutes, stint.break_minutes_due]
            fatigue.append(self._extended_shifts())
        if self.limits.working_time:
            fatigue += [
                shift.work_minutes,
                shift.spells[-1].work_minutes,
                hours.works_at_night(shift, self.hours),
            ]
            fatigue.append(max(0, rules.FULL_BREAK - shift.break_minutes))
        return tuple(fatigue)

    def faults(self) -> int:
        """A shift that is still going on may yet get its breaks."""
        pending = ("shift_breaks", len(self.shifts) - 1) if not self.is_home else None
        breaches = hours.breaches(self.week, self.truck, self.shifts)
        return self.trespasses + sum((each.rule, each.shift_index) != pending for each in breaches)

    def _extended_shifts(self) -> int:
        """Before the present one, in its calendar week."""
        monday = monday_of(self.shifts[-1].start) if self.shifts else None
        past = (shift for shift in self.shifts[:-1] if monday_of(shift.start) == monday)
        return sum(shift.driving_minutes > rules.MAX_SHIFT_DRIVING for shift in past)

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
        left, standstills = task.minutes, self.off_duty
        if task.bans:
            standstills = rules.Standstills(self.week, self.truck, task.bans)
        while True:
            self._wait_for(task, left, standstills)
            until_standstill = self._room_before(standstills) if task.kind == "drive" else _UNLIMITED
            room = min(self._rooms(task))
            if until_standstill < min(left, room):
                if wait := self._false_start(left, standstills):
                    self._halt(wait)
                    continue
                self._work(task, until_standstill, standstills)
                left -= until_standstill
                continue
            if left <= room or (halt := self._halt_minutes(task, room)) > self.slack:
                break  # it fits, or the rule was broken
            if task.kind == "drive" and room > 0:
                self._work(task, room, standstills)
                left -= room
            self._halt(halt)
        self._work(task, left, standstills)

    def _wait_for(self, task: Task, left: int, standstills: rules.Standstills) -> None:
        """Until work may go on, if the gap has time for that. The wait may as well become a rest."""
        while True:
            now = self.week.minute(self.now)
            start = standstills.first_gap(now, min(left, 1) if task.kind == "drive" else left)
            if task.kind == "clean" and start < rules.NEVER:
                start = rules.when_open(self.week, task.location, start)
            if not 0 < (wait := start - now) <= self.slack:
                return
            shift = self.shifts[-1] if self.shifts else Shift.beginning(self.now)
            ends_shift = self.habit.spare_rests or shift.minutes + wait + left > self.limits.longest
            crowds_out_rest = self.slack - wait < self.limits.rest
            rests = shift.work_minutes and self.slack >= self.limits.rest and (ends_shift or crowds_out_rest)
            self._halt(max(wait, self.limits.rest) if rests else wait)

    def _room_before(self, standstills: rules.Standstills) -> int:
        """The minutes until the next standstill, unless it has begun or the gap has no time for it."""
        now = self.week.minute(self.now)
        start, end = standstills.next(now)
        return start - now if start > now and end - start <= self.slack else _UNLIMITED

    def _false_start(self, left: int, standstills: rules.Standstills) -> int:
        """The wait that saves starting a shift just before a standstill with no rest in it, or else zero."""
        now = self.week.minute(self.now)
        wait = standstills.first_gap(standstills.next(now)[1], 1) - now
        breaks = left // rules.MAX_STINT * rules.FULL_BREAK if self.limits.has_breaks else 0
        is_rested = not self.shifts or not self.shifts[-1].work_minutes
        return wait if is_rested and wait + breaks <= self.slack < self.limits.rest else 0

    def _rooms(self, task: Task) -> tuple[int, int]:
        """The minutes of this task that may be done before a rest is due, and before a break is."""
        shift = self.shifts[-1] if self.shifts else Shift.beginning(self.now)
        if task.kind != "drive" and not shift.minutes:  # no rest helps a cleaning that fits no shift
            return _UNLIMITED, _UNLIMITED
        before_rest, before_break = self.limits.longest - shift.minutes, _UNLIMITED
        if self.limits.driving_limits and task.kind == "drive":
            may_extend = self.habit.extend and self._extended_shifts() < rules.EXTENDED_SHIFTS
            daily = rules.MAX_EXTENDED_DRIVING if may_extend else rules.MAX_SHIFT_DRIVING
            before_rest = min(before_rest, daily - shift.driving_minutes)
            before_break = rules.MAX_STINT - shift.stints[-1].driving_minutes
        if self.limits.working_time:
            if hours.works_at_night(shift, self.hours):
                before_rest = min(before_rest, rules.MAX_NIGHT_SHIFT_WORK - shift.work_minutes)
            before_break = min(before_break, self._work_before_break(shift))
        if self.limits.has_breaks and self.slack < self.limits.rest:  # no rest fits, but a break may
            return _UNLIMITED, before_break
        return before_rest, before_break

    def _work_before_break(self, shift: Shift) -> int:
        if self.slack < rules.LEAST_WORK_BREAK:
            return _UNLIMITED
        owed = [work - shift.work_minutes for work, due in rules.WORK_BREAKS if shift.break_minutes < due]
        return min([rules.MAX_SPELL - shift.spells[-1].work_minutes, *owed])

    def _halt_minutes(self, task: Task, room: int) -> int:
        """A break if the shift can go on after it and it crowds out no rest; otherwise a rest."""
        before_rest, before_break = self._rooms(task)
        if before_rest <= before_break:
            return self.limits.rest
        pause = self.shifts[-1].stints[-1].break_minutes_due if self.shifts else rules.FULL_BREAK
        if self.limits.working_time:  # for which a shorter one helps too
            pause = min(pause, max(self.slack, rules.LEAST_WORK_BREAK))
        shift_is_over = bool(self.shifts) and self.shifts[-1].minutes + room + pause >= self.limits.longest
        if self.habit.spare_rests:  # and the break that the next shift may need
            crowds_out_rest = self.slack % self.limits.rest < pause + rules.FULL_BREAK
        else:
            crowds_out_rest = self.slack - self.limits.rest < pause
        rests = self.slack >= self.limits.rest and (shift_is_over or crowds_out_rest)
        return self.limits.rest if rests else pause

    def _halt(self, minutes: int) -> None:
        self.now += minutes * MINUTE
        self.slack -= minutes
        if not self.work:
            return
        if self.shifts[-1].rows[-1] is not self.work[-1]:  # it prolongs another halt
            self.shifts = shifts_of(self.work, self.hours)
        # The clocks learn of the halt now, so that the next piece of work is cut to the right length.
        add_work(self.shifts, Activity(self.truck.id, "drive", self.now, self.now), self.hours)
        if len(self.shifts[-1].rows) == 1:
            self.rested_at = len(self.work)

    def _work(self, task: Task, minutes: int, standstills: rules.Standstills) -> None:
        load, now = self.on_board if task.kind == "drive" else None, self.week.minute(self.now)
        self.trespasses += standstills.first_gap(now, minutes) > now
        row = Activity(self.truck.id, task.kind, self.now, self.now + minutes * MINUTE, task.location, load)
        self._add(row, standstills)

    def _add(self, row: Activity, standstills: rules.Standstills) -> None:
        self.work.append(row)
        self.held_by.append(standstills)
        add_work(self.shifts, row, self.hours)
        self.now = row.end

    def _postpone(self, first: int, most: int) -> None:
        """The work from this row on, by as many minutes as keep it out of the standstills."""
        minutes, rows = most, list(zip(self.work[first:], self.held_by[first:], strict=True))
        while minutes > 0 and (clash := max((self._clash(*row, minutes) for row in rows), default=0)):
            minutes -= clash
        delay = max(0, minutes) * MINUTE
        self.work[first:] = [replace(row, start=row.start + delay, end=row.end + delay) for row, _ in rows]
        self.shifts = shifts_of(self.work, self.hours)

    def _clash(self, row: Activity, standstills: rules.Standstills, delay: int) -> int:
        """By how much less a row should be delayed, to end as the standstill that it would meet begins."""
        start = self.week.minute(row.start) + delay
        if row.kind == "clean" and rules.when_open(self.week, row.location or "", start) > start:
            return _CLEANING_STEP
        return max(0, start + row.minutes - standstills.next(start)[0])
