"""The order of the trucks at a dock, as rows that are added to the program for the final times.

Two stops that overlap are put in the order for which their routes seem to have most room. If the program
cannot keep that order it gets the other, and if it can keep neither, the two are left as they are.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from engine.linear_program import Program
from engine.search.docks.bookings import Booking, docks_of
from engine.search.kernels.records import CLEAN, LOAD, UNLOAD, Floats, Records
from engine.search.packing.instance import Packed

_MOST_ROUNDS = 25  # a week of 400 requests needs about ten

_Pair = tuple[int, int]  # the variables for the starts of two stops, the earlier first


class Span(NamedTuple):
    place: int
    start: int
    minutes: int


class Docks(NamedTuple):
    counts: dict[int, int]  # by place
    taken: list[Span]

    @classmethod
    def of(cls, packed: Packed, taken: Sequence[Booking]) -> "Docks":
        docks = docks_of(packed.week)
        places = {id_: place for place, id_ in enumerate(packed.place_ids) if id_ in docks}
        spans = [
            Span(places[each.location], each.start, each.end - each.start)
            for each in taken
            if each.location in places
        ]
        return cls({place: docks[id_] for id_, place in places.items()}, spans)

    def served(self, rows: Records) -> NDArray[np.intp]:
        """The rows that take a dock."""
        stop = rows["stop"]
        is_served = np.isin(stop["kind"], (LOAD, UNLOAD, CLEAN)) & (stop["minutes"] > 0)
        return np.flatnonzero(is_served & np.isin(stop["place"], list(self.counts)))

    def with_rows(self, rows: Records) -> "Docks":
        """With these taken too."""
        own = rows[self.served(rows)]
        columns = own["stop"]["place"].tolist(), own["start"].tolist(), own["stop"]["minutes"].tolist()
        return self._replace(taken=[*self.taken, *map(Span, *columns)])


class Queues:
    """A row's start is the variable of `program` with its index. An overlap costs `rate` a minute."""

    def __init__(self, program: Program, rows: Records, docks: Docks, rate: float) -> None:
        self._program, self._rows, self._docks, self._rate = program, rows, docks, rate
        starts = [span.start for span in docks.taken]
        held = program.variables(starts, starts).tolist()
        own = docks.served(rows).tolist()
        places = [*rows["stop"]["place"][own].tolist(), *(span.place for span in docks.taken)]
        minutes = [*rows["stop"]["minutes"][own].tolist(), *(span.minutes for span in docks.taken)]
        self._minutes: dict[int, int] = dict(zip([*own, *held], minutes, strict=True))
        self._stops_at: dict[int, list[int]] = {}
        for stop, place in zip(self._minutes, places, strict=True):
            self._stops_at.setdefault(place, []).append(stop)
        self._orders: dict[_Pair, int] = {}  # those in force, each with its row in the program
        self._tried: set[_Pair] = set()

    def optimum(self, seconds_left: Callable[[], float]) -> Floats | None:
        """The last that was reached. Stops may still overlap in it."""
        highs = self._program.to_highs()
        values = self._program.whole_optimum(seconds_left(), highs)
        for _ in range(_MOST_ROUNDS):
            if values is None or seconds_left() <= 0 or not self._reorder(highs, values):
                break
            better = self._program.whole_optimum(seconds_left(), highs)
            if better is None:
                break
            values = better
        return values

    def _reorder(self, highs: highspy.Highs, values: Floats) -> bool:
        """Tells whether the program changed."""
        starts: list[float] = values.tolist()
        broken = [pair for pair in self._orders if self._overlap(starts, pair) > 0]
        for pair in broken:
            highs.changeRowBounds(self._orders.pop(pair), -math.inf, math.inf)
        crowds = list(self._crowds(starts))
        if not crowds:
            return False
        rooms, count = _rooms(self._rows, values), len(self._tried)

        def strain(pair: _Pair) -> tuple[float, ...]:
            overlap, (first, second) = self._overlap(starts, pair), pair
            beyond = (overlap - each.sooner.get(first, 0) - each.later.get(second, 0) for each in rooms)
            return *(max(0, minutes) for minutes in beyond), overlap

        for crowd in crowds:
            pairs = [pair for pair in permutations(crowd, 2) if min(pair) < len(self._rows)]
            is_ordered = any(pair in self._orders for pair in pairs)
            untried = [pair for pair in pairs if pair not in self._tried]
            if untried and not is_ordered:
                self._require(highs, min(untried, key=strain))
        return bool(broken) or len(self._tried) > count

    def _overlap(self, starts: list[float], pair: _Pair) -> float:
        """The minutes by which the second starts too soon."""
        return starts[pair[0]] + self._minutes[pair[0]] - starts[pair[1]]

    def _crowds(self, starts: list[float]) -> Iterator[list[int]]:
        """Each is one stop more than there are docks."""
        for place, stops in self._stops_at.items():
            docks, present = self._docks.counts[place], list[int]()
            for stop in sorted(stops, key=starts.__getitem__):
                present = [*(each for each in present if self._overlap(starts, (each, stop)) > 0), stop]
                if len(present) > docks:
                    yield present[-docks - 1 :]

    def _require(self, highs: highspy.Highs, pair: _Pair) -> None:
        self._orders[pair] = highs.getNumRow()
        self._tried.add(pair)
        columns = np.array([*pair, highs.getNumCol()], np.int32)
        highs.addCol(self._rate, 0, math.inf, 0, [], [])
        highs.addRow(self._minutes[pair[0]], math.inf, 3, columns, np.array([-1.0, 1.0, 1.0]))


class _Room(NamedTuple):
    """The minutes by which each row could move, pushing the truck's others along."""

    sooner: dict[int, float]
    later: dict[int, float]


def _rooms(rows: Records, values: Floats) -> list[_Room]:
    """Within the limits, and then within the windows. Shift lengths and transfers are overlooked."""
    stop, start = rows["stop"], values[: len(rows)]
    earliest = np.maximum(stop["earliest"], rows["not_before"])
    latest = np.minimum(stop["latest"], rows["ends_by"] - stop["minutes"])
    idle = np.maximum(0, np.diff(start) - stop["minutes"][:-1] - rows["pause"][1:])
    idle[np.diff(rows["truck"]) != 0] = math.inf

    def room(first: Floats, last: Floats) -> _Room:
        sooner, later = np.maximum(0, start - first).tolist(), np.maximum(0, last - start).tolist()
        gaps = list(enumerate(idle.tolist()))
        for row, gap in gaps:
            sooner[row + 1] = min(sooner[row + 1], sooner[row] + gap)
        for row, gap in reversed(gaps):
            later[row] = min(later[row], later[row + 1] + gap)
        return _Room(dict(enumerate(sooner)), dict(enumerate(later)))

    return [
        room(earliest, latest),
        room(np.maximum(earliest, stop["open"]), np.minimum(latest, stop["close"])),
    ]
