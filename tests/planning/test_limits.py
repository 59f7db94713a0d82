"""The best plan within limits, and a week planned day by day."""

import threading
from dataclasses import replace

import pytest

from engine.model import InputError, SearchOptions, Truck
from engine.planning import Limits, solve_within
from engine.planning.limits.allowances import with_window_allowances
from engine.planning.limits.day_by_day import known_from, plan_day_by_day, replanning_moments
from engine.planning.limits.solve import go_on_within
from engine.review import check, figures, rebuild_history
from engine.review.limit_words import limits_sentence
from engine.review.reading import Reading
from engine.search import solve
from engine.synthetic import generate_week
from tests.builders import Driver, at, line_week, plan_of, request
from tests.studies.cases import appointments, two_towns

QUICK = SearchOptions(iterations=600, threads=1)


def queue():
    """One truck does these three jobs 0, 5 and 10 hours late, which scores better than a second truck."""
    return appointments(3, category="A", categories={"A": {"max_early_hours": 0}})


@pytest.mark.parametrize(
    ("limit", "trucks"),
    [({"trucks": 3}, 1), ({"late_hours": 6}, 2), ({"late_stops": 1}, 2), ({"late_stops": 0}, 3)],
)
def test_a_limit_on_lateness_takes_just_the_trucks_that_it_needs(limit, trucks):
    week, limits = queue(), Limits(**limit)
    result = solve_within(week, limits, QUICK)
    assert (result.verdict.trucks, result.verdict.unserved) == (trucks, 0)
    assert result.verdict == check(week, result.plan) and result.verdict.legal
    assert not limits.exceeded_by(result.verdict)


def test_limits_overrule_the_weights_either_way():
    assert solve_within(two_towns(), Limits(empty_km=100), QUICK).verdict.trucks == 2
    cheap_trucks = two_towns(weights={"truck": 0})
    assert solve(cheap_trucks, QUICK).verdict.trucks == 2
    verdict = solve_within(cheap_trucks, Limits(trucks=1), QUICK).verdict
    assert (verdict.trucks, verdict.unserved) == (1, 0)


def test_a_limit_on_unserved_requests_outbids_a_cheap_charter():
    week = line_week(request("R1", 10, 100, charter_cost=1))
    assert solve(week, QUICK).verdict.unserved == 1
    assert solve_within(week, Limits(unserved=0), QUICK).verdict.unserved == 0


def test_a_limit_that_cannot_be_met_is_named_with_its_excess():
    limits = Limits(trucks=2, unserved=0)
    verdict = solve_within(appointments(3), limits, QUICK).verdict
    assert verdict.legal and "1 truck too many (3 against 2)" in limits_sentence(limits, verdict)


def test_an_impossible_limit_is_blamed_and_not_the_requests_that_would_make_way_for_it():
    limits = Limits(empty_km=1, unserved=0)
    verdict = solve_within(line_week(request("R1", 10, 100)), limits, QUICK).verdict
    assert limits.exceeded_by(verdict) == [("empty_km", 1, 110)]


def test_a_limit_that_is_met_by_leaving_requests_out_says_so():
    limits = Limits(trucks=1)
    verdict = solve_within(appointments(3), limits, QUICK).verdict
    assert "That is with 2 unserved requests" in limits_sentence(limits, verdict)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_generated_week_is_planned_no_worse_than_its_history(seed):
    week = generate_week(40, seed)
    history = check(week, rebuild_history(week).plan)
    limits, updates = Limits.no_worse_than(history), []
    result = solve_within(week, limits, QUICK.changed({"iterations": 15_000}), on_progress=updates.append)
    assert not limits.exceeded_by(result.verdict) and result.verdict.cost < history.cost
    fractions = [each.fraction for each in updates]
    assert fractions == sorted(fractions) and (fractions[-1], updates[-1].cost) == (1, result.verdict.cost)


def test_a_cancelled_search_falls_back_on_the_plan_that_gave_the_limits():
    week, cancel = queue(), threading.Event()
    punctual = plan_of(*(Driver(week, f"T{n}", 7).load(f"R{n}", 8).unload(f"R{n}").home() for n in (1, 2, 3)))
    cancel.set()
    limits = Limits.no_worse_than(check(week, punctual))
    result = solve_within(week, limits, QUICK, fallback=punctual, cancel=cancel)
    assert result.cancelled and not limits.exceeded_by(result.verdict)


def test_a_locked_truck_keeps_its_lateness_and_its_place_in_the_fleet():
    week = queue()
    start = plan_of(Driver(week, "T3", 8).load("R1", 9).unload("R1").home())
    limits = Limits(trucks=2, late_stops=2, unserved=0)
    result = solve_within(week, limits, QUICK, start=start, locked=["T3"])
    assert result.plan.by_truck["T3"] == start.by_truck["T3"] and not limits.exceeded_by(result.verdict)


