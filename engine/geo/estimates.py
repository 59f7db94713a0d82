"""The two ways to estimate a trip that no table gives: a straight line, or the bundled network."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.geo.network.hubs import hubs
from engine.geo.network.joins import Point
from engine.geo.network.land import Floats, land
from engine.geo.network.routes import NO_HUB, Routes, route, routes_from_each
from engine.geo.network.timing import driving_minutes, route_minutes
from engine.geo.network.tolls import PER_EURO, Tariff, climb_tolls
from engine.geo.sphere import great_circle_km
from engine.model.settings import Travel

OFF_NETWORK_FACTOR = 1.3  # unless the week sets a detour factor of its own
_MOST_REMEMBERED_PLACES = 1_000  # 16 MB


def estimate(origin: Point, destination: Point, travel: Travel) -> tuple[float, float]:
    """Kilometres and minutes."""
    if travel.network:
        return _by_network(origin, destination, travel.speed_kmh, off_network_factor(travel))
    km = _straight_km(origin, destination) * travel.detour_factor
    return km, km / travel.speed_kmh * 60


def estimates(places: Sequence[Point], travel: Travel) -> tuple[Floats, Floats]:
    """`estimate` from each place (rows) to each (columns)."""
    if not travel.network:
        lat, lon = np.reshape(places, (-1, 2)).T
        km = great_circle_km(lat[:, None], lon[:, None], lat, lon) * travel.detour_factor
        return km, km / travel.speed_kmh * 60
    if len(places) > _MOST_REMEMBERED_PLACES:
        return _all_by_network(places, travel)
    km, minutes = _remembered(tuple(places), travel)
    return km.copy(), minutes.copy()


def _all_by_network(places: Sequence[Point], travel: Travel) -> tuple[Floats, Floats]:
    lat, lon = np.reshape(places, (-1, 2)).T
    km, minutes = np.empty((2, len(places), len(places)))
    for row in (row for row, place in enumerate(places) if hubs(place) is None):
        km[row] = km[:, row] = _tenths(great_circle_km(*places[row], lat, lon) * off_network_factor(travel))
        minutes[row] = minutes[:, row] = driving_minutes(km[row], travel.speed_kmh)
    for row, columns, routes in _routes(places):
        km[row, columns] = km[columns, row] = _tenths(routes.metres / 1000)
        for ferries in np.unique(routes.ferries).tolist():
            alike = columns[routes.ferries == ferries]
            minutes[row, alike] = minutes[alike, row] = route_minutes(
                km[row, alike], ferries, travel.speed_kmh
            )
    return km, minutes


_remembered = lru_cache(maxsize=4)(_all_by_network)


def off_network_factor(travel: Travel) -> float:
    return travel.detour_factor if travel.detour_factor > 1 else OFF_NETWORK_FACTOR


@lru_cache(maxsize=50_000)
def toll(origin: Point, destination: Point, tariff: Tariff) -> float | None:
    """In euros, to the cent. None for a trip that takes no main road."""
    found = route(origin, destination)
    if found is None or found.hub == NO_HUB:
        return None
    return float(_cents(climb_tolls(origin, tariff)[found.up] + climb_tolls(destination, tariff)[found.down]))


def tolls(places: Sequence[Point], tariff: Tariff) -> Floats:
    """`toll` from each place (rows) to each (columns), with NaN for None."""
    if len(places) > _MOST_REMEMBERED_PLACES:
        return _all_tolls(places, tariff)
    return _remembered_tolls(tuple(places), tariff).copy()


def _all_tolls(places: Sequence[Point], tariff: Tariff) -> Floats:
    each = [climb_tolls(place, tariff) if hubs(place) else np.empty(0) for place in places]
    climbs, firsts = np.concatenate([np.empty(0), *each]), np.cumsum([0, *map(len, each)])
    euros = np.full((len(places), len(places)), np.nan)
    for row, columns, routes in _routes(places):
        main = routes.up != NO_HUB
        ends = columns[main]
        euros[row, ends] = euros[ends, row] = _cents(
            each[row][routes.up[main]] + climbs[firsts[ends] + routes.down[main]]
        )
    return euros


_remembered_tolls = lru_cache(maxsize=4)(_all_tolls)


def _cents(toll: Floats) -> Floats:
    return np.asarray(np.rint(toll / (PER_EURO / 100)) / 100)


def crossed(origin: Point, destination: Point) -> set[str]:
    """The countries that the network's route leads through."""
    bits = found.countries if (found := route(origin, destination)) else 0
    return {code for bit, code in enumerate(land().codes) if bits >> bit & 1}


def crossed_masks(places: Sequence[Point], countries: Sequence[str]) -> NDArray[np.uint16]:
    """Bit k of [i, j] says that `crossed` has `countries[k]`."""
    masks, codes = np.zeros((len(places), len(places)), np.uint16), land().codes
    shifts = [(codes.index(code), bit) for bit, code in enumerate(countries) if code and code in codes]
    for row, columns, routes in _routes(places) if shifts else ():
        masks[row, columns] = masks[columns, row] = sum(
            (routes.countries >> at & 1) << bit for at, bit in shifts
        )
    return masks


def _routes(places: Sequence[Point]) -> Iterator[tuple[int, NDArray[np.intp], Routes]]:
    """Each pair of places on the network, once: a row, and its columns."""
    rows = np.flatnonzero([hubs(place) is not None for place in places])
    for index, routes in enumerate(routes_from_each([places[row] for row in rows.tolist()])):
        yield rows[index], rows[index:], routes


@lru_cache(maxsize=50_000)
def _straight_km(origin: Point, destination: Point) -> float:
    """numpy is slow on single numbers, and every reading of a plan asks for the same trips."""
    return float(great_circle_km(*origin, *destination))


@lru_cache(maxsize=50_000)
def _by_network(origin: Point, destination: Point, speed_kmh: float, factor: float) -> tuple[float, float]:
    found = route(origin, destination)
    km = _tenths(found.metres / 1000 if found else _straight_km(origin, destination) * factor)
    return float(km), float(route_minutes(km, found.ferries if found else 0, speed_kmh))


def _tenths(km: float | Floats) -> Floats:
    return np.asarray(np.rint(km * 10) / 10)
