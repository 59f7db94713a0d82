import numpy as np
import pytest
from pytest import approx

from engine.geo.distances import Distances, distance_basis
from engine.geo.osrm import fetch_roads
from engine.model import InputError, Location, Week
from tests.geo.servers import NODES, real_osrm

ACROSS_KM, UP_KM = 6.86, 11.13
RING = {name: NODES[name] for name in list(NODES)[:4]}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with real_osrm(tmp_path_factory.mktemp("osrm")) as address:
        yield address


def fetched(server, positions, **options):
    locations = {id_: Location(id_, *position) for id_, position in positions.items()}
    roads, notices = fetch_roads(Week(locations, {}, {}), server, **options)
    return Week(locations, {}, {}, roads=roads), notices


def test_trips_follow_the_roads_and_their_direction(server):
    week, notices = fetched(server, RING)
    trip = Distances(week).trip
    assert trip("south-west", "north-east").km == approx(ACROSS_KM + UP_KM, abs=0.05)
    assert trip("south-east", "north-east").km == approx(UP_KM, abs=0.05)
    assert trip("north-east", "south-east").km == approx(2 * ACROSS_KM + UP_KM, abs=0.1)
    assert notices == []
    assert distance_basis(week) == f"OSRM roads from {server.removeprefix('http://')}, at most 70 km/h"


def test_a_truck_is_slower_than_the_car_that_osrm_times(server):
    truck, car = (fetched(server, RING, max_speed_kmh=cap)[0].roads for cap in (60, 200))
    assert truck.minutes == approx(truck.km, abs=0.06)
    assert car.km.sum() / car.minutes.sum() * 60 == approx(95, abs=15)


def test_no_route_is_estimated_and_never_zero(server):
    week, (notice,) = fetched(server, RING | {"island": NODES["island"]})
    assert np.isnan(week.roads.km[-1, :-1]).all()
    assert Distances(week).trip("north-west", "island").km == approx(22.2, abs=0.1)
    assert "(8): to or from island." in notice
    assert "straight lines" in distance_basis(week)


def test_swapped_coordinates_are_caught(server):
    week, (notice,) = fetched(server, RING | {"swapped": (5.0, 52.0)})
    assert "(1): swapped at 6," in notice
    assert Distances(week).trip("swapped", "south-west").km > 6000


def test_neighbours_that_snap_to_one_spot_stay_apart(server):
    week, _ = fetched(server, {"north": (52.005, 5.05), "south": (51.995, 5.05)})
    assert Distances(week).trip("north", "south").km == approx(1.11, abs=0.01)


def test_a_map_of_another_region_is_refused(server):
    with pytest.raises(InputError, match="no road between any two"):
        fetched(server, {"Lyon": (45.76, 4.84), "Dijon": (47.32, 5.04)})
