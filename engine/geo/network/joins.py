"""How a place reaches the main roads: by a side road, for which a straight or once bent line stands."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.geo.network.graph import LONGEST_ROAD_METRES, graph
from engine.geo.network.land import Floats, flat_metres, metres_per_degree
from engine.geo.network.water import ashore, is_wet, ways_round, wet_metres

Point = tuple[float, float]  # latitude and longitude

SIDE_ROAD_FACTOR = 1.3
_RADII_METRES = 4_000, 15_000, 50_000  # most places have a road within the first
_CHOICE_METRES = 3_000  # how much further than the nearest a road may be; more would jump unmapped water
_WAYS_ROUND = 6  # to so many roads, a way round the water is looked for
_WAYS_ACROSS = 30  # and a narrow way across it
_QUAY_METRES = 8_000  # new harbours lie this far out in the map's sea
_SHORE_METRES = 1_000  # a place that lies no further out is on the waterfront
_STRAIT_METRES = 2_000  # narrower water is likely to have a bridge or ferry that the network lacks
_DETOUR_METRES = 20_000  # which is assumed only if a road on this side is so much further


class Joins(NamedTuple):
    """For each road that a place may take."""

    arcs: NDArray[np.intp]
    shares: Floats  # how far from its lower to its upper junction the side road meets it
    points: Floats
    bends: Floats  # that same point, where the side road is straight
    straight_metres: Floats

    def only(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Joins":
        return Joins._make(column[chosen] for column in self)


class Access(NamedTuple):
    shore: Point  # where the side roads start: the place itself, unless it lies in mapped water
    roads: Joins
    crosses_water: bool


def access(place: Point) -> Access | None:
    """The nearest roads that the place reaches dry, or else across a strait. None off the network."""
    here = np.array(place)
    if (shore := ashore(here, _QUAY_METRES)) is None:
        return None
    roads = dry = _over_land(shore)
    by_land = dry.straight_metres.min() if dry else np.inf
    if by_land > _DETOUR_METRES:
        roads = _over_a_strait(shore, min(by_land - _DETOUR_METRES, _RADII_METRES[-1])) or dry
    if roads is None:
        return None
    afloat = float(flat_metres(here, shore))
    crosses_water = roads is not dry or afloat > _SHORE_METRES
    roads = roads._replace(straight_metres=roads.straight_metres + afloat)
    return Access((shore.item(0), shore.item(1)), roads, crosses_water)


def _over_land(here: Floats) -> Joins | None:
    for radius in _RADII_METRES:
        near = _roads_within(here, radius + _CHOICE_METRES)
        metres = np.where(is_wet(here, near.points), np.inf, near.straight_metres)
        if (cut_off := np.flatnonzero(near.straight_metres < metres.min(initial=np.inf))[:_WAYS_ROUND]).size:
            metres[cut_off], near.bends[cut_off] = ways_round(here, near.points[cut_off])
        if (nearest := metres.min(initial=np.inf)) <= radius:
            return near._replace(straight_metres=metres).only(metres <= nearest + _CHOICE_METRES)
    return None


def _over_a_strait(here: Floats, radius: float) -> Joins | None:
    near = _roads_within(here, radius)
    for index, point in enumerate(near.points[:_WAYS_ACROSS]):
        if wet_metres(here, point) <= _STRAIT_METRES:
            return near.only(np.array([index]))
    return None


def _roads_within(here: Floats, metres: float) -> Joins:
    """The nearest first."""
    network, (lat, lon) = graph(), here
    roads, scale = network.roads, metres_per_degree(here)
    north, east = (metres + LONGEST_ROAD_METRES / 2) / scale
    band = slice(*np.searchsorted(roads.lat, (lat - north, lat + north)))
    arcs = roads.arcs[band][np.abs(roads.lon[band] - lon) <= east]
    starts, ends = ((network.points[end[arcs]] - here) * scale for end in (network.lower, network.upper))
    along = ends - starts
    shares = np.clip(-(starts * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1), 0, 1)
    offsets = starts + shares[:, None] * along
    points, straight = here + offsets / scale, np.hypot(*offsets.T)
    order = np.argsort(straight, kind="stable")
    return Joins(arcs, shares, points, points, straight).only(order[straight[order] <= metres])
