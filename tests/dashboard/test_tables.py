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
from engine.carrier.carrier import Carrier
from engine.carrier.stop_rules import StopRule
from engine.files.week.typed_rows import place_names
from engine.model import ANYWHERE, Ban, InputError, Location, RecordedStop, RoadTable, Truck
from engine.model.validation import validate_week
from engine.orders import Defaults
from tests.builders import at, line_week, location, request
from tests.orders.exports import FLEET as FLEET_OF_EXPORTS
from tests.orders.exports import PLAIN_ORDER, imported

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
    assert all(fact in notice for fact in ("Row 1", "Until", "Thursday 3 April 2025", "after"))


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


def test_a_bare_time_keeps_its_cells_day(edited):
    wednesday = typed(edited, REQUESTS, 0, pickup_open="Wed 8:00")
    pickup = typed(wednesday, REQUESTS, 0, pickup_open="14:00").week.requests["007"].pickup
    assert pickup.open == at(62)
    assert typed(edited, FLEET, 1, available_until="14:00").week.trucks["T2"].available_until == at(110)
    assert typed(edited, BANS, 0, **{"from": "2h"}).week.bans[0].start == at(74)
    starting = typed(edited, FLEET, 0, available_from="14:00")
    assert starting.week.trucks["T1"].available_from == at(14) and "Mon" in starting.notices[0]


@pytest.fixture
def in_towns():
    week = imported(PLAIN_ORDER.format(day="2025-06-03"), FLEET_OF_EXPORTS).week
    return EditedWeek(week.with_requests(week.requests.values()), {})


def with_town(edited, **cells):
    id_ = edited.week.requests["1"].delivery.location
    after = typed(edited, LOCATIONS, list(edited.week.locations).index(id_), **cells)
    return edited.week.locations[id_], after.week.locations[id_], " ".join(after.notices)


@pytest.mark.parametrize(
    "cells",
    [
        {"city": "Duisburg", "country": "DE"},
        {"city": "47051 Duisburg, DE"},
        {"postcode": "47051", "country": "DE"},
    ],
)
def test_a_site_moves_with_its_town(in_towns, cells):
    _, site, notices = with_town(in_towns, **cells)
    assert (round(site.lat, 1), round(site.lon), site.country) == (51.4, 7, "DE")
    assert "Duisburg" in site.city and "moved" in notices


@pytest.mark.parametrize(("town", "warned"), [("Ghent", False), ("Xyzzyville", True)])
def test_another_spelling_or_an_unknown_town_moves_nothing(in_towns, town, warned):
    before, site, notices = with_town(in_towns, city=town)
    assert site == replace(before, city=town) and ("stays" in notices) == warned


@pytest.mark.parametrize("town", ["Neustadt", "Duisburg"])  # Belgium, where the site lay, has a Duisburg too
def test_every_way_that_is_offered_for_a_doubtful_town_is_taken(in_towns, town):
    with pytest.raises(InputError) as refusal:
        with_town(in_towns, city=town)
    offers = refusal.value.problems[0].remedy.partition(": ")[2].rstrip(".").split("; ")
    assert len({with_town(in_towns, city=offer)[1].lat for offer in offers}) == len(offers) > 1


def test_a_moved_site_leaves_the_distance_table(edited):
    after = typed(edited, LOCATIONS, list(edited.week.locations).index("S10"), city="Dortmund")
    assert set(edited.week.roads.location_ids) - set(after.week.roads.location_ids) == {"S10"}


def test_a_pasted_request_is_what_an_import_would_make_of_it(in_towns):
    rules = (
        StopRule("pickup", "acme", category="C", minutes=25),
        StopRule("delivery", "Acme", opening_hours="Mo-Fr 07:00-17:00"),
    )
    order = PLAIN_ORDER.format(day="2025-06-03")
    expected = imported(order, FLEET_OF_EXPORTS, defaults=Defaults(rules=rules)).week
    (row,) = rows_of(request_table(in_towns))
    on_screen = dict.fromkeys(row, "") | {name: row[name] for name in list(row)[:9]}
    empty = in_towns._replace(week=in_towns.week.with_requests([]))
    pasted = with_request_rows(empty, [on_screen | {"product": row["product"]}], carrier=Carrier(rules=rules))
    assert (pasted.week.requests, pasted.week.locations) == (expected.requests, expected.locations)
    assert expected.requests["1"].cleaning_station and "25 minutes" in pasted.notices[0]
    uncleaned = with_request_rows(empty, [on_screen | {"cleaning_station": "-"}])
    assert uncleaned.week.requests["1"].cleaning_station is None
    assert typed(uncleaned, REQUESTS, 0, request_id="2").week.requests["2"].cleaning_station is None


def test_a_refusal_names_columns_as_the_table_does(edited):
    with pytest.raises(InputError, match="Loading by") as refusal:
        validate_week(typed(edited, REQUESTS, 0, pickup_open="Tue 9:00", pickup_close="Tue 8:00").week)
    assert "pickup_" not in str(refusal.value) and refusal.value.problems[0].column == "pickup_close"


def test_a_location_is_taken_as_the_refusal_offers_it(edited):
    yard = replace(edited.week.locations["V7"], id="V8", name="Back lot")
    edited = edited._replace(week=replace(edited.week, locations={**edited.week.locations, "V8": yard}))
    with pytest.raises(InputError, match=r"Back lot \(V8\)"):
        typed(edited, FLEET, 0, depot="Veghel")
    assert typed(edited, FLEET, 0, depot="Back lot (V8)").week.trucks["T1"].depot == "V8"
