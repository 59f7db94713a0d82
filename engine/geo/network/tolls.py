"""A route's toll: its metres in each country, at that country's rate.

The network knows no road classes, so every road pays, and a ferry does not. Tolls here are whole millionths
of a euro, so that one route comes to the same sum however it is added up.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.geo.network.graph import NO_JUNCTION, graph
from engine.geo.network.hubs import country_at, hubs
from engine.geo.network.joins import Point
from engine.geo.network.land import WATER, land

Tariff = frozenset[tuple[str, float]]  # each country's ISO code, with its euros a km

PER_EURO = 1_000_000
_PER_METRE = PER_EURO / 1000  # at a rate of one euro a km


class _Shortcuts(NamedTuple):
    arcs: NDArray[np.intp]
    first_halves: NDArray[np.intp]
    second_halves: NDArray[np.intp]


@lru_cache(maxsize=5_000)
def climb_tolls(place: Point, tariff: Tariff) -> NDArray[np.float64]:
    """For each of the place's climbs. The way to the first junction pays the rate of the place itself."""
    reached = hubs(place)
    assert reached is not None
    rate = dict(tariff).get(country_at(place), 0.0) * _PER_METRE
    arcs, tolls = _arc_tolls(tariff).data, dict[int, float]()
    for hub, before, arc, metres in reached.climbs[["hub", "before", "arc", "metres"]].tolist():
        tolls[hub] = round(metres * rate) if before == NO_JUNCTION else tolls[before] + arcs[arc]
    return np.array(list(tolls.values()), np.float64)


@lru_cache(maxsize=4)
def _arc_tolls(tariff: Tariff) -> NDArray[np.float64]:
    """A road is a few km long, and half of it counts for the country of each end."""
    network, by_code = graph(), dict(tariff)
    rates = np.array([*(by_code.get(code, 0.0) for code in land().codes), 0.0])  # the last is WATER's
    countries = land().country_at(*network.points.T)
    lower, upper = countries[network.lower], countries[network.upper]
    lower, upper = np.where(lower == WATER, upper, lower), np.where(upper == WATER, lower, upper)
    tolls: NDArray[np.float64] = np.rint(network.metres * (rates[lower] + rates[upper]) / 2 * _PER_METRE)
    tolls[network.ferries != 0] = 0
    for level in _levels():
        tolls[level.arcs] = tolls[level.first_halves] + tolls[level.second_halves]
    return tolls


@cache
def _levels() -> tuple[_Shortcuts, ...]:
    """The shortcuts in groups, each of which is made of roads and of the groups before it."""
    return tuple(_in_levels(_all_shortcuts()))


def _all_shortcuts() -> _Shortcuts:
    network = graph()
    junctions = len(network.points)
    keys = network.lower * junctions + network.upper
    order = np.argsort(keys)
    arcs = np.flatnonzero(network.middle != NO_JUNCTION)
    middles = network.middle[arcs].astype(np.int64) * junctions
    first, second = (
        order[np.searchsorted(keys[order], middles + end[arcs])] for end in (network.lower, network.upper)
    )
    return _Shortcuts(arcs, first, second)


def _in_levels(left: _Shortcuts) -> Iterator[_Shortcuts]:
    known = graph().middle == NO_JUNCTION
    while left.arcs.size:
        ready = known[left.first_halves] & known[left.second_halves]
        yield _Shortcuts._make(column[ready] for column in left)
        known[left.arcs[ready]] = True
        left = _Shortcuts._make(column[~ready] for column in left)
