from dataclasses import replace

import pytest

from engine.exact import empty_km_floor, solve_exact
from engine.model import InputError, Plan, Truck
from engine.review import check, rebuild_history
from engine.synthetic import generate_week
from tests.builders import Driver, line_week, plan_of, request
from tests.exact.small_weeks import varied_week, with_crooked_roads

NEXT_WEEK = (7 * 24 + 8, 7 * 24 + 16)
ONLY_EMPTY_KM = {"weights": {"empty_km": 1, "total_km": 0, "windows": 0, "truck": 0, "carried_km": 0}}


def reached(week, plan):
    """The floor, for a legal plan that drives no more than it."""
    verdict = check(week, plan)
    assert verdict.violations == ()
    assert empty_km_floor(week, plan) == pytest.approx(verdict.empty_km)
    return verdict.empty_km


def test_loads_that_balance_need_no_empty_km():
    assert empty_km_floor(line_week(request("R1", 10, 90), request("R2", 90, 10))) == 0


def test_loads_in_one_direction_are_driven_back_empty():
    assert empty_km_floor(line_week(request("R1", 0, 90), request("R2", 30, 100))) == pytest.approx(160)


def test_counts_only_the_requests_that_are_served():
    week = line_week(request("R1", 0, 90), request("R2", 90, 0))
    assert reached(week, plan_of(Driver(week).serve("R1").home())) == 90
    assert empty_km_floor(week, ["R2"]) == pytest.approx(90)
    assert empty_km_floor(week, Plan()) == empty_km_floor(week, []) == 0
    with pytest.raises(InputError, match="no request R3"):
        empty_km_floor(week, ["R3"])


def test_a_transfer_changes_nothing():
    week = line_week(request("R1", 0, 200), trucks=[Truck("T1", "D0"), Truck("T2", "D80")])
    first = Driver(week).load("R1").drop("R1", "D80").home()
    assert reached(week, plan_of(first, Driver(week, "T2", 4).hook("R1", "D80").unload("R1").home())) == 200


def test_a_staged_load_begins_at_its_depot():
    week = line_week(request("R1", 500, 70, staged_at="D0"))
    assert reached(week, plan_of(Driver(week).hook("R1", "D0").unload("R1").home())) == 70


def test_a_carried_over_load_may_end_on_any_depot():
    week = line_week(request("R1", 20, 500, unload=NEXT_WEEK, cleaning_station="C510"), locations=["D400"])
    assert reached(week, plan_of(Driver(week).load("R1").drop("R1", "D0"))) == 20


def test_a_staged_load_that_may_wait_can_ride_along():
    week = line_week(
        request("R1", 0, 100), request("R2", 0, 500, unload=NEXT_WEEK, staged_at="D100"), locations=["D100"]
    )
    assert empty_km_floor(week, ["R1"]) == 0
    assert reached(week, plan_of(Driver(week).serve("R1").hook("R2", "D100").drop("R2", "D0"))) == 0


def test_a_truck_that_ends_elsewhere_may_spare_the_way_back_or_stay_at_home():
    week = line_week(request("R1", 0, 90), trucks=[Truck("T1", "D0", "P100"), Truck("T2", "P100", "P700")])
    assert reached(week, plan_of(Driver(week).serve("R1").home())) == 10


def test_a_fixed_cleaning_is_on_the_way():
    week = line_week(request("R1", 0, 90, cleaning_station="C120"))
    assert reached(week, plan_of(Driver(week).serve("R1").clean("C120").home())) == 150


def test_a_clean_trailer_comes_from_a_station_or_a_depot():
    requests = request("R1", 30, 90), request("R2", 90, 30, clean_before=True)
    assert empty_km_floor(line_week(*requests, locations=["C100"])) == pytest.approx(20)
    assert empty_km_floor(line_week(*requests, locations=["C100", "D87"])) == pytest.approx(6)


@pytest.mark.parametrize(("product", "km"), [("PE", 0), ("PP", 120)])
def test_cleaning_by_product_counts_between_different_products(product, km):
    requests = request("R1", 30, 90, product="PE"), request("R2", 90, 30, product=product)
    week = line_week(*requests, locations=["C100"], handling={"cleaning": "by_product"})
    assert empty_km_floor(week) == pytest.approx(km)


def test_a_detour_that_is_shorter_than_the_listed_trip_counts():
    week = line_week(request("R1", 0, 90), locations=[40])
    km, row = week.roads.km.copy(), week.roads.location_ids.index
    km[row("S90"), [row("S0"), row("D0")]] = 500
    week = replace(week, roads=replace(week.roads, km=km))
    assert reached(week, plan_of(Driver(week).serve("R1").drive(40).home())) == 90


@pytest.mark.parametrize("seed", range(8))
def test_the_plan_with_the_fewest_empty_km_stays_above_it(seed):
    week = varied_week(100 + seed, requests=3).with_settings(ONLY_EMPTY_KM)
    week = with_crooked_roads(week, seed) if seed % 2 else week
    result = solve_exact(week)
    assert result.gap == 0
    assert 0 < empty_km_floor(week, result.plan) <= result.verdict.empty_km + 1e-6


@pytest.mark.parametrize("seed", range(3))
def test_simulated_history_stays_above_it(seed):
    week = generate_week(40, seed)
    plan = rebuild_history(week).plan
    assert 0 < empty_km_floor(week, plan) <= check(week, plan).empty_km


def test_the_floor_holds_under_the_rules_of_practice_which_only_add_km():
    skilled = Truck("T2", "D200", skills=frozenset({"adr"}))
    week = line_week(request("R1", 10, 50, needs=frozenset({"adr"})), trucks=[Truck("T1", "D0"), skilled])
    week = week.with_settings({"hours": {"working_time": True, "night_work": False}})
    verdict = check(week, plan_of(Driver(week, "T2", start=6).load("R1").idle(45).unload("R1").home()))
    assert verdict.legal
    assert empty_km_floor(week) == 40 < verdict.empty_km
