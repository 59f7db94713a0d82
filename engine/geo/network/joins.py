"""How a place reaches the main roads: by a side road, for which a straight line stands."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.geo.network.graph import LONGEST_ROAD_METRES, graph
from engine.geo.network.land import METRES_PER_DEGREE, SHORE_METRES, WATER, Floats, land
from engine.geo.network.rivers import crosses_a_river

Point = tuple[float, float]  # latitude and longitude

SIDE_ROAD_FACTOR = 1.3
FURTHEST_METRES = 50_000
_USUAL_METRES = 8_000
_CHOICE_METRES = 3_000  # how much further than the nearest a road may be; more would jump rivers
_QUAY_METRES = 8_000  # new harbours lie this far out in the outline's sea


class Joins(NamedTuple):
    """For each road that a place may take."""

    arcs: NDArray[np.intp]
    shares: Floats  # how far from its lower to its upper junction the side road meets it
    points: Floats
    straight_metres: Floats

    def only(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Joins":
        return Joins._make(column[chosen] for column in self)


def joins(place: Point) -> Joins | None:
    """The nearest roads that the place reaches dry. None if it is off the network."""
    here = np.array(place)
    for radius in (_USUAL_METRES, FURTHEST_METRES):
        near = _roads_within(here, radius + _CHOICE_METRES)
        while near.arcs.size and (nearest := near.straight_metres.min()) <= radius:
            close = near.only(near.straight_metres <= nearest + _CHOICE_METRES)
            # The outline floods many a waterfront, so a road close by may seem to lie wholly at sea.
            allowed = np.where(close.straight_metres <= 2 * SHORE_METRES, 2 * SHORE_METRES, SHORE_METRES)
            dry = (land().wet_metres(here, close.points) <= allowed) & ~crosses_a_river(here, close.points)
            if dry.any():
                return close.only(dry)
            near = near.only(near.straight_metres > nearest + _CHOICE_METRES)
    return _from_a_quay(here) if land().country_at(*place) <= WATER else None


def _from_a_quay(here: Floats) -> Joins | None:
    near = _roads_within(here, FURTHEST_METRES)
    wet = land().wet_metres(here, near.points)
    if not wet.size or wet.min() > _QUAY_METRES:
        return None
    ashore = near.only(wet <= wet.min() + SHORE_METRES)
    return ashore.only(np.argsort(ashore.straight_metres)[:1])


def _roads_within(here: Floats, metres: float) -> Joins:
    network, (lat, lon) = graph(), here
    roads, scale = network.roads, np.array([1, math.cos(math.radians(lat))]) * METRES_PER_DEGREE
    north, east = (metres + LONGEST_ROAD_METRES / 2) / scale
    band = slice(*np.searchsorted(roads.lat, (lat - north, lat + north)))
    arcs = roads.arcs[band][np.abs(roads.lon[band] - lon) <= east]
    # Roads are drawn straight, so there is no telling on which bank any part of such a one lies.
    arcs = arcs[~crosses_a_river(network.points[network.lower[arcs]], network.points[network.upper[arcs]])]
    starts, ends = ((network.points[end[arcs]] - here) * scale for end in (network.lower, network.upper))
    along = ends - starts
    shares = np.clip(-(starts * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1), 0, 1)
    offsets = starts + shares[:, None] * along
    found = Joins(arcs, shares, here + offsets / scale, np.hypot(*offsets.T))
    return found.only(found.straight_metres <= metres)
