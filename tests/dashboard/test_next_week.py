"""The offer to bring last week along, and what Friday's plan says of Monday."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from engine.model import Result, SearchOptions, Truck
from engine.review import check
from engine.store import CarrierStore, RunStore
from tests.builders import Driver, at, line_week, plan_of, request
from tests.dashboard.pages import labelled, open_page, workspace_of

OFFER = "Bring them along"
FRIDAY = line_week(request("R1", 20, 900, unload=(176, 178), category="B"))


def result_of(week):
    plan = plan_of(Driver(week).load("R1").drop("R1", "D0"))
    return Result(plan, check(week, plan), SearchOptions())


def week_from(hours, *trucks):
    own = request("R2", 20, 60, load=(hours, hours + 9), unload=(hours, hours + 9))
    return line_week(own, trucks=list(trucks) or 1, week={"start": at(hours)})


def offers(app):
    return OFFER in [button.label for button in app.button]


def test_a_saved_plan_is_brought_into_the_open_week_once_and_that_can_be_undone():
    RunStore().save(FRIDAY, result_of(FRIDAY))
    monday = week_from(168)
    app = open_page("requests", monday)
    labelled(app.button, OFFER).click().run()
    week = workspace_of(app).week
    assert (week.requests["R1"].staged_at, week.trucks["T1"].worked_last_weeks) == ("D0", (2.0,))
    assert not offers(app)

    labelled(app.button, "Undo").click().run()
    assert workspace_of(app).week == monday and offers(app)


@pytest.mark.parametrize(
    "week",
    [week_from(0), week_from(336), week_from(168, Truck("T9", "D0")), week_from(168, Truck("T1", "D500"))],
    ids=["the same week", "a later week", "other trucks", "other depots"],
)
def test_only_the_next_week_of_the_same_fleet_gets_the_offer(week):
    RunStore().save(FRIDAY, result_of(FRIDAY))
    assert not offers(open_page("requests", week))


def test_a_stranded_load_stands_in_place_of_the_green_tick_with_a_longer_week_on_offer():
    app = open_page("timeline", FRIDAY, result_of(FRIDAY))
    said = " ".join(each.value for each in app.markdown)
    assert "cannot be delivered in time" in said and "Every request is served" not in said
    next(button for button in app.button if button.label.startswith("Let the week end")).click().run()
    assert workspace_of(app).week.end == at(216)


def test_driver_hours_shows_the_last_weeks_of_idle_trucks_too():
    trucks = Truck("T1", "D0", worked_last_weeks=(10,)), Truck("T2", "D0", worked_last_weeks=(60, 60, 57))
    week = replace(FRIDAY, trucks={truck.id: truck for truck in trucks})
    app = open_page("timeline", week, result_of(week), timeline_view="Driver hours")
    table = next(each.value for each in app.dataframe if "Average" in each.value)
    assert dict(zip(table["Truck"], table["Average"], strict=True)) == {"T2": 44.2, "T1": 6.0}


def plate_form():
    import streamlit as st

    from dashboard.panels.order_import import plate_choice
    from tests.orders.test_same_site_and_truck import BY_PLATE, with_history

    imported = with_history(BY_PLATE, plates=plate_choice.known())
    plate_choice.render(imported, imported.week)
    st.text(" ".join(imported.unknown_trucks))


def test_a_plate_is_asked_about_until_it_is_matched():
    app = AppTest.from_function(plate_form, default_timeout=120).run()
    app.selectbox[0].set_value("T2")
    labelled(app.button, "Match these").click().run()
    assert (app.text[0].value, [box.options for box in app.selectbox]) == ("00-BBB-2", [["T1"]])
    assert CarrierStore().open().plates == {"00-AAA-1": "T2"}
