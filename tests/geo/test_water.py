"""Water is crossed only on a main road or a named crossing, or else the week says so.

The ranges in across_water.csv are model-labelled, from where the bridges are: they tell a drive from a swim.
"""

import csv
import random
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from engine.files.week.notices import network_notices
from engine.geo.distances import Distances
from engine.geo.network.graph import graph
from engine.geo.network.hubs import hubs
from engine.geo.network.water import is_wet
from engine.model import Location
from tests.geo.side_roads import near_towns, side_roads
from tests.geo.towns import network_week

PAIRS = list(csv.DictReader(Path(__file__).with_name("across_water.csv").read_text("utf-8").splitlines()))


def week_at(*points):
    places = {id_: Location(id_, *point) for id_, point in zip("AB", points, strict=False)}
    return replace(network_week(), locations=places)


@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: f"{pair['water']} at {pair['origin']}")
def test_towns_that_face_each_other_drive_round_by_the_bridge(pair):
    ends = [(float(pair[f"{end}lat"]), float(pair[f"{end}lon"])) for end in ("", "to_")]
    distances = Distances(week_at(*ends))
    km = distances.trip("A", "B").km
    assert int(pair["least_km"]) < km < int(pair["most_km"])
    assert km == distances.trip("B", "A").km == distances.matrices("AB")[0][0, 1]
    assert distances.ferries("A", "B") == ()


def test_no_side_road_between_near_towns_crosses_water_without_a_notice():
    parted = (ends for ends in near_towns(random.Random(2)) if is_wet(*np.array(ends)))
    noticed = 0
    for ends in islice(parted, 150):
        pieces = side_roads(*ends)
        if is_wet(pieces[:, 0], pieces[:, 1]).any():
            assert any("water" in notice for notice in network_notices(week_at(*ends))), ends
            noticed += 1
    assert 0 < noticed < 30


def test_no_road_can_be_joined_in_the_water():
    network = graph()
    arcs = network.roads.arcs
    assert not is_wet(network.points[network.lower[arcs]], network.points[network.upper[arcs]]).any()


def test_a_side_road_bends_round_a_river_to_stay_on_its_bank():
    ends = (49.433, 0.819), (49.484, 0.876)  # Jumièges, in a loop of the Seine, and Duclair
    pieces = side_roads(*ends)
    assert is_wet(*np.array(ends)) and not is_wet(pieces[:, 0], pieces[:, 1]).any()
    assert Distances(week_at(*ends)).trip("A", "B").km < 15


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ((59.367, 18.133), "only across water"),  # Lidingö, whose bridge is no main road
        ((52.2, 4.33), "only across water"),  # at anchor off Katwijk
        ((50.826, 6.984), "the wrong bank"),  # Wesseling, on the Rhine
        ((48.332, 14.174), "the wrong bank"),  # Ottensheim, which the map puts on Wilhering's bank
        ((59.0, -3.0), "over any water"),  # Orkney
    ],
)
def test_a_location_whose_water_is_in_doubt_is_named(place, words):
    (notice,) = network_notices(week_at(place))
    assert words in notice and ": A." in notice


@pytest.mark.parametrize(
    "place", [(51.37, 6.168), (45.749, 4.848), (51.955, 4.04)]
)  # Venlo, Lyon, Maasvlakte
def test_a_waterfront_near_a_bridge_or_on_new_land_needs_no_notice(place):
    assert hubs(place).side_road_metres < 5_000 and not list(network_notices(week_at(place)))
