from dataclasses import replace

import pytest

from engine import check
from engine.charts import listings
from engine.exports.call_table import call_table
from engine.planning import call_list, keep_window
from engine.planning.core.remainder import remainder_of
from engine.planning.edit import keeping
from engine.planning.edit.keeping import ways_to_keep
from engine.planning.working import WorkingPlan
from engine.planning.working.decisions import Decisions
from engine.review.comparison.request_changes import story
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request


def one_after_another(*requests, trucks=2, **settings):
    week = line_week(*requests, trucks=trucks, **settings)
    driver = Driver(week)
    for each in requests:
        driver.serve(each.id)
    return week, plan_of(driver.home())


def late_pickup(trucks=2, **fields):
    """T1 comes to the second load at 05:00, three hours late."""
    first = request("FIRST", 60, 120, load=(1, 1.5), unload=(0, 9), category="C")
    return one_after_another(first, request("LATE", 60, 30, load=(1, 2), **fields), trucks=trucks)


def test_a_call_names_the_end_that_is_late():
    week, plan = late_pickup(customer="Acme")
    (call,) = call_list(week, plan)
    assert (call.request_id, call.end, call.truck_id, call.category) == ("LATE", "pickup", "T1", "A")
    assert (call.visit.close, call.planned, call.trouble) == (at(2), at(5), "3 h late")
    row = listings.requests(week, plan).set_index("Request").loc["LATE"]
    assert (row["At pickup"], row["At delivery"]) == ("3 h late", "")
    assert story(week, Reading(week, plan).journeys["LATE"]).endswith("3 h late at pickup")


def test_the_worst_come_first_and_welcome_early_stops_not_at_all():
    week, plan = one_after_another(
        request("EARLY", 10, 20, load=(1, 9)),
        request("WELCOME", 20, 30, load=(6, 6)),
        request("FLEXIBLE", 30, 40, load=(0, 1)),
        request("DEADLINE", 40, 50, load=(0, 6), category="B"),
        request("ILLEGAL", 50, 60, load=(0, 6.5), category="C"),
    )
    calls = call_list(week, plan)
    assert [call.request_id for call in calls] == ["ILLEGAL", "DEADLINE", "FLEXIBLE", "EARLY"]
    assert [calls[0].trouble, calls[-1].trouble] == ["2 h 20 min late, past the limit", "50 min early"]
    assert [call.request_id for call in call_list(week, plan, now=at(6))] == ["ILLEGAL", "DEADLINE"]


def test_keeping_a_window_costs_what_the_checker_says():
    week, plan = late_pickup()
    remedy = keep_window(week, plan, call_list(week, plan)[0])
    after = check(week, remedy.plan)
    assert after.legal and not after.late_stops and not after.unserved
    assert remedy.added_cost == pytest.approx(after.cost - check(week, plan).cost)
    assert remedy.added_trucks == 1 and at(1) <= remedy.planned <= at(2)
    assert call_table(week, plan)["keeping_cost"].tolist() == [remedy.added_cost]


def test_the_load_before_makes_room_for_one_that_cannot_move():
    week, plan = late_pickup(truck_id="T1")
    assert keep_window(week, plan, call_list(week, plan)[0]).text == "Move FIRST to T2"


def test_where_there_is_no_way_it_says_why():
    week, plan = late_pickup()
    (call,) = calls = call_list(week, plan)
    assert ways_to_keep(week, plan, calls, locked=["T1"]) == {call: "Truck T1 is locked"}
    assert ways_to_keep(week, plan, calls, locked=["T2"]) == {call: "No way found"}
    assert ways_to_keep(week, plan, calls, now=at(4.5)) == {call: "The window has closed"}
    week, plan = one_after_another(request("R1", 60, 300, unload=(0, 4)))
    assert [*ways_to_keep(week, plan, call_list(week, plan), now=at(3)).values()] == ["The load is under way"]
    assert call_table(*late_pickup(trucks=1))["keeping"].tolist() == ["No way found"]


def test_the_workbook_offers_no_remedy_on_a_locked_truck():
    week, plan = late_pickup()
    working = WorkingPlan(week, plan, Decisions(locked=frozenset({"T1"})))
    assert call_table(week, plan, working=working)["keeping"].tolist() == ["Truck T1 is locked"]


def test_a_stop_that_is_only_just_in_time_is_made_safe():
    week, plan = one_after_another(
        request("FIRST", 60, 120, minutes=150), request("TIGHT", 60, 30, load=(0, 8))
    )
    (call,) = call_list(week, plan)
    assert call.minutes_late == 0 and call.trouble.endswith("% chance late")
    assert call_list(week, keep_window(week, plan, call).plan) == []
    assert call_list(week, replace(plan, recorded=True)) == []


def test_one_question_does_not_colour_the_next():
    week, plan = one_after_another(*(request(f"R{n}", 60, 90, load=(1, 2)) for n in range(3)), trucks=3)
    calls = call_list(week, plan)
    assert len(calls) == 2
    assert ways_to_keep(week, plan, calls) == {call: keep_window(week, plan, call) for call in calls}


@pytest.mark.parametrize("weights", [{}, {"euros": 1, "truck": 0}, {"total_km": 2, "carried_km": 0}])
def test_moves_are_only_passed_over_if_they_cannot_be_cheaper(weights):
    week, plan = late_pickup()
    week = week.with_settings({"weights": weights})
    keeper, (call,) = keeping._Keeper(remainder_of(week, plan, None)), call_list(week, plan)
    moves = [*keeper._moving_it(call, keeper._trials), *keeper._making_room(call, keeper._trials)]
    bounded = [move for move in moves if move.adds_at_least > 0]
    assert len(bounded) == 2
    for move in bounded:
        ((remedy, _),) = keeper._cheapest_first(call, (week.start, week.end), [move])
        assert move.adds_at_least <= remedy.added_cost


def test_a_tight_appointment_is_kept_by_coming_earlier_and_not_on_the_minute():
    tight = request("TIGHT", 60, 30, load=(8.05, 8.05))
    week, plan = one_after_another(request("FIRST", 60, 120, minutes=150), tight)
    (call,) = call_list(week, plan)
    remedy = keep_window(week, plan, call)
    assert "early" not in call.trouble and remedy.planned < call.planned
    assert call_list(week, remedy.plan) == []
