"""What a planner has typed or chosen holds on the next tab and the next page."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from dashboard.setting_words import with_labels
from dashboard.state.workspace import HeldRow
from dashboard.tables.editor import EditedWeek
from dashboard.tables.edits import MOST_TRIES, held_rows, take_good_edits, with_held_rows
from dashboard.tables.grid import rows_of
from dashboard.tables.requests import request_table
from engine.charts.selection import Selection
from engine.model import InputError, Problem, RecordedStop, Result, SearchOptions, Settings
from engine.review import check
from engine.studies import define
from tests.builders import at, line_week, location, request
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of

LIST = {"requests_tab": "Request list"}


def rows(*values):
    return {place: {"id": f"R{place}", "value": value} for place, value in enumerate(values) if value}


def digits(rows):
    if not all(row["value"].isdigit() for row in rows):
        raise InputError(Problem("This is not a number."))
    return [int(row["value"]) for row in rows]


@pytest.fixture
def result(tiny, tiny_plan):
    return Result(tiny_plan, check(tiny, tiny_plan), SearchOptions())


def test_good_edits_are_taken_beside_a_faulty_one():
    before, typed = rows("1", "2", "3"), rows("x", "5", None, "7", "y")
    taken = take_good_edits(before, before, typed, digits)
    assert taken.built == [1, 5, 7] and taken.problems
    assert held_rows(taken.rows, typed) == [HeldRow(before[0], typed[0]), HeldRow(None, typed[4])]


def test_a_good_edit_is_taken_however_many_rows_are_held():
    tries, faulty = [], ["x"] * 500

    def counting(rows):
        tries.append(rows)
        return digits(rows)

    assert take_good_edits(rows("1"), rows("1", *faulty), rows("2", *faulty), counting).built == [2]
    assert len(tries) <= 1 + MOST_TRIES


def test_a_held_edit_finds_its_row_in_another_order_and_waits_while_that_is_filtered_away():
    first, second = rows("1", "2").values()
    held = [HeldRow(first, first | {"value": "x"})]
    assert with_held_rows([second, first], held, "id") == ({0: second, 1: held[0].typed}, [])
    assert with_held_rows([second], held, "id") == ({0: second}, held)


def test_a_faulty_row_outlives_a_change_of_tabs_and_other_pages_tell_of_it():
    week = line_week(request("R1", 10, 20), request("R2", 30, 40))
    first, second = rows_of(request_table(EditedWeek(week, {})))
    app = open_page("requests", week)
    workspace_of(app).held_rows = {
        "requests": (
            HeldRow(first, first | {"pickup_close": "soon"}),
            HeldRow(second, second | {"customer": "Acme"}),
        )
    }
    for tab in ("Request list", "Fleet", "Request list"):
        run_in_tab(app, app, requests_tab=tab)
        assert any("edits to 1 row" in text.value for text in app.markdown)
    assert app.dataframe[0].value["pickup_close"][0] == "soon" and app.error
    assert workspace_of(app).week.requests["R2"].customer == "Acme"
    run_in_tab(app, labelled(app.button, "Discard the faulty edits").click(), **LIST)
    assert not app.error and workspace_of(app).week.requests["R2"].customer == "Acme"
    run_in_tab(app, labelled(app.button, "Undo this").click(), **LIST)
    assert app.dataframe[0].value["pickup_close"][0] == "soon"


def test_history_that_is_added_after_the_search_is_the_baseline(tiny, result):

    def add_history():
        import streamlit as st

        from dashboard import state

        state.set_week(st.session_state["with_history"])

    planned = replace(tiny, history=())
    stops = (*tiny.history, RecordedStop(next(iter(tiny.trucks)), "clean", at(100), location="C77"))
    wash = location("C77")
    driven = replace(tiny, history=stops, locations={**tiny.locations, "C77": wash})
    app = open_page("compare", planned, result)
    adding = AppTest.from_function(add_history)
    adding.session_state["workspace"], adding.session_state["with_history"] = workspace_of(app), driven
    assert not adding.run().exception
    app.run()
    assert labelled(app.selectbox, "Baseline").value == ":history"
    assert not workspace_of(app).shown.out_of_date


def test_the_map_shows_one_truck_throughout(tiny, result):
    app = open_page("map", tiny, result)
    first, second, *_ = labelled(app.selectbox, "Selected truck").options
    labelled(app.selectbox, "Selected truck").set_value(second).run()
    labelled(app.multiselect, "Trucks").set_value([first]).run()
    assert labelled(app.selectbox, "Selected truck").value == first
    workspace_of(app).selection = Selection(second, None)  # as the board may
    assert labelled(app.run().selectbox, "Selected truck").value == first


@pytest.mark.parametrize(("text", "hours"), [("7-3-2025", 120), ("Thu", 96), ("2025-03-07 18:00", 114)])
def test_the_day_on_which_the_week_ends_is_included(text, hours):
    tab = {"settings_tab": "Dates and bans"}
    app = open_page("settings", line_week(), **tab)
    run_in_tab(app, labelled(app.text_input, "Week ends").set_value(text), **tab)
    assert workspace_of(app).week.end == at(hours)


@pytest.mark.parametrize(
    ("refuse", "label"),
    [
        (lambda: Settings().changed({"hours": {"rest_hours": 0}}), "Rest between shifts"),
        (lambda: Settings().changed({"categories": {"B": {"max_late_hours": -1}}}), "Category B"),
        (lambda: define("fleet-size", {"sizes": ["x"]}), "Sizes, item 1"),
        (lambda: define("late-requests", {"notice_days": 0}), "Notice days"),
    ],
)
def test_a_page_calls_a_refused_setting_by_its_label(refuse, label):
    with pytest.raises(InputError) as refusal:
        refuse()
    message = with_labels(refusal.value.problems[0]).message
    assert message.startswith(label) and "_" not in message
