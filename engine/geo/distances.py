"""Kilometres and minutes between a week's locations, and the way that a trip takes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.geo import estimates
from engine.geo.network import CREDIT
from engine.geo.network.graph import Ferry
from engine.geo.network.hubs import country_at
from engine.geo.network.joins import Point
from engine.geo.network.routes import course, route
from engine.geo.network.timing import ferries_of
from engine.model import RoadTable, Week
from engine.model.countries import iso_country

MAX_MASKED_COUNTRIES = 16
NETWORK_SOURCE = f"an estimate over main roads ({CREDIT})"  # also of a table that holds the network's figures


class Trip(NamedTuple):
    km: float
    minutes: int


class Distances:
    """The road table where it has a trip or its reverse, and else the network or a straight line."""

    def __init__(self, week: Week) -> None:
        self._week, self._travel = week, week.settings.travel
        self._rows = {id_: row for row, id_ in enumerate(week.roads.location_ids)} if week.roads else {}
        self._table_is_foreign = week.roads is not None and week.roads.source != NETWORK_SOURCE
        self._crossed = week.roads.crossed if week.roads else {}
        self._tariff = frozenset(week.settings.rates.tolls.items())
        self._listed_tolls = week.listed_tolls
        self._has_tolls = bool(self._tariff) or self._listed_tolls is not None
        self._known: dict[tuple[str, str], Trip] = {}

    def trip(self, origin: str, destination: str) -> Trip:
        pair = origin, destination
        if pair not in self._known:
            self._known[pair] = self._measure(origin, destination)
        return self._known[pair]

    def toll(self, origin: str, destination: str) -> float:
        """In euros: the table's, else the network's by country, else at the mean of the ends' rates."""
        if origin == destination or not self._has_tolls:
            return 0.0
        cell = self._cell(origin, destination)
        if cell and self._listed_tolls is not None and not math.isnan(self._listed_tolls[cell]):
            return float(self._listed_tolls[cell])
        if self._tariff and self.knows_road(origin, destination):
            by_country = estimates.toll(*self._ends(origin, destination), self._tariff)
            if by_country is not None:
                return by_country
        return (
            self.trip(origin, destination).km * (self._toll_rate(origin) + self._toll_rate(destination)) / 2
        )

    def tolls(self, location_ids: Sequence[str], km: NDArray[np.float64]) -> NDArray[np.float64] | None:
        """`toll` between all these locations, whose `matrices` gave `km`. None if no trip pays any."""
        if not self._has_tolls:
            return None
        rates: NDArray[np.float64] = np.array([self._toll_rate(id_) for id_ in location_ids])
        tolls: NDArray[np.float64] = km * (rates[:, None] + rates) / 2
        roads = self._week.roads
        if self._tariff and self._travel.network:
            by_country = estimates.tolls(self._points(location_ids), self._tariff)
            if roads and self._table_is_foreign:
                by_country[~np.isnan(self._either_way(roads.km, location_ids))] = np.nan
            np.copyto(tolls, by_country, where=~np.isnan(by_country))
        if roads and self._listed_tolls is not None:
            there = self._one_way(self._listed_tolls, location_ids)
            given = np.where(np.isnan(self._one_way(roads.km, location_ids)), there.T, there)
            np.copyto(tolls, given, where=~np.isnan(given))
        np.fill_diagonal(tolls, 0)
        return tolls

    def measured(self) -> dict[tuple[str, str], Trip]:
        """The trips that were asked for so far."""
        return dict(self._known)

    def matrices(self, location_ids: Sequence[str]) -> tuple[NDArray[np.float64], NDArray[np.int32]]:
        """Kilometres and minutes from each of these distinct locations (rows) to each (columns)."""
        roads = self._week.roads
        km, minutes = estimates.estimates(self._points(location_ids), self._travel)
        if roads:
            for matrix, table in ((km, roads.km), (minutes, roads.minutes)):
                given = self._either_way(table, location_ids)
                np.copyto(matrix, given, where=~np.isnan(given))
        np.fill_diagonal(km, 0)
        np.fill_diagonal(minutes, 0)
        return km, np.floor(minutes + 0.5).astype(np.int32)

    def countries(self, origin: str, destination: str) -> frozenset[str]:
        """The ISO codes of both ends' countries, and of those crossed where the road is known."""
        touched = {self._country(origin), self._country(destination)}
        if (origin, destination) in self._crossed:
            touched |= self._crossed[origin, destination]
        elif self.knows_road(origin, destination):
            touched |= estimates.crossed(*self._ends(origin, destination))
        return frozenset(touched - {""})

    def country_masks(self, location_ids: Sequence[str], countries: Sequence[str]) -> NDArray[np.uint16]:
        """Bit k of [i, j] says that the trip from location i to location j touches `countries[k]`."""
        if len(countries) > MAX_MASKED_COUNTRIES:
            raise ValueError(f"A mask holds at most {MAX_MASKED_COUNTRIES} countries.")
        codes = list(map(iso_country, countries))
        own = np.array([self._country(id_) for id_ in location_ids], dtype=str)
        ends = np.zeros(len(location_ids), np.uint16)
        for bit, code in enumerate(codes):
            ends[(own == code) & (own != "")] |= 1 << bit
        masks = ends[:, None] | ends
        if self._travel.network:
            crossed = estimates.crossed_masks(self._points(location_ids), codes)
            if self._week.roads and self._table_is_foreign:
                crossed[~np.isnan(self._either_way(self._week.roads.km, location_ids))] = 0
            masks |= crossed
        rows = {id_: row for row, id_ in enumerate(location_ids)}
        for (origin, destination), saved in self._crossed.items():
            if origin in rows and destination in rows:
                row, column = rows[origin], rows[destination]
                bits = sum(1 << bit for bit, code in enumerate(codes) if code in saved)
                masks[row, column] = ends[row] | ends[column] | bits
        return masks

    def knows_road(self, origin: str, destination: str) -> bool:
        """Whether the trip's figures are those of a route over the network."""
        if not self._travel.network or (self._table_is_foreign and self._listed(origin, destination)):
            return False
        return route(*self._ends(origin, destination)) is not None

    def ferries(self, origin: str, destination: str) -> tuple[Ferry, ...]:
        found = route(*self._ends(origin, destination)) if self.knows_road(origin, destination) else None
        return ferries_of(found.ferries) if found else ()

    def course(self, origin: str, destination: str) -> Sequence[Point]:
        """The trip as latitudes and longitudes: along the roads, unless the week has straight lines.

        A table does not tell its routes, so its trips are drawn as the network would drive them.
        """
        ends = self._ends(origin, destination)
        return course(*ends) if follows_roads(self._week) else ends

    def _points(self, location_ids: Sequence[str]) -> list[Point]:
        return [(place.lat, place.lon) for place in map(self._week.locations.__getitem__, location_ids)]

    def _ends(self, origin: str, destination: str) -> tuple[Point, Point]:
        start, end = self._points((origin, destination))
        return start, end

    def _country(self, location_id: str) -> str:
        place = self._week.locations[location_id]
        written = iso_country(place.country)
        return written if written or not self._travel.network else country_at((place.lat, place.lon))

    def _toll_rate(self, location_id: str) -> float:
        return self._week.settings.rates.tolls.get(self._country(location_id), 0.0)

    def _measure(self, origin: str, destination: str) -> Trip:
        if origin == destination:
            return Trip(0.0, 0)
        listed = self._listed(origin, destination)
        km, minutes = listed or estimates.estimate(*self._ends(origin, destination), self._travel)
        return Trip(km, math.floor(minutes + 0.5))

    def _listed(self, origin: str, destination: str) -> tuple[float, float] | None:
        roads, cell = self._week.roads, self._cell(origin, destination)
        return (float(roads.km[cell]), float(roads.minutes[cell])) if roads and cell else None

    def _cell(self, origin: str, destination: str) -> tuple[int, int] | None:
        """Where the table has this trip, or else its reverse."""
        if (roads := self._week.roads) and origin in self._rows and destination in self._rows:
            row, column = self._rows[origin], self._rows[destination]
            for cell in ((row, column), (column, row)):
                if not math.isnan(roads.km[cell]):
                    return cell
        return None

    def _either_way(self, table: NDArray[np.float64], location_ids: Sequence[str]) -> NDArray[np.float64]:
        """The table's figures between these locations, and NaN where it has a trip in neither direction."""
        given = self._one_way(table, location_ids)
        return np.where(np.isnan(given), given.T, given)

    def _one_way(self, table: NDArray[np.float64], location_ids: Sequence[str]) -> NDArray[np.float64]:
        listed = [index for index, id_ in enumerate(location_ids) if id_ in self._rows]
        rows = [self._rows[location_ids[index]] for index in listed]
        given = np.full((len(location_ids), len(location_ids)), np.nan)
        given[np.ix_(listed, listed)] = table[np.ix_(rows, rows)]
        return given


