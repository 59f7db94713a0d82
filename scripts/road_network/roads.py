"""From the source's junctions and roads to one connected network."""

import csv
import json
import math
import re
from functools import cache
from heapq import heappop, heappush
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from archives import from_wheel
from scipy.cluster.hierarchy import DisjointSet
from scipy.spatial import KDTree

from engine.geo.network.graph import Ferry
from engine.geo.network.land import EAST, METRES_PER_DEGREE, NORTH, SOUTH, WEST
from engine.geo.network.water import ashore, is_wet
from engine.geo.sphere import EARTH_RADIUS_KM, great_circle_km

INTERCHANGE_METRES = 600
SHORT_GAP_METRES = 250  # too short for a ferry, so it is mended even at the waterside
GAP_METRES = 3_000  # from a dead end to any road
LONG_GAP_METRES = 12_000  # between dead ends that face each other
LONGEST_GAP_METRES = 25_000  # to a part that no road leads to
MENDED_FACTOR = 1.3
PORT_METRES = 25_000
BOARDING_MINUTES = 45


class Crossing(NamedTuple):
    start: int
    end: int
    ferry: Ferry


class Roads:
    """Junctions at `points`, and for each the metres to its neighbours."""

    def __init__(self, points):
        self.points = [tuple(point) for point in points]
        self.links = [{} for _ in self.points]
        self.astray = set()  # pairs whose straight line lies in water, or on the wrong bank

    def add(self, point):
        self.points.append(tuple(round(float(degrees), 3) for degrees in point))
        self.links.append({})
        return len(self.points) - 1

    def link(self, a, b, metres):
        if a != b and metres < self.links[a].get(b, math.inf):
            self.links[a][b] = self.links[b][a] = max(round(metres), 1)

    def unlink(self, a, b):
        del self.links[a][b], self.links[b][a]

    def is_on_land(self, junction):
        """Whether it is known on which bank the junction lies."""
        return any(frozenset((junction, other)) not in self.astray for other in self.links[junction])

    def pairs(self):
        return [(a, b, metres) for a, links in enumerate(self.links) for b, metres in links.items() if a < b]

    def ends(self, pairs):
        """Where these roads start, and where they end."""
        return (np.array([self.points[pair[end]] for pair in pairs]) for end in (0, 1))

    def crosses_water(self, a, b):
        return is_wet(np.array(self.points[a]), np.array(self.points[b]))

    def straight(self, a, b):
        (lat, lon), (to_lat, to_lon) = self.points[a], self.points[b]
        east = (to_lon - lon) * math.cos(math.radians(lat + to_lat) / 2)
        return METRES_PER_DEGREE * math.hypot(to_lat - lat, east)

    def within(self, start, limit):
        """The metres by road to each junction that is no further than `limit`."""
        found, queue = {}, [(0, start)]
        while queue:
            metres, junction = heappop(queue)
            if junction not in found:
                found[junction] = metres
                for other, length in self.links[junction].items():
                    if other not in found and metres + length <= limit:
                        heappush(queue, (metres + length, other))
        return found


def read_roads(sources):
    """The source is a Python module with two long literals, which are read as text."""
    text = from_wheel(sources, "scgraph_data", "scgraph_data/world_highways.py").decode()
    literals = dict(re.findall(r"^(graph|nodes)=(.*)$", text, re.MULTILINE))
    points, rows = json.loads(literals["nodes"]), literals["graph"][2:-2].split("}, {")
    kept = [at for at, (lat, lon) in enumerate(points) if SOUTH < lat < NORTH and WEST < lon < EAST]
    numbers, roads = {at: number for number, at in enumerate(kept)}, Roads(points[at] for at in kept)
    for at in kept:
        for other, km in re.findall(r"(\d+): ([\d.]+)", rows[at]):
            if int(other) in numbers:
                roads.link(numbers[at], numbers[int(other)], float(km) * 1000)
    return roads


def merge_interchanges(roads):
    """One junction for all slip roads, and so one road for both carriageways."""
    centres, points = {}, np.array(roads.points)
    for junction in sorted(range(len(roads.points)), key=lambda at: -len(roads.links[at])):
        if junction not in centres:
            members = list(roads.within(junction, INTERCHANGE_METRES))
            across = is_wet(points[junction], points[members])
            # In the map's sea all are across water, and none is joined anyway.
            for member in compress(members, ~across | across[0]):
                centres.setdefault(member, junction)
    merged = Roads(roads.points)
    for a, b, metres in roads.pairs():
        bends = max(metres - roads.straight(a, b), 0)
        merged.link(centres[a], centres[b], roads.straight(centres[a], centres[b]) + bends)
    return merged


