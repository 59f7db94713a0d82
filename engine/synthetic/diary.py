"""One truck's week as the simulated planner keeps it. Times are minutes since Monday 00:00."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.geo.distances import Distances
from engine.model import Request, Truck, Week
from engine.model.records import StopKind
from engine.rules import shifts_in, when_open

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
    time: int
    shift_start: int
    dirty: bool = False
    # Minutes that only the rules of practice count.
    driven: int = 0  # in this shift
    stint: int = 0  # of driving since a break
    spell: int = 0  # of work since a break
    week_work: int = 0


class Diary:
    """A truck's legs in order, with its position at the outset and after each stop of each leg."""

    def __init__(self, week: Week, distances: Distances, truck: Truck) -> None:
        self.truck = truck
        self.legs: list[Leg] = []
        self.positions: list[list[Whereabouts]] = [
            [Whereabouts(truck.depot, FIRST_DEPARTURE, FIRST_DEPARTURE)]
        ]
        self._week, self._distances, self._shifts = week, distances, shifts_in(week)
        self._home = Errand("drop", truck.home or truck.depot, 0, 0, week.minute(week.end))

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
        now, shift_start = position.time, position.shift_start
        longest, rest = self._shifts.longest, self._shifts.rest
        to_drive = self._distances.trip(position.location, stop.location).minutes
        while now + to_drive > shift_start + longest:
            to_drive -= shift_start + longest - now
            now = shift_start = shift_start + longest + rest
        arrival = now + to_drive
        start = when_open(self._week, stop.location, max(arrival, stop.earliest))
        if now == shift_start:
            shift_start += start - arrival
        if start - arrival >= rest or start + stop.minutes > shift_start + longest:
            start = shift_start = when_open(self._week, stop.location, max(start, arrival + rest))
        return Whereabouts(stop.location, start + stop.minutes, shift_start, stop.soils(position.dirty))
