from dataclasses import replace

import pandas as pd
import pytest

from dashboard.tables.changeovers import changeover_table, with_changeover_rows
from dashboard.tables.editor import EditedWeek, rows_of
from dashboard.tables.fleet import fleet_table, with_fleet_rows
from dashboard.tables.grid import place_names
from dashboard.tables.locations import location_table, with_location_rows
from dashboard.tables.requests import request_table, with_request_rows
from engine.model import InputError, Truck
from tests.builders import at, line_week, location, request

TABLES = [
    (request_table, with_request_rows),
    (fleet_table, with_fleet_rows),
    (location_table, with_location_rows),
    (changeover_table, with_changeover_rows),
]


@pytest.fixture
def edited():
    full = {"customer": "=1+1", "product": "PE", "cleaning_station": "C5", "clean_before": True}
    full |= {"received_at": at(-30), "charter_cost": 900.5, "must_serve": True, "truck_id": "T2"}
    week = line_week(
        request("007", 10, 20, category="B", **full),
        request("R2", 30, 40, staged_at="D0"),
        trucks=[Truck("T1", "D0"), Truck("T2", "P9", "D0", at(5), at(99))],
        locations=[location(10, name="Mill", opens=390, closes=1440, category="C")],
        changeovers={("PE", "PP"): False},
    )
    return EditedWeek(week.with_requests(week.requests.values()), {})


@pytest.mark.parametrize(("to_table", "from_rows"), TABLES)
def test_an_untouched_table_changes_nothing(edited, to_table, from_rows):
    assert from_rows(edited, rows_of(to_table(edited))) == edited


def test_a_request_is_left_out_and_comes_back_whole(edited):
    without = with_request_rows(edited, rows_of(request_table(edited).assign(planned=[False, True])))
    assert (list(without.week.requests), list(without.left_out)) == (["R2"], ["007"])
    assert with_request_rows(without, rows_of(request_table(without).assign(planned=True))) == edited


def test_editing_a_filtered_list_keeps_the_other_requests(edited):
    table = request_table(edited, lambda request: request.id == "R2")
    table["delivery_close"] = pd.Timestamp("2025-03-06 10:30:42")
    requests = with_request_rows(edited, rows_of(table)).week.requests
    assert requests["R2"].delivery.close == at(3 * 24 + 10.5)
    assert requests["007"] == edited.week.requests["007"]


def test_two_trucks_of_one_name_are_refused(edited):
    with pytest.raises(InputError, match="2 trucks called T1"):
        with_fleet_rows(edited, rows_of(fleet_table(edited).assign(truck_id=["T1", " T1"])))


def with_hours(edited, text):
    table = location_table(edited)
    table.loc[table.location_id == "S10", "hours"] = text
    place = with_location_rows(edited, rows_of(table)).week.locations["S10"]
    return place.opens, place.closes


@pytest.mark.parametrize(
    ("text", "hours"), [("6-22", (360, 1320)), ("07.30 – 24:00", (450, 1440)), ("", (None, None))]
)
def test_opening_hours_are_read_as_typed(edited, text, hours):
    assert with_hours(edited, text) == hours


@pytest.mark.parametrize("text", ["6:00", "25-26", "6:75-9", "mornings"])
def test_unclear_opening_hours_are_refused(edited, text):
    with pytest.raises(InputError, match="Mill"):
        with_hours(edited, text)


def test_a_contradictory_changeover_is_refused(edited):
    rows = [{"previous": "PE", "next": "PP", "cleaning": needed} for needed in (True, False)]
    with pytest.raises(InputError, match="both with and without"):
        with_changeover_rows(edited, rows)


def test_locations_of_one_name_can_be_told_apart(edited):
    week = replace(edited.week, locations={**edited.week.locations, "S20": location(20, name="Mill")})
    assert {"Mill (S10)", "Mill (S20)"} <= set(place_names(week).values())
