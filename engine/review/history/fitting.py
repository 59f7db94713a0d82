"""Fit drives, breaks and rests into the gaps between stops whose times are fixed."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import accumulate, pairwise, product, starmap
from operator import le
from typing import NamedTuple

from engine import rules
from engine.model import Activity, ActivityKind, Ban, Truck, Week
from engine.model.week import MINUTE
from engine.review.checker import hours
from engine.review.checker.route import load_after
from engine.review.checker.shifts import shifts_of
from engine.rules.driver import Driver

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
    start = _Attempt(week, truck, _leaving(week, truck, stops[0], gaps[0]))
    legs = list(zip(gaps, [*stops, None], strict=True))
    attempt = start
    for tasks, stop in legs:
        attempt = attempt.after(tasks, stop, _Habit())
    if attempt.faults():
        attempts = [start]
        for tasks, stop in legs:
            attempts = _promising(
                [each.after(tasks, stop, habit) for each in attempts for habit in each.habits(tasks, stop)]
            )
        attempt = min(attempt, attempts[0], key=_Attempt.faults)
    return Fitted(attempt.work, attempt.squeezed)


def _leaving(week: Week, truck: Truck, first_stop: Activity, tasks: Sequence[Task]) -> int:
    """The earliest minute. The record overrules the truck's availability, and the rest after last week."""
    available, due = week.minute(rules.availability(week, truck)[0]), week.minute(first_stop.start)
    at_the_latest = due - sum(task.minutes for task in tasks)
    if due < available:
        return at_the_latest
    return max(available, min(Driver.first_ready(week, truck).now, at_the_latest))


def _promising(attempts: list["_Attempt"]) -> list["_Attempt"]:
    """Of those with the fewest faults, each that is fresher in some way than every one before it."""
    if len(attempts) == 1:
        return attempts
    faults = [attempt.faults() for attempt in attempts]
    kept: dict[tuple[int, ...], _Attempt] = {}
    for attempt, count in zip(attempts, faults, strict=True):
        if count == min(faults) and not any(all(map(le, other, attempt.fatigue())) for other in kept):
            kept[attempt.fatigue()] = attempt
    return list(kept.values())


