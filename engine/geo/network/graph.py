"""The network as a contraction hierarchy.

Junctions are numbered by rising importance, and each arc leads from a lower to a higher one. An arc is a
road, a ferry, or a shortcut for two arcs that meet at a still lower junction. The best route between any two
junctions then climbs from both ends to one hub, and a few hundred junctions are all that a search visits.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.folders import data_folder

NO_JUNCTION = -1
LONGEST_ROAD_METRES = 8_000  # as the crow flies; longer ones are cut


class Ferry(NamedTuple):
    name: str
    metres: int
    minutes: int  # boarding included


class Roads(NamedTuple):
    """The arcs that a place may join, from south to north by their middles."""

    arcs: NDArray[np.intp]
    lat: NDArray[np.float64]
    lon: NDArray[np.float64]


@dataclass(frozen=True)
class Graph:
    points: NDArray[np.float64]  # for each junction, its latitude and longitude
    first_arc: NDArray[np.int64]  # junction j's arcs are first_arc[j] up to first_arc[j + 1]
    lower: NDArray[np.int64]  # from here on, for each arc
    upper: NDArray[np.int32]
    middle: NDArray[np.int32]  # where a shortcut's halves meet, or NO_JUNCTION
    cost: NDArray[np.int32]  # what routes are chosen by: metres, and more for what trucks avoid
    metres: NDArray[np.int32]
    countries: NDArray[np.uint64]  # a bit for each of `Land.codes`
    ferries: NDArray[np.uint64]  # a bit for each of `ferries()`
    joinable: NDArray[np.bool_]  # a road, drawn on dry land and on the bank where it really lies

    @cached_property
    def roads(self) -> Roads:
        arcs = np.flatnonzero(self.joinable)
        lat, lon = (self.points[self.lower[arcs]] + self.points[self.upper[arcs]]).T / 2
        order = np.argsort(lat, kind="stable")
        return Roads(arcs[order], lat[order], lon[order])

    def junctions(self, start: int, end: int) -> list[int]:
        """Those passed after `start` on the arc between two junctions, with its shortcuts undone."""
        first_arc, upper, middle = self.first_arc.data, self.upper.data, self.middle.data
        passed, ahead = [start], [end]
        while ahead:
            low, high = sorted((passed[-1], ahead[-1]))
            arc = first_arc[low]
            while upper[arc] != high:
                arc += 1
            if middle[arc] == NO_JUNCTION:
                passed.append(ahead.pop())
            else:
                ahead.append(middle[arc])
        return passed[1:]


@cache
def graph() -> Graph:
    with np.load(data_folder() / "roads" / "network.npz") as file:
        degrees = file["degrees"].astype(np.int64)
        return Graph(
            points=file["millidegrees"] / 1000,
            first_arc=np.concatenate([[0], np.cumsum(degrees)]),
            lower=np.repeat(np.arange(len(degrees)), degrees),
            upper=file["upper"],
            middle=file["middle"],
            cost=file["metres"] + file["surcharge"],
            metres=file["metres"],
            countries=file["countries"],
            ferries=file["ferries"],
            joinable=file["joinable"],
        )


@cache
def ferries() -> tuple[Ferry, ...]:
    with np.load(data_folder() / "roads" / "network.npz") as file:
        columns = (file[f"ferry_{field}"].tolist() for field in Ferry._fields)
        return tuple(map(Ferry, *columns))
