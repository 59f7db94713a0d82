import threading
from dataclasses import replace

import pytest

from engine.exact import exact_refusals, solve_exact
from engine.model import Ban, InputError, Plan, SearchOptions, Truck
from engine.review import check
from tests.builders import Driver, at, line_week, location, plan_of, request
from tests.exact.small_weeks import small_week, varied_week, with_crooked_roads

TRUCK = 1250
EMPTY_KM, LOADED_KM = 0.30, 0.05
NEXT_WEEK = (7 * 24 + 8, 7 * 24 + 16)


def proven(week):
    result = solve_exact(week)
    assert result.verdict == check(week, result.plan)
    assert (result.verdict.violations, result.verdict.unserved, result.gap) == ((), 0, 0)
    assert result.lower_bound == result.verdict.cost
    return result


def stops(result):
    rows = result.plan.activities
    return [(row.kind, row.location) for row in rows if row.is_work and row.kind != "drive"]


def refusal(week, **options):
    with pytest.raises(InputError) as caught:
        solve_exact(week, SearchOptions(**options))
    return str(caught.value)


def test_proves_the_worked_example(tiny):
    assert proven(tiny).verdict.cost == pytest.approx(39.9)


@pytest.mark.parametrize("seed", range(8))
def test_the_checker_agrees_with_the_proven_cost_under_every_rule(seed):
    week = varied_week(seed, requests=3, depots=1 + seed % 2)
    proven(with_crooked_roads(week, seed) if seed % 3 == 0 else week)


def test_a_transfer_saves_a_truck():
    week = line_week(
        request("R1", 10, 100, load=(8, 8), unload=(80, 80), category="C"),
        request("R2", 20, 50, load=(32, 32), unload=(36, 36), category="C"),
        trucks=2,
    )
    assert proven(week.with_settings({"handling": {"transfers": False}})).verdict.trucks == 2
    verdict = proven(week).verdict
    assert (verdict.trucks, verdict.transfers) == (1, 1)
    assert verdict.cost == pytest.approx(TRUCK + 180 * EMPTY_KM + 140 * LOADED_KM)


def test_a_hook_waits_for_the_other_trucks_drop():
    trucks = [Truck("T1", "D0", "D200", available_until=at(5)), Truck("T2", "D200", available_from=at(1))]
    week = line_week(request("R1", 10, 400, load=(0, 1), unload=(0, 7), category="B"), trucks=trucks)
    result = proven(week)
    dropped_by = 10 + 60 + 190 + 15
    assert result.verdict.late_hours * 60 == pytest.approx(dropped_by + 15 + 200 - 7 * 60)


@pytest.mark.parametrize(("km", "rests"), [(660, 0), (661, 1), (1440, 1), (1441, 2)])
def test_a_rest_is_taken_exactly_when_the_shift_is_full(km, rests):
    week = line_week(request("R1", 0, km, load=(0, 0), unload=(0, 0)), trucks=[Truck("T1", "P0", f"P{km}")])
    week = week.with_settings({"categories": {"A": {"max_late_hours": 100}}})
    assert proven(week).verdict.late_hours * 60 == pytest.approx(60 + km + 660 * rests)


def test_waiting_counts_as_work_unless_it_is_long_enough_to_rest():
    week = line_week(
        request("R1", 0, 10, load=(0, 0), unload=(10, 10), category="C"),
        request("R2", 10, 140, load=(11, 11), unload=(14, 40), category="C"),
        trucks=[Truck("T1", "P0")],
    ).with_settings({"categories": {"C": {"max_late_hours": 0}}})
    unloadings = [row.start for row in proven(week).plan.activities if row.kind == "unload"]
    assert unloadings == [at(10), at(12 + 130 / 60 + 11)]


def test_service_waits_for_the_site_to_open():
    site = location(100, opens=22 * 60, closes=2 * 60)
    week = line_week(request("R1", 10, 100, unload=(27, 40), category="B"), locations=[site])
    result = proven(week)
    assert [row.start for row in result.plan.activities if row.kind == "unload"] == [at(26)]
    assert result.verdict.early_hours == 1


def test_cleaning_by_product_takes_the_nearest_station_and_only_when_needed():
    week = line_week(
        request("R1", 10, 50, load=(1, 1), product="PE", category="C"),
        request("R2", 60, 100, load=(8, 8), product="PE", category="C"),
        locations=["C55", "C90", "C300"],
        handling={"cleaning": "by_product", "transfers": False},
    )
    result = proven(week)
    assert [kind for kind, _ in stops(result)] == ["load", "unload", "load", "unload", "clean"]
    assert result.verdict.empty_km == 120


def test_a_swap_at_a_depot_gives_a_clean_trailer_where_there_is_no_station():
    week = line_week(
        request("R1", 10, 50, load=(1, 1), category="C"),
        request("R2", 60, 100, load=(30, 30), category="C", clean_before=True),
    )
    assert proven(week).verdict.transfers == 1


def test_a_load_for_next_week_is_left_on_the_best_depot():
    week = line_week(request("R1", 10, 300, unload=NEXT_WEEK), locations=["D100", "D900"])
    result = proven(week)
    assert stops(result) == [("load", "S10"), ("drop", "D100")]
    assert result.verdict.cost == pytest.approx(TRUCK + 110 * EMPTY_KM + 90 * LOADED_KM + 200 * 0.5)


@pytest.mark.parametrize("trucks", [0, 1])
def test_a_staged_load_for_next_week_may_stand_still(trucks):
    week = line_week(request("R1", 10, 300, unload=NEXT_WEEK, staged_at="D100"), trucks=trucks)
    result = proven(week)
    assert (result.plan, result.verdict.cost) == (Plan(), 100)


