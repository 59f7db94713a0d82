from dataclasses import replace

import pytest

from engine.model import Plan, Truck
from engine.review import compare
from tests.builders import Driver, line_week, plan_of, request

WEEK = line_week(
    request("R1", 10, 100), request("R2", 110, 200, load=(0, 2), cleaning_station="C210"), trucks=2
)
ONE_TRUCK = plan_of(Driver(WEEK).serve("R1").serve("R2").clean("C210").home())
TWO_TRUCKS = plan_of(Driver(WEEK).serve("R1").home(), Driver(WEEK, "T2").serve("R2").clean("C210").home())
ONLY_R1 = plan_of(Driver(WEEK).serve("R1").home())


def by_key(differences):
    return {difference.measure.key: difference for difference in differences}


def test_the_headline_leads_with_running_costs_km_and_co2_and_keeps_trucks_apart():
    comparison = compare(WEEK, TWO_TRUCKS, ONE_TRUCK, names=("history", "the plan"))
    lead, *others = comparison.headline.split(". ")
    saved = 200 * 0.65 + 200 / 60 * 38
    assert by_key(comparison.saving)["running_euros"].change == pytest.approx(-saved)
    assert all(fact in lead for fact in (f"€{saved:.0f} less", "200 fewer km", "186 kg less CO2"))
    assert "truck" not in lead and "frees 1 truck" in others[-1] and "€" not in others[-1]
    assert all(fact in others[-2] for fact in ("Against it", "1.8 more hours late", "75.0% of the stops"))
    assert [each.outcome for each in comparison.tiles] == [*["better"] * 4, "worse", "neutral"]
    assert sum(each.change for each in comparison.running_parts) == pytest.approx(-saved)


def test_a_truck_more_is_told_with_its_price():
    headline = compare(WEEK, ONE_TRUCK, TWO_TRUCKS).headline
    assert "1 truck more" in headline and "€900" in headline and "1.8 fewer hours late" in headline


def test_work_put_off_until_next_week_is_no_saving():
    week = line_week(request("WAITS", 0, 300, unload=(0, 180)), trucks=[Truck("T1", "D0", end_depot="*")])
    delivered = plan_of(Driver(week).serve("WAITS"))
    left = plan_of(Driver(week).load("WAITS").drop("WAITS", "D0"))
    comparison = compare(week, delivered, left)
    saving = by_key(comparison.saving)
    assert by_key(comparison.differences)["total_km"].change == -300
    assert [saving[key].outcome for key in ("all_km", "all_co2_kg")] == ["same", "same"]
    assert saving["running_euros"].change == pytest.approx(
        38 * 2 * week.settings.handling.transfer_minutes / 60
    )


@pytest.mark.parametrize("common_only", [False, True])
def test_work_left_undone_is_no_saving_and_is_told_first(common_only):
    comparison = compare(WEEK, TWO_TRUCKS, ONLY_R1, common_only=common_only)
    assert "1 of 2 requests" in comparison.headline.split(". ")[0]
    assert not any(word in comparison.headline for word in ("less", "fewer", "frees"))
    assert {each.outcome for each in comparison.saving} == {"same"}
    assert "better" not in {each.outcome for each in comparison.differences}


@pytest.mark.parametrize(
    ("kept", "left_out", "order"),
    [
        ((0, 200), (200, 0), ("KEPT", "OUT")),  # skipping it leaves the way home empty
        ((0, 10), (0, 300), ("OUT", "KEPT")),  # by shares, the kept load bears the way back from it
        ((0, 10), (10, 300), ("KEPT", "OUT")),
    ],
)
def test_no_way_of_taking_a_request_out_makes_a_saving_of_it(kept, left_out, order):
    week = line_week(request("KEPT", *kept), request("OUT", *left_out))
    both = plan_of(Driver(week).serve(order[0]).serve(order[1]).home())
    one = plan_of(Driver(week).serve("KEPT").home())
    assert "better" not in {each.outcome for each in compare(week, both, one).saving}
    assert "worse" not in {each.outcome for each in compare(week, one, both).saving}


