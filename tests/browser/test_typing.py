"""What a planner types or pastes means the same in an English and in a Dutch browser."""

from dataclasses import replace
from datetime import timedelta
from functools import partial
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from engine.files import read_uploads
from engine.synthetic import generate_week
from tests.browser.driver import App
from tests.browser.test_planning_a_week import click_in_grid


@pytest.fixture(params=["en-US", "nl-NL"])
def app(request, browser, server):
    context = partial(
        browser.new_context, locale=request.param, permissions=["clipboard-read", "clipboard-write"]
    )
    app = App(SimpleNamespace(new_context=context), server)
    yield app
    app.close()


@pytest.fixture
def week(request):
    week = generate_week(8, seed=3)
    trucks = dict(list(week.trucks.items())[:2])
    return replace(week, trucks=trucks, history=(), name=request.node.name[-30:])


def paste(app, row, *lines):
    """Over the open table, from the first cell of this row on."""
    app.page.evaluate("text => navigator.clipboard.writeText(text)", "\n".join(map("\t".join, lines)))
    click_in_grid(app, x=70, row=row)
    app.page.keyboard.press("Control+V")
    app.settle()


def downloaded(app):
    app.go("Requests")
    app.click("Save")
    return read_uploads({"week.zip": app.download("Download as files")})


def test_fields_take_either_notation_and_ask_when_unsure(app, week):
    app.upload_week(week)
    day = week.start + timedelta(days=1)
    app.tab("Request list")
    app.click("Add a request")
    lane = next(iter(week.requests.values()))
    app.choose("Pickup", week.locations[lane.pickup.location].label)
    app.choose("Delivery", week.locations[lane.delivery.location].label)
    for label, text in (("Loading from", f"{day.day}-{day.month}-{day.year} 7:00"), ("Loading by", "9:00")):
        app.page.get_by_label(label, exact=True).and_(app.page.locator("input")).fill(text)
    app.fill("Charter price", "1,250")
    app.sees("could be 1.25 or 1250")
    app.fill("Charter price", "1.250,50")
    app.sees("9 of 9 requests")

    app.go("Optimise")
    app.fill("Each empty km", "0,35")
    app.fill("Each transfer", "0.07")
    app.fill("Each truck used", "1,400")
    app.sees("could be 1.4 or 1400")
    edited = downloaded(app)
    weights, added = edited.settings.weights, edited.requests["NEW-1"]
    assert (weights.empty_km, weights.transfer, weights.truck) == (0.35, 0.07, week.settings.weights.truck)
    assert (added.charter_cost, added.pickup.open, added.pickup.close) == (
        1250.5,
        day.replace(hour=7),
        day.replace(hour=9),
    )


def test_pasted_rows_are_all_read_or_named(app, week):
    app.upload_week(week)
    day = week.start + timedelta(days=1)
    app.tab("Fleet")
    app.columns("All columns")
    first = "A1", "Veghel", "", f"{day.day}-{day.month}-{day.year} 6:00", "", "food adr", "9,5"
    paste(app, 1, first, ("A2", "", "", "", "", "", "12"))
    app.sees("Truck A2, Starts at")
    app.click("Discard the faulty edits")
    paste(app, 1, first, ("A2", "veghel", "*", "", f"{day + timedelta(days=30):%Y-%m-%d} 18:00", "", "12"))
    app.sees("is after this week")

    app.tab("Locations")
    app.page.get_by_test_id("stDataFrame").hover()
    app.page.get_by_role("button", name="Add a location").click(timeout=10_000)  # beside the table's toolbar
    expect(app.page.get_by_test_id("stDialog")).to_be_visible()
    app.page.keyboard.press("Escape")
    edited = downloaded(app)
    _, one, two = edited.trucks.values()
    assert (one.available_from, one.skills, one.max_shift_hours) == (
        day.replace(hour=6),
        {"food", "adr"},
        9.5,
    )
    assert edited.locations[one.depot].city == "Veghel" and (two.depot, two.home) == (one.depot, None)


def test_a_location_is_deleted(app, week):
    spare = replace(next(iter(week.locations.values())), id="SPARE", name="Spare yard")
    app.upload_week(replace(week, locations={"SPARE": spare, **week.locations}))
    app.tab("Locations")
    click_in_grid(app, x=16, row=0)
    app.page.keyboard.press("Delete")
    app.sees(f"{len(week.locations)} locations")
    assert downloaded(app).locations == week.locations
