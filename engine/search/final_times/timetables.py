"""From routes to timetables. Of those that cost the same, a driver gets the kindest."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.search.kernels.readback import ROW, write_timetable
from engine.search.kernels.records import DAY, FAR, LOAD, NONE, UNLOAD, Record, Records
from engine.search.precision import EXACT
from engine.search.worker import Worker

DAYTIME = 6 * 60, 20 * 60
ENOUGH_SLACK = 120  # minutes before a window closes; nearly all everyday delays are shorter
_LONG_STAND = 16 * 60  # with a load; a night's rest and a wait are less
_MAX_ROWS = 40_000  # for one truck: a stint or a stop each minute of three weeks would fit
_MORNINGS_TRIED = 6
_MINUTES_FOR_A_REST = 60  # that a further night in the cab must save in paid time


@dataclass(frozen=True)
class Timetable:
    """One truck's work. Polishing changes the rows' starts, and how a drive is shared among its pieces."""

    rows: Records
    work_cost: float  # of the route, but for its penalties and its idle time
    shifts: NDArray[np.intp]  # the first row of each shift, and then the number of rows
    max_shift: int
    has_left: bool
    shift_began: int | None  # if the driver goes on with a shift
    idle_since: int | None  # if the truck has left
    home_by: int
    within_split_breaks: tuple[int, ...] = ()  # rows whose pause must stay too short to end the break


def timetables(worker: Worker, kindest: bool) -> list[Timetable]:
    """Legal times for the routes of the worker's fleet."""
    rules, legs, buffer = worker.instance.rules, worker.legs(), np.zeros(_MAX_ROWS, ROW)
    routes = [_RouteReader(worker, int(truck), buffer) for truck in np.sort(worker.solution.fleet)]
    routes = [each for each in routes if len(each.rows)]
    if kindest:
        tie_break = _tie_break(worker)
        searched = EXACT._replace(rest_cost=_rest_price(rules) + tie_break).apply_to(rules)
        for route in routes:
            route.seek_kinder(tie_break)
        searched.apply_to(rules)
        worker.reset(legs)
    return [each.timetable() for each in routes]


def _rest_price(rules: Record) -> float:
    """A rest is unpaid, and would else be taken to save any short wait or break."""
    return float(_MINUTES_FOR_A_REST * rules["minute_cost"])


def _tie_break(worker: Worker) -> float:
    """So little that all of a route's rests do not outweigh a minute outside a window or on duty."""
    stops = np.concatenate([worker.instance.requests[end] for end in ("pickup", "delivery")])
    rates = np.concatenate([stops["early_cost"], stops["late_cost"], [worker.instance.rules["minute_cost"]]])
    return float(rates[rates > 0].min(initial=1)) / 1000


class _Burden(NamedTuple):
    shifts: int
    minutes: int  # away from home, with those at night and those with a load counted again


class _RouteReader:
    def __init__(self, worker: Worker, truck: int, buffer: Records) -> None:
        self._worker, self._truck, self._buffer = worker, truck, buffer
        self._route, self._rules = worker.routes[truck], worker.instance.rules
        self._leave_at, self._offset = -FAR, worker.packed.week.minutes_after_monday
        self._departure = worker.packed.initial_state.departures.get(worker.packed.truck_ids[truck])
        self._has_left = self._departure is not None
        self.rows = self._read(self._leave_at)
        self._cost = float(self._route["cost"]) + _rest_price(self._rules) * _rests_in(self.rows, self._rules)
        self._work_cost, self._tie_break = self._route_work_cost(), 0.0

    def _route_work_cost(self) -> float:
        """It depends on the times too, as they decide which cleaning station is open."""
        return float(self._route["cost"] - self._route["penalty"])

    def _read(self, leave_at: int) -> Records:
        count = write_timetable(
            self._worker.instance, self._worker.solution, self._truck, leave_at, self._buffer
        )
        return self._buffer[: max(count, 0)].copy()

    def seek_kinder(self, tie_break: float) -> None:
        """Try fewer rests, then leaving on a later morning, then loading on one."""
        self._tie_break = tie_break
        rested = self._route["truck"]["start"]["labels"][0]
        rested["penalty"] = self._rules["rest_cost"] if self._has_left else 0
        self._try(self._leave_at)
        if not self._has_left:
            first_stop = self._route["legs"][0]["first"]
            for morning in self._mornings(
                int(self.rows["start"][0]), int(self._route["gaps"][0]["free_until"])
            ):
                if morning <= first_stop["close"] and self._try(morning):
                    break
        for leg in self._route["legs"][: self._route["length"]]:
            stop, earliest = leg["first"], leg["first"]["earliest"]
            starts = self.rows["start"][self.rows["stop"]["request"] == leg["request"]]
            if stop["kind"] == LOAD and starts[1] - starts[0] > leg["duration"] + _LONG_STAND:
                for morning in self._mornings(int(starts[0]), int(min(starts[1], stop["latest"]))):
                    stop["earliest"] = morning
                    if self._try(self._leave_at):
                        break
                    stop["earliest"] = earliest
        rested["penalty"] = 0

    def _mornings(self, after: int, latest: int) -> range:
        """The last first."""
        return range(latest - (latest + self._offset - DAYTIME[0]) % DAY, after, -DAY)[:_MORNINGS_TRIED]

    def _try(self, leave_at: int) -> bool:
        rows = self._read(leave_at)
        if len(rows) == 0:
            return False
        burden = self._burden(rows)
        cost = self._route["cost"] - (burden.shifts - 1) * self._tie_break
        saving, noise = self._cost - cost, 2.5 * self._tie_break
        is_kinder = burden < self._burden(self.rows) and _slack(rows) >= _slack(self.rows)
        if saving > noise or (saving > -noise and is_kinder):
            self.rows, self._leave_at, self._cost = rows, leave_at, float(cost)
            self._work_cost = self._route_work_cost()
            return True
        return False

    def _burden(self, rows: Records) -> _Burden:
        start, stop = rows["start"], rows["stop"]
        time_of_day = (start + stop["minutes"] // 2 + self._offset) % DAY
        at_night = stop["minutes"][(time_of_day < DAYTIME[0]) | (time_of_day > DAYTIME[1])].sum()
        ends = start[stop["request"] != NONE]
        loaded = (ends[1::2] - ends[::2]).sum()
        shifts = 1 + _rests_in(rows, self._rules)
        return _Burden(shifts, int(start[-1] + stop["minutes"][-1] - start[0] + at_night + loaded))

    def timetable(self) -> Timetable:
        truck, rested = self._route["truck"], self.rows["pause"] >= self._rules["rest"]
        departure = self._departure
        return Timetable(
            self.rows,
            self._work_cost,
            shifts=np.union1d(np.flatnonzero(rested), [0, len(rested)]),
            max_shift=int(self._worker.instance.duties["max_shift"][truck["first_duty"]]),
            has_left=self._has_left,
            shift_began=departure.shift_start if departure and not rested[0] else None,
            idle_since=departure.last_work_end if departure else None,
            home_by=int(truck["home"]["latest"]),
        )


def _rests_in(rows: Records, rules: Record) -> int:
    return int(np.count_nonzero(rows["pause"] >= rules["rest"]))


def _slack(rows: Records) -> int:
    is_service = (rows["stop"]["kind"] == LOAD) | (rows["stop"]["kind"] == UNLOAD)
    return int(np.minimum(rows["stop"]["close"] - rows["start"], ENOUGH_SLACK)[is_service].sum())
