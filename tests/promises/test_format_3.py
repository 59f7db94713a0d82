"""A week under way, as format 3 stored it, opens whole. Never write these samples again."""

import shutil
from datetime import datetime
from pathlib import Path

import pytest
from pytest import approx

from engine import Settings, read_plan, read_week
from engine.planning.working import WorkingPlan
from engine.store import CarrierStore, PresetStore, RunStore, WeekStore, fingerprint
from engine.store.drafts import DraftStore
from engine.store.working import read_under_way


@pytest.fixture(autouse=True)
def home(bulkplan_home):
    return shutil.copytree(Path(__file__).with_name("format-3") / "home", bulkplan_home, dirs_exist_ok=True)


def monday(hour, minute=0):
    return datetime(2025, 3, 3, hour, minute)


def of_the_commands(home):
    folder = home / "replanned"
    week = read_week(folder / "week.zip")
    return read_under_way(folder / "week.zip").working_plan(week, read_plan(folder / "plan.csv", week))


def of_the_run(home):
    (listed,) = RunStore().list()
    run = RunStore().open(listed.id)
    return WorkingPlan.found(run.week, run.result, run.decisions)


def the_draft():
    (bookmark,) = DraftStore().bookmarks()
    return DraftStore().open(bookmark.draft_id)


def of_the_draft(home):
    return the_draft().working


@pytest.mark.parametrize("opened", [of_the_commands, of_the_run, of_the_draft])
def test_the_clock_the_holdups_and_every_decision_are_kept(home, opened):
    working = opened(home)
    decisions, chartered = working.decisions, working.week.requests["E"]
    assert (decisions.moved, decisions.taken_out, decisions.locked) == ({"B": ("T3",)}, {"C"}, {"T4"})
    assert decisions.withdrawn == {"T2": datetime(2025, 3, 7, 14)}
    assert (chartered.chartered_to, chartered.charter_cost) == ("Vos", 640)
    assert (working.clock, working.plan.held_until) == (monday(8), {"T1": monday(8, 45), "T2": monday(12)})
    assert [
        (row.truck_id, row.cause, row.start, row.end) for row in working.plan.activities if row.cause
    ] == [
        ("T1", "delay", monday(8), monday(8, 45)),
        ("T2", "breakdown", monday(8), monday(12)),
    ]
    assert (working.verdict.legal, working.verdict.cost) == (True, approx(9753))
    assert fingerprint(working.week) == "7ea7c0932b236cfc"


def test_a_draft_keeps_its_pending_edits_and_what_was_handed_out():
    draft = the_draft()
    assert (draft.plan_name, RunStore().info(draft.run_id).name) == ("Monday", "Monday")
    assert [week.settings.weights.truck for week in (draft.working.week, draft.week)] == [1250, 900]
    assert (list(draft.left_out), draft.working.changed_sheets) == (["F"], ["T2", "T3"])
    assert [stop[:2] for stop in draft.working.stops_to_tell] == [("E", "pickup"), ("E", "delivery")]


def test_a_saved_week_keeps_what_its_requests_carry_along_and_its_drivers_hours():
    week = WeekStore().open("Week 10")
    load, truck, rates = week.requests["A"], week.trucks["T1"], week.settings.rates
    assert (load.pickup_reference, load.delivery_instructions, load.revenue) == ("L-771", "Gate 4", 950)
    assert (truck.max_week_hours, truck.driven_last_week, truck.worked_last_weeks) == (50, 40, (44, 51.5))
    assert (truck.last_worked, rates.per_cleaning, rates.tolls) == (
        datetime(2025, 2, 28, 12),
        70,
        {"DE": 0.35},
    )


def test_the_carrier_and_a_preset():
    carrier = CarrierStore().open()
    assert (carrier.fleet.trucks, carrier.plates) == (WeekStore().open("Week 10").trucks, {"12-BXT-4": "T1"})
    assert Settings().changed(PresetStore().open("Dear trucks").changes).weights.truck == 900
