"""The board's side panel and dialogs. Clicks on its bars are tested in the browser."""

import pytest

from dashboard.state import adjusting, searching
from dashboard.state.workspace import Found
from engine.carrier.stop_rules import StopRule
from engine.charts.selection import Selection
from engine.model import Result, SearchOptions
from engine.review import check
from engine.store import RunStore
from engine.store.undoable import change_carrier
from tests.builders import Driver, at, line_week, plan_of, request
from tests.charts.relay import AWKWARD_TEXTS, relay, result_of
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of
from tests.dashboard.test_keeping_work import new_tab
from tests.dashboard.test_review_pages import words
from tests.planning.test_calls import late_pickup


@pytest.fixture
def app():
    """Three trucks with a load each, where two would do, and a load that waits for next week."""
    week = line_week(
        request("OUT", 20, 300, load=(8, 8), category="C"),
        request("RIVAL", 40, 200, load=(8, 8), category="C"),
        request("LATER", 300, 20, load=(80, 90)),
        request("WAITS", 20, 300, load=(100, 110), unload=(170, 180)),
        trucks=4,
    )
    plan = plan_of(
        Driver(week, "T1", 7).load("OUT", 8).unload("OUT").home(),
        Driver(week, "T2", 7).load("RIVAL", 8).unload("RIVAL").home().load("WAITS", 100).drop("WAITS", "D0"),
        Driver(week, "T3", 75).serve("LATER").home(),
    )
    return open_page("timeline", week, Result(plan, check(week, plan), SearchOptions()))


def shown(app):
    return workspace_of(app).shown


def press(app, label=None, key=None):
    (app.button(key=key) if key else labelled(app.button, label)).click().run()
    assert not app.exception, app.exception


def press_first(app, label):
    press(app, key=next(button.key for button in app.button if button.label == label))


def find(app, truck_id=None, request_id=None):
    labelled(app.selectbox, "Find").select(Selection(truck_id, request_id).target).run()
    assert not app.exception, app.exception


def open_dialog(app, name):
    app.session_state["board_dialog"] = (name,)
    app.run()


def search(app, button):
    press(app, button)
    workspace_of(app).jobs.get("adjust").wait()
    assert not app.run().exception and not app.error


def trucks_of(app, request_id):
    return {row.truck_id for row in shown(app).plan.activities if row.request_id == request_id}


def test_a_load_shows_its_slack_and_what_a_move_then_changes(app):
    before = shown(app)
    find(app, request_id="LATER")
    assert "T3 Thu 08:00 · 10 h to spare · 0% chance late" in words(app)
    offered = words(app)

    press_first(app, "Move")
    change = f"Score −{before.verdict.cost - shown(app).verdict.cost:,.0f}"
    assert change in offered and change in app.success[0].value.replace("\\", "")
    assert shown(app).verdict.trucks == 2 and shown(app).verdict.legal
    press(app, "Undo")
    assert shown(app).plan is before.plan


def test_the_call_list_prices_a_window_and_one_click_keeps_it():
    week, plan = late_pickup()
    app = open_page("timeline", week, Result(plan, check(week, plan), SearchOptions()))
    press(app, "1 stop to call about")
    listed = words(app)
    assert "Pickup Mon 01:00–02:00 (A)" in listed and "Planned Mon 05:00: 3 h late" in listed
    press(app, "Show")
    press(app, "Keep")
    added = shown(app).verdict.cost - check(week, plan).cost
    assert f"To keep it: score +{added:,.0f} · +€" in listed
    assert app.info[0].value.startswith("Nobody to call")


def test_a_load_that_was_taken_out_stands_beside_the_board_and_is_placed_again(app):
    find(app, request_id="LATER")
    press(app, "Take out")
    press(app, "Close")
    assert "1 unserved request" in words(app) and "LATER · S300 → S20" in words(app)

    press(app, key="unserved LATER")
    press_first(app, "Place")
    assert shown(app).verdict.legal and not shown(app).verdict.unserved


def test_a_move_against_the_rules_is_announced_on_every_page_of_the_plan(app):
    find(app, request_id="RIVAL")
    app.selectbox(key="any_truck").select("T1").run()
    assert "This breaks 1 rule" in app.error[0].value and "Breaks 1 rule" in words(app)

    for page in ("map", "compare", "optimise"):
        app.switch_page(f"app_pages/{page}.py").run()
        assert any("This plan breaks 1 rule" in each.value for each in app.error), page


