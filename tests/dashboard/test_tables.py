from dataclasses import replace

import numpy as np
import pytest

from dashboard.tables.bans import ban_table, with_ban_rows
from dashboard.tables.changeovers import changeover_table, with_changeover_rows
from dashboard.tables.editor import EditedWeek
from dashboard.tables.fleet import fleet_table, with_fleet_rows
from dashboard.tables.grid import rows_of
from dashboard.tables.locations import location_table, with_location_rows
from dashboard.tables.requests import request_table, with_request_rows
from engine.files.week.typed_rows import place_names
from engine.model import ANYWHERE, Ban, InputError, Location, RecordedStop, RoadTable, Truck
from tests.builders import at, line_week, location, request

REQUESTS = request_table, with_request_rows
FLEET = fleet_table, with_fleet_rows
LOCATIONS = location_table, with_location_rows
CHANGEOVERS = changeover_table, with_changeover_rows
BANS = ban_table, with_ban_rows


@pytest.fixture
def edited():
    full = {"customer": "=1+1", "product": "PE", "cleaning_station": "C5", "clean_before": True}
    full |= {"received_at": at(-30), "charter_cost": 900.125, "must_serve": True, "truck_id": "T2"}
    week = line_week(
        request("007", 10, 20, category="B", **full),
        request("R2", 30, 40, staged_at="D0"),
        trucks=[
            Truck("T1", "D0", ANYWHERE),
            Truck("T2", "P9", "D0", at(5), at(99), works_from=0, works_until=1440),
        ],
        locations=[
            location(10, name="Mill", opens=390, closes=1440, category="C"),
            Location("V7", 51.6, 5.5, "Main yard", "depot", city="Veghel"),
        ],
        changeovers={("PE", "PP"): False, ("", "PE"): True},
    )
    week = replace(week, bans=(Ban("DE", at(72), at(94)),))
    return EditedWeek(week.with_requests(week.requests.values()), {})


def typed(edited, table, row, **cells):
    """The week after typing these cells in a row. The row after the last is a new one."""
    to_table, from_rows = table
    rows = rows_of(to_table(edited))
    rows.append(dict.fromkeys(rows[0], ""))
    rows[row] |= cells
    return from_rows(edited, rows)


def without(edited, *ids):
    rows = [row for row in rows_of(location_table(edited)) if row["location_id"] not in ids]
    return with_location_rows(edited, rows)


@pytest.mark.parametrize("table", [REQUESTS, FLEET, LOCATIONS, CHANGEOVERS, BANS])
def test_an_untouched_table_and_a_blank_row_change_nothing(edited, table):
    assert typed(edited, table, 0) == edited


def test_a_request_is_left_out_and_comes_back_whole(edited):
    aside = typed(edited, REQUESTS, 0, planned="False")
    assert (list(aside.week.requests), list(aside.left_out)) == (["R2"], ["007"])
    assert typed(aside, REQUESTS, 0, planned="True") == edited


def test_a_filtered_list_changes_only_its_own_requests(edited):
    def wanted(request):
        return request.id == "R2"

    assert with_request_rows(edited, [], wanted).week.requests == {"007": edited.week.requests["007"]}
    (row,) = rows_of(request_table(edited, wanted))
    with pytest.raises(InputError, match="007 already"):
        with_request_rows(edited, [row | {"request_id": "007"}], wanted)


def test_a_copied_row_is_the_same_request(edited):
    row = rows_of(request_table(edited))[0] | {"request_id": "COPY"}
    requests = typed(edited, REQUESTS, -1, **row).week.requests
    assert requests["COPY"] == replace(requests["007"], id="COPY")


def test_cells_are_read_as_those_of_a_file(edited):
    cells = {"pickup_open": "4-3-2025 8:00", "pickup_close": "9.30", "delivery_close": "wo 14:00"}
    cells |= {"charter_cost": "1.250", "pickup_minutes": "1:30", "must_serve": "nee", "truck_id": "t1"}
    after = typed(edited, REQUESTS, 0, **cells)
    load = after.week.requests["007"]
    assert (load.pickup.open, load.pickup.close, load.delivery.close) == (at(32), at(33.5), at(62))
    assert (load.charter_cost, load.pickup.minutes, load.must_serve, load.truck_id) == (1250, 90, False, "T1")
    assert after.notices == ()


