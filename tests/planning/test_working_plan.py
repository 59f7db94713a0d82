"""What a planner decides stays decided."""

from dataclasses import replace

import pytest

from engine.charts.activities import in_words
from engine.exports.sheets.pages import driver_sheets
from engine.files import plan_to_csv
from engine.model import InputError
from engine.model.limits import Limits
from engine.planning import working as actions
from engine.planning.working import Delay, History, Outdated, WorkingPlan
from tests.builders import Driver, at, line_week, plan_of, request
from tests.planning.weeks import QUICK, work


@pytest.fixture
def friday():
    """T1 does A, B and C. T2 does D on Monday, and T3 is idle."""
    week = line_week(
        request("A", 60, 240, load=(6, 8), unload=(8, 20)),
        request("B", 240, 60, load=(30, 32), unload=(32, 44)),
        request("C", 60, 20, load=(54, 56), unload=(56, 70), charter_cost=900),
        request("D", 100, 400, load=(6, 8), unload=(8, 40), category="C"),
        trucks=3,
        locations=["D300"],
    )
    first = Driver(week, start=5).serve("A").load("B", 30).unload("B").load("C", 54).unload("C").home()
    second = Driver(week, "T2", 5).serve("D").idle(700).home()
    working = WorkingPlan(week, plan_of(first, second))
    assert working.verdict.legal
    return working


def trucks_of(working, request_id):
    return working.reading.journeys[request_id].truck_ids


def replanned(working, hours, **news):
    return actions.replan(working, at(hours), None, QUICK, change_weight=0, **news)


SEARCHES = {
    "replan": lambda working: replanned(working, 1),
    "late truck": lambda working: replanned(working, 9, delays={"T2": Delay(30)}),
    "going on": lambda working: actions.optimise(working, QUICK),
    "afresh": lambda working: actions.optimise(working, QUICK, afresh=True),
    "within limits": lambda working: actions.optimise(working, QUICK, limits=Limits(late_hours=9)),
}


@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
def test_a_move_and_a_take_out_last_until_they_are_freed(friday, search):
    decided = search(actions.take_out(actions.move(friday, "C", "T3"), "B"))
    assert (trucks_of(decided, "C"), decided.verdict.unserved_ids) == (["T3"], ("B",))
    assert decided.week.requests == friday.week.requests
    freed = search(actions.free_all(decided))
    assert freed.verdict.trucks < 3
    assert freed.verdict.unserved_ids == ()


@pytest.mark.parametrize("clock", [None, at(1)])
def test_a_load_that_was_taken_out_counts_as_unserved_while_the_search_runs(friday, clock):
    seen, decided = [], actions.set_clock(actions.take_out(friday, "B"), clock)
    after = actions.optimise(decided, QUICK, on_progress=seen.append)
    assert seen[-1].unserved == after.verdict.unserved == 1


@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
def test_a_move_against_the_rules_stays_and_is_named(friday, search):
    week = replace(
        friday.week,
        trucks={**friday.week.trucks, "T3": replace(friday.week.trucks["T3"], available_from=at(80))},
    )
    forced = actions.move(WorkingPlan(week, friday.plan), "C", "T3")
    assert not forced.verdict.legal
    after = search(forced)
    assert trucks_of(after, "C") == ["T3"]
    assert any("C" in notice and "T3" in notice for notice in after.notices)


@pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
def test_a_relay_that_was_chosen_by_hand_stays(friday, search):
    week = friday.week
    first = Driver(week, start=5).serve("A").load("B", 30).drop("B", "D300").load("C", 54).unload("C").home()
    third = Driver(week, "T3", 30).hook("B", "D300", 36).unload("B").home()
    relay = actions.adopt(friday, plan_of(first, Driver(week, "T2", 5).serve("D").idle(700).home(), third))
    assert relay.decisions.moved == {"B": ("T1", "T3")}
    assert trucks_of(search(relay), "B") == ["T1", "T3"]


def test_a_charter_records_who_and_at_what_price_until_it_is_freed(friday):
    given = replanned(actions.charter(actions.move(friday, "B", "T3"), "B", " Vos  BV ", 640), 1)
    assert (given.week.requests["B"].chartered_to, given.week.requests["B"].charter_cost) == ("Vos BV", 640)
    assert (given.verdict.chartered_ids, given.decisions.moved) == (("B",), {})
    assert actions.with_charters(given, friday.week).requests == given.week.requests
    assert actions.free_all(given).verdict.chartered_ids == ("B",)
    assert actions.free(given, ["B"]).verdict.unserved_ids == ("B",)


@pytest.mark.parametrize(("name", "price"), [(" ", 1), ("Vos", -1), ("Vos", float("nan"))])
def test_a_charter_needs_a_name_and_a_real_price(friday, name, price):
    with pytest.raises(InputError):
        actions.charter(friday, "B", name, price)


def test_a_delay_lasts_through_the_next_replan(friday):
    late = replanned(actions.move(friday, "A", "T1"), 3, delays={"T1": Delay(at(7.5))})
    assert work(replanned(late, 4).plan, "T1")[0].start == at(7.5)


def test_a_delay_since_before_the_clock_concerns_that_truck_only(friday):
    working = actions.set_clock(friday, at(12))
    after = replanned(working, 8, delays={"T1": Delay(120)})
    assert after.clock == at(12)
    assert after.reading.journeys["A"].stops[-1].start == at(12)
    begun = [row for row in work(friday.plan, "T2") if row.start < at(12)]
    assert work(after.plan, "T2")[: len(begun)] == begun


