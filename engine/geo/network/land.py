"""Which country a point lies in."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.folders import data_folder

Floats = NDArray[np.float64]

SOUTH, WEST, NORTH, EAST = 34.5, -11.0, 71.5, 35.0
CELL_DEGREES = 0.004
COLUMNS = round((EAST - WEST) / CELL_DEGREES)
WATER = -1

METRES_PER_DEGREE = 111_195.0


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
