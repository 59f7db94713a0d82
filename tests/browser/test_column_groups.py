"""An editor shows one group of columns at a time, and loses nothing between them."""

from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from engine.model import Truck
from engine.synthetic import generate_week
from tests.browser.driver import App
from tests.browser.test_planning_a_week import click_in_grid, open_cell, type_in_grid
from tests.browser.test_typing import downloaded, paste


@pytest.fixture
def app(browser, server):
    context = partial(browser.new_context, permissions=["clipboard-read", "clipboard-write"])
    app = App(SimpleNamespace(new_context=context), server)
    yield app
    app.close()


def open_fleet(app, size):
    week = generate_week(8, seed=3)
    depot = next(iter(week.trucks.values())).depot
    trucks = {f"T{number}": Truck(f"T{number}", depot) for number in range(1, size + 1)}
    app.upload_week(replace(week, trucks=trucks, history=(), name=f"Fleet of {size}"))
    app.tab("Fleet")


def test_edits_of_every_kind_outlive_a_change_of_columns(app):
    open_fleet(app, 3)
    open_cell(app, x=900, row=0).fill("adr")
    app.columns("Daily hours")  # with the cell still open
    type_in_grid(app, x=250, row=0, text="9,5")
    type_in_grid(app, x=250, row=1, text="long")
    app.columns("Where and when")
    app.sees("under Daily hours")
    paste(app, 2, ("T3", "Veghel"), ("T4", "Veghel", "", "", "", "food", "12"))
    app.sees("6 of the 7 columns")
    app.columns("Daily hours")
    expect(app.page.get_by_text("6 of the 7 columns")).to_be_hidden()
    type_in_grid(app, x=250, row=1, text="11")
    click_in_grid(app, x=16, row=2)
    app.page.keyboard.press("Delete")
    app.columns("Last rest")

    trucks = downloaded(app).trucks
    assert {id_: (truck.skills, truck.max_shift_hours) for id_, truck in trucks.items()} == {
        "T1": ({"adr"}, 9.5),
        "T2": (set(), 11),
        "T4": ({"food"}, None),
    }


def test_the_same_rows_stay_in_view(app):
    open_fleet(app, 60)
    rows = app.page.locator(".dvn-scroller")
    click_in_grid(app, x=70, row=0)
    rows.evaluate("rows => rows.scrollTop = 700")
    app.columns("Weekly hours")
    expect(app.page.locator("canvas th", has_text="Usual week")).to_be_attached()
    expect(rows).to_have_js_property("scrollTop", 700)