def test_a_real_saving_shows_beside_a_request_that_is_left_out():
    week = replace(
        WEEK.with_requests([*WEEK.requests.values(), request("R3", 10, 100)]),
        trucks={**WEEK.trucks, "T3": Truck("T3", "D0")},
    )
    third = plan_of(Driver(week, "T3").serve("R3").home())
    saving = by_key(compare(week, Plan(TWO_TRUCKS.activities + third.activities), ONE_TRUCK).saving)
    assert (saving["all_km"].change, saving["trucks"].change) == (-200, -1)


def test_a_charter_saves_no_km_and_its_price_counts():
    week = line_week(request("R1", 10, 100), request("R2", 0, 200, charter_cost=5000), trucks=2)
    own = plan_of(Driver(week).serve("R1").home(), Driver(week, "T2").serve("R2").home())
    comparison = compare(week, own, plan_of(Driver(week).serve("R1").home()))
    more = comparison.second.figures.running_euros - comparison.first.figures.running_euros
    assert by_key(comparison.saving)["all_km"].outcome == "same"
    assert "1 to a charter" in comparison.headline and f"€{more:,.0f} more" in comparison.headline


def test_plans_with_no_work_in_common_have_no_saving():
    assert "€" not in compare(WEEK, ONE_TRUCK, Plan()).headline


def test_each_figure_knows_which_way_is_better():
    figures = by_key(compare(WEEK, TWO_TRUCKS, ONE_TRUCK).differences)
    outcomes = [figures[key].outcome for key in ("trucks", "load_factor", "on_time_share", "cleanings")]
    assert outcomes == ["better", "better", "worse", "same"]
    assert figures["on_time_share"].texts == ("Stops on time", "100.0%", "75.0%", "-25.0 pt")


def test_only_the_requests_that_changed_are_listed():
    (change,) = compare(WEEK, TWO_TRUCKS, ONE_TRUCK).changes
    assert (change.request_id, change.change) == ("R2", "lateness")
    assert all(fact in change.first for fact in ("T2", "04:20")) and "late" not in change.first
    assert all(fact in change.second for fact in ("T1", "06:20", "1 h 50 min late", "pickup"))


def test_a_plan_equals_itself():
    comparison = compare(WEEK, ONE_TRUCK, ONE_TRUCK)
    assert {each.outcome for each in (*comparison.saving, *comparison.differences)} == {"same"}
    assert not comparison.changes


def test_the_requests_that_neither_plan_carries_are_counted_too():
    week = WEEK.with_requests([*WEEK.requests.values(), request("R3", 10, 100)])
    assert "neither carries 1" in compare(week, ONLY_R1, ONE_TRUCK).headline
    assert "neither" not in compare(WEEK, ONLY_R1, ONE_TRUCK).headline


def test_unequal_coverage_is_said_and_shown_per_request():
    comparison = compare(WEEK, ONLY_R1, ONE_TRUCK)
    assert (comparison.only_first, comparison.only_second) == ((), ("R2",))
    assert "the first plan leaves out 1" in comparison.headline
    figures = by_key(comparison.per_request)
    assert (figures["empty_km"].first, figures["empty_km"].second) == (110, 120)
    assert figures["cost"].first == 1250 + 110 * 0.25 + 200 * 0.05


@pytest.mark.parametrize("fuller", [ONE_TRUCK, TWO_TRUCKS])
def test_a_request_that_one_side_lacks_can_be_left_out_of_both_with_its_cleaning_and_truck(fuller):
    comparison = compare(WEEK, ONLY_R1, fuller, common_only=True)
    assert (comparison.left_out, list(comparison.week.requests)) == (("R2",), ["R1"])
    assert comparison.second.verdict == comparison.first.verdict
    assert comparison.second.verdict.unserved == 0


def test_skipping_a_request_keeps_the_cleaning_that_its_neighbours_need():
    requests = [
        request(id_, 10, 20, product=product) for id_, product in (("R1", "PE"), ("R2", "PE"), ("R3", "PP"))
    ]
    week = line_week(*requests, locations=["C15"], handling={"cleaning": "by_product"})
    full = plan_of(Driver(week).serve("R1").serve("R2").clean("C15").serve("R3").clean("C15").home())
    other = plan_of(Driver(week).serve("R1").clean("C15").serve("R3").clean("C15").home())
    verdict = compare(week, other, full, common_only=True).second.verdict
    assert (verdict.legal, verdict.cleanings) == (True, 2)
