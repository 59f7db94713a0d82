from itertools import pairwise

from engine.review.idle import fill_idle
from tests.builders import Driver, line_week, plan_of, request


def idle_rows(plan):
    return [
        (row.kind, row.minutes, row.location, row.request_id) for row in plan.activities if not row.is_work
    ]


def test_gaps_become_waits_and_rests_where_the_truck_stands():
    week = line_week(request("R1", 60, 180))
    plan = plan_of(Driver(week).drive(60).idle(659).load("R1").drive(180, 30).idle(660).unload("R1").home())
    assert idle_rows(plan) == [("wait", 659, "S60", None), ("rest", 660, None, "R1")]
    assert all(before.end == after.start for before, after in pairwise(plan.activities))
    assert fill_idle(week, plan) == plan


def test_sync_lasts_until_the_trailer_is_dropped():
    week = line_week(request("R1", 60, 180), trucks=2, locations=["D60"])
    giver = Driver(week).load("R1").drop("R1", "D60").home()  # the drop ends at 2:15
    taker = Driver(week, "T2").hook("R1", "D60", start=3).unload("R1").home()
    assert idle_rows(plan_of(giver, taker)) == [("sync", 75, "D60", None), ("wait", 45, "D60", None)]


def test_only_a_wait_that_the_driver_needs_is_a_break():
    week = line_week(request("R1", 100, 200), hours={"driving_limits": True})
    driver = Driver(week).drive(100).idle(50).load("R1").drive(200).idle(60).unload("R1").home()
    assert [row[:2] for row in idle_rows(plan_of(driver))] == [("wait", 50), ("break", 45), ("wait", 15)]


def test_both_parts_of_a_split_break_are_breaks():
    week = line_week(request("R1", 100, 200), hours={"driving_limits": True})
    driver = Driver(week).drive(100).idle(15).load("R1").drive(200).idle(30).unload("R1").home()
    assert [row[:2] for row in idle_rows(plan_of(driver))] == [("break", 15), ("break", 30)]
