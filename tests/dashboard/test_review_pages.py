"""The Map, Timeline and Compare pages."""

import json
from dataclasses import replace

import pytest

from dashboard.state.workspace import Label
from engine.charts.selection import Selection
from engine.exact import empty_km_floor
from engine.model import Plan
from engine.review import stops_of
from engine.store import RunStore
from tests.builders import Driver, at, line_week, plan_of, request
from tests.charts.relay import AWKWARD_TEXTS, relay, result_of, with_history
from tests.dashboard.pages import history_with, labelled, open_page, workspace_of

TABS = {
    "map": [None],
    "timeline": ["Board", "Requests", "Transfers", "Driver hours"],
    "compare": ["Figures", "Maps", "Timelines", "Changed requests", "Broken rules"],
}


def open_relay(page, text=""):
    week, plan = relay(text)
    week = with_history(week)
    return open_page(page, week, result_of(week, plan))


def turn_to(app, page, tab):
    app.session_state[f"{page}_view"] = tab
    app.run()
    assert not app.exception and not app.error
    return app


def words(app):
    """All Markdown and HTML on the page, without Markdown's escapes."""
    texts = [
        each.value
        for kind in (app.markdown, app.caption, app.info, app.warning, app.success)
        for each in kind
    ]
    return (
        " ".join(texts + [each.proto.body for each in app.get("html")])
        .replace("\\", "")
        .replace("\u2060", "")
    )


def rows_of(chart):
    return [row for row in json.loads(chart.proto.spec)["data"][0]["text"] if row]


@pytest.mark.parametrize("page", TABS)
def test_without_a_plan_a_page_has_its_title_and_says_what_to_do(page):
    app = open_page(page, with_history(relay()[0]))

    assert (app.title[0].value, app.subheader[0].value) == (page.capitalize(), "No plan yet")


@pytest.mark.parametrize("page", TABS)
def test_every_tab_copes_with_a_plan_in_which_nothing_moves(page):
    week = relay()[0]
    app = open_page(page, week, result_of(week, Plan(), construction=Plan()))

    for tab in TABS[page]:
        assert turn_to(app, page, tab).title[0].value == page.capitalize()


@pytest.mark.parametrize("page", TABS)
def test_users_text_is_markup_in_no_tab(page):
    text = " ".join(AWKWARD_TEXTS)
    app = open_relay(page, text)
    workspace_of(app).selection = Selection(f"{text}T2")
    workspace_of(app).amend(label=Label(text))

    for tab in TABS[page]:
        turn_to(app, page, tab)
        marked_up = [each.value for each in [*app.markdown, *app.caption]]
        assert not any("<b>x" in each or "![x]" in each for each in marked_up)
        assert not any("<b>x" in each.proto.body for each in app.get("html"))


def test_the_truck_selected_on_the_map_has_its_itinerary_and_stays_selected_on_the_timeline():
    app = open_relay("map")
    labelled(app.selectbox, "Selected truck").select("T2").run()

    assert "Unloading at S300" in words(app) and "1 h 15 min late" in words(app)
    app.switch_page("app_pages/timeline.py").run()
    assert rows_of(app.get("plotly_chart")[1]) == ["T1", "<b>T2</b>", "T3"]


def test_filters_narrow_the_map_and_its_totals():
    app = open_relay("map")
    assert "3 trucks · 780 km, of which 480 empty (61.5%)" in words(app)

    labelled(app.multiselect, "Customers").select("Bolt").run()
    assert "1 truck · 90 km, of which 30 empty (33.3%)" in words(app)
    labelled(app.selectbox, "Day").select(at(24)).run()
    assert "No truck matches these filters." in words(app)


def test_filters_that_another_plan_lacks_are_dropped():
    app = open_relay("map")
    labelled(app.multiselect, "Trucks").select("T2").run()
    week, plan = relay("x")
    workspace_of(app).history = history_with(week, result_of(week, plan), "Another")

    assert "3 trucks" in words(app.run())


def test_moving_the_slider_shows_the_trucks():
    app = open_relay("map")
    assert "moving trucks" not in app.get("deck_gl_json_chart")[0].proto.json

    app.slider[0].set_value(at(7)).run()
    assert "moving trucks" in app.get("deck_gl_json_chart")[0].proto.json


