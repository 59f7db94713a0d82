"""With `heed_docks`, trucks take turns: in the checker, the search, moves, offers, reasons and replans."""

import threading
from dataclasses import replace

import pytest

from engine.carrier.fleet import new_fleet
from engine.model import InputError, Plan, SearchOptions
from engine.planning import explain_unserved, move, offer, replan
from engine.review import check
from engine.review.capacity import capacity_warnings
from engine.search import solve
from tests.builders import Driver, at, line_week, location, plan_of, request

QUICK = SearchOptions(iterations=200, threads=1)


def week_of(*requests, trucks=2, docked=(30,), docks=1, **handling):
    places = [location(each, docks=docks) for each in docked]
    return line_week(*requests, trucks=trucks, locations=places, handling={"heed_docks": True, **handling})


def long_hauls(count, load=(6, 16), **fields):
    """Each takes a truck of its own."""
    return [request(f"R{n}", 30, 400, load=load, unload=(30, 31), **fields) for n in range(1, count + 1)]


def appointment(id_, **fields):
    return request(id_, 30, 400, load=(8, 8), unload=(30, 40), minutes=150, category="C", **fields)


def starts(plan, kind):
    return sorted(row.start for row in plan.activities if row.kind == kind)


@pytest.mark.parametrize("recorded", [False, True])
@pytest.mark.parametrize(("second_leaves", "docks", "blamed"), [(59 / 60, 1, ["T2"]), (1, 1, []), (0, 2, [])])
def test_the_truck_that_finds_no_dock_free_breaks_the_rule(second_leaves, docks, blamed, recorded):
    week = week_of(request("R1", 30, 60), request("R2", 30, 60), docks=docks)
    plan = plan_of(Driver(week).serve("R1").home(), Driver(week, "T2", second_leaves).serve("R2").home())
    found = check(week, replace(plan, recorded=recorded)).violations
    assert [(each.rule, each.truck_id) for each in found] == [("docks", id_) for id_ in blamed]
    assert all("T1" in each.message and "S30" in each.message for each in found)
    assert capacity_warnings(week, plan) == []


def test_dropping_a_trailer_takes_no_dock():
    week = week_of(request("R1", 30, 60), request("R2", 30, 60), docked=["D0"])
    drivers = [Driver(week, f"T{n}").load(f"R{n}").drop(f"R{n}", "D0").hook(f"R{n}", "D0") for n in (1, 2)]
    plan = plan_of(*(each.unload(f"R{n}").home() for n, each in enumerate(drivers, 1)))
    assert check(week, plan).legal


@pytest.mark.parametrize("method", ["default", "published"])
@pytest.mark.parametrize("cancelled", [False, True])
def test_five_trucks_use_one_dock_in_turn_and_in_time(method, cancelled):
    week, cancel = week_of(*long_hauls(5), trucks=5, transfers=False), threading.Event()
    if cancelled:
        cancel.set()
    result = solve(week, QUICK.changed({"method": method}), cancel=cancel)
    assert result.verdict.legal and not result.verdict.unserved
    assert len(set(starts(result.plan, "load"))) == 5


def test_a_cleaning_station_has_docks_too():
    loads = [replace(each, cleaning_station="C400") for each in long_hauls(3, category="C")]
    result = solve(week_of(*loads, trucks=3, docked=["C400"], transfers=False), QUICK)
    assert result.verdict.legal and len(set(starts(result.plan, "clean"))) == 3


@pytest.mark.parametrize("needed", ["R1", "R2"])
def test_of_two_appointments_at_one_dock_the_required_one_is_served_and_the_other_is_told_why(needed):
    week = week_of(*(appointment(id_, must_serve=id_ == needed) for id_ in ("R1", "R2")))
    result = solve(week, QUICK)
    ((left_out, reason),) = explain_unserved(week, result.plan).items()
    assert result.verdict.legal and left_out != needed
    assert reason.rule == "docks" and "S30" in reason.text


def test_the_exact_method_refuses_docks_by_name_unless_there_are_none():
    exact = SearchOptions(method="exact")
    with pytest.raises(InputError, match="heed_docks"):
        solve(week_of(request("R1", 30, 60)), exact)
    assert solve(week_of(request("R1", 30, 60), docked=()), exact).verdict.legal


def test_a_locked_truck_keeps_its_dock_though_it_came_second_and_two_locked_ones_cannot_share_one():
    week = week_of(*long_hauls(2, load=(0, 16)), transfers=False)
    crowded = solve(week.with_settings({"handling": {"heed_docks": False}}), QUICK).plan
    assert not check(week, crowded).legal
    result = solve(week, QUICK, start=crowded, locked=["T2"])
    assert result.verdict.legal and result.plan.by_truck["T2"] == crowded.by_truck["T2"]
    with pytest.raises(InputError, match="Unlock truck T2"):
        solve(week, QUICK, start=crowded, locked=["T1", "T2"])


def test_a_move_and_an_offer_wait_for_the_dock_that_another_truck_holds():
    first, second = (request(id_, 30, 60, load=(8, 8), unload=(9, 12)) for id_ in ("R1", "R2"))
    first, second = (replace(each, pickup=replace(each.pickup, category="C")) for each in (first, second))
    week = week_of(first)
    plan = move(week, Plan(), "R1", "T1").plan
    moved = move(week_of(first, second), plan, "R2", "T2")
    assert moved.verdict.legal and moved.truck_ids == ("T2",)
    assert starts(moved.plan, "load") == [at(8), at(9)]
    choices = offer(week, plan, second)
    assert choices.placements and all(check(choices.week, each.plan).legal for each in choices.placements)


def test_a_delayed_truck_waits_for_the_dock_of_one_that_is_on_time():
    week = week_of(request("R1", 30, 150), request("R2", 30, 150), docked=[150])
    plan = plan_of(Driver(week).serve("R1").home(), Driver(week, "T2", 1).serve("R2").home())
    first, second = starts(plan, "unload")
    after = replan(week, plan, at(2), options=QUICK, delays={"T1": 45}).result
    unloadings = {row.truck_id: row.start for row in after.plan.activities if row.kind == "unload"}
    assert after.verdict.legal
    assert unloadings["T2"] == second and unloadings["T1"] >= second + (second - first)


def test_a_new_carrier_heeds_docks_and_a_file_that_omits_the_setting_does_not():
    assert new_fleet().settings.handling.heed_docks
    assert not line_week().settings.handling.heed_docks
