"""The part of the world that a map shows, and the bundled land, borders and towns within it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from engine.geo import basemap
from engine.model import Location

Line = list[list[float]]  # of [lon, lat]

MIN_SPAN_DEGREES = 0.02
MAX_LATITUDE = 85.0


class Extent(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @property
    def span(self) -> float:
        """About how many degrees of longitude a map shows when this fits into it."""
        return max(self.east - self.west, 1.6 * (mercator_y(self.north) - mercator_y(self.south)))

    def widened(self, degrees: float) -> Self:
        return type(self)(
            self.west - degrees, self.south - degrees, self.east + degrees, self.north + degrees
        )

    def holds(self, lon: float, lat: float) -> bool:
        return self.west <= lon <= self.east and self.south <= lat <= self.north

    def overlaps(self, line: Line) -> bool:
        lons, lats = [point[0] for point in line], [point[1] for point in line]
        across = min(lons) <= self.east and max(lons) >= self.west
        return across and min(lats) <= self.north and max(lats) >= self.south


_LOW_COUNTRIES = Extent(2.5, 49.5, 10.0, 53.5)


def extent_of(locations: Iterable[Location]) -> Extent:
    points = [(location.lon, location.lat) for location in locations]
    if not points:
        return _LOW_COUNTRIES
    lons, lats = zip(*points, strict=True)
    return Extent(min(lons), min(lats), max(lons), max(lats)).widened(MIN_SPAN_DEGREES / 2)


def mercator_y(lat: float) -> float:
    """Northing in degrees of longitude, so that both axes have one scale."""
    return math.degrees(math.asinh(math.tan(math.radians(max(-MAX_LATITUDE, min(MAX_LATITUDE, lat))))))


def latitude_of(y: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(y))))


def along(line: Line, share: float) -> list[float]:
    """The [lon, lat] at `share` of a line's length on the map."""
    points = [(lon, mercator_y(lat)) for lon, lat in line]
    lengths = [0, *accumulate(math.dist(start, end) for start, end in pairwise(points))]
    lon, y = (float(np.interp(share * lengths[-1], lengths, axis)) for axis in zip(*points, strict=True))
    return [round(lon, 4), round(latitude_of(y), 4)]


def heading(line: Line, share: float) -> int:
    """The line's direction about there, small bends aside, in degrees anticlockwise from east."""
    (lon, lat), (to_lon, to_lat) = along(line, share - 0.02), along(line, share + 0.02)
    return round(math.degrees(math.atan2(mercator_y(to_lat) - mercator_y(lat), to_lon - lon)))


@lru_cache(maxsize=16)
def outlines(extent: Extent) -> tuple[list[list[Line]], list[Line]]:
    """The land's polygons, each a list of rings, and the border lines that reach into `extent`."""
    land = [rings for rings in _parts(basemap.land()) if extent.overlaps(rings[0])]
    return land, [line for line in _parts(basemap.borders()) if extent.overlaps(line)]


@lru_cache(maxsize=16)
def spaced_towns(extent: Extent, across: int = 9) -> list[Mapping[str, Any]]:
    """The largest towns in and around `extent`, so far apart that about `across` names fit side by side."""
    around = extent.widened(extent.span / 2)
    nearby = [town for town in basemap.towns() if around.holds(town["lon"], town["lat"])]
    nearby.sort(key=lambda town: -town["population"])
    points = [[town["lon"], town["lat"]] for town in nearby]
    return [nearby[index] for index in with_room(points, extent.span / across)]


def with_room(points: Line, degrees: float) -> list[int]:
    """The indices of the points that have room for a label `degrees` wide. Earlier points win."""
    taken: dict[int, tuple[float, float]] = {}
    for index, (x, lat) in enumerate(points):
        y = mercator_y(lat)
        if all(abs(x - left) > degrees or abs(y - top) > degrees / 2 for left, top in taken.values()):
            taken[index] = x, y
    return list(taken)


def _parts(geojson: Mapping[str, Any]) -> Iterator[Any]:
    """The coordinates of each single polygon or line."""
    if geojson["type"] == "FeatureCollection":
        for feature in geojson["features"]:
            yield from _parts(feature)
    elif geojson["type"] == "Feature":
        yield from _parts(geojson["geometry"])
    elif geojson["type"].startswith("Multi"):
        yield from geojson["coordinates"]
    else:
        yield geojson["coordinates"]
