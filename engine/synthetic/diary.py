"""One truck's week as the simulated planner keeps it. Times are minutes since Monday 00:00."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.geo.distances import Distances
from engine.model import Request, Truck, Week
from engine.model.records import StopKind
from engine.rules import Shifts, shifts_in, when_open
from engine.rules.driver import Driver

FIRST_DEPARTURE = 4 * 60


class Errand(NamedTuple):
    activity: StopKind
    location: str
    minutes: int
    earliest: int
    latest: int

    def soils(self, dirty: bool) -> bool:
        """Whether the trailer is dirty afterwards.

        A drop does not count as a cleaning, since its load may yet be given away and leave the diary.
        """
        return self.activity == "unload" or (dirty and self.activity != "clean")


@dataclass(frozen=True, slots=True, eq=False)
class Leg:
    """A request, or its half to or from a depot, with the cleaning that follows."""

    request: Request
    stops: tuple[Errand, ...]


class Whereabouts(NamedTuple):
    """Where and when a truck comes free."""

    location: str
    driver: Driver
    dirty: bool = False

    @property
    def time(self) -> int:
        return self.driver.now


class Diary:
    """A truck's legs in order, with its position at the outset and after each stop of each leg."""

    def __init__(self, week: Week, distances: Distances, truck: Truck) -> None:
        self.truck = truck
        self.legs: list[Leg] = []
        self._week, self._distances, self._shifts = week, distances, shifts_in(week)
        self.positions = [[Whereabouts(truck.depot, self._fresh_driver())]]
        self._home = Errand("drop", truck.home or truck.depot, 0, 0, week.minute(week.end))

    def _fresh_driver(self) -> Driver:
        """This planner knows only the week's shift and rest."""
        shifts = Shifts(self._shifts.longest, self._shifts.rest)
        return Driver.of(self._week, self.truck, FIRST_DEPARTURE).under(shifts)

    def before(self, index: int) -> Whereabouts:
        return self.positions[index][-1]

    def may_take(self, leg: Leg) -> bool:
        return True

    def book(self, index: int, *new: Leg, replacing: int = 0) -> bool:
        """Change the legs at this index, if the driver then makes every stop and gets home in time."""
        legs = [*new, *self.legs[index + replacing :]]
        timed = self._follow(self.before(index), legs)
        if timed is not None:
            self.legs[index:], self.positions[index + 1 :] = legs, timed
        return timed is not None

    def cancel(self, leg: Leg) -> bool:
        return self.book(self.legs.index(leg), replacing=1)

    def _follow(self, position: Whereabouts, legs: Sequence[Leg]) -> list[list[Whereabouts]] | None:
        timed: list[list[Whereabouts]] = []
        for leg in legs:
            timed.append([])
            for stop in leg.stops:
                if stop.activity == "load" and leg.request.clean_before and position.dirty:
                    return None
                position = self._serve(position, stop)
                if position.time - stop.minutes > stop.latest:
                    return None
                timed[-1].append(position)
        return timed if self._serve(position, self._home).time <= self._home.latest else None

    def _serve(self, position: Whereabouts, stop: Errand) -> Whereabouts:
        """Drive at once, sleep when the shift runs out, and rather sleep longer than wait at a gate."""
        driver, rest = position.driver, self._shifts.rest
        to_drive = self._distances.trip(position.location, stop.location).minutes
        while to_drive > (room := driver.room("rest", driving=True)):
            driver, to_drive = driver.drive(room).rest(), to_drive - room
        arrival = driver.now + to_drive
        start = when_open(self._week, stop.location, max(arrival, stop.earliest))
        leaving = driver.until(start - to_drive) if driver.is_rested else driver
        ready = leaving.drive(to_drive).until(start)
        if start - arrival >= rest or stop.minutes > ready.room("rest", driving=False):
            start = when_open(self._week, stop.location, max(start, arrival + rest))
            ready = driver.drive(to_drive).until(start)
        return Whereabouts(stop.location, ready.serve(stop.minutes), stop.soils(position.dirty))
