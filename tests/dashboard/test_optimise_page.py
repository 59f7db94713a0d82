import threading
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.panels.shared.cost_parts import rounded_to_add_up
from engine import planning
from engine.model import Result, SearchOptions
from engine.model.limits import Limits
from engine.review import check, stops_of
from engine.store import RunStore
from tests.builders import Driver, line_week, plan_of, request
from tests.dashboard.pages import labelled, open_page, workspace_of
from tests.planning.test_limits import queue


@pytest.fixture
def week():
    return replace(line_week(request("R1", 10, 110), request("R2", 120, 20), trucks=2), name="Week 10")


@pytest.fixture
def gate(monkeypatch):
    """Holds the real search back until it is set, so that a test decides what happens meanwhile."""
    gate, solve = threading.Event(), planning.solve_within
    monkeypatch.setattr(
        planning, "solve_within", lambda *given, **named: gate.wait(60) and solve(*given, **named)
    )
    return gate


def start(app):
    workspace_of(app).options = SearchOptions(iterations=200, threads=1)
    labelled(app.button, "Run").click().run()


def finish(app, gate):
    gate.set()
    workspace_of(app).jobs.get("search").wait()
    app.run()
    assert not app.exception


def result_of(week, *drivers):
    plan = plan_of(*drivers)
    return Result(plan, check(week, plan), SearchOptions())


def test_a_run_is_saved_and_its_cost_adds_up(week, gate):
    app = open_page("optimise", week)
    start(app)
    assert labelled(app.button, "Run").disabled
    finish(app, gate)
    (run,) = RunStore().list()
    *parts, total = app.dataframe[0].value["Score"]
    assert sum(parts) == total == round(run.cost)
    assert labelled(app.metric, "Trucks").value == "1"
    assert workspace_of(app).shown.run_id == run.id


def test_a_plan_arrives_out_of_date_if_settings_changed_during_its_run(week, gate):
    app = open_page("optimise", week)
    start(app)
    app.switch_page("app_pages/settings.py").run()
    labelled(app.button, "Rules of practice").click().run()
    finish(app, gate)
    assert workspace_of(app).shown.out_of_date
    assert workspace_of(app).week.settings.hours.working_time


def test_a_locked_truck_keeps_its_route(week, gate):
    wasteful = result_of(week, Driver(week).serve("R1").home(), Driver(week, "T2").serve("R2").home())
    app = open_page("optimise", week, wasteful)
    labelled(app.selectbox, "Start from").set_value("current").run()
    labelled(app.multiselect, "Locked trucks").set_value(["T1", "T2"]).run()
    start(app)
    finish(app, gate)
    assert workspace_of(app).shown.plan.by_truck == wasteful.plan.by_truck
    assert workspace_of(app).shown.run_id is not None


def test_a_plan_that_cannot_be_saved_is_still_shown(week, gate, bulkplan_home):
    app = open_page("optimise", week)
    (bulkplan_home / "runs").write_bytes(b"a file where the folder should be")
    start(app)
    finish(app, gate)
    assert workspace_of(app).shown.verdict.legal
    assert "not saved" in app.warning[0].value


def test_a_plan_whose_week_is_too_large_to_store_is_still_shown(week, gate, monkeypatch):
    monkeypatch.setattr("engine.files.week.week_writer.MAX_DISTANCES_BYTES", -1)
    app = open_page("optimise", week)
    start(app)
    finish(app, gate)
    assert (workspace_of(app).shown.verdict.legal, RunStore().list()) == (True, [])
    assert "not saved" in app.warning[0].value


def test_a_refusal_of_the_search_is_shown_in_words(week, gate):
    app = open_page("optimise", week.with_settings({"hours": {"driving_limits": True}}))
    workspace_of(app).options = SearchOptions(method="exact")
    labelled(app.button, "Run").click().run()
    finish(app, gate)
    assert "driving limits" in app.error[0].value
    assert not labelled(app.button, "Run").disabled


def test_an_unserved_must_serve_request_is_named_with_its_reason(week):
    week = line_week(
        *week.requests.values(), request("R9", 600, 700, load=(1, 1), category="C", must_serve=True)
    )
    app = open_page("optimise", week, result_of(week, Driver(week).serve("R1").serve("R2").home()))
    assert "R9" in app.error[0].value
    assert list(app.table[0].value["Request"]) == ["R9"]


def test_with_the_limits_off_the_plan_says_how_many_shifts_would_break_them():
    week = line_week(request("R1", 0, 300))
    app = open_page("optimise", week, result_of(week, Driver(week).serve("R1").home()))
    assert any("1 of 1 shift would break the EU driving limits" in text.value for text in app.markdown)


@settings(derandomize=True, max_examples=100)
@given(st.lists(st.floats(0, 1e6), min_size=7, max_size=7), st.sampled_from([0, 2]))
def test_rounded_parts_make_the_rounded_total(parts, decimals):
    rounded = rounded_to_add_up(parts, decimals)
    assert sum(rounded) == pytest.approx(round(sum(parts), decimals), abs=1e-6)
    assert rounded == pytest.approx(parts, abs=10**-decimals + 1e-6)


def limited_run(gate, history):
    app = open_page("optimise", replace(queue(), history=stops_of(history)))
    labelled(app.toggle, "No worse than history").set_value(True).run()
    start(app)
    finish(app, gate)
    return app


def test_one_switch_holds_the_plan_to_history(gate):
    week = queue()
    assert not open_page("optimise", week).toggle
    drivers = [Driver(week, f"T{n}", 7).load(f"R{n}", 8).unload(f"R{n}").home() for n in (1, 2, 3)]
    app = limited_run(gate, plan_of(*drivers))
    assert RunStore().open(workspace_of(app).shown.run_id).result.limits.trucks == 3
    assert workspace_of(app).shown.verdict.late_stops == 0
    assert "Nothing better was found" in app.warning[0].value and not app.success


def test_a_plan_says_how_much_of_its_limits_it_takes(week):
    result = result_of(week, Driver(week).serve("R1").serve("R2").home())
    app = open_page("optimise", week, replace(result, limits=Limits(trucks=2)))
    assert "1 of 2 trucks" in app.success[0].value


def test_a_plan_that_cannot_match_history_is_not_named_as_if_it_did(gate):
    week = queue()
    too_fast = Driver(week, "T1", 7)
    for id_, job in week.requests.items():
        too_fast.drive(job.pickup.location, 1).load(id_).drive(job.delivery.location, 1).unload(id_)
    app = limited_run(gate, plan_of(too_fast.home()))
    assert any("History breaks rules" in text.value for text in app.caption)
    assert "Not within the limits" in app.warning[0].value and not app.success
    assert workspace_of(app).shown.name == "Plan 1 (worse than history in places)"
