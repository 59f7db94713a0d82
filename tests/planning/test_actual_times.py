"""The past is taken from what was driven, and the future from the plan."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from engine import planning
from engine.model import RecordedStop
from engine.orders import HISTORY, import_history, open_export
from engine.orders.columns.matching import match_columns
from engine.planning.replanning.actuals import as_driven
from engine.review import check, rebuild_history
from engine.review.history.rebuild import stops_of
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request
from tests.exported import running_late
from tests.planning.weeks import COMBINATIONS, QUICK, planned, random_week

NONSENSE = {"unknown", "overlap", "sequence", "load", "transfer", "home", "travel", "duration"}

WEEK = line_week(
    request("A", 60, 180), request("B", 180, 60), request("C", 20, 40), trucks=3, locations=["D120"]
)
# T1 loads A at 7, unloads it at 10, loads B at 11 and unloads it at 14. T2 loads C at 7 and unloads at 8:20.
PLAN = plan_of(
    Driver(WEEK, "T1", 6).serve("A").serve("B").home(), Driver(WEEK, "T2", 6).load("C", 7).unload("C").home()
)
RELAY = plan_of(
    Driver(WEEK, "T1", 6).load("A").drop("A", "D120").home(),
    Driver(WEEK, "T2", 7).hook("A", "D120", 9.25).unload("A").home(),
)


def stop(truck_id, kind, request_id, hours, until=None):
    return RecordedStop(truck_id, kind, at(hours), until and at(until), None, request_id)


def way_of(driven, request_id):
    assert not {each.rule for each in check(WEEK, driven.plan).violations} & NONSENSE
    stops = Reading(WEEK, driven.plan).journeys[request_id].stops
    return [(row.truck_id, row.kind, (row.start - at(0)) / timedelta(hours=1)) for row in stops]


def test_a_late_stop_pushes_back_what_follows_on_that_truck_alone():
    driven = as_driven(WEEK, PLAN, [stop("T1", "load", "A", 8)], at(9))
    assert way_of(driven, "A") == [("T1", "load", 8), ("T1", "unload", 11)]
    assert way_of(driven, "B") == [("T1", "load", 12), ("T1", "unload", 15)]
    assert driven.moved == ("T1",)


def test_a_long_stop_does_so_too():
    driven = as_driven(WEEK, PLAN, [stop("T1", "load", "A", 7, 9.5)], at(10))
    assert way_of(driven, "A")[1] == ("T1", "unload", 11.5)


def test_an_early_truck_keeps_the_times_that_customers_know():
    driven = as_driven(WEEK, PLAN, [stop("T1", "load", "A", 6.5)], at(8))
    assert way_of(driven, "A") == [("T1", "load", 6.5), ("T1", "unload", 10)]


def test_stops_as_planned_change_nothing():
    driven = as_driven(WEEK, PLAN, running_late(PLAN, 0, at(12)), at(12))
    assert (driven.plan, driven.moved) == (PLAN, ())


def test_a_stop_that_the_record_would_have_is_still_to_do():
    driven = as_driven(WEEK, PLAN, [stop("T1", "load", "A", 7), stop("T2", "unload", "C", 12)], at(13))
    assert way_of(driven, "A")[1] == ("T1", "unload", 13)
    assert any("still to do: A, B" in notice for notice in driven.notices)


def test_a_stop_after_the_records_end_is_taken_as_planned():
    assert as_driven(WEEK, PLAN, [stop("T1", "load", "A", 7)], at(13)).moved == ()


def test_a_file_of_todays_stops_leaves_yesterdays():
    plan = plan_of(Driver(WEEK, "T1", 6).serve("A").load("B", 32).unload("B").home())
    driven = as_driven(WEEK, plan, [stop("T1", "load", "B", 33)], at(34))
    assert way_of(driven, "A") == [("T1", "load", 7), ("T1", "unload", 10)]
    assert way_of(driven, "B") == [("T1", "load", 33), ("T1", "unload", 36)]


def test_the_truck_that_loaded_it_delivers_it():
    driven = as_driven(WEEK, PLAN, [stop("T3", "load", "A", 7)], at(7.5))
    assert way_of(driven, "A") == [("T3", "load", 7), ("T3", "unload", 10)]
    assert [truck for truck, *_ in way_of(driven, "B")] == ["T1", "T1"]


def test_a_truck_that_has_gone_on_has_delivered():
    driven = as_driven(WEEK, PLAN, [stop("T1", "load", "A", 7), stop("T1", "load", "B", 12)], at(13))
    assert way_of(driven, "A")[1] == ("T1", "unload", 10)


def test_a_late_drop_holds_up_the_truck_that_hooks():
    driven = as_driven(WEEK, RELAY, [stop("T1", "load", "A", 8)], at(8.5))
    assert way_of(driven, "A")[1:3] == [("T1", "drop", 10), ("T2", "hook", 10.25)]


def test_a_transfer_that_the_record_lacks_is_filled_in():
    driven = as_driven(WEEK, RELAY, [stop("T1", "load", "A", 8), stop("T2", "unload", "A", 13)], at(14))
    assert [kind for _, kind, _ in way_of(driven, "A")] == ["load", "drop", "hook", "unload"]


def test_a_replan_of_history_keeps_its_trucks_at_the_set_minutes():
    hurried = [replace(each, end=each.start + timedelta(minutes=20)) for each in stops_of(PLAN)]
    week = replace(WEEK, history=tuple(hurried))
    done = planning.replan(week, rebuild_history(week).plan, at(7.1), None, QUICK, change_weight=1e6)
    assert done.result.verdict.legal
    assert not [each for each in done.changes if each.change in ("truck", "status")]


@pytest.mark.parametrize("seed", range(16))
def test_any_record_gives_a_plan_that_adds_up_and_has_its_stops(seed):
    """What was driven follows another plan altogether in half of the cases, and has gaps in others."""
    chance = random.Random(seed)
    week = random_week(seed, chance.choice(COMBINATIONS), requests=14)
    plan, now = planned(week), at(chance.randrange(20, 90))
    other = planned(week.with_requests(chance.sample(list(week.requests.values()), 11))) if seed % 2 else plan
    stops = running_late(other, chance.choice([0, 45, 200]), now)
    if seed % 4 > 1:
        stops = [each for each in stops if each.activity in ("load", "unload") and chance.random() < 0.85]
    driven = as_driven(week, plan, stops, now)
    assert as_driven(week, driven.plan, stops, now).moved == ()
    done = planning.replan(week, driven.plan, now, None, QUICK, delays=driven.behind)
    assert not {each.rule for each in done.result.verdict.violations} & NONSENSE
    made = {(row.truck_id, row.kind, row.start) for row in done.result.plan.activities}
    assert {(each.truck_id, each.activity, each.start) for each in stops} <= made


def test_planned_times_do_not_stand_in_for_actual_ones_that_are_still_empty():
    header = "Order,Truck,Pickup date,Pickup time,Delivery date,Delivery time,Actual pickup,Actual delivery"
    rows = [
        "A,T1,2025-03-03,07:00,2025-03-03,10:00,2025-03-03 08:00,",
        "B,T1,2025-03-03,11:00,2025-03-03,14:00,,",
    ]
    table = open_export("export.csv", "\n".join([header, *rows]).encode(), HISTORY)
    imported = import_history(table, match_columns(table, HISTORY), WEEK, under_way=True)
    assert [(each.activity, each.start) for each in imported.week.history] == [("load", at(8))]
