"""Which country a point lies in."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.folders import data_folder
from engine.model import Location
from engine.model.countries import iso_country

Floats = NDArray[np.float64]

SOUTH, WEST, NORTH, EAST = 34.5, -11.0, 71.5, 35.0
CELL_DEGREES = 0.004
COLUMNS = round((EAST - WEST) / CELL_DEGREES)
WATER = -1

METRES_PER_DEGREE = 111_195.0
_SAMPLE_METRES = 5_000
_OFFSHORE_DEGREES = 0.1  # a new quay may lie this far from the land that the grid knows


@dataclass(frozen=True)
class Land:
    """A grid of cells, row by row from the south-west, as runs of one country."""

    codes: tuple[str, ...]
    run_starts: NDArray[np.int64]
    run_countries: NDArray[np.int8]  # an index into `codes`, or WATER

    def country_at(self, lat: ArrayLike, lon: ArrayLike) -> NDArray[np.int8]:
        """Whatever lies outside the grid counts as water."""
        row = np.floor((np.asarray(lat) - SOUTH) / CELL_DEGREES)
        column = np.clip(np.floor((np.asarray(lon) - WEST) / CELL_DEGREES), 0, COLUMNS - 1)
        cell = np.maximum(row * COLUMNS + column, 0).astype(np.int64)
        return np.asarray(self.run_countries[np.searchsorted(self.run_starts, cell, side="right") - 1])


def flat_metres(starts: Floats, ends: Floats) -> Floats:
    """Between points so near each other that the earth is flat."""
    north, east = (ends[..., axis] - starts[..., axis] for axis in (0, 1))
    east = east * np.cos(np.radians((starts[..., 0] + ends[..., 0]) / 2))
    return np.asarray(np.hypot(north, east) * METRES_PER_DEGREE)


def metres_per_degree(point: Floats) -> Floats:
    """Northwards and eastwards."""
    return np.array([METRES_PER_DEGREE, METRES_PER_DEGREE * np.cos(np.radians(point[0]))])


@cache
def land() -> Land:
    with np.load(data_folder() / "roads" / "land.npz") as file:
        return Land(tuple(file["codes"].tolist()), np.cumsum(file["run_steps"]), file["run_countries"])


def country_of(location: Location) -> str:
    """The ISO code of the country that it names, or else lies in or just off. Empty if neither tells."""
    return iso_country(location.country) or _country_near(location.lat, location.lon)


@lru_cache(maxsize=10_000)
def _country_near(lat: float, lon: float) -> str:
    if not WEST <= lon < EAST:
        return ""
    steps = np.linspace(-_OFFSHORE_DEGREES, _OFFSHORE_DEGREES, 11)
    north, east = (axis.ravel() for axis in np.meshgrid(steps, steps))
    nearest_first = land().country_at(lat + north, lon + east)[np.argsort(np.hypot(north, east))]
    return next((land().codes[index] for index in nearest_first if index != WATER), "")


def countries_between(start: Location, end: Location) -> set[str]:
    """Those that the straight line passes over."""
    ends = np.array([(start.lat, start.lon), (end.lat, end.lon)])
    points = np.linspace(ends[0], ends[1], 1 + int(flat_metres(ends[0], ends[1]) // _SAMPLE_METRES))
    points = points[(points[:, 1] >= WEST) & (points[:, 1] < EAST)]
    return {land().codes[index] for index in np.unique(land().country_at(*points.T)) if index != WATER} - {""}