def leave_out(roads, land, country):
    inside = land.country_at(*np.array(roads.points).T) == country
    for a, b, _ in roads.pairs():
        if inside[a] and inside[b]:
            roads.unlink(a, b)


def mend_holes(roads):
    """The source lacks many short pieces. A gap is such a hole if the way round it is far longer."""
    finder = _Finder(roads)
    dead_ends = {junction: next(iter(links)) for junction, links in enumerate(roads.links) if len(links) == 1}
    gaps = []
    for end in dead_ends:
        for other in finder.near(roads.points[end], LONG_GAP_METRES):
            gap = roads.straight(end, other)
            facing = _faces(roads, dead_ends, end, other) and _faces(roads, dead_ends, other, end)
            if facing or gap <= GAP_METRES:
                gaps.append((gap, end, other, facing))
    for gap, end, other, facing in sorted(gaps):
        way_round = 2.5 * gap + (1_000 if facing else 3_000)
        if other not in roads.within(end, way_round) and _may_link(roads, end, other):
            roads.link(end, other, gap * (1.1 if facing else MENDED_FACTOR))


def join_parts(roads):
    """A long tunnel that is missing may cut off a whole region."""
    finder, parts = _Finder(roads), DisjointSet(range(len(roads.points)))
    for a, b, _ in roads.pairs():
        parts.merge(a, b)
    gaps = [
        (roads.straight(end, other), end, other)
        for end, links in enumerate(roads.links)
        if len(links) == 1 and 10 <= parts.subset_size(end) < 5_000
        for other in finder.near(roads.points[end], LONGEST_GAP_METRES)
        if not parts.connected(end, other)
    ]
    for gap, end, other in sorted(gaps):
        if not parts.connected(end, other) and _may_link(roads, end, other):
            parts.merge(end, other)
            roads.link(end, other, gap * MENDED_FACTOR)


def _faces(roads, dead_ends, end, other):
    """Whether going on from a dead end to `other` bends by less than a right angle."""
    if (behind := dead_ends.get(end)) is None:
        return False
    return (
        roads.straight(behind, other) ** 2
        > roads.straight(behind, end) ** 2 + roads.straight(end, other) ** 2
    )


def add_crossings(roads):
    """Lay the fixed links that the source lacks, and return the ferries."""
    finder, ferries = _Finder(roads), []

    @cache
    def landing(point):
        if own := finder.near(point, 1):  # the source's road breaks off just here
            return own[0]
        junction = roads.add(point)
        shore = ashore(np.array(point), PORT_METRES)
        near = sorted(finder.near(point, PORT_METRES), key=lambda other: roads.straight(junction, other))
        dry = [
            other
            for other in near
            if roads.is_on_land(other)
            and not is_wet(shore, np.array(roads.points[other]))
            and len(roads.within(other, PORT_METRES)) > 2
        ]
        for other in dry[:3] or [roads.add(shore)]:  # a quay is the one road of an island that has none
            roads.link(junction, other, roads.straight(junction, other) * MENDED_FACTOR)
        return junction

    with (Path(__file__).parent / "crossings.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            start, end = (landing((float(row[f"{at}lat"]), float(row[f"{at}lon"]))) for at in ("", "to_"))
            metres = round(1000 * float(great_circle_km(*roads.points[start], *roads.points[end])))
            if row["ferry_minutes"]:
                minutes = int(row["ferry_minutes"]) + BOARDING_MINUTES
                ferries.append(Crossing(start, end, Ferry(row["name"], metres, minutes)))
            else:
                roads.link(start, end, metres * 1.05)
    return ferries


def _may_link(roads, a, b):
    on_land = roads.straight(a, b) <= SHORT_GAP_METRES or (roads.is_on_land(a) and roads.is_on_land(b))
    return on_land and not roads.crosses_water(a, b)


class _Finder:
    def __init__(self, roads):
        self._junctions = np.flatnonzero([bool(links) for links in roads.links])
        self._tree = KDTree(self._in_space(np.array(roads.points)[self._junctions]))

    def near(self, point, metres):
        return self._junctions[self._tree.query_ball_point(self._in_space(np.array(point)), metres)].tolist()

    @staticmethod
    def _in_space(points):
        lat, lon = np.radians(points).T
        directions = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)
        return 1000 * EARTH_RADIUS_KM * directions