def follows_roads(week: Week) -> bool:
    """Whether the week's trips are anything but straight lines."""
    return week.settings.travel.network or week.roads is not None


def network_table(week: Week) -> RoadTable:
    """The network's figures between all of the week's locations."""
    ids, rates = tuple(week.locations), week.settings.rates.tolls
    distances = Distances(replace(week, roads=None).with_settings({"travel": {"network": True}}))
    km, whole_minutes = distances.matrices(ids)
    minutes, toll = whole_minutes.astype(np.float64), distances.tolls(ids, km)
    toll = None if toll is None else toll.round(2)
    for matrix in (km, minutes) if toll is None else (km, minutes, toll):
        np.fill_diagonal(matrix, np.nan)
    return RoadTable(ids, km, minutes, NETWORK_SOURCE, toll=toll, priced_at=rates)


def distance_basis(week: Week) -> str:
    """Which distances the week's figures rest on, for every page and export."""
    travel = week.settings.travel
    factor = "" if travel.detour_factor == 1 else f" × {travel.detour_factor:g}"
    estimate = NETWORK_SOURCE if travel.network else f"straight lines{factor} at {travel.speed_kmh:g} km/h"
    if week.roads is None or week.roads.source == estimate:
        return estimate
    missing = np.isnan(week.roads.km) & np.isnan(week.roads.km.T)
    np.fill_diagonal(missing, False)
    complete = not missing.any() and set(week.locations) <= set(week.roads.location_ids)
    return week.roads.source if complete else f"{week.roads.source}, and {estimate} for trips that it lacks"
