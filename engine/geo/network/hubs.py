"""The junctions that a place climbs to in the hierarchy. Two places' best route passes a shared one."""

from dataclasses import dataclass
from functools import lru_cache
from heapq import heapify, heappop, heappush

import numpy as np
from numpy.typing import NDArray

from engine.geo.network.graph import NO_JUNCTION, graph
from engine.geo.network.joins import SIDE_ROAD_FACTOR, Joins, Point, access
from engine.geo.network.land import land

# One way from a place to a junction. `before` is the junction before it, or NO_JUNCTION after the side road.
CLIMB = np.dtype(
    [
        ("hub", "i8"),
        ("cost", "i8"),
        ("metres", "i8"),
        ("countries", "u8"),
        ("ferries", "u8"),
        ("before", "i8"),
        ("arc", "i8"),  # from that junction
    ]
)
_NO_ARC = -1
_Climb = tuple[int, int, int, int, int, int, int]


@dataclass(frozen=True)
class Hubs:
    climbs: NDArray[np.void]  # by rising hub
    nearest_road: int  # an arc
    side_road_metres: int  # to that road
    shore: Point  # where the side roads start
    crosses_water: bool  # on its side road
    entries: dict[int, tuple[Point, Point]]  # for a climb's first junction, the side road's bend and end

    def way_to(self, hub: int) -> list[Point]:
        """From the start of the side road."""
        network, before = graph(), dict(self.climbs[["hub", "before"]].tolist())
        passed = [hub]
        while (lower := before[passed[-1]]) != NO_JUNCTION:
            passed += network.junctions(passed[-1], lower)
        return [self.shore, *self.entries[passed[-1]], *map(tuple, network.points[passed[::-1]].tolist())]


@lru_cache(maxsize=20_000)
def hubs(place: Point) -> Hubs | None:
    """None for a place off the network."""
    if (found := access(place)) is None:
        return None
    shore, roads, crosses_water = found
    starts, entries = _first_junctions(roads)
    nearest = roads.straight_metres.argmin()
    side_road_metres = round(roads.straight_metres[nearest] * SIDE_ROAD_FACTOR)
    climbs = np.array(sorted(_climb(starts)), CLIMB)
    return Hubs(climbs, int(roads.arcs[nearest]), side_road_metres, shore, crosses_water, entries)


@lru_cache(maxsize=20_000)
def country_at(place: Point) -> str:
    """The ISO code, or nothing outside the network's countries. A quay is in the country of its road."""
    reached = hubs(place)
    for point in (place, *(end for _, end in (reached.entries.values() if reached else ()))):
        if (index := int(land().country_at(*point))) >= 0:
            return land().codes[index]
    return ""


def _first_junctions(roads: Joins) -> tuple[dict[int, _Climb], dict[int, tuple[Point, Point]]]:
    network = graph()
    starts: dict[int, _Climb] = {}
    entries: dict[int, tuple[Point, Point]] = {}
    for arc, share, end, bend, straight in zip(*(column.tolist() for column in roads), strict=True):
        side_road = straight * SIDE_ROAD_FACTOR
        for junction, part in ((network.lower.item(arc), share), (network.upper.item(arc), 1 - share)):
            metres = round(side_road + part * network.metres.item(arc))
            cost = round(side_road * network.cost.item(arc) / network.metres.item(arc))
            cost += round(part * network.cost.item(arc))
            if junction not in starts or cost < starts[junction][1]:
                starts[junction] = junction, cost, metres, 0, 0, NO_JUNCTION, _NO_ARC
                entries[junction] = tuple(bend), tuple(end)
    return starts, entries


def _climb(starts: dict[int, _Climb]) -> list[_Climb]:
    """Dijkstra's search, upwards only. It stops at a junction that a higher one reaches for less."""
    network = graph()
    first_arc, upper, costs = network.first_arc.data, network.upper.data, network.cost.data
    lengths, countries, ferries = network.metres.data, network.countries.data, network.ferries.data
    best, settled = dict(starts), []
    queue = [(climb[1], junction) for junction, climb in starts.items()]
    heapify(queue)
    while queue:
        cost, junction = heappop(queue)
        _, least, metres, crossed, sailed, _, _ = best[junction]
        if cost > least:
            continue
        better = []
        for arc in range(first_arc[junction], first_arc[junction + 1]):
            known = best.get(upper[arc])
            if known is None or cost + costs[arc] < known[1]:
                better.append(arc)
            elif known[1] + costs[arc] < cost:
                break
        else:
            settled.append(best[junction])
            for arc in better:
                higher, total = upper[arc], cost + costs[arc]
                way = metres + lengths[arc], crossed | countries[arc], sailed | ferries[arc]
                best[higher] = higher, total, *way, junction, arc
                heappush(queue, (total, higher))
    return settled
