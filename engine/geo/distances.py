"""Kilometres and minutes between a week's locations."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.geo.spelling import country_code
from engine.model import Week

EARTH_RADIUS_KM = 6371.009
MAX_MASKED_COUNTRIES = 16


class Trip(NamedTuple):
    km: float
    minutes: int


def great_circle_km(
    lat: ArrayLike, lon: ArrayLike, to_lat: ArrayLike, to_lon: ArrayLike
) -> NDArray[np.float64]:
    """Broadcasts like any numpy function."""
    phi, lam, to_phi, to_lam = (np.radians(degrees) for degrees in (lat, lon, to_lat, to_lon))
    half = np.sin((to_phi - phi) / 2) ** 2 + np.cos(phi) * np.cos(to_phi) * np.sin((to_lam - lam) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(half, 1.0))), dtype=np.float64)


@lru_cache(maxsize=50_000)
def _straight_km(lat: float, lon: float, to_lat: float, to_lon: float) -> float:
    """numpy is slow on single numbers, and every reading of a plan asks for the same trips."""
    return float(great_circle_km(lat, lon, to_lat, to_lon))


@lru_cache(maxsize=1000)
def iso_country(written: str) -> str:
    """A country's ISO code. One that is not known stays as written, in capitals."""
    return country_code(written) or written.strip().upper()


class Distances:
    """The road table where it has a trip or its reverse, and else a straight line times the detour factor."""

    def __init__(self, week: Week) -> None:
        self._week = week
        self._rows = {id_: row for row, id_ in enumerate(week.roads.location_ids)} if week.roads else {}
        self._known: dict[tuple[str, str], Trip] = {}

    def trip(self, origin: str, destination: str) -> Trip:
        pair = origin, destination
        if pair not in self._known:
            self._known[pair] = self._measure(origin, destination)
        return self._known[pair]

    def matrices(self, location_ids: Sequence[str]) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
        """Kilometres and minutes from each of these distinct locations (rows) to each (columns)."""
        travel, roads = self._week.settings.travel, self._week.roads
        lat = np.array([self._week.locations[id_].lat for id_ in location_ids])
        lon = np.array([self._week.locations[id_].lon for id_ in location_ids])
        km = great_circle_km(lat[:, None], lon[:, None], lat, lon) * travel.detour_factor
        minutes = km / travel.speed_kmh * 60
        listed = [index for index, id_ in enumerate(location_ids) if id_ in self._rows]
        if roads and listed:
            rows = [self._rows[location_ids[index]] for index in listed]
            here, there = np.ix_(listed, listed), np.ix_(rows, rows)
            for matrix, given in ((km, roads.km[there]), (minutes, roads.minutes[there])):
                either_way = np.where(np.isnan(given), given.T, given)
                matrix[here] = np.where(np.isnan(either_way), matrix[here], either_way)
        np.fill_diagonal(km, 0)
        np.fill_diagonal(minutes, 0)
        return km, np.floor(minutes + 0.5).astype(np.int32)

    def countries(self, origin: str, destination: str) -> frozenset[str]:
        """The ISO codes of both ends' countries, and of those crossed where the road is known."""
        return frozenset(filter(None, map(self._country, (origin, destination))))

    def country_masks(self, location_ids: Sequence[str], countries: Sequence[str]) -> NDArray[np.uint16]:
        """Bit k of [i, j] says that the trip from location i to location j touches `countries[k]`."""
        if len(countries) > MAX_MASKED_COUNTRIES:
            raise ValueError(f"A mask holds at most {MAX_MASKED_COUNTRIES} countries.")
        own = np.array([self._country(id_) for id_ in location_ids], dtype=str)
        ends = np.zeros(len(location_ids), np.uint16)
        for bit, country in enumerate(countries):
            ends[own == iso_country(country)] |= 1 << bit
        return ends[:, None] | ends

    def _country(self, location_id: str) -> str:
        return iso_country(self._week.locations[location_id].country)

    def _measure(self, origin: str, destination: str) -> Trip:
        if origin == destination:
            return Trip(0.0, 0)
        roads, travel = self._week.roads, self._week.settings.travel
        if roads and origin in self._rows and destination in self._rows:
            there = self._rows[origin], self._rows[destination]
            for cell in (there, there[::-1]):
                if not math.isnan(roads.km[cell]):
                    return Trip(float(roads.km[cell]), math.floor(roads.minutes[cell] + 0.5))
        a, b = self._week.locations[origin], self._week.locations[destination]
        km = _straight_km(a.lat, a.lon, b.lat, b.lon) * travel.detour_factor
        return Trip(km, math.floor(km / travel.speed_kmh * 60 + 0.5))


def distance_basis(week: Week) -> str:
    """Which distances the week's figures rest on, for every page and export."""
    travel = week.settings.travel
    factor = "" if travel.detour_factor == 1 else f" × {travel.detour_factor:g}"
    estimate = f"straight lines{factor} at {travel.speed_kmh:g} km/h"
    if week.roads is None:
        return estimate
    missing = np.isnan(week.roads.km) & np.isnan(week.roads.km.T)
    np.fill_diagonal(missing, False)
    complete = not missing.any() and set(week.locations) <= set(week.roads.location_ids)
    return week.roads.source if complete else f"{week.roads.source}, and {estimate} for trips that it lacks"
