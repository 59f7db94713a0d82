"""Driving a plan many times with everyday delays.

Times are minutes of the week, in arrays with one element for each simulated week. The first of these weeks
has no delays: it gives the slack, and counts in no mean.
"""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from engine import rules
from engine.model import Activity, InputError, Plan, Problem, Week
from engine.review.checker.route import Route
from engine.review.checker.stops import Service, service_of
from engine.review.reading import Reading
from engine.review.replay.outcome import GRACE, REDUCED_REST, Replay, StopRisk

WEEKS, MAX_WEEKS = 500, 100_000

Times = NDArray[np.float64]


class _Step(NamedTuple):
    """A work row, with the part of the planned idle time before it that cannot be skipped."""

    row: Activity
    start: int
    pause: float
    starts_shift: bool


def replay(week: Week, plan: Plan, *, weeks: int = WEEKS, seed: int = 0) -> Replay:
    """Drive the plan in so many simulated weeks, with the spreads of `week.settings.delays`."""
    if not 1 <= weeks <= MAX_WEEKS:
        raise InputError(Problem(f"A replay cannot have {weeks} weeks.", f"Ask for 1 to {MAX_WEEKS:,}."))
    return replay_of(Reading(week, plan), weeks, seed)


def replay_of(reading: Reading, weeks: int = WEEKS, seed: int = 0) -> Replay:
    week = reading.week
    drivers = {id_: _Driver(week, route, weeks, seed) for id_, route in reading.routes.items()}
    routes = (_steps(week, route) for route in reading.routes.values())
    dropped: dict[str | None, Times] = {}
    risks, hooks_held_up = [], 0.0
    # A drop of no minutes and its hook may share their minute.
    for step in heapq.merge(*routes, key=lambda step: (step.start, step.row.kind == "hook")):
        row, driver = step.row, drivers[step.row.truck_id]
        ready, service = driver.ready_for(step), service_of(week, row)
        start = np.maximum(ready, step.start) if service or step.starts_shift else ready
        if row.kind == "hook" and (trailer := dropped.pop(row.request_id, None)) is not None:
            hooks_held_up += _chance(trailer > np.maximum(start, step.start) + GRACE)
            start = np.maximum(start, trailer)
        end = driver.work(step, start)
        if row.kind == "drop":
            dropped[row.request_id] = end
        if service:
            risks.append(_risk(week, service, ready, start))
    overruns = [chance for driver in drivers.values() for chance in driver.overruns]
    return Replay(tuple(risks), hooks_held_up, len(overruns), sum(overruns))


def _steps(week: Week, route: Route) -> Iterator[_Step]:
    shifts, free = rules.shifts_in(week), -math.inf
    for row in route.work:
        start = week.minute(row.start)
        idle, free = start - free, start + row.minutes
        is_rest, is_break = idle >= shifts.rest, shifts.has_breaks and idle >= rules.LEAST_WORK_BREAK
        pause = shifts.rest if is_rest else min(idle, rules.FULL_BREAK) if is_break else 0
        yield _Step(row, start, pause, is_rest)


class _Driver:
    """Each draws its own delays, so that a change to one truck leaves the others' chances as they were."""

    def __init__(self, week: Week, route: Route, weeks: int, seed: int) -> None:
        self.overruns: list[float] = []  # the chance of each shift so far
        self._delays = week.settings.delays
        self._longest = rules.shift_minutes(week, route.truck) + REDUCED_REST
        self._random = np.random.default_rng([abs(seed), crc32(route.truck.id.encode(errors="replace"))])
        self._free: Times = np.zeros(1 + weeks)
        self._shift_start = self._free

    def ready_for(self, step: _Step) -> Times:
        return self._free + step.pause if self.overruns else np.full_like(self._free, step.start)

    def work(self, step: _Step, start: Times) -> Times:
        """Returns when it is done."""
        spread = self._delays.drive_spread if step.row.kind == "drive" else self._delays.stop_spread
        factors = self._random.lognormal(-(spread**2) / 2, spread, len(start))
        factors[0] = 1
        self._free = start + step.row.minutes * factors
        if step.starts_shift:
            self._shift_start = start
            self.overruns.append(0)
        self.overruns[-1] = _chance(self._free - self._shift_start > self._longest)
        return self._free


def _risk(week: Week, service: Service, ready: Times, start: Times) -> StopRisk:
    planned, close = week.minute(service.row.start), week.minute(service.visit.close)
    late = start - close
    missed = late > service.category.max_late_hours * 60 + GRACE
    last_on_time = close
    until = max(planned, int(start.max()), min(close, planned + rules.WEEK))
    ranges = rules.open_between(week, service.visit.location, planned, until)
    if ranges is not None:
        opens, closes = np.array(ranges, dtype=np.int64).reshape(-1, 2).T[:, :, None]

        def minutes_to_closing(minutes: Times | int) -> Times:
            """Negative while the site is closed."""
            return np.asarray(np.max(np.where(minutes >= opens, closes - minutes, -1), axis=0, initial=-1))

        left = int(minutes_to_closing(planned).item())
        last_on_time = min(close, planned + max(0, left))
        if (beyond := start > planned + left).any():
            shut = minutes_to_closing(start[beyond]) < 0
            missed[beyond] |= shut & (minutes_to_closing(np.maximum(planned, start[beyond] - GRACE)) < 0)
    slack = last_on_time - (planned if planned > close else round(ready[0]))
    late_hours = float(np.maximum(late[1:], 0).mean()) / 60
    return StopRisk(service.row, slack, _chance(late > GRACE), _chance(missed), late_hours)


def _chance(happens: NDArray[np.bool_]) -> float:
    return int(np.count_nonzero(happens[1:])) / (len(happens) - 1)
