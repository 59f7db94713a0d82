"""The Map, Timeline and Compare pages, and the downloads, in a real browser."""

import io
import json
from dataclasses import replace

import numpy as np
from PIL import Image
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from engine.charts.palette import LIGHT, rgba
from engine.files import plan_to_csv
from tests.charts.relay import AWKWARD_TEXTS, relay, result_of, with_history

TEXT = " ".join(reversed(AWKWARD_TEXTS[:4]))  # starts with @@#, which deck.gl would evaluate


def open_relay(app, path, text=""):
    week, plan = relay(text)
    # Off the straight road, so that only T2's trips reach the north-east.
    places = {**week.locations, "S300": replace(week.locations["S300"], lat=53.6)}
    week = with_history(replace(week, locations=places))
    app.open_result(week, result_of(week, plan), path)
    return plan


def pixels_of(app, colour, at_least=30, within=14, index=0):
    """Where on the page the map shows `colour`, from left to right. A canvas is there before it is drawn."""
    chart = app.page.get_by_test_id("stDeckGlJsonChart").nth(index)
    for _ in range(60):
        image = np.asarray(Image.open(io.BytesIO(chart.screenshot())).convert("RGB"), dtype=int)
        differences = np.abs(image - rgba(colour)[:3]).max(axis=2)
        found = np.argwhere(differences.transpose() <= within)
        if len(found) >= at_least:
            box = chart.bounding_box()
            return found + np.array([box["x"], box["y"]])
        app.page.wait_for_timeout(250)
    raise AssertionError(f"The map has {len(found)} pixels of {colour}.")


def hover(app, x, y, tooltip):
    for nudge in range(60):
        app.page.mouse.move(x + nudge % 2, y)
        app.page.wait_for_timeout(250)
        if tooltip.count() and tooltip.first.is_visible():
            return
    raise AssertionError("No tooltip appeared.")


def click_on_map(app, x, y):
    """With the page's clock stopped: without a graphics card, deck.gl takes so long to find what was
    pressed that it would count the click as a long press."""
    app.page.evaluate("() => { const now = Date.now(); window.realNow = Date.now; Date.now = () => now }")
    app.page.mouse.click(x, y)
    app.page.evaluate("() => { Date.now = window.realNow }")


def picker(app):
    return app.page.get_by_role("combobox", name="Selected truck")


def test_a_click_on_a_route_selects_its_truck_on_the_map_and_the_timeline(app):
    open_relay(app, "map", TEXT)
    for ground in (LIGHT.land, LIGHT.water):
        pixels_of(app, ground, at_least=10_000, within=1)
    pixels_of(app, LIGHT.empty)
    x, y = pixels_of(app, LIGHT.loaded)[-30]
    tooltip = app.page.locator(".deck-tooltip")
    hover(app, x, y, tooltip)
    expect(tooltip).to_contain_text(f"{TEXT}T2 · loaded · 180 km")

    click_on_map(app, x, y)
    expect(app.page.get_by_role("region", name="Itinerary")).to_contain_text(f"Unloading at {TEXT}S300")
    app.go("Timeline")
    expect(app.page.get_by_role("heading", name=f"{TEXT}T2")).to_be_visible()


def test_a_click_on_a_bar_selects_its_truck_on_the_timeline_and_the_map(app):
    open_relay(app, "timeline", "<b>$x$")
    x, y = app.point_at_bar("Driving loaded", -1)
    expect(app.page.locator(".hovertext")).to_contain_text("<b>$x$T3 · Driving loaded")

    app.page.mouse.click(x, y)
    expect(app.page.get_by_role("heading", name="<b>$x$R2")).to_be_visible()
    app.go("Map")
    expect(picker(app)).to_have_value("<b>$x$T3")
    expect(app.page.get_by_role("region", name="Itinerary")).to_contain_text("1 h 30 min early")


def test_a_comparison_has_two_maps_and_downloads_that_open(app):
    plan = open_relay(app, "compare", TEXT)
    app.sees("only what both carry")
    app.sees("No plan can avoid these")
    app.click("Download")
    assert app.download("plan.csv") == plan_to_csv(plan)
    assert "Transfers" in CalamineWorkbook.from_filelike(io.BytesIO(app.download("Excel"))).sheet_names
    assert json.loads(app.download("GeoJSON"))["features"]
    report = app.download("HTML report")
    app.page.keyboard.press("Escape")
    app.tab("Maps")
    for index in (0, 1):
        pixels_of(app, LIGHT.empty, index=index)

    app.page.goto("about:blank")
    app.page.set_content(report.decode())
    expect(app.page.locator(".js-plotly-plot")).to_have_count(6)
    expect(app.page.get_by_role("cell", name=f"{TEXT}R3", exact=True).first).to_be_visible()
    expect(app.page.locator("main b, main img")).to_have_count(0)