@pytest.mark.parametrize(("kind", "word"), [("delay", "Delay"), ("breakdown", "Breakdown")])
def test_a_holdup_reads_as_that_and_not_as_a_break(friday, kind, word):
    working = WorkingPlan(friday.week.with_settings({"hours": {"driving_limits": True}}), friday.plan)
    after = replanned(replanned(working, 8, delays={"T1": Delay(at(9.5), kind=kind)}), 20)
    [halt] = [row for row in after.reading.rows["T1"] if at(8) <= row.start < at(9.5)]
    assert word in in_words(after.week, halt)[0]
    assert f"{word} 1 h 30 min" in driver_sheets(after.week, after.plan, trucks=["T1"])
    assert b"T1,wait,2025-03-03 08:00,2025-03-03 09:30" in plan_to_csv(after.plan)


def test_a_repaired_truck_goes_on_at_once_and_takes_work_again(friday):
    alone = replace(friday.week, trucks={"T1": friday.week.trucks["T1"]})
    working = WorkingPlan(alone, replace(friday.plan, activities=friday.plan.by_truck["T1"]))
    news = {"T1": Delay(at(18), kind="breakdown")}
    broken = replanned(replanned(working, 8, delays=news, withdrawn=["T1"]), 8.5)
    assert {"B", "C"} <= set(broken.verdict.unserved_ids)
    with pytest.raises(InputError, match="repaired"):
        actions.move(broken, "B", "T1")
    repaired = replanned(broken, 9, repaired=["T1"])
    assert repaired.reading.journeys["A"].stops[-1].start == at(11)
    assert (trucks_of(repaired, "B"), repaired.week.trucks) == (["T1"], alone.trucks)
    assert [(each.start, each.end) for each in repaired.plan.holdups] == [(at(8), at(9))]


def test_a_load_that_was_moved_to_a_truck_that_breaks_down_waits_for_the_planner(friday):
    broken = replanned(actions.move(friday, "B", "T3"), 2, withdrawn=["T3"])
    assert broken.verdict.unserved_ids == ("B",)
    assert "T3" in actions.explain_unserved(broken)["B"].text
    assert trucks_of(replanned(broken, 3, repaired=["T3"]), "B") == ["T3"]


@pytest.mark.parametrize(
    ("news", "loads"),
    [({"cancelled": ["B"]}, {"A", "C"}), ({"delays": {"T1": Delay(2000)}}, {"A", "B", "C"})],
)
def test_a_lock_outlasts_news_of_its_truck(friday, news, loads):
    after = replanned(actions.lock(friday, ["T1"]), 8, **news)
    assert after.decisions.locked == {"T1"}
    assert {row.request_id for row in work(after.plan, "T1")} == {None, *loads}
    assert any("T1" in notice for notice in after.notices)


def test_a_truck_that_comes_home_late_does_not_block_later_replans(friday):
    week = friday.week.with_settings({"week": {"end": at(59)}})
    late = replanned(WorkingPlan(week, friday.plan), 55.2, delays={"T1": Delay(600)})
    assert not late.verdict.legal
    for hours in (55.5, 66, 67):
        assert work(replanned(late, hours).plan, "T1") == work(late.plan, "T1")


def test_a_search_in_a_week_under_way_keeps_the_past(friday):
    moved = actions.set_clock(actions.free_all(actions.move(friday, "A", "T3")), at(10))
    assert trucks_of(actions.optimise(moved, QUICK, afresh=True), "A") == ["T3"]
    assert replanned(moved, 2).clock == at(10)


def with_step(history, action, *arguments):
    return history.then(action(history.current, *arguments), "", None, made_on=history.current.version)


def test_an_action_on_an_earlier_version_is_refused(friday):
    history = with_step(History.of(friday, None), actions.move, "B", "T3")
    with pytest.raises(Outdated):
        history.then(actions.move(friday, "B", "T3"), "", None, made_on=friday.version)
    assert history.undone().current.version == friday.version


def test_undo_keeps_the_clock_and_never_rewrites_what_has_begun_since(friday):
    history = with_step(History.of(friday, None), actions.move, "C", "T3")
    early, late = (history.amended(actions.set_clock(history.current, at(hours)), None) for hours in (3, 55))
    undone = early.undone().current
    assert (undone.clock, trucks_of(undone, "C"), undone.decisions.moved) == (at(3), ["T1"], {})
    with pytest.raises(InputError, match="begun"):
        late.undone()


def test_only_those_whom_a_change_concerns_need_to_hear_of_it(friday):
    assert (friday.changed_sheets, friday.stops_to_tell) == ([], [])
    history = with_step(History.of(friday, None), actions.charter, "C", "Vos")
    given = history.current
    assert given.changed_sheets == ["T1"]
    told = [(stop.request_id, stop.end, stop.chartered_to) for stop in given.stops_to_tell]
    assert told == [("C", "pickup", "Vos"), ("C", "delivery", "Vos")]
    assert history.undone().current.changed_sheets == []

    known = actions.tell(actions.hand_out(given, ["T1"]), ["C"])
    assert (known.changed_sheets, known.stops_to_tell) == ([], [])
    assert history.amended(known, None).undone().current.changed_sheets == ["T1"]
    late = replanned(known, 8, delays={"T2": Delay(90)})
    assert "T2" in late.changed_sheets
    assert ("D", "delivery") in [stop[:2] for stop in late.stops_to_tell]
