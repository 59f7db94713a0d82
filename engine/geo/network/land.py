"""Which country a point lies in, and how much water a short straight line crosses."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.folders import data_folder

Floats = NDArray[np.float64]

SOUTH, WEST, NORTH, EAST = 34.5, -11.0, 71.5, 35.0
CELL_DEGREES = 0.004
COLUMNS = round((EAST - WEST) / CELL_DEGREES)
WATER, CHANNEL = -1, -2  # a channel is the middle of a waterway, however narrow
SHORE_METRES = 800  # the outline is no more exact than this, so less water is no crossing

METRES_PER_DEGREE = 111_195.0
_SAMPLES = (np.arange(48) + 0.5) / 48


@dataclass(frozen=True)
class Land:
    """A grid of cells, row by row from the south-west, as runs of one country."""

    codes: tuple[str, ...]
    run_starts: NDArray[np.int64]
    run_countries: NDArray[np.int8]  # an index into `codes`, WATER or CHANNEL

    def country_at(self, lat: ArrayLike, lon: ArrayLike) -> NDArray[np.int8]:
        """Whatever lies outside the grid counts as water."""
        row = np.floor((np.asarray(lat) - SOUTH) / CELL_DEGREES)
        column = np.clip(np.floor((np.asarray(lon) - WEST) / CELL_DEGREES), 0, COLUMNS - 1)
        cell = np.maximum(row * COLUMNS + column, 0).astype(np.int64)
        return np.asarray(self.run_countries[np.searchsorted(self.run_starts, cell, side="right") - 1])

    def wet_metres(self, starts: Floats, ends: Floats) -> Floats:
        """For lines between points, which are rows of latitude and longitude."""
        along = starts[..., None] + (ends - starts)[..., None] * _SAMPLES
        ground = self.country_at(along[..., 0, :], along[..., 1, :])
        at_sea = (ground == WATER).mean(axis=-1) * flat_metres(starts, ends)
        return np.asarray(at_sea + (ground == CHANNEL).any(axis=-1) * 3 * SHORE_METRES)


def flat_metres(starts: Floats, ends: Floats) -> Floats:
    """Between points so near each other that the earth is flat."""
    north, east = (ends[..., axis] - starts[..., axis] for axis in (0, 1))
    east = east * np.cos(np.radians((starts[..., 0] + ends[..., 0]) / 2))
    return np.asarray(np.hypot(north, east) * METRES_PER_DEGREE)


@cache
def land() -> Land:
    with np.load(data_folder() / "roads" / "land.npz") as file:
        return Land(tuple(file["codes"].tolist()), np.cumsum(file["run_steps"]), file["run_countries"])
