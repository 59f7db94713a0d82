import json
import math

import pytest

from dashboard.charts.basemap import TILE_PIXELS, base_deck
from dashboard.charts.maps import lanes_deck
from dashboard.charts.routes import MapView, routes_deck
from dashboard.charts.way import way_deck
from engine.charts.extent import mercator_y
from engine.charts.palette import LIGHT, rgba
from engine.charts.traffic import line_of
from engine.files.week.samples import sample_week
from engine.review.focus import Focus
from engine.review.reading import Reading
from tests.builders import Driver, at, plan_of
from tests.charts.relay import relay
from tests.geo.towns import network_week

READING = Reading(*relay())


def layers(deck):
    return {layer["id"].removesuffix(" 0"): layer for layer in json.loads(deck.to_json())["layers"]}


def drawn(**view):
    return layers(routes_deck(READING, MapView(**view)))


def test_loaded_and_empty_trips_differ_in_colour_and_dashes_and_point_their_way():
    found = drawn(focus=Focus(truck_ids=frozenset({"T3"})))
    loaded, empty = found["fleet loaded"], found["fleet empty"]

    assert (loaded["getColor"][:3], empty["getColor"][:3]) == (rgba(LIGHT.loaded)[:3], rgba(LIGHT.empty)[:3])
    assert not any(loaded["getDashArray"]) and all(empty["getDashArray"])
    assert loaded["data"][0]["tooltip"].startswith("T3 · loaded · 60 km\nS30 → S90")
    assert [abs(row["angle"]) < 90 for row in found["fleet empty arrows"]["data"]] == [True, False]


def test_the_selected_truck_stands_out_with_its_own_stops():
    found = drawn(selected="T2")

    assert [row["truck"] for row in found["selected loaded"]["data"]] == [1]
    assert found["fleet loaded"]["getColor"][3] < found["selected loaded"]["getColor"][3] / 2
    assert [row["tooltip"] for row in found["transfers"]["data"]] == ["D120\nDepot\n0 drops, 1 hook"]


def test_at_a_moment_trucks_stand_or_are_part_of_the_way():
    found = drawn(moment=at(7.75))
    (moving,) = found["moving trucks"]["data"]

    assert moving["at"] == pytest.approx([4 + 210 / 68.46, 52], abs=0.4)
    assert min(math.dist(moving["at"], point) for point in line_of(READING.week, "D120", "S300")) < 0.06
    assert [row["tooltip"] for row in found["standing trucks"]["data"]] == [
        "T1 · off duty\nD0",
        "T3 · off duty\nD0",
    ]


def test_the_bundled_map_has_land_borders_and_towns_and_names_no_tile_server():
    week = sample_week()
    offline, online = (base_deck([], week.locations.values(), online_tiles=tiles) for tiles in (False, True))
    found = layers(offline)

    assert found["land"]["data"] and found["borders"]["data"]
    assert "Hamburg" in [town["name"] for town in found["towns"]["data"]]
    assert "carto" not in offline.to_json()
    assert "cartocdn" in online.to_json() and "land" not in layers(online)


def test_no_text_of_the_users_can_be_taken_for_an_expression():
    week, plan = relay("@@#x")
    lanes = lanes_deck(week, week.requests.values(), LIGHT, (680, 480))
    decks = lanes, routes_deck(Reading(week, plan), MapView(selected="@@#xT1", moment=at(7)))
    rows = [row for deck in decks for layer in layers(deck).values() for row in layer["data"]]
    texts = [value for row in rows for value in row.values() if isinstance(value, str)]

    assert any("@@#xT2" in text for text in texts)
    assert not any(text.startswith("@@") for text in texts)


def test_a_busy_fleet_is_drawn_as_traffic_on_a_scale_that_two_maps_can_share(monkeypatch):
    monkeypatch.setattr("dashboard.charts.routes.MOST_SINGLE_TRIPS", 0)
    found, beside_a_busier = drawn(), drawn(busiest=100)
    widest = [max(row["width"] for row in each["traffic empty"]["data"]) for each in (found, beside_a_busier)]

    assert found["traffic loaded"]["getOffset"] == -found["traffic empty"]["getOffset"] != 0
    assert widest[0] > widest[1] and "fleet loaded" not in found
    assert "traffic loaded" not in drawn(loaded=False)


def test_the_small_map_of_a_load_holds_all_of_its_way():
    week = network_week(("Antwerpen", "Terneuzen"))
    reading = Reading(week, plan_of(Driver(week).serve("R1").home()))
    view = way_deck(reading, reading.journeys["R1"], LIGHT, (300, 110)).initial_view_state
    half_height = 55 * 360 / (TILE_PIXELS * 2**view.zoom)
    for _, lat in line_of(week, "Antwerpen", "Terneuzen"):
        assert abs(mercator_y(lat) - mercator_y(view.latitude)) < half_height
