"""Friday's plan says which carried-over loads are in trouble."""

from engine.model import Truck
from engine.planning import call_list, keep_window
from engine.planning.rule_change import ending_at
from engine.review import check
from engine.review.left_loads import badly_left, carry_over_warnings, end_that_delivers
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request
from tests.planning.weeks import planned

LAWFUL = {"driving_limits": True, "night_work": False}


def left_at(depot, pickup=20, delivery=700, due=(176, 178)):
    load = request("R1", pickup, delivery, unload=due, category="B", charter_cost=1950)
    week = line_week(load, trucks=[Truck("T1", "D0"), Truck("T2", "D200"), Truck("T3", "D600")], hours=LAWFUL)
    return week, plan_of(Driver(week, start=4).load("R1").drop("R1", depot).home())


def test_a_load_that_can_be_delivered_in_time_is_not_mentioned():
    assert carry_over_warnings(*left_at("D600")) == []


def test_a_stranded_load_names_the_depot_that_would_do_and_the_charter():
    week, plan = left_at("D0")
    (load,) = badly_left(Reading(week, plan))
    assert (load.outlook.deliverable, load.better_depot, load.went_the_wrong_way) == (False, "D600", False)
    (warning,) = carry_over_warnings(week, plan)
    assert all(fact in warning for fact in ("R1", "D0", "D600", "€1,950", "category B"))


def test_the_call_list_has_the_lateness_that_the_depot_forces():
    for depot, minutes, past_limit in ("D200", 200, False), ("D0", 19 * 60 + 40, True):
        week, plan = left_at(depot)
        (call,) = call_list(week, plan)
        assert (call.end, call.minutes_late, call.past_limit) == ("delivery", minutes, past_limit)
        assert keep_window(week, plan, call) is None


def test_a_load_that_is_hauled_away_is_flagged_and_the_offered_week_delivers_it():
    week, plan = left_at("D200", pickup=20, delivery=30, due=(168, 192))
    (load,) = badly_left(Reading(week, plan))
    assert (load.is_late, load.km_at_first, load.km_to_go) == (False, 10, 170)
    longer = ending_at(week, end_that_delivers(week, load))
    verdict = check(longer, planned(longer))
    assert (longer.end, verdict.carried_over, verdict.unserved) == (at(216), 0, 0)
