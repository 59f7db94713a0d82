"""What a driver and a site get to read: their own clock, names that stay in their place, and the credits."""

import json

import pytest

import engine
from engine.charts import listings
from engine.charts.text import escape as for_a_chart
from engine.exports.call_table import call_table
from engine.exports.geojson import plan_geojson
from engine.exports.html import Chapter, render_report
from engine.model import Plan
from engine.review.calls import call_list
from engine.words.direction import isolated
from tests.builders import Driver, at, line_week, location, plan_of, request

HEBREW = "\u05e0\u05de\u05dc \u05d7\u05d9\u05e4\u05d4"
OPEN, CLOSE, OVERRIDE = "\u2067", "\u2069", "\u202e"


def delivery_at(**site):
    """Due at 13:00 on the week's clock, and unloaded at 14:00."""
    week = line_week(request("R1", 60, 120, unload=(13, 13)), locations=[location(120, **site)])
    return week, plan_of(Driver(week, "T1", 11).serve("R1").home())


def test_a_sheet_shows_a_foreign_sites_clock_and_marks_it():
    sheet = engine.driver_sheets(*delivery_at(country="LT", opening_hours="Mo-Fr 06:00-15:00"))
    assert "<b>15:00</b>–16:00<br><b>local time</b>" in sheet
    assert "Appointment 14:00 (local time)" in sheet and "Open 07:00–16:00 (local time)" in sheet
    assert "14:00–15:00" in sheet and "Europe/Amsterdam" in sheet
    assert "local time" not in engine.driver_sheets(*delivery_at(country="PL"))


def test_the_call_list_is_on_the_sites_clock():
    week, plan = delivery_at(country="LT")
    (row,) = listings.calls(week, call_list(week, plan)).to_dict("records")
    assert row["Window (category)"] == "Mon 14:00 (A)"
    assert row["Planned"] == "Mon 15:00 (local time, 1 h ahead)"
    (row,) = call_table(week, Plan(plan.activities, recorded=True)).itertuples()
    assert (row.window_open, row.planned, row.clock) == (at(14), at(15), "local time, 1 h ahead")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (f"to Veghel{OVERRIDE}, 51 km", "to Veghel, 51 km"),
        (f"to {HEBREW}, 51 km", f"to {OPEN}{HEBREW}{CLOSE}, 51 km"),
        (f"{HEBREW} 12, 3197 Rotterdam", f"{OPEN}{HEBREW} 12{CLOSE}, 3197 Rotterdam"),
        (f"{HEBREW} · {HEBREW}", f"{OPEN}{HEBREW}{CLOSE} · {OPEN}{HEBREW}{CLOSE}"),
        ("Łódź, 51 km", "Łódź, 51 km"),
    ],
)
def test_a_name_cannot_turn_round_what_follows_it(text, shown):
    assert isolated(text) == isolated(shown) == shown


def test_sheets_reports_and_charts_isolate_names():
    name = f"Veghel{OVERRIDE} {HEBREW}"
    pages = [
        engine.driver_sheets(*delivery_at(city=name)),
        render_report(name, [name], [Chapter(name, [name])]),
        for_a_chart(name),
    ]
    for page in pages:
        assert OVERRIDE not in page
        assert page.count(HEBREW) == page.count(f"{OPEN}{HEBREW}{CLOSE}") > 0


def test_sheets_and_geojson_carry_their_credits():
    week, plan = delivery_at()
    for text in (
        engine.driver_sheets(week, plan),
        json.loads(plan_geojson(week, plan))["attribution"],
    ):
        assert "OpenStreetMap contributors" in text and "GeoNames" in text
