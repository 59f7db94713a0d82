"""Small weeks whose best plan is worked out by hand. On this road a kilometre takes a minute."""

import pytest

from engine.model import SearchOptions, Truck
from engine.search import solve
from tests.builders import at, line_week, location, request


def best(week):
    return solve(week, SearchOptions(iterations=300, threads=1))


def rows(result, *kinds):
    return [each for each in result.plan.activities if each.kind in kinds]


def test_the_worked_example(tiny):
    assert best(tiny).verdict.cost == pytest.approx(39.9)


def test_a_truck_leaves_just_in_time():
    result = best(line_week(request("R1", 60, 120, load=(10, 11), unload=(12, 20))))
    assert result.plan.activities[0].start == at(9)
    assert rows(result, "wait", "rest") == []
    assert result.verdict.cost == pytest.approx(1250 + 0.25 * 180 + 0.05 * 240)


def test_coming_early_is_chosen_over_being_late_and_no_earlier_than_needed():
    result = best(line_week(request("R1", 60, 240, load=(10, 10), unload=(12, 12))))
    assert rows(result, "load")[0].start == at(8)
    assert (result.verdict.early_hours, result.verdict.late_hours) == (2, 0)


def test_a_long_drive_is_cut_by_a_rest():
    result = best(line_week(request("R1", 0, 900, load=(0, 0), unload=(0, 27), category="C")))
    assert rows(result, "unload")[0].start == at(1 + 15 + 11)


def test_a_wait_of_eleven_hours_is_the_rest():
    result = best(line_week(request("R1", 0, 720, load=(0, 0), unload=(24, 24), category="C")))
    assert result.verdict.late_hours == 0
    assert rows(result, "rest")[0].minutes == 11 * 60


@pytest.mark.parametrize(("minutes", "breaks"), [(270, 0), (271, 1)])
def test_a_break_comes_after_four_and_a_half_hours(minutes, breaks):
    truck = Truck("T1", "D0", end_depot=f"D{minutes}")
    week = line_week(request("R1", 0, minutes), trucks=[truck], hours={"driving_limits": True})
    assert len(rows(best(week), "break")) == breaks


def test_service_waits_for_the_site_to_open():
    week = line_week(request("R1", 60, 120), locations=[location(120, opens=14 * 60, closes=15 * 60)])
    assert rows(best(week), "unload")[0].start == at(14)


def test_a_transfer_frees_the_truck_for_another_load():
    slow = request("slow", 10, 20, load=(8, 9), unload=(80, 81), category="C")
    quick = request("quick", 10, 20, load=(32, 33), unload=(34, 35), category="C")
    with_transfers = best(line_week(slow, quick, trucks=2)).verdict
    without = best(line_week(slow, quick, trucks=2, handling={"transfers": False})).verdict
    assert (with_transfers.trucks, with_transfers.transfers) == (1, 1)
    assert (without.trucks, without.transfers) == (2, 0)


def test_a_load_due_next_week_ends_on_a_depot():
    verdict = best(line_week(request("R1", 60, 300, unload=(180, 190)))).verdict
    assert verdict.carried_over_ids == ("R1",)
    assert verdict.cost == pytest.approx(1250 + 0.25 * 60 + 0.05 * 120 + 0.5 * 300)


def test_a_staged_load_is_hooked():
    result = best(line_week(request("R1", 500, 100, staged_at="D50")))
    assert [(each.kind, each.location) for each in rows(result, "hook", "load")] == [("hook", "D50")]


@pytest.mark.parametrize(("must_serve", "unserved"), [(False, 1), (True, 0)])
def test_a_cheap_charter_is_used_unless_the_request_must_be_served(must_serve, unserved):
    week = line_week(request("R1", 60, 120, charter_cost=100, must_serve=must_serve))
    assert best(week).verdict.unserved == unserved


def test_loads_that_only_pay_for_a_truck_together_get_one():
    loads = [request(f"R{n}", 10, 20) for n in range(4)]
    assert best(line_week(*loads, weights={"unserved": 500})).verdict.unserved == 0


def test_a_pinned_request_stays_on_its_truck():
    week = line_week(
        request("R1", 10, 20, truck_id="far"), trucks=[Truck("near", "D0"), Truck("far", "D300")]
    )
    assert set(best(week).plan.by_truck) == {"far"}


def test_an_impossible_pin_is_reported_and_the_rest_is_planned():
    week = line_week(request("R1", 600, 700, load=(0, 1), category="C", truck_id="T1"), request("R2", 10, 20))
    verdict = best(week).verdict
    assert [(each.rule, each.request_id) for each in verdict.violations] == [("must_serve", "R1")]
    assert verdict.unserved_ids == ("R1",)


@pytest.mark.parametrize(
    ("second", "stations"),
    [
        ({"product": "PE"}, ["C10"]),
        ({"product": "PP"}, ["C150", "C10"]),
        ({"product": "PE", "clean_before": True}, ["C150", "C10"]),
    ],
)
def test_cleaning_by_product_is_skipped_or_done_on_the_way(second, stations):
    week = line_week(
        request("R1", 10, 100, load=(1, 2), unload=(3, 5), category="C", product="PE"),
        request("R2", 200, 50, load=(8, 9), unload=(11, 30), category="C", **second),
        locations=["C10", "C150", "C400"],
        handling={"cleaning": "by_product", "transfers": False},
    )
    assert [each.location for each in rows(best(week), "clean")] == stations


def test_a_truck_keeps_to_its_own_hours_and_ends_where_it_should():
    truck = Truck("T1", "D0", "D200", at(30), at(40))
    activities = best(line_week(request("R1", 60, 120), trucks=[truck])).plan.activities
    assert (activities[0].start, activities[-1].location) == (at(30), "D200")
