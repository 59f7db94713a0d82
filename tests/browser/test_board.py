"""The planner's hand: a move with undo, a lock and a replan; and what fits on a laptop."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.model import Result, SearchOptions
from engine.review import check
from engine.store import RunStore
from tests.builders import Driver, at, line_week, plan_of, request


@pytest.fixture
def plan(app):
    """Three trucks with a load each, where two would do. It is open on the board."""
    week = line_week(
        request("OUT", 20, 300, load=(8, 8), category="C"),
        request("RIVAL", 40, 200, load=(8, 8), category="C"),
        request("LATER", 300, 20, load=(80, 90)),
        trucks=3,
    )
    plan = plan_of(
        Driver(week, "T1", 7).load("OUT", 8).unload("OUT").home(),
        Driver(week, "T2", 7).load("RIVAL", 8).unload("RIVAL").home(),
        Driver(week, "T3", 75).serve("LATER").home(),
    )
    app.open_result(
        replace(week, name="By hand"), Result(plan, check(week, plan), SearchOptions()), "timeline"
    )
    return plan


def figures(app):
    return app.page.get_by_role("group", name="Figures")


def search(app, entry, pick_what, button, outcome):
    """Through the Plan menu. Returns the run that the search saved."""
    app.page.locator(".st-key-plan_menu button").first.click()
    app.page.get_by_role("menuitem", name=entry).click()
    app.settle()
    app.page.get_by_role("radio", name="Quick").click()
    app.settle()
    app.choose(*pick_what)
    app.page.keyboard.press("Tab")  # closes the list, where Escape would close the dialog too
    app.page.get_by_role("button", name=button).click()
    app.sees(outcome)
    app.settle()
    runs = RunStore(app.server.home / "runs")
    return runs.open(next(run.id for run in runs.list() if run.name.startswith(outcome)))


def test_a_click_and_one_more_move_a_load_and_a_broken_rule_is_marked(app, plan):
    app.click_bar("Driving loaded", -1)
    expect(app.page.get_by_role("region", name="Stops")).to_contain_text("Load at S300")
    app.page.get_by_role("button", name="Move", exact=True).first.click()
    app.sees("Moved LATER to T1")
    app.find("RIVAL")
    app.choose("Any other truck", "T1")
    app.sees("Breaks 1 rule")
    app.point_at_bar("Breaks a rule", 0)
    expect(app.page.locator(".hovertext")).to_contain_text("category C allows")
    app.click("Undo")
    app.click("Close")
    expect(figures(app)).to_contain_text("2 of 3")
    app.click("Undo")
    expect(figures(app)).to_contain_text("3 of 3")


def test_some_thirty_trucks_fit_on_a_laptop_and_the_board_scrolls_to_the_selection(app):
    week = line_week(*(request(f"R{n}", 20, 700) for n in range(1, 61)), trucks=60)
    plan = plan_of(*(Driver(week, f"T{n}").serve(f"R{n}").idle(660).home() for n in range(1, 61)))
    app.page.set_viewport_size({"width": 1366, "height": 768})
    app.open_result(week, Result(plan, check(week, plan), SearchOptions()), "timeline")

    def name(truck_id):
        return app.page.locator(".st-key-board .bartext").get_by_text(re.compile(rf"^{truck_id}\b"))

    expect(name("T28")).to_be_in_viewport(ratio=0.9)
    app.find("Truck T55")
    expect(name("T55")).to_be_in_viewport()
    app.click_bar("Names", 52)
    expect(app.page.get_by_role("heading", name="T53")).to_be_visible()
    expect(name("T55")).to_be_in_viewport()
    expect(app.page.locator(".st-key-days").get_by_text("Mon 3 Mar")).to_be_in_viewport()


def test_a_transfer_brings_trucks_together_that_are_a_screen_apart(app):
    week = line_week(*(request(f"R{n}", 20, 300) for n in range(1, 60)), trucks=60, locations=["D120"])
    plan = plan_of(
        Driver(week, "T1").load("R1").drop("R1", "D120").home(),
        *(Driver(week, f"T{n}").serve(f"R{n}").home() for n in range(2, 60)),
        Driver(week, "T60", start=24).hook("R1", "D120").unload("R1").home(),
    )
    app.page.set_viewport_size({"width": 1366, "height": 768})
    app.open_result(week, Result(plan, check(week, plan), SearchOptions()), "timeline")
    board = app.page.locator(".st-key-board")
    assert board.bounding_box()["width"] > 1050  # no panel, as it has nothing to say

    app.find("R1 ·")
    for text in (r"^T1$", r"^T60$", "D120: trailer stands"):
        expect(board.get_by_text(re.compile(text))).to_be_in_viewport(ratio=0.9)


def test_a_locked_truck_keeps_its_route(app, plan):
    lock = "Locked trucks", "T1"
    new = search(
        app, "Optimise around locks", lock, "Optimise the rest", "Optimised around 1 locked truck"
    ).result
    assert new.plan.by_truck["T1"] == plan.by_truck["T1"]  # although it is the best truck for LATER
    assert new.verdict.legal and new.verdict.trucks == 2


def test_a_replan_keeps_what_has_begun(app, plan):
    stop = "Trucks that stop", "T3"
    new = search(app, "Replan from now", stop, "Replan the rest", "Replanned from Wed 5 Mar 08:00").result
    app.sees("Now: Wed 5 Mar 08:00")
    assert new.verdict.legal and not new.verdict.unserved and "T3" not in new.plan.by_truck
    assert tuple(row for row in new.plan.activities if row.is_work and row.start < at(56)) == tuple(
        row for row in plan.activities if row.is_work and row.start < at(56)
    )
