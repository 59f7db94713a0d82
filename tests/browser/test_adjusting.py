"""The planner's hand: a move with undo, a lock, and a replan."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.model import Result, SearchOptions
from engine.review import check
from engine.store import RunStore
from tests.builders import Driver, at, line_week, plan_of, request


@pytest.fixture
def plan(app):
    """Three trucks with a load each, where two would do. It is open on the Adjust page."""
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
    app.open_result(replace(week, name="By hand"), Result(plan, check(week, plan), SearchOptions()), "adjust")
    return plan


def figure(app, label):
    return app.page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")


def search(app, button, outcome):
    """Returns the run that the search saved."""
    app.page.get_by_role("radio", name="Quick").click()
    app.settle()
    app.page.get_by_role("button", name=button).click()
    app.sees(outcome)
    app.settle()
    runs = RunStore(app.server.home / "runs")
    return runs.open(next(run.id for run in runs.list() if run.name.startswith(outcome)))


def pick(app, label, option):
    app.choose(label, option)
    app.page.keyboard.press("Escape")


def test_a_move_shows_its_cost_and_broken_rule_and_is_undone(app, plan):
    app.choose("Request", "LATER")
    app.click("Move here")
    app.sees("Moved LATER to T1")
    expect(figure(app, "Trucks")).to_have_text("2")
    app.choose("Request", "RIVAL")
    app.choose("To truck", "T1")
    app.page.get_by_role("button", name="Move", exact=True).click()
    app.sees("more than category C allows")
    app.click("Undo")
    expect(figure(app, "Broken rules")).to_have_text("0")
    app.click("Undo")
    expect(figure(app, "Trucks")).to_have_text("3")


def test_a_locked_truck_keeps_its_route(app, plan):
    app.tab("Lock trucks")
    pick(app, "Locked trucks", "T1")
    new = search(app, "Optimise the rest", "Optimised around 1 locked truck").result
    assert new.plan.by_truck["T1"] == plan.by_truck["T1"]  # although it is the best truck for LATER
    assert new.verdict.legal and new.verdict.trucks == 2
    expect(app.page.get_by_test_id("stMultiSelect")).to_contain_text("T1")
    expect(app.page.get_by_role("radio", name="Quick")).to_be_checked()


def test_a_replan_keeps_what_has_begun_and_lists_what_changed(app, plan):
    app.tab("Replan")
    pick(app, "Withdrawn trucks", "T3")
    new = search(app, "Replan the rest", "Replanned from Wed 5 Mar 08:00").result
    app.sees("What changed")
    app.sees("Driven until Wed 5 Mar 08:00")
    assert new.verdict.legal and not new.verdict.unserved and "T3" not in new.plan.by_truck
    assert tuple(row for row in new.plan.activities if row.is_work and row.start < at(56)) == tuple(
        row for row in plan.activities if row.is_work and row.start < at(56)
    )