def test_rations_add_up_to_no_more_than_the_limits():
    week = queue()
    drivers = (Driver(week, f"T{n}", 7).load(f"R{n}", 8 + n).unload(f"R{n}").home() for n in (1, 2, 3))
    reading = Reading(week, plan_of(*drivers))
    restricted = with_window_allowances(week, Limits(late_hours=4.5, late_stops=2), reading, ())
    hours = [restricted.category(each.pickup).max_late_hours for each in restricted.requests.values()]
    assert [int(60 * each) for each in hours] == [75, 0, 195]


def test_going_on_at_a_high_price_on_lateness_charges_for_early_starts_too():
    week, options = generate_week(12, seed=1), SearchOptions(iterations=20, threads=1)
    start, pressures = solve(week, options).plan, {"late": 400.0, "early": 1.0}
    both = go_on_within(week, Limits(late_hours=1000, early_hours=1000), options, start, pressures)
    late_alone = go_on_within(week, Limits(late_hours=1000), options, start, pressures)
    assert both.pressures["early"] > 10 and late_alone.pressures["early"] == 1


def test_the_exact_method_takes_no_limits():
    with pytest.raises(InputError, match="no limits"):
        solve_within(queue(), Limits(trucks=1), SearchOptions(method="exact"))


def test_day_by_day_no_truck_sets_out_for_an_order_that_has_not_come_in():
    rush = request("RUSH", 200, 10, load=(33, 34), received_at=at(32))
    week = line_week(request("R1", 10, 20, load=(8, 10), unload=(8, 12)), rush, trucks=[Truck("T1", "D0")])
    assert solve(week, QUICK).verdict.late_hours == 0
    result = plan_day_by_day(week, Limits(unserved=0), QUICK)
    (approach,) = (row for row in result.plan.activities if (row.kind, row.location) == ("drive", "S200"))
    assert approach.start >= at(32) and result.verdict.late_hours >= 1
    assert result.verdict.legal and result.verdict.unserved == 0 and result.plan.driven_until is None


def test_only_orders_that_cannot_wait_for_the_night_get_a_replan_of_their_own():
    def order(id_, received, opens):
        return request(id_, 10, 20, load=(opens, opens + 2), received_at=at(received))

    week = line_week(order("NEXT DAY", 10, 32), order("RUSH", 26, 40), order("SHARES", 30, 42))
    assert replanning_moments(week) == [at(hours) for hours in (24, 34, 48, 72, 96)]
    assert at(9) in replanning_moments(line_week(order("NOW", 8.2, 10)))
    assert replanning_moments(line_week(order("IN HAND", -5, 32))) == []
    assert known_from(week, order("ENTERED AFTERWARDS", 200, 32)) == at(32)
    assert known_from(week, replace(order("UNDATED", 0, 32), received_at=None)) == at(0)


def test_day_by_day_falls_back_on_a_plan_that_keeps_the_limits():
    rush = request("RUSH", 200, 10, load=(33, 34), received_at=at(32))
    week = line_week(rush, trucks=[Truck("T1", "D0")])
    foreseen, limits = solve(week, QUICK).plan, Limits(unserved=0, late_stops=0)
    assert limits.exceeded_by(plan_day_by_day(week, limits, QUICK).verdict)
    assert plan_day_by_day(week, limits, QUICK, fallback=foreseen).plan == foreseen


def eager():
    """One truck does both jobs if it loads the first before its window."""
    first = request("R1", 10, 100, load=(8, 9), unload=(0, 20))
    second = request("R2", 100, 10, load=(8, 9), unload=(0, 20), category="C")
    third = request("R3", 10, 0, load=(30, 30), unload=(0, 40), category="B")
    settings = {"categories": {"A": {"max_late_hours": 0}}, "handling": {"transfers": False}}
    return line_week(first, second, third, trucks=2, **settings)


@pytest.mark.parametrize("plan", [solve_within, plan_day_by_day])
@pytest.mark.parametrize(("most", "trucks"), [(1, 1), (0, 2)])
def test_a_limit_on_stops_that_are_too_early_holds_the_stops_on_time(plan, most, trucks):
    verdict = plan(eager(), Limits(too_early_stops=most, unserved=0), QUICK).verdict
    assert (verdict.too_early_stops, verdict.trucks, verdict.late_stops) == (most, trucks, 0)


def test_no_worse_than_a_punctual_plan_is_as_punctual():
    week = eager()
    punctual = solve(week.with_settings({"categories": {"A": {"max_early_hours": 0}}}), QUICK).plan
    limits = Limits.no_worse_than(check(week, punctual)).changed({"early_hours": 99})
    assert figures(week, solve(week, QUICK).plan).on_time_share < 1
    assert figures(week, solve_within(week, limits, QUICK).plan).on_time_share == 1
