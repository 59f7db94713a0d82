"""What the board brings into view, and its wait for the compiler."""

import threading

import pytest

from dashboard.state import compiling
from engine.charts import listings
from engine.search import warmup
from tests.builders import Driver, line_week, plan_of, request
from tests.charts.relay import relay, result_of
from tests.dashboard.pages import open_page
from tests.dashboard.test_board import find
from tests.dashboard.test_review_pages import words


@pytest.fixture
def app():
    week, plan = relay()
    return open_page("timeline", week, result_of(week, plan))


def test_the_weeks_legend_has_rest_and_leaves_the_detail_to_a_day(app):
    assert "Rest" in words(app) and "Unloading" not in words(app)
    app.session_state["board_day"] = "Mon"
    assert "Unloading" in words(app.run())


@pytest.mark.parametrize(("request_id", "day"), [("R1", "Mon"), ("R3", "Wed")])
def test_finding_an_order_brings_its_day_into_view_each_time(app, request_id, day):
    for _ in range(2):
        app.session_state["board_day"] = "Fri"
        assert app.run().session_state["board_day"] == "Fri"
        find(app, request_id=request_id)
        assert app.session_state["board_day"] == day


def test_a_customer_filter_marks_loads(app):
    assert "Filtered load" not in words(app)
    app.multiselect(key="focus_customers").select("Acme").run()
    assert "Filtered load" in words(app)


def test_a_drop_has_one_time_in_the_list_the_panel_and_the_itinerary(app):
    (dropped,) = listings.transfers(*relay())["Dropped"]
    find(app, request_id="R1")
    assert f"T1 {dropped:%a %H:%M}, hooked" in words(app)
    find(app, "T1")
    assert f"dropped {dropped:%H:%M}" in words(app)


def test_the_board_says_that_it_waits_for_the_compiler_and_compiles_nothing_beside_it(app, monkeypatch):
    events, spinner = [], compiling.st.spinner

    def finish():
        events.append("compiler done")
        compiling._under_way.release()

    def say(text):
        if text == compiling.GETTING_READY:
            threading.Timer(0.1, finish).start()
        return spinner(text)

    monkeypatch.setattr(compiling, "_under_way", threading.Lock())
    monkeypatch.setattr(compiling.st, "spinner", say)
    monkeypatch.setattr(warmup, "is_compiled", lambda: bool(events))
    monkeypatch.setattr(warmup, "compile_kernels", lambda: events.append("loaded"))
    compiling._under_way.acquire()
    find(app, request_id="R2")

    assert events == ["compiler done", "loaded"]


@pytest.mark.parametrize(("day", "is_folded"), [("Week", False), ("Mon", False), ("Wed", True)])
def test_a_trucks_week_is_told_from_the_day_in_view(day, is_folded):
    week = line_week(request("MON", 0, 30), request("WED", 0, 30, load=(56, 58), unload=(56, 70)))
    plan = plan_of(Driver(week).serve("MON").home().load("WED", 56).unload("WED").home())
    app = open_page("timeline", week, result_of(week, plan), board_day=day)
    find(app, "T1")
    (itinerary,) = [each.proto.body for each in app.get("html") if "Itinerary" in each.proto.body]
    in_sight = itinerary.rpartition("</details>")[2]
    assert "WED" in in_sight and "MON" in itinerary and ("MON" not in in_sight) == is_folded
