"""Second clicks, second thoughts and changes of tab lose nothing."""

from dataclasses import replace

from playwright.sync_api import expect

from dashboard.panels.shared.listing import WRAPPING_ROW_PIXELS
from engine.model import Plan, Result, SearchOptions
from engine.review import check
from engine.store import RunStore
from engine.studies import define, design_study, save_study
from engine.synthetic import generate_week
from tests.browser.driver import App
from tests.browser.test_planning_a_week import click_in_grid, type_in_grid
from tests.browser.test_typing import downloaded
from tests.browser.test_week_under_way import fridays_plan
from tests.studies.cases import QUICK, two_towns


def click_twice(app, label):
    """The second click comes once the page has answered the first, on the same spot."""
    box = app.page.get_by_role("button", name=label).bounding_box()
    for _ in range(2):
        app.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        app.settle()


def without_plan(week):
    return Result(Plan(), check(week, Plan()), SearchOptions())


def test_a_second_click_deletes_no_other_study(app):
    week, studies = two_towns(), app.server.home / "studies"
    for name in ("zz-kept", "zz-unwanted"):
        save_study(design_study(define("transfers"), [week], QUICK, name=name), studies / name)
    app.open_result(week, without_plan(week), "studies")
    app.page.get_by_role("radio", name="Results").click()
    app.click("Delete")
    app.sees("Delete the study “zz-unwanted”")
    click_twice(app, "Yes, delete")
    assert [each.name for each in studies.glob("zz-*")] == ["zz-kept"]
    click_twice(app, "Undo this")
    assert len(list(studies.glob("zz-*/study.json"))) == 2


def test_only_the_ticked_run_is_deleted(app):
    week, runs = two_towns(), RunStore(app.server.home / "runs")
    unwanted = runs.save(week, without_plan(week), "Unwanted")
    app.open_result(week, without_plan(week), "runs", name="Shown")
    before = runs.list()
    click_in_grid(app, x=16, row=1, row_height=WRAPPING_ROW_PIXELS)
    app.click("Delete")
    app.sees("Delete the run “Unwanted”")
    click_twice(app, "Yes, delete")
    assert runs.list() == [run for run in before if run != unwanted]
    app.click("Undo this")
    assert runs.list() == before


def test_a_second_tab_is_offered_what_the_first_has_decided(browser, app):
    app.open_result(*fridays_plan(), "timeline")
    second = App(browser, app.server)
    second.open("timeline")
    app.find("THU1")
    app.page.get_by_role("button", name="Take out").dblclick(delay=60)
    app.sees("Took out THU1")
    app.settle()
    second.go("Optimise")
    second.sees("Took out THU1")
    second.click("Go on from there")
    second.sees("Why 1 request stayed unserved")
    second.close()


def test_a_faulty_edit_and_a_good_one_outlive_a_change_of_tabs(app):
    week = generate_week(8, seed=3)
    week = replace(week, trucks=dict(list(week.trucks.items())[:3]), history=(), name="Two edits")
    first, second, third = week.trucks
    app.upload_week(week)
    app.tab("Fleet")
    type_in_grid(app, 260, 0, "Nowhere at all")
    app.sees(f"Truck {first}, Starts at")
    type_in_grid(app, 260, 1, "Dortmund")
    app.sees("Added Dortmund")
    app.tab("Locations")
    app.sees("Without your edits to 1 row")
    app.tab("Fleet")
    app.sees("Nowhere at all")
    click_in_grid(app, x=16, row=2)
    app.page.keyboard.press("Delete")
    app.sees("2 trucks")
    type_in_grid(app, 260, 0, "Essen, DE")
    expect(app.page.get_by_text("Without your edits")).to_have_count(0)
    edited = downloaded(app)
    towns = {id_: edited.locations[truck.depot].city for id_, truck in edited.trucks.items()}
    assert towns == {first: "Essen", second: "Dortmund"} and third not in towns