def _squeezed(tasks: Sequence[Task], minutes: int) -> list[Task]:
    """The tasks, shortened in proportion to take `minutes` together."""
    needed = sum(task.minutes for task in tasks)
    marks = [0, *(minutes * done // needed for done in accumulate(task.minutes for task in tasks))]
    return [
        task._replace(minutes=end - start) for task, (start, end) in zip(tasks, pairwise(marks), strict=True)
    ]


class _Attempt:
    """One way to fit a truck's week so far."""

    def __init__(self, week: Week, truck: Truck, leaves: int) -> None:
        self.week, self.truck, self.habit = week, truck, _Habit()
        self.limits, self.off_duty = rules.shifts_in(week, truck), rules.Standstills(week, truck)
        self.driver = self._at_the_outset = Driver.of(week, truck, leaves)
        self.back_by = week.minute(rules.availability(week, truck)[1])
        self.work: list[Activity] = []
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

    def after(self, tasks: Sequence[Task], stop: Activity | None, habit: _Habit) -> "_Attempt":
        """A copy that has done `tasks` and then `stop`, or without one has gone home."""
        attempt = copy(self)
        attempt.habit, attempt.work, attempt.held_by = habit, list(self.work), list(self.held_by)
        attempt._cross(tasks, self._minutes_until(stop))
        attempt.is_home = stop is None
        if stop:
            spare = attempt.slack - (habit.lead_minutes if habit.lead_minutes <= attempt.slack else 0)
            if not self.work:
                attempt._postpone(0, spare)
            elif attempt.rested_at is not None and attempt.slack < self.limits.rest:
                attempt._postpone(attempt.rested_at, spare)
            attempt._add(stop, self.off_duty)
            attempt.on_board = load_after(stop, self.on_board)
        return attempt

    def fatigue(self) -> tuple[int, ...]:
        """All that limits the rest of the week. Less is better."""
        driver = self.driver
        fatigue = [driver.on_duty]
        if self.limits.driving_limits:
            fatigue += [driver.shift_driving, driver.stint, driver.break_due, driver.long_shifts]
        if self.limits.own_shift_work is not None:
            fatigue.append(driver.shift_work)
        if self.limits.working_time:
            breaks_owed = max(0, rules.FULL_BREAK - driver.break_minutes)
            fatigue += [driver.shift_work, driver.spell, driver.worked_at_night, breaks_owed]
        return tuple(fatigue)

    def faults(self) -> int:
        """As the checker will count them. A shift that is still going on may yet get its breaks."""
        shifts = shifts_of(self.work, self.week.settings.hours)
        pending = ("shift_breaks", len(shifts) - 1) if not self.is_home else None
        breaches = hours.breaches(self.week, self.truck, shifts)
        return self.trespasses + sum((each.rule, each.shift_index) != pending for each in breaches)

    def _minutes_until(self, stop: Activity | None) -> int:
        if stop is None and self.driver.now > self.back_by:  # too late already: no squeezing would help
            return rules.NEVER
        return max(0, (self.week.minute(stop.start) if stop else self.back_by) - self.driver.now)

    def _cross(self, tasks: Sequence[Task], free: int) -> None:
        self.slack, self.rested_at = free - sum(task.minutes for task in tasks), None
        if self.slack < 0:
            tasks, self.slack, self.squeezed = _squeezed(tasks, free), 0, True
        for task in tasks:
            self._do(task)

    def _do(self, task: Task) -> None:
        left, standstills = task.minutes, self.off_duty.with_bans(task.bans)
        while True:
            self._wait_for(task, left, standstills)
            until_standstill = self._room_before(standstills) if task.kind == "drive" else rules.NEVER
            room = min(self._rooms(task))
            if until_standstill < min(left, room):
                if wait := self._false_start(left, standstills):
                    self._halt(wait)
                    continue
                self._work(task, until_standstill, standstills)
                left -= until_standstill
                continue
            if left <= room:
                break
            halt = self._halt_minutes(task, room)
            if halt > self.slack:  # then the rule was broken
                break
            if task.kind == "drive" and room > 0:
                self._work(task, room, standstills)
                left -= room
            self._halt(halt)
        self._work(task, left, standstills)

    def _wait_for(self, task: Task, left: int, standstills: rules.Standstills) -> None:
        """Until work may go on, if the gap has time for that. The wait may as well become a rest."""
        while True:
            now = self.driver.now
            start = standstills.first_gap(now, min(left, 1) if task.kind == "drive" else left)
            if task.kind == "clean" and start < rules.NEVER:
                start = rules.when_open(self.week, task.location, start)
            wait = start - now
            if not 0 < wait <= self.slack:
                return
            ends_shift = self.habit.spare_rests or self.driver.on_duty + wait + left > self.limits.longest
            crowds_out_rest = self.slack - wait < self.limits.rest
            may_rest = self.driver.shift_work > 0 and self.slack >= self.limits.rest
            rests = may_rest and (ends_shift or crowds_out_rest)
            self._halt(max(wait, self.limits.rest) if rests else wait)

    def _room_before(self, standstills: rules.Standstills) -> int:
        """The minutes until the next standstill, unless it has begun or the gap has no time for it."""
        now = self.driver.now
        start, end = standstills.next(now)
        return start - now if start > now and end - start <= self.slack else rules.NEVER

    def _false_start(self, left: int, standstills: rules.Standstills) -> int:
        """The wait that saves starting a shift just before a standstill with no rest in it, or else zero."""
        now = self.driver.now
        wait = standstills.first_gap(standstills.next(now)[1], 1) - now
        breaks = left // rules.MAX_STINT * rules.FULL_BREAK if self.limits.has_breaks else 0
        return wait if not self.driver.shift_work and wait + breaks <= self.slack < self.limits.rest else 0

    def _rooms(self, task: Task) -> tuple[int, int]:
        """The minutes of this task that may be done before a rest is due, and before a break is."""
        driver, driving = self.driver, task.kind == "drive"
        if not driving and not driver.on_duty:  # no rest helps a cleaning that fits no shift
            return rules.NEVER, rules.NEVER
        if self.slack < rules.LEAST_WORK_BREAK:
            before_break = driver.left(driving=driving).get("break", rules.NEVER)
        else:
            before_break = driver.room("break", driving=driving)
        if self.limits.has_breaks and self.slack < self.limits.rest:  # no rest fits, but a break may
            return rules.NEVER, before_break
        return driver.room("rest", driving=driving, tenth_hour=self.habit.extend), before_break

    def _halt_minutes(self, task: Task, room: int) -> int:
        """A break if the shift can go on after it and it crowds out no rest; otherwise a rest."""
        before_rest, before_break = self._rooms(task)
        if before_rest <= before_break:
            return self.limits.rest
        pause = self.driver.break_due
        if self.limits.working_time:  # for which a shorter one helps too
            pause = min(pause, max(self.slack, rules.LEAST_WORK_BREAK))
        shift_is_over = bool(self.work) and self.driver.on_duty + room + pause >= self.limits.longest
        if self.habit.spare_rests:  # and the break that the next shift may need
            crowds_out_rest = self.slack % self.limits.rest < pause + rules.FULL_BREAK
        else:
            crowds_out_rest = self.slack - self.limits.rest < pause
        rests = self.slack >= self.limits.rest and (shift_is_over or crowds_out_rest)
        return self.limits.rest if rests else pause

    def _halt(self, minutes: int) -> None:
        self.driver = self.driver.pause(minutes)
        self.slack -= minutes
        if self.work and self.driver.is_rested:
            self.rested_at = len(self.work)

    def _work(self, task: Task, minutes: int, standstills: rules.Standstills) -> None:
        load, now = self.on_board if task.kind == "drive" else None, self.driver.now
        if standstills.first_gap(now, minutes) > now:
            self.trespasses += 1
        start, end = self.week.moment(now), self.week.moment(now + minutes)
        self._add(Activity(self.truck.id, task.kind, start, end, task.location, load), standstills)

    def _add(self, row: Activity, standstills: rules.Standstills) -> None:
        self.work.append(row)
        self.held_by.append(standstills)
        self.driver = self.driver.after(self.week, [row])

    def _postpone(self, first: int, most: int) -> None:
        """The work from this row on, by as many minutes as keep it out of the standstills."""
        minutes, rows = most, list(zip(self.work[first:], self.held_by[first:], strict=True))
        while minutes > 0:
            clash = max((self._clash(*row, minutes) for row in rows), default=0)
            if not clash:
                break
            minutes -= clash
        delay = max(0, minutes) * MINUTE
        self.work[first:] = [replace(row, start=row.start + delay, end=row.end + delay) for row, _ in rows]
        self.driver = self._at_the_outset.after(self.week, self.work)

    def _clash(self, row: Activity, standstills: rules.Standstills, delay: int) -> int:
        """By how much less a row should be delayed, to end as the standstill that it would meet begins."""
        start = self.week.minute(row.start) + delay
        if row.kind == "clean" and rules.when_open(self.week, row.location or "", start) > start:
            return _CLEANING_STEP
        return max(0, start + row.minutes - standstills.next(start)[0])