def test_a_large_fleet_is_paged_and_opens_at_the_selected_truck():
    week = line_week(request("R1", 60, 90), trucks=130)
    plan = plan_of(*(Driver(week, id_).drive(60).home() for id_ in week.trucks))
    app = open_page("timeline", week, result_of(week, plan))
    assert len(rows_of(app.get("plotly_chart")[1])) == 100

    labelled(app.selectbox, "Find").select(Selection("T101").target).run()
    assert rows_of(app.get("plotly_chart")[1])[:2] == ["<b>T101</b>", "T102"]


def test_transfers_are_listed_with_their_standing_time():
    table = turn_to(open_relay("timeline"), "timeline", "Transfers").dataframe[0].value

    assert table[["Request", "Dropped by", "Hooked by", "Trailer stands (h)"]].to_numpy().tolist() == [
        ["R1", "T1", "T2", 2.8]
    ]


def test_driver_hours_say_how_many_shifts_would_break_the_limits():
    week = line_week(request("R1", 300, 200), request("R2", 30, 60), trucks=2)
    plan = plan_of(Driver(week).serve("R1").home(), Driver(week, "T2").serve("R2").home())
    app = turn_to(open_page("timeline", week, result_of(week, plan)), "timeline", "Driver hours")

    assert all(fact in app.warning[0].value for fact in ("switched off", "1 of 2 shifts", "1 truck"))
    assert list(app.dataframe[0].value["Without a break (h)"]) == [10, 2]
    assert list(app.dataframe[0].value["Over the EU limits"]) == ["break", ""]
    assert "working time are switched off. 1 of 2 shifts" in app.warning[1].value
    app.radio(key="hours_kind").set_value("Working time").run()
    assert list(app.dataframe[0].value["Work (h)"]) == [12, 4]


@pytest.mark.parametrize(("rest_hours", "colour"), [(11, "green"), (3, "orange")])
@pytest.mark.parametrize("page", ["optimise", "timeline", "map", "compare"])
def test_a_plan_is_green_only_under_the_legal_limits(page, rest_hours, colour):
    hours = {"driving_limits": True, "working_time": True, "rest_hours": rest_hours}
    week = line_week(request("R1", 30, 60), hours=hours)
    app = open_page(page, week, result_of(week, plan_of(Driver(week, start=6).serve("R1").home())))

    (badge,) = [each.value for each in app.markdown if "-badge[" in each.value]
    assert badge.startswith(f":{colour}-badge[")


def test_compare_says_when_the_requests_differ_and_can_leave_them_out():
    app = open_relay("compare")
    assert "only what both carry, 2 of 3 requests" in words(app)
    assert (labelled(app.metric, "Trucks").value, labelled(app.metric, "Trucks").delta) == ("3", "+1")

    app.toggle[0].set_value(True).run()
    assert "Left out of both sides: 1 request" in words(app) and "per request" not in words(app)
    assert f"The floor is {empty_km_floor(*relay()):,.0f} empty km." in words(app)


def test_our_own_plan_loaded_as_history_shows_no_change():
    week, plan = relay()
    week = replace(week, history=stops_of(plan))
    app = open_page("compare", week, result_of(week, plan))

    assert "costs the same to run" in words(app)
    assert {metric.delta for metric in app.metric} == {"no change"}


def test_history_that_breaks_a_rule_is_shown_with_its_violations():
    week, plan = relay()
    week = with_history(week)
    week = replace(week, history=(*week.history[:-1], replace(week.history[-1], start=at(80), end=at(81))))
    app = turn_to(open_page("compare", week, result_of(week, plan)), "compare", "Broken rules")

    assert "is 20 h late" in app.dataframe[0].value.iloc[0, 0]


def test_a_saved_run_is_scored_under_the_open_settings():
    week, plan = relay()
    cheap = week.with_settings({"weights": {"truck": 1}})
    RunStore().save(cheap, result_of(cheap, plan), "Cheap trucks")
    app = open_page("compare", week, result_of(week, plan))

    assert "costs the same to run" in words(app) and "rules of the open plan" in words(app)
    assert "1,250 against 1" in words(app) and "by the weights of “Cheap trucks”" in words(app)


def test_one_plan_alone_has_nothing_to_be_compared_with():
    week, plan = relay()

    assert "no second plan" in words(open_page("compare", week, result_of(week, plan)))
