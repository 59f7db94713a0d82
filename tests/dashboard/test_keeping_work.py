"""Edits and adjusted plans are kept without being asked, and a new tab goes on with them."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import dashboard
from dashboard.state import workspace
from dashboard.state.keeping import kept_as_run
from dashboard.state.workspace import Label, ShownPlan
from engine.planning.working import WorkingPlan
from engine.store import RunStore
from engine.store.drafts import DraftStore
from tests.builders import Driver, line_week, plan_of, request
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of

LIST = {"requests_tab": "Request list"}


@pytest.fixture
def week():
    requests = request("R1", 10, 110, customer="Acme"), request("R2", 30, 70, customer="Brix")
    return replace(line_week(*requests, trucks=3), name="Week 10", notices=("Read day-first.",))


def new_tab(restart=False, **address):
    if restart:
        workspace._recent.clear()
    app = AppTest.from_file(str(Path(dashboard.__file__).with_name("app.py")), default_timeout=120)
    app.query_params.update(address)
    assert not app.run().exception, app.exception
    return app


def leave_out(app, customer):
    run_in_tab(app, labelled(app.multiselect, "Customers").set_value([customer]), **LIST)
    run_in_tab(app, labelled(app.button, "Leave out these 1").click(), **LIST)
    return workspace_of(app)


def planned(week, truck_id, name):
    plan = plan_of(Driver(week, truck_id).serve("R1").home())
    return ShownPlan(WorkingPlan(week, plan), Label(name, interim=name.lower().endswith("adjusted")))


def test_a_first_visit_says_where_to_begin():
    app = new_tab()
    assert labelled(app.button, "Try the sample")
    labelled(app.button, "Bring your orders").click().run()
    assert app.subheader[0].value == "Open a week"


@pytest.mark.parametrize("restart", [False, True])
def test_a_new_tab_has_the_edits(week, restart):
    before = leave_out(open_page("requests", week, **LIST), "Acme")
    after = workspace_of(new_tab(restart))
    assert (after.week, after.left_out) == (before.week, {"R1": week.requests["R1"]})
    assert (after.week.name, after.week.notices) == (week.name, week.notices)
    assert len(list(DraftStore().folder.glob("*.zip"))) == 1


def test_after_a_restart_each_tab_gets_its_own_week_back(week):
    first = leave_out(open_page("requests", week, **LIST), "Acme")
    second = leave_out(open_page("requests", week, **LIST), "Brix")
    for tab in (first, second):
        assert workspace_of(new_tab(restart=True, tab=tab.id)).week == tab.week


def has_news(app):
    return any(button.label == "Go on from there" for button in app.run().button)


@pytest.mark.parametrize("restart", [False, True])
def test_a_look_at_a_tab_that_is_behind_does_not_make_it_the_work_done_last(week, restart):
    first = open_page("requests", week, **LIST)
    second = new_tab()
    edited = leave_out(first, "Acme").week
    second.switch_page("app_pages/settings.py").run()
    assert workspace_of(new_tab(restart)).week == edited


@pytest.mark.parametrize("answer", ["Go on from there", "Keep this tab's"])
def test_a_tab_is_told_once_of_each_change_in_another(week, answer):
    first = open_page("requests", week, **LIST)
    second = new_tab()
    assert not has_news(first) and not has_news(second)
    edited = leave_out(first, "Acme").week
    assert has_news(second) and not has_news(first)
    labelled(second.button, answer).click().run()
    assert workspace_of(second).week == (edited if answer == "Go on from there" else week)
    refreshed = new_tab(tab=workspace_of(first).id)
    assert not any(map(has_news, [first, second, refreshed]))
    labelled(refreshed.button, "Undo").click().run()
    assert has_news(second) and not has_news(refreshed)


def test_a_new_tab_opens_on_the_last_page_with_its_plan(week):
    shown = planned(week, "T1", "Concept").saved(RunStore())
    app = open_page("settings", week)
    workspace_of(app).amend(shown.working, label=shown.label)
    app.run()
    app = new_tab(restart=True)
    found = workspace_of(app).shown
    assert (app.title[0].value, found.plan, found.out_of_date) == ("Settings", shown.plan, False)
    assert workspace_of(new_tab(sample="no")).week is None


def test_edits_outlast_the_opening_of_another_week(week):
    app = open_page("requests", week, **LIST)
    edited = leave_out(app, "Acme").week
    app.session_state["picking_from"] = edited
    run_in_tab(app, app, week_source="Samples")
    run_in_tab(app, labelled(app.button, "Strict week").click(), week_source="Samples", **LIST)
    app = open_page("requests", week_source="Saved weeks")
    run_in_tab(app, labelled(app.button, "Open").click(), week_source="Saved weeks")
    assert (workspace_of(app).week, list(workspace_of(app).left_out)) == (edited, ["R1"])


def test_a_disk_that_refuses_is_told_and_stops_nothing(week, bulkplan_home):
    (bulkplan_home / "drafts").write_text("in the way")
    app = open_page("settings", week).run()
    assert "survive a restart" in app.sidebar.warning[0].value and not app.error


def test_a_damaged_list_of_tabs_loses_no_edits(week, bulkplan_home):
    leave_out(open_page("requests", week, **LIST), "Acme")
    (bulkplan_home / "drafts/tabs.json").write_text("{")
    assert workspace_of(new_tab(restart=True)).week.synthetic
    assert [each.name for each in DraftStore().edited()] == ["Week 10"]


def test_changes_by_hand_leave_one_run_which_a_later_search_does_not_replace(week):
    store = RunStore()
    found = planned(week, "T1", "Found").saved(store)
    once = kept_as_run(planned(week, "T2", "Found, adjusted"), found.label)
    twice = kept_as_run(planned(week, "T3", "Found, adjusted"), once.label)
    assert {run.id for run in store.list()} == {found.run_id, twice.run_id}
    undone = kept_as_run(once, twice.label)
    again = kept_as_run(planned(week, "T1", "Found again").saved(store), undone.label)
    assert {run.id for run in store.list()} == {found.run_id, undone.run_id, again.run_id}
    assert store.open(undone.run_id).result.plan == once.plan


def test_an_adjusted_run_with_a_note_stays(week):
    once = kept_as_run(planned(week, "T2", "Adjusted"), planned(week, "T1", "Found").label)
    RunStore().annotate(once.run_id, "Agreed with the customer")
    kept_as_run(planned(week, "T3", "Adjusted"), once.label)
    assert len(RunStore().list()) == 2


def test_a_tab_of_format_2_comes_back_with_its_plan_its_clock_and_its_locks(bulkplan_home):
    shutil.copytree(Path(__file__).parents[1] / "promises/format-2/home", bulkplan_home, dirs_exist_ok=True)
    (bookmark,) = DraftStore().bookmarks()
    DraftStore().mark(replace(bookmark, locked_trucks=("T1",)))
    run = RunStore().open(bookmark.run_id)
    for _ in range(2):  # the second time, from what the first has written
        shown = workspace_of(new_tab(restart=True)).shown
        assert (shown.plan, shown.now, shown.run_id) == (run.result.plan, run.driven_until, run.id)
        assert shown.working.decisions.locked == {"T1"}