def test_a_locked_truck_neither_gives_nor_takes_a_load(app):
    find(app, "T1")
    press(app, "Lock")
    find(app, request_id="LATER")
    assert "<b>T1</b>" not in words(app)
    app.selectbox(key="any_truck").select("T1").run()
    assert "Truck T1 is locked" in app.error[0].value and trucks_of(app, "LATER") == {"T3"}


def test_optimising_leaves_a_locked_truck_alone(app):
    before = shown(app).plan
    find(app, "T1")
    press(app, "Lock")
    workspace_of(app).page_values["effort"] = "Quick"
    open_dialog(app, "optimise")
    search(app, "Optimise the rest")

    assert shown(app).plan.by_truck["T1"] == before.by_truck["T1"] and shown(app).verdict.trucks == 2


def test_a_search_that_ends_while_the_page_is_drawn_still_reaches_the_board(app, monkeypatch):
    before = shown(app)
    workspace_of(app).jobs.start(
        adjusting.KIND, lambda job: Found(before.working, "Done", before, on_board=True)
    ).wait()
    looks = iter([lambda on_board: None, adjusting.collect])  # at the first, it had not ended yet
    monkeypatch.setattr(adjusting, "collect", lambda on_board: next(looks)(on_board=on_board))
    assert "Done" in app.run().success[0].value and not labelled(app.button, "New order").disabled


def test_a_late_truck_is_replanned_from_now(app):
    find(app, "T1")
    press(app, "Running late")
    labelled(app.text_input, "It is now").set_value("Mon 6:00")
    labelled(app.text_input, "Minutes behind this plan").set_value("4:00")
    search(app, "Replan from now")

    assert trucks_of(app, "OUT") - {"T1"} and shown(app).now == at(6) and "T1 is 4 h late" in words(app)


def test_a_truck_that_has_broken_down_takes_no_more_work(app):
    find(app, "T3")
    press(app, "Broken down")
    search(app, "Replan from now")

    assert "T3" not in shown(app).plan.by_truck and not shown(app).verdict.unserved


def test_a_cancelled_order_leaves_the_week_until_that_is_undone(app):
    find(app, request_id="LATER")
    press(app, "Cancelled")
    search(app, "Replan from now")
    assert "LATER" not in workspace_of(app).week.requests and not shown(app).out_of_date

    press(app, "Undo")
    assert "LATER" in workspace_of(app).week.requests and trucks_of(app, "LATER") == {"T3"}


def test_a_moment_that_cannot_be_read_starts_no_replan(app):
    open_dialog(app, "replan")
    labelled(app.text_input, "It is now").set_value("soon")
    press(app, "Replan the rest")

    assert "cannot be read" in app.error[0].value and workspace_of(app).jobs.get("adjust") is None


def test_the_clock_closes_what_has_begun_and_keeps_the_undo(app):
    find(app, request_id="LATER")
    press_first(app, "Move")
    press(app, "Week not begun")
    press(app, "Set")
    find(app, request_id="OUT")

    assert "on board or done" in words(app) and not labelled(app.button, "Undo").disabled


def test_an_accepted_offer_joins_the_week_and_can_be_undone(app):
    before, space = shown(app), workspace_of(app)
    press(app, "New order")
    labelled(app.selectbox, "Pickup").set_value("S20")
    labelled(app.selectbox, "Delivery").set_value("S300")
    press(app, "Where does it fit?")
    press_first(app, "Accept")
    assert "NEW-1" in space.week.requests and space.shown.verdict.legal and not space.shown.verdict.unserved
    assert not space.shown.out_of_date
    press(app, "Undo")
    assert (space.week, space.shown.plan, space.shown.out_of_date) == (before.week, before.plan, False)


def test_an_offer_keeps_to_the_opening_hours_of_a_rule(app):
    rule = StopRule("delivery", site="S300", opening_hours="Mo,Th 00:00-24:00; Tu 14:00-16:00")
    before, space = shown(app), workspace_of(app)
    site, settings = before.week.locations["S300"], before.week.settings
    change_carrier("", lambda own: own.with_sites([site], settings).with_rules([rule]))
    press(app, "New order")
    labelled(app.selectbox, "Pickup").set_value("S20")
    labelled(app.selectbox, "Delivery").set_value("S300")
    press(app, "Where does it fit?")
    press_first(app, "Accept")
    unloading = space.shown.working.reading.journeys["NEW-1"].stops[-1]
    assert f"{unloading.start:%a %H}" in ("Tue 14", "Tue 15") and space.week.locations["S300"].has_hours
    press(app, "Undo")
    assert space.week == before.week


