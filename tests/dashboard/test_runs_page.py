from dataclasses import replace
from datetime import timedelta

import pytest

from dashboard.state.workspace import Label, ShownPlan
from engine.model import Result, SearchOptions
from engine.planning.working import WorkingPlan, lock, set_clock
from engine.review import check
from engine.store import RunStore
from tests.dashboard.pages import labelled, open_page, plain_rows, workspace_of


@pytest.fixture
def save(tiny_plan):
    def save(week, name):
        return RunStore().save(week, Result(tiny_plan, check(week, tiny_plan), SearchOptions()), name)

    return save


def test_without_runs_the_page_says_so(tiny):
    app = open_page("runs", tiny)
    assert (app.title[0].value, app.subheader[0].value) == ("Runs", "No runs yet")


def test_runs_are_marked_against_the_open_week(tiny, save):
    save(tiny, "Same")
    save(replace(tiny.with_settings({"weights": {"truck": 3}}), name="Other"), "Elsewhere")
    save(tiny.with_settings({"weights": {"truck": 9}}), "Dearer")
    app = open_page("runs", tiny)
    runs = app.dataframe[0].value
    statuses = dict(zip(runs["Run"], runs["Status"], strict=True))
    assert statuses == {"Same": "Up to date", "Elsewhere": "Another week", "Dearer": "Out of date"}
    assert plain_rows(app) == [["Each truck used", "9", "1"]]


def test_a_run_is_described_reopened_and_deleted(tiny, save):
    dearer = tiny.with_settings({"weights": {"truck": 9}})
    run = save(dearer, "First")
    app = open_page("runs", tiny)
    labelled(app.text_input, "Name").set_value("Concept")
    labelled(app.text_area, "Note").set_value("For Monday")
    labelled(app.button, "Save name and note").click().run()
    assert [(each.name, each.note) for each in RunStore().list()] == [("Concept", "For Monday")]

    labelled(app.button, "Open").click().run()
    assert (workspace_of(app).shown.run_id, workspace_of(app).week) == (run.id, dearer)

    app.switch_page("app_pages/runs.py").run()
    labelled(app.button, "Yes, delete").click().run()
    assert (RunStore().list(), workspace_of(app).shown.is_saved) == ([], False)


def test_a_damaged_run_does_not_hide_the_others(tiny, save):
    save(tiny, "Whole")
    damaged = RunStore().folder / f"{save(tiny, 'Cut short').id}.zip"
    damaged.write_bytes(damaged.read_bytes()[:300])
    app = open_page("runs", tiny)
    assert list(app.dataframe[0].value["Run"]) == ["Whole"]
    assert any("damaged" in text.value for text in app.markdown)


def test_a_reopened_run_still_leaves_alone_what_was_driven(tiny, tiny_plan):
    now = tiny.start + timedelta(hours=5)
    working = lock(set_clock(WorkingPlan(tiny, tiny_plan), now), list(tiny.trucks)[:1])
    run_id = ShownPlan(working, Label("Replanned")).saved(RunStore()).run_id
    RunStore().rename(run_id, "Monday")
    app = labelled(open_page("runs", tiny).button, "Open").click().run()
    assert workspace_of(app).shown.now == now
    assert workspace_of(app).shown.working.decisions == working.decisions
