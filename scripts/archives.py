"""Reading the downloaded packages that the bundled data is made from."""

import json
import tarfile
import zipfile

import numpy as np
import shapely


def from_wheel(sources, package, member):
    with zipfile.ZipFile(next(sources.glob(f"{package}-*.whl"))) as wheel:
        return wheel.read(member)


def water_bodies(package, bounds):
    """OpenStreetMap's water that reaches into these bounds, as polygons whose x is a latitude."""
    south, west, north, east = bounds
    with tarfile.open(package) as archive:
        shapes = json.load(archive.extractfile("package/map.geo.json"))["geometries"]

    def inside(ring):
        return any(south < lat < north and west < lon < east for lon, lat in ring)

    return [
        shapely.Polygon(np.flip(shell, 1), [np.flip(hole, 1) for hole in holes if inside(hole)])
        for shape in shapes
        for shell, *holes in (
            shape["coordinates"] if shape["type"] == "MultiPolygon" else [shape["coordinates"]]
        )
        if inside(shell)
    ]


class Atlas:
    """Natural Earth's countries. A ring lists its arcs, with `~index` for one that runs backwards."""

    def __init__(self, sources):
        with tarfile.open(next(sources.glob("world-atlas-*.tgz"))) as archive:
            topology = json.load(archive.extractfile("package/countries-10m.json"))
        scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
        self.arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
        self._countries = topology["objects"]["countries"]["geometries"]

    def polygons(self):
        """Each as its country's name and its rings, the outer one first."""
        for country in self._countries:
            for rings in country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]:
                yield country["properties"]["name"], rings

    def points(self, ring):
        """Longitudes and latitudes."""
        return np.concatenate([self.arcs[i] if i >= 0 else self.arcs[~i][::-1] for i in ring])
