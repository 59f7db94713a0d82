"""A plan that is made on Friday and changed every day after."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.model import Result, SearchOptions
from engine.review import check
from engine.store.drafts import DraftStore
from tests.browser.driver import App, serving
from tests.builders import Driver, at, line_week, plan_of, request
from tests.exported import export_of, put_off

ACTUALS = b"Order,Truck,Actual pickup,Actual delivery\nMON4,T4,2025-03-03 09:00,2025-03-03 14:00\nTHU3,,,\n"


def fridays_plan():
    """Four trucks with a load each on Monday, and three of them with another on Thursday."""
    early, late = {"load": (8, 9), "unload": (9, 20)}, {"load": (80, 82), "unload": (82, 92)}
    monday = [request(f"MON{n}", 20 * n, 200 + 20 * n, category="C", **early) for n in (1, 2, 3, 4)]
    thursday = [request(f"THU{n}", 200 + 20 * n, 20, customer="Acme", **late) for n in (1, 2, 3)]
    week = replace(line_week(*monday, *thursday, trucks=5), name="Week 10")
    drivers = [Driver(week, f"T{n}", 6).load(f"MON{n}", 8).unload(f"MON{n}") for n in (1, 2, 3, 4)]
    for n in (1, 2, 3):
        drivers[n - 1].load(f"THU{n}", 80).unload(f"THU{n}")
    plan = plan_of(*(driver.home() for driver in drivers))
    return week, Result(plan, check(week, plan), SearchOptions())


@pytest.fixture
def board(app):
    app.open_result(*fridays_plan(), "timeline")
    return app


def kept(app):
    """The working plan as it is on disk."""
    store = DraftStore(app.server.home / "drafts")
    return store.open(store.bookmarks()[0].draft_id).working


def trucks_of(app, request_id):
    return kept(app).reading.journeys[request_id].truck_ids


def set_clock(app, moment):
    app.click(re.compile("Week not begun|Now: "))
    app.fill("It is now", moment)
    app.click(re.compile("^Set$"))


def report(app, subject, news, moment, outcome):
    app.find(subject)
    app.click(news)
    app.fill("It is now", moment)
    app.page.get_by_role("button", name="Replan from now").click()
    app.sees(outcome)
    app.settle()


def upload(app, label, name, data):
    uploader = app.page.get_by_test_id("stFileUploader").filter(has_text=label)
    uploader.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": data}
    )
    app.sees(name)
    app.settle()


def drop_export(app, orders, **columns):
    app.page.get_by_test_id("stMenuButton").get_by_role("button", name="Plan").click()
    app.page.get_by_role("menuitem", name="Update from a file").click()
    upload(app, "An export from", "tuesday.csv", export_of(fridays_plan()[0], orders, **columns))


def update(app, headline):
    app.page.get_by_role("button", name=f"Update: {headline}").click()
    app.sees("Updated from tuesday.csv")
    app.settle()


def test_from_fridays_plan_through_tuesdays_export_and_a_restart_to_the_changed_sheets(browser, tmp_path):
    with serving(tmp_path) as server:
        app = App(browser, server)
        app.open_result(*fridays_plan(), "timeline")
        app.click("Download")
        assert app.download("English").count(b"<h1") == 4
        app.page.keyboard.press("Escape")
        app.find("THU1")
        app.choose("Any other truck", "T5")
        app.find("THU2")
        app.click("Give to a charter")
        app.fill("Carrier", "Vos")
        app.fill("Price in euros", "640")
        app.click("Give it to them")
        app.sees("Given to Vos for €640")
        orders = fridays_plan()[0].requests
        drop_export(app, [orders["THU1"], orders["THU2"], put_off(orders["THU3"], 2)])
        app.fill("It is now", "Tue 8:00")
        upload(app, "Actual times", "actuals.csv", ACTUALS)
        update(app, "1 changed and new times for 1 truck")
        assert [stop.start for stop in kept(app).reading.journeys["MON4"].stops] == [at(9), at(14)]
        app.close()

    with serving(tmp_path) as server:
        app = App(browser, server)
        app.open("timeline")
        for fact in ("Now: Tue 4 Mar 08:00", "Moved by hand to T5", "Given to Vos for €640"):
            app.sees(fact)
        app.click("4 changed sheets")
        sheets = app.page.get_by_test_id("stDialog").get_by_role("button", name="English")
        with app.page.expect_download() as download:
            sheets.click()
        printed = download.value.path().read_text(encoding="utf-8")
        assert set(re.findall(r"\bT\d\b", printed)) == {"T1", "T2", "T3", "T5"}
        app.sees("count as handed out")
        app.page.get_by_test_id("stDialog").get_by_role("button", name="Close").click()
        app.click("stops to tell")
        app.sees("Pickup by Vos")
        app.click("All are told")
        expect(app.page.get_by_role("button", name=re.compile("changed sheet|to tell"))).to_have_count(0)
        assert (kept(app).changed_sheets, kept(app).stops_to_tell) == ([], [])
        app.close()


def test_an_update_asks_where_both_changed_a_value_and_can_be_undone(board):
    orders = fridays_plan()[0].requests
    board.find("THU2")
    board.click("Give to a charter")
    board.fill("Carrier", "Vos")
    board.fill("Price in euros", "640")
    board.click("Give it to them")
    news = [orders["THU1"], orders["THU2"], replace(put_off(orders["THU3"], 8), id="NEW")]
    prices = {"charter_cost": {"THU2": 700}}
    drop_export(board, news, **prices)
    board.sees("You and the file both changed 1 value")
    expect(board.page.get_by_role("button", name="Update: 1 new and 1 cancelled")).to_be_disabled()
    board.page.get_by_text("Take the file's").click()
    update(board, "1 new, 1 changed and 1 cancelled")
    requests, plan = kept(board).week.requests, kept(board).plan
    assert (requests["THU2"].charter_cost, "THU3" in requests, bool(trucks_of(board, "NEW"))) == (
        700,
        False,
        True,
    )

    drop_export(board, news, **prices)
    update(board, "nothing new")
    assert kept(board).plan == plan
    board.click("Undo")
    board.click("Undo")
    assert list(kept(board).week.requests) == list(orders)
    drop_export(board, news, **prices)
    board.sees("You and the file both changed 1 value")


def test_news_of_one_truck_undoes_no_decision(board):
    board.find("THU1")
    board.choose("Any other truck", "T5")
    board.find("THU2")
    board.click("Take out")
    board.find("Truck T3")
    board.click("Lock")
    set_clock(board, "Mon 12:00")
    report(board, "Truck T4", "Running late", "Mon 10:00", "T4 is 2 h late")
    expect(board.page.get_by_role("region", name="Itinerary")).to_contain_text("Delay · 2 h")
    report(board, "THU3", "Cancelled", "Mon 12:00", "THU3 is cancelled")
    assert (trucks_of(board, "THU1"), trucks_of(board, "THU2")) == (["T5"], [])
    assert (kept(board).clock, kept(board).decisions.locked) == (at(12), {"T3"})
    board.click("Undo")
    board.click("Undo")
    assert (kept(board).clock, kept(board).plan.holdups) == (at(12), ())


def test_a_repaired_truck_takes_work_again(board):
    board.find("THU1")
    board.choose("Any other truck", "T5")
    report(board, "Truck T5", "Broken down", "Tue 8:00", "T5 has broken down")
    assert trucks_of(board, "THU1") == []
    report(board, "Truck T5", "Repaired", "Tue 10:00", "T5 is repaired")
    assert trucks_of(board, "THU1") == ["T5"]


def test_a_double_click_makes_one_move(board):
    board.find("THU3")
    board.click("Take out")
    board.find("THU1")
    board.page.get_by_role("button", name="Move", exact=True).first.dblclick(delay=60)
    board.sees("Moved THU1")
    board.settle()
    board.click("Undo")
    assert (trucks_of(board, "THU1"), trucks_of(board, "THU3")) == (["T1"], [])
    board.click("Undo")
    assert trucks_of(board, "THU3") == ["T3"]


def test_an_order_is_accepted_as_it_was_corrected_and_what_moved_is_listed(board):
    board.click("New order")
    board.choose("Pickup", "S40")
    board.choose("Delivery", "S220")
    board.click("Where does it fit?")
    board.page.get_by_label("Loading (min)", exact=True).fill("95")  # and straight on to the button
    board.page.get_by_role("button", name="Accept").first.click()
    board.sees("Accepted NEW-1")
    board.settle()
    assert kept(board).week.requests["NEW-1"].pickup.minutes == 95
    board.click(re.compile("loads? and .* changed"))
    expect(board.page.get_by_test_id("stDialog")).to_contain_text("NEW-1")


def test_a_search_that_ends_after_an_edit_asks_which_plan_to_keep(board):
    board.go("Optimise")
    board.page.get_by_role("radio", name="Thorough").click()
    board.settle()
    board.page.get_by_role("button", name="Run", exact=True).click()
    board.sees("Stop and keep the best")
    board.go("Timeline")
    board.find("THU1")
    board.click("Take out")
    board.go("Optimise")
    board.page.get_by_role("button", name="Stop").click()
    board.sees("Which plan do you keep?")
    board.click("Keep my changes")
    assert trucks_of(board, "THU1") == []


def test_undoing_the_opening_of_another_week_brings_back_the_lock(board):
    board.find("Truck T3")
    board.click("Lock")
    board.go("Requests")
    board.click("Open a week")
    board.tab("Samples")
    board.click("Strict week")
    assert kept(board).decisions.locked == set()
    board.click("Undo")
    assert kept(board).decisions.locked == {"T3"}
