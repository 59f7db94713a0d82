"""The bundled network's error against routed distances, and its speed.

    python -m tests.benchmarks.roads error FILE...
    python -m tests.benchmarks.roads shortcuts MATRIX_IN_KM
    python -m tests.benchmarks.roads speed [LOCATIONS]
    python -m tests.benchmarks.roads saving [LOCATIONS]

A FILE is a full matrix in TSPLIB's form (.tsp.xz) in km or seconds, or a road graph (.graphml.xz) with km on
its edges. docs/roads.md names those that its figures rest on. Speed is in CPU seconds, in a fresh process.
"""

import lzma
import random
import resource
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

import engine
from engine.geo import basemap
from engine.geo.distances import Distances
from engine.geo.estimates import estimates
from engine.model import Location, Plan, Result, RoadTable, SearchOptions
from engine.model.settings import Travel
from engine.store import RunStore
from tests.benchmarks.running import cpu_timed
from tests.benchmarks.tables import markdown, table_line

SHORTEST_KM = 50
GRAPH_PLACES = 400


def read_matrix(text):
    places, figures = text.split("NODE_COORD_SECTION")[1].split("EDGE_WEIGHT_SECTION")
    points = [tuple(map(float, line.split()[1:3])) for line in places.strip().splitlines()]
    return points, np.array(figures.split()[: len(points) ** 2], float).reshape(len(points), -1)


def read_graph(text):
    from scipy.sparse import dok_array
    from scipy.sparse.csgraph import dijkstra

    root = ElementTree.fromstring(text)
    names = {key.get("id"): key.get("attr.name") for key in root.iterfind("{*}key")}

    def values(element):
        return {names[data.get("key")]: float(data.text) for data in element}

    nodes = {node.get("id"): values(node) for node in root.iterfind(".//{*}node")}
    rows = {id_: row for row, id_ in enumerate(nodes)}
    edges = dok_array((len(rows), len(rows)))
    for edge in root.iterfind(".//{*}edge"):
        edges[rows[edge.get("source")], rows[edge.get("target")]] = values(edge)["distance"]
    chosen = random.Random(1).sample(range(len(rows)), min(GRAPH_PLACES, len(rows)))
    points = [(node["position_y"], node["position_x"]) for node in nodes.values()]
    return [points[row] for row in chosen], dijkstra(edges.tocsr(), False, chosen)[:, chosen]


def error(*paths):
    print(markdown(["file", "trips", "straight line", "network", "network's bias"], []))
    for path in map(Path, paths):
        text = lzma.decompress(path.read_bytes()).decode()
        points, truth = (read_graph if ".graphml" in path.name else read_matrix)(text)
        straight, network = (estimates(points, Travel(network=on)) for on in (False, True))
        in_seconds = "MEASUREMENT: sec" in text
        counted = np.isfinite(truth) & ((network[0] if in_seconds else truth) > SHORTEST_KM)
        truth = truth[counted] / (60 if in_seconds else 1)
        errors = [figures[in_seconds][counted] / truth - 1 for figures in (straight, network)]
        cells = [f"{np.abs(each).mean():.1%}" for each in errors]
        print(table_line([path.name, f"{counted.sum():,}", *cells, f"{errors[1].mean():+.1%}"]))


def shortcuts(path):
    """Near pairs whose drive is both 5 km and a half longer than the network says, as over unknown water."""
    points, truth = read_matrix(lzma.decompress(Path(path).read_bytes()).decode())
    pairs = np.triu_indices(len(points), 1)
    truth, km = np.minimum(truth, truth.T)[pairs], estimates(points, Travel(network=True))[0][pairs]
    near = km < SHORTEST_KM
    missing = (truth - km)[near & (truth > np.maximum(km + 5, km * 1.5))]
    print(f"{len(missing)} of {near.sum():,} pairs, by at most {missing.max(initial=0):.0f} km")


def timed(label, work):
    print(f"{label}: {cpu_timed(work)[1]:.2f} s")


def speed(count=3000):
    week = engine.sample_week().with_settings({"travel": {"network": True}})
    for turn in ("first", "second"):
        label = f"The sample's {len(week.locations)} locations, {turn} time"
        timed(label, lambda: Distances(week).matrices(list(week.locations)))
    chance = random.Random(1)
    towns = chance.choices(basemap.towns(), k=int(count))
    places = [(town["lat"] + chance.gauss(0, 0.15), town["lon"] + chance.gauss(0, 0.2)) for town in towns]
    timed(f"{len(places):,} locations", lambda: estimates(places, week.settings.travel))
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB")


def saving(count=6000):
    """A run without a plan, whose week has a full table."""
    week, count = engine.sample_week(), int(count)
    extra = (Location(f"X{at}", 48 + at % 80 / 16, 4 + at / 600) for at in range(count - len(week.locations)))
    week = replace(week, locations={**week.locations, **{place.id: place for place in extra}})
    km, minutes = Distances(week).matrices(list(week.locations))
    week = replace(week, roads=RoadTable(tuple(week.locations), km.round(1, out=km), minutes.astype(float)))
    with tempfile.TemporaryDirectory() as folder:
        store, result = RunStore(folder), Result(Plan(), engine.check(week, Plan()), SearchOptions())
        timed(f"Saving with {count:,} locations", lambda: store.save(week, result))
        timed("Opening", lambda: store.open(store.list()[0].id))
        print(f"{sum(path.stat().st_size for path in Path(folder).iterdir()) / 1e6:.0f} MB")


if __name__ == "__main__":
    {"error": error, "shortcuts": shortcuts, "speed": speed, "saving": saving}[sys.argv[1]](*sys.argv[2:])