def test_a_pinned_request_takes_its_truck_and_that_truck_goes_to_its_own_home():
    trucks = [Truck("T1", "D0"), Truck("T2", "D200", "D300")]
    result = proven(line_week(request("R1", 10, 20, truck_id="T2"), trucks=trucks))
    assert (list(result.plan.by_truck), result.verdict.empty_km) == (["T2"], 470)


def test_work_that_takes_no_time_still_needs_a_truck_to_come():
    instant = [request(id_, 300, 300, minutes=0) for id_ in ("R1", "R2")]
    assert proven(line_week(*instant, request("R3", 10, 20))).verdict.total_km == 600


def test_an_empty_week_costs_nothing():
    assert proven(line_week()).verdict.cost == 0


def test_refuses_size_and_rules_at_once():
    week = small_week(0, requests=21).with_settings({"hours": {"driving_limits": True}})
    assert len(exact_refusals(week)) == 2
    assert "at most 20 requests, and this week has 21" in refusal(week)
    assert "no driving limits" in refusal(week)
    assert "at most 24 depots" in refusal(small_week(0, requests=10, depots=25))
    trucks = [Truck(f"T{n}", f"P{n}") for n in range(31)]
    assert "at most 30 groups of trucks" in refusal(line_week(request("R1", 1, 2), trucks=trucks))


def test_names_the_requests_that_no_truck_can_serve():
    week = line_week(request("R1", 10, 20), request("R2", 10, 900, unload=(0, 1), category="C"))
    assert "no truck can serve R2" in refusal(week)
    assert "R1" not in refusal(week)


def test_says_when_the_fleet_is_too_small():
    both_at_once = [request(id_, km, 50, load=(8, 8), category="C") for id_, km in (("R1", 10), ("R2", 400))]
    assert "proven that this week's trucks cannot" in refusal(line_week(*both_at_once))


def test_says_when_time_ran_out_before_any_plan():
    assert "reached its limit" in refusal(small_week(0), seconds=1e-6)


def test_a_limit_leaves_a_gap_that_contains_the_optimum():
    week = small_week(0, requests=4, depots=1)
    result, optimum = solve_exact(week, SearchOptions(iterations=1)), proven(week).verdict.cost
    assert result.verdict.legal
    assert 0 < result.lower_bound < optimum <= result.verdict.cost + 1e-6
    assert result.gap > 0


def test_cancelling_keeps_the_best_plan_so_far():
    cancel, seen = threading.Event(), []

    def on_progress(progress):
        seen.append(progress)
        if progress.trucks:
            cancel.set()

    result = solve_exact(small_week(0, requests=9), on_progress=on_progress, cancel=cancel)
    assert result.cancelled
    assert (result.verdict.legal, result.verdict.unserved) == (True, 0)
    assert result.gap > 0
    assert seen[-1].cost == result.verdict.cost


def test_cancelled_before_any_plan_it_claims_no_bound(tiny):
    cancel = threading.Event()
    cancel.set()
    result = solve_exact(tiny, cancel=cancel)
    assert (result.cancelled, result.plan, result.gap) == (True, Plan(), None)


def test_starts_from_a_given_plan(tiny, tiny_plan):
    result = solve_exact(tiny, start=tiny_plan)
    assert 39.9 < result.trace[0].cost <= 46.6 + 1e-6
    assert result.trace[0].empty_km == pytest.approx(17.1)
    assert result.verdict.cost == pytest.approx(39.9)


def test_starts_from_staged_cleaned_and_carried_over_loads():
    week = line_week(
        request("R1", 10, 50, staged_at="D0", cleaning_station="C60"),
        request("R2", 70, 300, unload=NEXT_WEEK),
        locations=["D100"],
    )
    driver = Driver(week).hook("R1", "D0").unload("R1").clean("C60").load("R2").drop("R2", "D0")
    start = plan_of(driver)
    result = solve_exact(week, SearchOptions(seconds=1e-6), start=start)
    assert result.verdict.cost == pytest.approx(check(week, start).cost)


def test_ignores_a_start_that_leaves_requests_out(tiny, tiny_plan):
    start = replace(tiny_plan, activities=tuple(r for r in tiny_plan.activities if r.truck_id == "V2"))
    assert solve_exact(tiny, start=start).verdict.cost == pytest.approx(39.9)


@pytest.mark.parametrize(
    ("rule", "changes"),
    [
        ("working time", {"hours": {"working_time": True}}),
        ("nights without work", {"hours": {"night_work": False}}),
        ("drivers with hours of their own", {"trucks": [Truck("T1", "D0", max_shift_hours=10)]}),
        ("drivers with hours of their own", {"trucks": [Truck("T1", "D0", works_from=0, works_until=600)]}),
        ("skills", {"locations": [location(10, needs=frozenset({"adr"}))]}),
    ],
)
def test_a_rule_of_practice_is_refused_by_name(rule, changes):
    (problem,) = exact_refusals(line_week(request("R1", 10, 20), **changes))
    assert problem.message == f"The exact method has no {rule}."


def test_bans_are_refused_by_name():
    (problem,) = exact_refusals(replace(line_week(), bans=(Ban("DE", at(0), at(22)),)))
    assert "driving bans" in problem.message


def test_a_transfer_is_made_only_if_it_is_worth_its_weight():
    orders = (
        request("R1", 10, 20, load=(1, 1), unload=(90, 90), category="C"),
        request("R2", 10, 20, load=(30, 30)),
    )
    verdicts = [
        solve_exact(
            line_week(*orders, trucks=2, weights={"transfer": weight}), SearchOptions(seconds=60)
        ).verdict
        for weight in (100, 2000)
    ]
    assert [(each.trucks, each.transfers, each.parts.transfers) for each in verdicts] == [
        (1, 1, 100),
        (2, 0, 0),
    ]
