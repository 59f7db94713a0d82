"""The mapped water, which nothing but a main road or a named crossing may cross.

The sea and lakes are areas, and rivers are middle lines. Points are rows of latitude and longitude, and so
is every shape: its x is a latitude.
"""

from functools import cache
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from engine.folders import data_folder
from engine.geo.network.land import Floats, flat_metres, metres_per_degree

STEPS_PER_DEGREE = 2_000  # the file's corners lie on this grid
_INLAND_METRES = 100
_DOUBT_METRES = 400  # a river may be drawn this far from where it flows
_HERE = shapely.Point(0, 0)
# Where a way round may bend, in lengths of the straight line: along it, and to its side.
_BENDS = np.array(
    [(along, side * aside) for along in (0, 0.5, 1) for aside in (0.15, 0.35, 0.7) for side in (-1, 1)]
)


def is_wet(starts: Floats, ends: Floats) -> NDArray[np.bool_]:
    """Whether each straight line touches water. Broadcasts like any numpy function."""
    lines = shapely.linestrings(np.stack(np.broadcast_arrays(starts, ends), axis=-2))
    wet = np.zeros(np.size(lines), bool)
    wet[waters().query(np.ravel(lines), "intersects")[0]] = True
    return wet.reshape(np.shape(lines))


def ways_round(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """For each line, the shortest dry way with one bend: its metres, or infinity, and the bend."""
    starts, ends = (points[:, None] for points in np.broadcast_arrays(starts, ends))
    bends = starts + _BENDS[:, :1] * (ends - starts) + _BENDS[:, 1:] * sideways(starts, ends)
    metres = flat_metres(starts, bends) + flat_metres(bends, ends)
    metres[is_wet(starts, bends) | is_wet(bends, ends)] = np.inf
    best = np.arange(len(metres)), metres.argmin(axis=1)
    return metres[best], bends[best]


def sideways(starts: Floats, ends: Floats) -> Floats:
    """The step from start to end, turned by a right angle on the ground."""
    north, east = np.moveaxis(ends - starts, -1, 0)
    narrowing = np.cos(np.radians(starts[..., 0]))
    return np.stack([east * narrowing, -north / narrowing], axis=-1)


def wet_metres(start: Floats, end: Floats) -> float:
    """How far a line runs over the sea and lakes."""
    line = shapely.LineString([start, end])
    afloat = shapely.intersection(line, waters().geometries[waters().query(line, "intersects")])
    return float(shapely.length(afloat).sum() / line.length * flat_metres(start, end)) if line.length else 0


def ashore(point: Floats, within_metres: float) -> Floats | None:
    """The point itself, or the nearest land if it lies in water: the map lacks many a quay."""
    if not waters().query(shapely.Point(point), "intersects").size:
        return point
    around = shapely.box(
        *(point - within_metres / metres_per_degree(point)),
        *(point + within_metres / metres_per_degree(point)),
    )
    near = _seen_from(point, waters().geometries[waters().query(around)])
    water = shapely.buffer(near, _INLAND_METRES, quad_segs=2)
    way = shapely.shortest_line(_seen_from(point, around).difference(shapely.union_all(water)), _HERE)
    return (
        None
        if way is None or way.length > within_metres
        else point + way.coords[0] / metres_per_degree(point)
    )


def other_bank(point: Floats) -> Floats | None:
    """A point across the river, if one is drawn so near that the map may have the wrong side."""
    near = waters().geometries[
        waters().query(shapely.Point(point), "dwithin", _DOUBT_METRES / metres_per_degree(point)[1])
    ]
    ways = shapely.shortest_line(_seen_from(point, near[shapely.get_dimensions(near) == 1]), _HERE)
    way = min(ways, key=shapely.length, default=None)
    if way is None or not 0 < way.length <= _DOUBT_METRES:
        return None
    return np.asarray(point + way.coords[0] / metres_per_degree(point) * (1 + _DOUBT_METRES / way.length))


def _seen_from(point: Floats, shapes: Any) -> Any:
    """In metres north and east of the point."""
    return shapely.transform(shapes, lambda corners: (corners - point) * metres_per_degree(point))


@cache
def waters() -> shapely.STRtree:
    """In small pieces, so that a line is tested against few corners."""
    with np.load(data_folder() / "roads" / "shores.npz") as file:
        offsets = _offsets(file["corners"]), _offsets(file["rings"])
        areas = shapely.from_ragged_array(shapely.GeometryType.POLYGON, _points(file["steps"]), offsets)
    with np.load(data_folder() / "roads" / "rivers.npz") as file:
        kind = shapely.GeometryType.LINESTRING
        lines = shapely.from_ragged_array(kind, _points(file["steps"]), (_offsets(file["corners"]),))
    return shapely.STRtree(np.concatenate([areas, lines]))


def _points(steps: NDArray[np.int32]) -> Floats:
    return np.ascontiguousarray(np.cumsum(steps, axis=1).T / STEPS_PER_DEGREE)


def _offsets(counts: NDArray[np.int32]) -> NDArray[np.int64]:
    return np.concatenate([[0], np.cumsum(counts)])