def test_an_address_opens_the_board_on_a_request(app):
    app.query_params["request"] = "RIVAL"

    assert "Unload at S200" in words(app.run())


@pytest.mark.parametrize("request_id", ["R1", "R3"])
def test_users_text_is_no_markup_in_the_side_panel(request_id):
    text = " ".join(AWKWARD_TEXTS)
    week, plan = relay(text)
    app = open_page("timeline", week, result_of(week, plan))
    find(app, request_id=text + request_id)
    press_first(app, "Move" if request_id == "R1" else "Place")

    marked_up = [each.value for each in [*app.markdown, *app.caption, *app.success, *app.warning]]
    marked_up += [each.label for each in app.button]
    assert not any("<b>x" in each or "![x]" in each for each in marked_up)
    assert not any("<b>x" in each.proto.body for each in app.get("html"))


def decided(app):
    return shown(app).working.decisions


def move_later_to_t4(app):
    find(app, request_id="LATER")
    app.selectbox(key="any_truck").select("T4").run()


def test_decisions_are_listed_and_freed_one_by_one_or_all(app):
    move_later_to_t4(app)
    find(app, request_id="WAITS")
    press(app, "Take out")
    find(app, "T1")
    press(app, "Lock")
    press(app, "Close")
    assert "3 decisions" in words(app)
    press(app, key="Free WAITS")
    assert (decided(app).moved, decided(app).taken_out) == ({"LATER": ("T4",)}, set())
    press(app, "Free all")
    assert (decided(app).moved, decided(app).locked, trucks_of(app, "LATER")) == ({}, set(), {"T4"})


def test_a_restart_brings_back_the_plan_the_clock_the_decisions_and_pending_edits(app):
    move_later_to_t4(app)
    find(app, "T1")
    press(app, "Lock")
    press(app, "Week not begun")
    press(app, "Set")
    before = shown(app).working
    dearer = before.week.with_settings({"weights": {"truck": 9}})
    workspace_of(app).amend(before.next(revised=dearer))
    app.run()
    for run in RunStore().list():
        RunStore().delete(run.id)

    after = shown(new_tab(restart=True)).working
    assert (after.plan, after.clock, after.decisions) == (before.plan, at(56), before.decisions)
    assert (after.week, after.revised, after.changed_sheets) == (before.week, dearer, ["T3", "T4"])


def test_one_undo_goes_back_through_all_pages_and_leaves_the_clock(app):
    move_later_to_t4(app)
    press(app, "Week not begun")
    press(app, "Set")
    app.switch_page("app_pages/requests.py").run()
    press(app, "Undo")
    assert (trucks_of(app, "LATER"), shown(app).now, decided(app).moved) == ({"T3"}, at(56), {})


def test_undoing_the_opening_of_another_week_brings_back_the_decisions(app):
    find(app, "T1")
    press(app, "Lock")
    app.session_state["picking_from"] = shown(app).week
    app.session_state["week_source"] = "Samples"
    app.switch_page("app_pages/requests.py").run()
    run_in_tab(app, labelled(app.button, "Strict week").click(), week_source="Samples")
    assert shown(app) is None
    press(app, "Undo")
    assert decided(app).locked == {"T1"}


@pytest.mark.parametrize(("answer", "trucks"), [("Keep my changes", {"T4"}), ("Take the new plan", {"T3"})])
def test_a_search_that_ends_after_an_edit_asks_which_plan_to_keep(app, answer, trucks):
    before = shown(app)
    move_later_to_t4(app)
    workspace_of(app).jobs.start(searching.KIND, lambda job: Found(before.working, "Found", before)).wait()
    assert trucks_of(app.run(), "LATER") == {"T4"}
    press(app, answer)
    assert trucks_of(app, "LATER") == trucks
    assert answer not in [button.label for button in app.button]


def test_the_optimise_page_keeps_decisions_and_the_past(app):
    move_later_to_t4(app)
    press(app, "Week not begun")
    press(app, "Set")
    before = shown(app).plan
    workspace_of(app).options = SearchOptions(iterations=100, threads=1)
    app.switch_page("app_pages/optimise.py").run()
    press(app, "Run")
    if job := workspace_of(app).jobs.get(searching.KIND):
        job.wait()
    assert shown(app.run()).plan is not before
    assert (trucks_of(app, "LATER"), shown(app).now) == ({"T4"}, at(56))
    assert shown(app).plan.by_truck["T1"] == before.by_truck["T1"]
