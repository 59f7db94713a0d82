"""Editing a week, trying other weights, and reviewing last week."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from dashboard.panels.shared.listing import WRAPPING_ROW_PIXELS
from engine.files import read_uploads
from engine.store import RunStore
from engine.synthetic import generate_week

ROW_HEIGHT = 35


@pytest.fixture
def week(request):
    return replace(generate_week(16, seed=3), name=request.node.name[:40])


def click_in_grid(app, x, row, row_height=ROW_HEIGHT):
    """Click in the open table, which is a canvas, `x` pixels from its left. Row 0 is under the header."""
    grid = app.page.get_by_test_id("stDataFrame").locator("visible=true").first
    expect(grid.locator("canvas").first).to_be_visible()
    grid.click(position={"x": x, "y": ROW_HEIGHT + (row + 0.5) * row_height}, delay=50)
    app.settle()


def open_cell(app, x, row):
    field = app.page.locator("textarea.gdg-input")
    for _ in range(10):  # one click selects the cell, and the next opens it
        if not field.is_visible():
            click_in_grid(app, x, row)
    return field


def type_in_grid(app, x, row, text):
    field = open_cell(app, x, row)
    field.fill(text)
    field.press("Enter")
    app.settle()


def test_other_weights_are_tried_and_told_apart(app, week):
    app.upload_week(week)
    app.optimise()
    before = len(RunStore(app.server.home / "runs").list())
    app.fill("Each truck used", 600)
    app.await_plan(runs=before + 1)
    app.sees("Against Plan 1")
    runs = [run for run in RunStore(app.server.home / "runs").list() if run.week_name == week.name]
    assert [run.settings.weights.truck for run in runs] == [600, 1250]

    app.go("Runs")
    for _ in range(10):  # the grid ignores a click while it is still laying itself out
        if not app.page.get_by_role("heading", name=runs[1].name).is_visible():
            click_in_grid(app, x=16, row=1, row_height=WRAPPING_ROW_PIXELS)
    expect(app.page.get_by_role("cell", name="Each truck used")).to_be_attached()
    app.go("Compare")
    app.choose("Baseline", runs[1].name)
    expect(app.page.get_by_test_id("stMetricValue").first).to_be_visible()


def test_last_week_is_reviewed_against_what_was_driven(app, week):
    app.upload_week(week)
    app.optimise()
    app.click("Compare")
    expect(app.page.get_by_role("combobox", name="Baseline")).to_have_value("Simulated history")
    app.click("Download")
    report = app.download("HTML report").decode()
    assert week.name in report and "Simulated history" in report


def test_the_fleet_is_edited_and_a_request_added(app, week):
    app.upload_week(week)
    app.tab("Fleet")
    type_in_grid(app, x=100, row=0, text=list(week.trucks)[1])
    app.sees("2 trucks called")
    type_in_grid(app, x=100, row=0, text="Spare")
    expect(app.page.get_by_text("2 trucks called")).to_have_count(0)

    app.tab("Request list")
    app.click("Add a request")
    lane = next(iter(week.requests.values()))
    app.choose("Pickup", week.locations[lane.pickup.location].label)
    app.choose("Delivery", week.locations[lane.delivery.location].label)
    app.click("Add the request")
    app.sees("17 of 17 requests")
    click_in_grid(app, x=40, row=1)  # in the Plan cell under the new request's, beside its tick
    app.page.keyboard.press("Space")
    app.sees("16 of 16 requests, and 1 left out")
    app.click("Save")
    edited = read_uploads({"week.zip": app.download("Download as files")})
    assert len(edited.requests) == 16
    assert list(edited.trucks) == ["Spare", *list(week.trucks)[1:]]
    assert edited.requests["NEW-1"].delivery.location == lane.delivery.location
