"""A comparison says what a saving is made of."""

from dataclasses import replace

from engine.model import Truck
from engine.review import check, compare, rebuild_history
from engine.review.history.rebuild import stops_of
from engine.review.history.unknown_trucks import with_recorded_trucks
from tests.builders import Driver, line_week, plan_of, request


def test_the_share_of_trips_from_and_to_depots():
    requests = request("R1", 100, 200), request("R2", 100, 150)
    week = line_week(*requests, trucks=[Truck("FAR", "D0"), Truck("NEAR", "D100")], weights={"truck": 0})
    before = plan_of(Driver(week, "FAR").serve("R1").serve("R2").home())  # 100 + 150 km, and 100 between
    after = plan_of(Driver(week, "NEAR").serve("R2").serve("R1").home())  # 0 + 100 km, and 50 between
    hours, depots = compare(week, before, after).notices
    assert "250 to 100 empty km" in depots and "75.0%" in depots
    assert "€127 of the €257" in hours  # 200 km, which take 200 minutes
    assert "%" not in compare(week, after, before).notices[0]
    assert compare(week, after, after).notices == ()


def test_loads_that_are_carried_over_are_named():
    week = line_week(request("WAITS", 20, 300, unload=(0, 180)))
    delivered = plan_of(Driver(week).serve("WAITS").home())
    left = plan_of(Driver(week).load("WAITS").drop("WAITS", "D0"))
    notice = compare(week, delivered, left).notices[-1]
    assert all(fact in notice for fact in ("1 load", "second plan", "300 km", "WAITS"))


def test_a_truck_that_only_history_knows_drives_to_and_from_no_depot():
    week = line_week(request("R1", 100, 200), request("R2", 230, 150))
    stops = stops_of(plan_of(Driver(week).serve("R1").serve("R2").home()))
    driven = with_recorded_trucks(replace(week, history=tuple(replace(each, truck_id="X") for each in stops)))
    verdict = check(driven, rebuild_history(driven).plan)
    assert (verdict.legal, verdict.unserved, verdict.empty_km) == (True, 0, 30)
