from dataclasses import replace

import pytest

from engine.store import WeekStore
from tests.builders import at, line_week, request
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of

LIST = {"requests_tab": "Request list"}


@pytest.fixture
def week():
    late = request("R1", 10, 110, customer="Acme", received_at=at(-5))
    return replace(line_week(late, request("R2", 30, 70, customer="Brix", product="PVC")), name="Week 10")


def figures(app):
    return {metric.label: metric.value for metric in app.metric}


def test_the_overview_follows_the_filter(week):
    app = open_page("requests", week)
    assert app.title[0].value == "Requests"
    assert figures(app).items() >= {"Requests": "2", "Loaded km": "140", "Short notice": "1"}.items()
    labelled(app.text_input, "Search").set_value("pvc brix").run()
    assert figures(app).items() >= {"Requests": "1", "Loaded km": "40"}.items()
    labelled(app.selectbox, "Only").set_value("Short notice").run()
    assert figures(app)["Requests"] == "0"


def test_a_request_that_no_truck_could_do_is_shown_with_its_reason(week):
    hopeless = request("R9", 600, 700, load=(1, 1), category="C")
    app = open_page("requests", line_week(*week.requests.values(), hopeless))
    assert figures(app)["Impossible"] == "1"
    assert list(app.table[0].value["Request"]) == ["R9"]


def test_a_customer_is_left_out_and_put_back(week):
    app = open_page("requests", week, **LIST)
    run_in_tab(app, labelled(app.multiselect, "Customers").set_value(["Acme"]), **LIST)
    run_in_tab(app, labelled(app.button, "Leave out these 1").click(), **LIST)
    assert list(workspace_of(app).week.requests) == ["R2"]
    assert list(app.dataframe[0].value["planned"]) == [False]
    run_in_tab(app, labelled(app.button, "Put all back").click(), **LIST)
    assert (workspace_of(app).week.requests, workspace_of(app).left_out) == (week.requests, {})


@pytest.mark.parametrize("tab", ["Overview", "Request list", "Fleet", "Locations"])
def test_a_week_with_nothing_in_it_can_be_shown(tab):
    app = open_page("requests", line_week(trucks=0), requests_tab=tab)
    assert not app.error


def test_a_week_is_saved_and_reopened(week):
    app = open_page("requests", week)
    labelled(app.text_input, "Name of the week").set_value("Concept")
    labelled(app.button, "Save the week").click().run()
    assert [saved.name for saved in WeekStore().list()] == [workspace_of(app).week.name] == ["Concept"]
    app = open_page("requests", week_source="Saved weeks")
    run_in_tab(app, labelled(app.button, "Open").click(), week_source="Saved weeks")
    assert workspace_of(app).week.requests == week.requests


def test_opening_a_sample_by_mistake_can_be_undone(week):
    app = open_page("requests", week, picking_from=week, week_source="Samples")
    run_in_tab(app, labelled(app.button, "Strict week").click(), week_source="Samples")
    assert workspace_of(app).week.synthetic
    assert any("Synthetic week" in text.value for text in app.markdown)
    labelled(app.button, "Undo").click().run()
    assert workspace_of(app).week is week


@pytest.mark.parametrize("page", ["settings", "optimise"])
def test_without_a_week_pages_lead_here(page):
    app = open_page(page)
    assert (app.title[0].value, app.subheader[0].value) == (page.capitalize(), "No week is open")
    assert labelled(app.button, "Go to Requests").click().run().title[0].value == "Requests"


def test_a_damaged_saved_week_is_named_with_its_reason(bulkplan_home):
    (bulkplan_home / "weeks").mkdir()
    (bulkplan_home / "weeks/march.zip").write_bytes(b"cut short")
    (warning,) = open_page("requests", week_source="Saved weeks").warning
    assert "march" in warning.value and "damaged" in warning.value
