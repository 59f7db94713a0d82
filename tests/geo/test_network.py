"""Trips over the bundled main roads."""

import random
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from engine.geo.distances import Distances, distance_basis
from engine.geo.network.graph import NO_JUNCTION, graph
from engine.geo.network.hubs import hubs
from engine.geo.network.timing import driving_minutes
from engine.geo.sphere import great_circle_km
from engine.model import Location, RoadTable
from tests.geo.towns import TOWNS, network_week

WEEK = network_week()


def scattered(count):
    """Towns, and sites around a few of them: neighbours, twins, and some at sea."""
    chance, places = random.Random(1), dict(WEEK.locations)
    for number in range(count):
        lat, lon = TOWNS[chance.choice(["Terneuzen", "Maassluis", "Calais", "Luxembourg"])]
        places[f"S{number}"] = Location(f"S{number}", chance.gauss(lat, 0.06), chance.gauss(lon, 0.1))
    places["twin"] = replace(places["Veghel"], id="twin")
    return replace(WEEK, locations=places)


@pytest.mark.parametrize(
    ("origin", "destination", "least", "most"),
    [
        ("Terneuzen", "Vlissingen", 28, 45),  # under the canal, and then the Scheldt
        ("Breskens", "Vlissingen", 50, 70),  # and not across the Scheldt
        ("Stade", "Glückstadt", 95, 125),  # round by Hamburg
        ("Enkhuizen", "Stavoren", 90, 120),
        ("Maassluis", "Rozenburg", 20, 35),
        ("Hamburg", "Copenhagen", 440, 490),  # over the Great Belt
        ("Veghel", "Antwerpen", 100, 125),
    ],
)
def test_water_is_crossed_only_by_bridge_or_tunnel(origin, destination, least, most):
    distances = Distances(WEEK)
    assert least < distances.trip(origin, destination).km < most
    assert distances.ferries(origin, destination) == ()


def test_a_ferry_has_a_name_and_takes_its_own_time():
    distances = Distances(WEEK)
    (ferry,) = distances.ferries("Calais", "London")
    trip = distances.trip("Calais", "London")
    assert (ferry.name, ferry.minutes) == ("Calais–Dover", 135)
    assert trip.minutes == round(135 + float(driving_minutes(trip.km - ferry.metres / 1000, 60)))


def test_short_trips_are_slow_and_long_ones_near_the_motorways_speed():
    assert driving_minutes([6, 10, 50, 380], 60) == pytest.approx([10, 50 / 3, 170 / 3, 1070 / 3])


@pytest.mark.parametrize(("setting", "factor"), [(1, 1.3), (1.5, 1.5)])
def test_a_place_off_the_network_gets_a_detour_factor(setting, factor):
    distances = Distances(WEEK.with_settings({"travel": {"detour_factor": setting}}))
    for place in ("Ameland", "Pune"):
        straight = great_circle_km(*TOWNS[place], *TOWNS["Veghel"])
        assert distances.trip(place, "Veghel").km == pytest.approx(straight * factor, abs=0.05)
    assert distances.trip("Veghel", "Antwerpen") == Distances(WEEK).trip("Veghel", "Antwerpen")


def test_single_trips_equal_the_matrices_whichever_locations_are_asked_for():
    week, countries = scattered(30), ["BE", "Duitsland", "FR", "GB", "LU", "XX"]
    single = Distances(week)
    for ids in (list(week.locations), random.Random(2).sample(list(week.locations), 12), ["Pune"], []):
        km, minutes = Distances(week).matrices(ids)
        masks = Distances(week).country_masks(ids, countries)
        assert (km == km.T).all()
        for (row, origin), (column, destination) in product(enumerate(ids), repeat=2):
            assert single.trip(origin, destination) == (km[row, column], minutes[row, column])
            touched = single.countries(origin, destination)
            bits = [code in touched for code in ("BE", "DE", "FR", "GB", "LU", "XX")]
            assert masks[row, column] == sum(bit << at for at, bit in enumerate(bits))
    assert single.trip("Veghel", "twin") == (0, 0)


def test_no_trip_is_shorter_than_its_straight_line():
    week = scattered(30)
    lat, lon = np.array([(place.lat, place.lon) for place in week.locations.values()]).T
    km, _ = Distances(week).matrices(list(week.locations))
    assert (km >= great_circle_km(lat[:, None], lon[:, None], lat, lon) * 0.995 - 0.1).all()


def test_the_hierarchy_finds_what_a_plain_search_of_the_roads_does():
    network = graph()
    plain = network.middle == NO_JUNCTION
    size = len(network.points)
    roads = coo_array((network.cost[plain], (network.lower[plain], network.upper[plain])), (size, size))
    climbs = {town: hubs(TOWNS[town]).climbs for town in ("Veghel", "Copenhagen", "London", "Paris", "Stade")}
    firsts = {town: each[each["before"] == NO_JUNCTION] for town, each in climbs.items()}
    from_veghel = dijkstra(roads.tocsr(), False, firsts["Veghel"]["hub"]) + firsts["Veghel"]["cost"][:, None]
    mine = dict(climbs.pop("Veghel")[["hub", "cost"]].tolist())
    for town, theirs in climbs.items():
        found = min(mine[hub] + cost for hub, cost in theirs[["hub", "cost"]].tolist() if hub in mine)
        assert found == (from_veghel[:, firsts[town]["hub"]] + firsts[town]["cost"]).min()


def test_a_trip_is_drawn_along_its_roads():
    distances = Distances(WEEK)
    course = distances.course("Veghel", "Paris")
    steps = [float(great_circle_km(*start, *end)) for start, end in pairwise(course)]
    assert (course[0], course[-1]) == (TOWNS["Veghel"], TOWNS["Paris"])
    assert max(steps) < 8.2 and 0.9 < sum(steps) / distances.trip("Veghel", "Paris").km <= 1


def test_a_trip_touches_the_countries_that_it_crosses_only_where_the_road_is_known():
    written = {"Veghel": "Nederland", "Paris": "f"}
    places = {id_: replace(place, country=written.get(id_, "")) for id_, place in WEEK.locations.items()}
    week = replace(WEEK, locations=places)
    straight = week.with_settings({"travel": {"network": False}})
    cells = np.array([[np.nan, 450], [np.nan, np.nan]])
    tabled = replace(week, roads=RoadTable(("Paris", "Veghel"), cells, cells))

    assert Distances(week).countries("Veghel", "Paris") == {"NL", "BE", "FR"}
    assert Distances(week).countries("Maassluis", "Rozenburg") == {"NL"}  # known from where they lie
    assert Distances(straight).countries("Veghel", "Antwerpen") == {"NL"}
    for unknown in (straight, tabled):
        assert Distances(unknown).countries("Veghel", "Paris") == {"NL", "FR"}
        assert Distances(unknown).country_masks(["Veghel", "Paris"], ["BE", "FR"]).tolist() == [
            [0, 2],
            [2, 2],
        ]


def test_a_road_along_a_border_does_not_cross_it():
    assert Distances(WEEK).countries("Geleen", "Venlo") == {"NL"}


def test_a_table_wins_and_the_network_gives_the_other_trips():
    cells = np.array([[np.nan, 450], [np.nan, np.nan]])
    week = replace(WEEK, roads=RoadTable(("Paris", "Veghel"), cells, cells))
    km, _ = Distances(week).matrices(["Veghel", "Paris", "Antwerpen"])
    assert km[0].tolist() == [0, 450, Distances(WEEK).trip("Veghel", "Antwerpen").km]
    assert "estimate" in distance_basis(WEEK) and distance_basis(week).startswith(
        "distance table, and an est"
    )