def test_a_date_outside_the_week_is_spelt_out(edited):
    (notice,) = typed(edited, BANS, 0, until="2025-04-03 22:00").notices
    assert notice == "Row 1, Until: Thursday 3 April 2025, 22:00 is after this week."


def test_every_fault_of_a_pasted_row_is_named(edited):
    with pytest.raises(InputError) as raised:
        typed(edited, FLEET, -1, truck_id="T3", max_shift_hours="long", available_from="3/4/2024 8:00")
    places = [problem.file for problem in raised.value.problems]
    assert places == ["Truck T3, Starts at", "Truck T3, Available from", "Truck T3, Longest shift (h)"]


def test_two_trucks_of_one_name_are_refused(edited):
    with pytest.raises(InputError, match="2 trucks called T1"):
        typed(edited, FLEET, 1, truck_id="T1")


@pytest.mark.parametrize("text", ["V7", "v7", "Main yard", "veghel", "yard"])
def test_a_location_goes_by_its_id_name_or_town(edited, text):
    week = typed(edited, FLEET, 0, depot=text).week
    assert (week.trucks["T1"].depot, week.locations) == ("V7", edited.week.locations)


def test_a_new_town_is_added_once_and_announced(edited):
    after = typed(edited, FLEET, 0, depot="Antwerpen", end_depot="Antwerp, BE")
    depot = after.week.locations[after.week.trucks["T1"].depot]
    assert (depot.kind, depot.country, round(depot.lat, 1)) == ("depot", "BE", 51.2)
    assert after.week.trucks["T1"].end_depot == depot.id and len(after.notices) == 1


@pytest.mark.parametrize(("text", "words"), [("Neustadt", "one of"), ("D77", "no such location")])
def test_an_unclear_town_is_asked_about(edited, text, words):
    with pytest.raises(InputError, match=words):
        typed(edited, FLEET, 0, depot=text)


def test_a_town_is_taken_as_the_question_offers_it(edited):
    week = typed(edited, FLEET, 0, depot="47051 Duisburg, DE").week
    assert week.locations[week.trucks["T1"].depot].country == "DE"


def test_a_pasted_location_needs_only_its_town(edited):
    place = typed(edited, LOCATIONS, -1, location_id="N", city="Dortmund", docks="2").week.locations["N"]
    assert (round(place.lat, 1), place.country, place.kind, place.docks) == (51.5, "DE", "site", 2)


def test_typed_opening_hours_take_the_place_of_daily_ones(edited):
    row = list(edited.week.locations).index("S10")
    mill = typed(edited, LOCATIONS, row, opening_hours="Mo-Fr 6-22").week.locations["S10"]
    assert (mill.opening_hours, mill.opens, mill.closes) == ("Mo-Fr 6-22", None, None)
    with pytest.raises(InputError, match="mornings"):
        typed(edited, LOCATIONS, row, opening_hours="mornings")


def test_a_location_is_deleted_with_what_only_points_to_it(edited):
    roads = RoadTable(("D0", "C5", "S10"), np.arange(9.0).reshape(3, 3), np.ones((3, 3)))
    history = (RecordedStop("T1", "clean", at(9), location="C5"),)
    edited = edited._replace(week=replace(edited.week, roads=roads, history=history))
    after = without(typed(edited, REQUESTS, 0, planned="False"), "C5", "V7")
    assert not {"C5", "V7"} & after.week.locations.keys()
    assert (after.left_out["007"].cleaning_station, after.week.history, len(after.notices)) == (None, (), 2)
    assert after.week.roads.km.tolist() == [[0, 2], [6, 8]]


def test_a_location_that_work_depends_on_stays(edited):
    with pytest.raises(InputError, match="used by truck T1, request R2"):
        without(edited, "D0")


def test_a_contradictory_changeover_is_refused(edited):
    with pytest.raises(InputError, match="both with and without"):
        typed(edited, CHANGEOVERS, -1, previous="PE", next="PP", cleaning="ja")


def test_locations_of_one_name_can_be_told_apart(edited):
    week = replace(edited.week, locations={**edited.week.locations, "S20": location(20, name="Mill")})
    assert {"Mill (S10)", "Mill (S20)"} <= set(place_names(week).values())
    edited = edited._replace(week=week)
    assert typed(edited, REQUESTS, 0, pickup="Mill (S20)").week.requests["007"].pickup.location == "S20"
    with pytest.raises(InputError, match="2 locations fit"):
        typed(edited, REQUESTS, 0, pickup="Mill")
