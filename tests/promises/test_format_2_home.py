"""A planner's whole folder, as format 2 stored it, opens whole. Never write these samples again."""

import shutil
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest
from pytest import approx

from engine import Ban, Settings, read_week
from engine.geo.distances import Distances
from engine.orders import ImportMemory, open_export
from engine.store import CarrierStore, PresetStore, RunStore, WeekStore, fingerprint
from engine.store.drafts import DraftStore
from engine.studies import open_study

FINGERPRINT, COST = "2e49b81f29642ea8", 1279.765
MAY_DAY = Ban("FR", datetime(2025, 4, 30, 22), datetime(2025, 5, 1, 22))


@pytest.fixture(autouse=True)
def home(bulkplan_home):
    return shutil.copytree(Path(__file__).with_name("format-2") / "home", bulkplan_home, dirs_exist_ok=True)


def test_a_written_week_keeps_its_streets_and_the_trips_that_the_network_gave_it(home):
    week = read_week(home / "week")
    assert week.locations["WORKS"].address == "3 rue de l'Étang, 57000 Metz, FR"
    assert (week.trucks["T1"].home, week.bans, week.settings.rates.per_km) == (None, (MAY_DAY,), 0.8)
    assert Distances(week).trip("MILL", "WORKS") == (237.7, 195)
    assert fingerprint(replace(week, roads=None)) == FINGERPRINT


def test_a_saved_week_keeps_its_table():
    week = WeekStore().open("May week")
    assert (week.roads.source, Distances(week).trip("VEN", "MILL")) == ("our own table", (61.5, 55))
    assert fingerprint(week) == "00eefe638dc6e350"


def test_a_run_keeps_what_was_driven_who_is_held_and_the_countries_on_its_way():
    (listed,) = RunStore().list()
    run = RunStore().open(listed.id)
    plan, verdict = run.result.plan, run.result.verdict
    assert plan.driven_until == run.driven_until == datetime(2025, 4, 28, 9)
    assert plan.held_until == {"T1": datetime(2025, 4, 28, 10)}
    assert (run.fingerprint, verdict.legal, verdict.cost) == (FINGERPRINT, True, approx(COST))
    assert Distances(run.week).countries("MILL", "WORKS") == {"NL", "BE", "DE", "LU", "FR"}


def test_a_study_on_the_network_keeps_its_scores(home):
    saved = open_study(home / "studies" / "margins")
    assert [saved.result(key).verdict.cost for key in saved.results().keys] == approx([COST, COST])


def test_a_draft_keeps_its_run_and_what_its_left_out_requests_need():
    (bookmark,) = DraftStore().bookmarks()
    draft = DraftStore().open(bookmark.draft_id)
    assert (draft.week, draft.left_out["R2"].needs) == (WeekStore().open("May week"), {"food", "adr"})
    assert RunStore().info(bookmark.run_id).name == "Under way"


def test_the_carrier_keeps_its_table_and_its_bans():
    assert CarrierStore().open().fleet == replace(WeekStore().open("May week"), requests={})


def test_a_preset_keeps_the_rules_of_practice():
    settings = Settings().changed(PresetStore().open("Our rules").changes)
    assert (settings.hours.working_time, settings.hours.night_from) == (True, "22:30")
    assert (settings.travel.network, settings.delays.margin, settings.weights.transfer) == (True, 2, 25)


def test_a_column_that_was_left_in_question_stays_so():
    header = b"Order,Wer,Origin,Pickup date,Destination,Wann\n"
    export = open_export("orders.csv", header + b"1,adr,Breda,2025-06-03,Gent,2025-06-04\n")
    assert ImportMemory().matching(export)["needs"] == 1
    assert [question.title for question in ImportMemory().questions(export)] == ["Wann"]
