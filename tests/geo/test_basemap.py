import json

import numpy as np
import pytest

from engine.geo import basemap


def on_land(lat, lon):
    crossings = 0
    for (ring,) in basemap.land()["features"][0]["geometry"]["coordinates"]:
        (x, y), (next_x, next_y) = np.array(ring[:-1]).T, np.array(ring[1:]).T
        level = (y > lat) != (next_y > lat)
        share = (lat - y[level]) / (next_y - y)[level]
        crossings += np.count_nonzero(x[level] + share * (next_x - x)[level] > lon)
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("lat", "lon", "expected"),
    [(52.09, 5.12, True), (52.23, 21.01, True), (55.75, 37.6, True), (53.0, 3.5, False), (55.0, 16.0, False)],
)
def test_land_and_sea_lie_where_they_should(lat, lon, expected):
    assert on_land(lat, lon) == expected


def test_a_border_runs_past_vaals():
    points = np.concatenate(basemap.borders()["features"][0]["geometry"]["coordinates"])
    assert np.hypot(*(points - [6.02, 50.75]).T).min() < 0.05


def test_towns_carry_their_own_names_largest_first():
    towns = basemap.towns()
    assert {"Antwerpen", "Köln", "Rotterdam", "Warszawa"} <= {town["name"] for town in towns}
    assert towns == sorted(towns, key=lambda town: -town["population"])


def test_the_basemap_is_light_enough_to_send_with_every_map():
    assert len(json.dumps([basemap.land(), basemap.borders(), basemap.towns()])) < 150_000
