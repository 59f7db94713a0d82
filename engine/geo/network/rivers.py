"""Wide rivers with few bridges, as rough middle lines. They are too narrow for the grid of land."""

import json
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.folders import data_folder
from engine.geo.network.land import Floats


def crosses_a_river(starts: Floats, ends: Floats) -> NDArray[np.bool_]:
    """For lines between points, which are rows of latitude and longitude."""
    points, reaches = np.vstack([starts, ends]), _reaches()
    south_west, north_east = points.min(axis=0, initial=np.inf), points.max(axis=0, initial=-np.inf)
    near = ((reaches.max(axis=1) >= south_west) & (reaches.min(axis=1) <= north_east)).all(axis=1)
    upper, lower = reaches[near, 0, None], reaches[near, 1, None]
    between_banks = _is_left(starts, upper, lower) != _is_left(ends, upper, lower)
    within_reach = _is_left(upper, starts, ends) != _is_left(lower, starts, ends)
    return np.asarray((between_banks & within_reach).any(axis=0))


def _is_left(point: Floats, start: Floats, end: Floats) -> NDArray[np.bool_]:
    along, aside = end - start, point - start
    return np.asarray(along[..., 1] * aside[..., 0] > along[..., 0] * aside[..., 1])


@cache
def _reaches() -> Floats:
    """Each straight stretch, as its two ends."""
    rivers = json.loads((data_folder() / "roads" / "rivers.json").read_text(encoding="utf-8"))
    return np.array([reach for river in rivers.values() for reach in pairwise(river)])
