"""Pairs of towns, and the pieces of their trips that no map gave us."""

from functools import cache
from itertools import pairwise

import numpy as np

from engine.folders import data_folder
from engine.geo.gazetteer import towns
from engine.geo.network.graph import graph
from engine.geo.network.land import flat_metres
from engine.geo.network.routes import course
from engine.geo.network.water import ashore

NEAR_METRES = 12_000
FAR_METRES = 50_000


def near_towns(chance):
    """Without end, and as many from each country."""
    while True:
        places = chance.choice(_countries())
        origin = chance.choice(places)
        metres = flat_metres(origin, places)
        if len(near := places[(metres > 0) & (metres < NEAR_METRES)]):
            yield tuple(origin.tolist()), tuple(chance.choice(near).tolist())


def far_towns(chance):
    """Without end. Each town is as likely from one country as from another."""
    while True:
        origin, destination = (chance.choice(chance.choice(_countries())) for _ in range(2))
        if flat_metres(origin, destination) > FAR_METRES:
            yield tuple(origin.tolist()), tuple(destination.tolist())


def side_roads(origin, destination):
    """Each straight piece as its two ends. A town that the map puts in water starts from the shore."""
    points = course(origin, destination)
    on_roads = [at for at, point in enumerate(points[1:-1], start=1) if point in _junctions()]
    ways = [points[: on_roads[0]], points[on_roads[-1] + 1 :]] if on_roads else [points]
    afloat = {end for end in (origin, destination) if tuple(ashore(np.array(end), 50_000)) != end}
    pieces = [piece for way in ways for piece in pairwise(way) if afloat.isdisjoint(piece)]
    return np.reshape(pieces, (-1, 2, 2))


@cache
def _countries():
    codes = sorted(path.name[6:8] for path in (data_folder() / "places").glob("towns-*"))
    return [np.array([(town.lat, town.lon) for town in towns(code)]) for code in codes]


@cache
def _junctions():
    return set(map(tuple, graph().points.tolist()))
