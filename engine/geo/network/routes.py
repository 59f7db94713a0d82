"""The best route between places.

A route depends on its two ends alone, and is the same both ways: costs are whole numbers, and of equal
routes the one over the lowest hub wins. So `route` and `routes_from_each` agree exactly.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.geo.network.hubs import Hubs, hubs
from engine.geo.network.joins import SIDE_ROAD_FACTOR, Point
from engine.geo.network.land import Floats, flat_metres
from engine.geo.network.water import is_wet, ways_round

NEIGHBOUR_METRES = 10_000  # with less main road than this between them, places may keep to side roads
NO_HUB = -1  # also for the climbs of a route that keeps to side roads


class Route(NamedTuple):
    metres: int
    countries: int  # a bit for each of `Land.codes`
    ferries: int  # a bit for each of `ferries()`
    hub: int
    up: int = NO_HUB  # which of the origin's climbs it takes
    down: int = NO_HUB  # and of the destination's


class Routes(NamedTuple):
    """From one place to several."""

    metres: NDArray[np.int64]
    countries: NDArray[np.uint64]
    ferries: NDArray[np.uint64]
    up: NDArray[np.int64]
    down: NDArray[np.int64]


class _SideRoads(NamedTuple):
    metres: Floats  # infinity where water is in the way
    bends: Floats  # NaN for a straight one


@lru_cache(maxsize=100_000)
def route(origin: Point, destination: Point) -> Route | None:
    """None if either place is off the network."""
    here, there = hubs(origin), hubs(destination)
    if here is None or there is None:
        return None
    _, mine, theirs = np.intersect1d(here.climbs["hub"], there.climbs["hub"], True, return_indices=True)
    best = (here.climbs["cost"][mine] + there.climbs["cost"][theirs]).argmin()
    hub, _, up, crossed_up, sailed_up, _, _ = here.climbs[mine[best]].item()
    _, _, down, crossed_down, sailed_down, _, _ = there.climbs[theirs[best]].item()
    climbs = int(mine[best]), int(theirs[best])
    found = Route(up + down, crossed_up | crossed_down, sailed_up | sailed_down, hub, *climbs)
    main_road = found.metres - here.side_road_metres - there.side_road_metres
    if (main_road < NEIGHBOUR_METRES or here.nearest_road == there.nearest_road) and not found.ferries:
        direct = _by_side_roads(_ends([origin], [here])[0], _ends([destination], [there])).metres[0]
        if direct < found.metres:
            return Route(int(direct), 0, 0, NO_HUB)
    return found


@lru_cache(maxsize=5_000)
def course(origin: Point, destination: Point) -> tuple[Point, ...]:
    """The two places, with between them the corners of their side roads and the junctions, if any."""
    found, here, there = route(origin, destination), hubs(origin), hubs(destination)
    if found is None or here is None or there is None:
        return origin, destination
    if found.hub == NO_HUB:
        (bend,) = _by_side_roads(_ends([origin], [here])[0], _ends([destination], [there])).bends.tolist()
        between = [here.shore, *([] if np.isnan(bend[0]) else [tuple(bend)]), there.shore]
    else:
        between = [*here.way_to(found.hub), *there.way_to(found.hub)[::-1]]
    return (
        origin,
        *(point for point, _ in groupby(between) if point not in (origin, destination)),
        destination,
    )


def routes_from_each(places: Sequence[Point]) -> Iterator[Routes]:
    """For each of these places on the network, the routes to itself and to those after it."""
    reached = [each for each in map(hubs, places) if each]
    if not reached:
        return
    table, ends = _HubTable(reached), _ends(places, reached)
    nearest_roads, side_roads = np.array([(each.nearest_road, each.side_road_metres) for each in reached]).T
    for index, here in enumerate(reached):
        found = table.routes(here, index)
        main_road = found.metres - side_roads[index] - side_roads[index:]
        neighbours = (main_road < NEIGHBOUR_METRES) | (nearest_roads[index:] == here.nearest_road)
        near = np.flatnonzero(neighbours & (found.ferries == 0))
        direct = _by_side_roads(ends[index], ends[index + near]).metres
        shorter = direct < found.metres[near]
        found.metres[near[shorter]], found.countries[near[shorter]] = direct[shorter], 0
        found.up[near[shorter]] = found.down[near[shorter]] = NO_HUB
        yield found


def _ends(places: Sequence[Point], reached: Sequence[Hubs]) -> Floats:
    """For each place its shore's latitude and longitude, and the metres to there."""
    shores = np.array([each.shore for each in reached])
    return np.column_stack([shores, flat_metres(np.array(places), shores)])


def _by_side_roads(origin: Floats, destinations: Floats) -> _SideRoads:
    """Between `_ends`. Each pair is taken from south to north, so that both ways agree."""
    lat, lon, afloat = destinations.T
    swapped = ((lat < origin[0]) | ((lat == origin[0]) & (lon < origin[1])))[:, None]
    here, there = origin[:2], destinations[:, :2]
    starts, ends = np.where(swapped, there, here), np.where(swapped, here, there)
    metres, bends = flat_metres(starts, ends), np.full_like(starts, np.nan)
    if (wet := is_wet(starts, ends)).any():
        metres[wet], bends[wet] = ways_round(starts[wet], ends[wet])
    apart = (destinations != origin).any(axis=1)
    return _SideRoads(np.rint((metres + (origin[2] + afloat) * apart) * SIDE_ROAD_FACTOR), bends)


class _HubTable:
    """All places' climbs, by hub and then by place."""

    def __init__(self, reached: Sequence[Hubs]) -> None:
        self._count = len(reached)
        climbs = np.concatenate([each.climbs for each in reached])
        places = np.repeat(np.arange(self._count), [len(each.climbs) for each in reached])
        keys = climbs["hub"] * self._count + places
        order = np.argsort(keys)
        self._keys, self._places, self._climbs = keys[order], places[order], climbs[order]
        self._own_rows = np.concatenate([np.arange(len(each.climbs)) for each in reached])[order]
        # With its row in the low bits, the least sum also tells which climb gave it.
        self._ranked_costs = self._climbs["cost"] << 32 | np.arange(len(order))

    def routes(self, here: Hubs, first: int) -> Routes:
        """To the places from `first` on."""
        keys = here.climbs["hub"] * self._count
        starts = np.searchsorted(self._keys, keys + first)
        sizes = np.searchsorted(self._keys, keys + self._count) - starts
        rows = np.arange(sizes.sum()) + np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
        sums = self._ranked_costs[rows] + np.repeat(here.climbs["cost"] << 32, sizes)
        least = np.full(self._count, np.iinfo(np.int64).max)
        np.minimum.at(least, self._places[rows], sums)
        best = least[first:] & 0xFFFFFFFF
        down = self._climbs.take(best)
        mine = np.searchsorted(here.climbs["hub"], down["hub"])
        up = here.climbs.take(mine)
        return Routes(
            up["metres"] + down["metres"],
            up["countries"] | down["countries"],
            up["ferries"] | down["ferries"],
            mine,
            self._own_rows[best],
        )
