"""Where the source would let a trip cross a large river that has no bridge there."""

import csv
from pathlib import Path

import numpy as np
import shapely

RHINE_GORGE = shapely.box(49.96, 7.5, 50.29, 8.15)
ALONG_DEGREES = 0.003  # a road whose middle is this near to a listed line is part of it


def drop_false_roads(roads):
    """The source ends these roads at a junction on the other bank."""
    for start, end in _listed("joins the banks"):
        roads.unlink(roads.points.index(start), roads.points.index(end))


def part_banks(roads):
    """In a gorge with no bridge, the source has run the roads of the two banks together."""
    for a, b, _ in roads.pairs():
        if shapely.contains_xy(RHINE_GORGE, *roads.points[a]) and roads.crosses_water(a, b):
            roads.unlink(a, b)


def mark_wrong_banks(roads):
    """These roads have the right length, but no place on the bank where they are drawn can join them."""
    pairs = roads.pairs()
    middles = shapely.points(sum(roads.ends(pairs)) / 2)
    along = shapely.dwithin(middles, shapely.MultiLineString(_listed("on the wrong bank")), ALONG_DEGREES)
    roads.astray.update(frozenset(pairs[index][:2]) for index in np.flatnonzero(along))


def _listed(fault):
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        return [
            [(float(row[f"{at}lat"]), float(row[f"{at}lon"])) for at in ("", "to_")]
            for row in csv.DictReader(file)
            if row["fault"] == fault
        ]
