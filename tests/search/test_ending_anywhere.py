"""A truck whose end_depot is * ends wherever its last work is."""

from dataclasses import replace

import pytest

from engine import SearchOptions, check, empty_km_floor, read_week, rebuild_history, solve, write_week
from engine.exact import exact_refusals
from engine.model import ANYWHERE, Truck
from engine.planning import impossible_requests, next_week
from engine.review.history.rebuild import stops_of
from tests.builders import at, line_week, request

QUICK = SearchOptions(iterations=50, threads=1)


def roaming_week(**settings):
    truck = Truck("T1", "D0", ANYWHERE, available_until=at(10))  # no time to drive back
    return line_week(request("R1", 20, 400), trucks=[truck], locations=["C410"], **settings)


@pytest.mark.parametrize(
    ("cleaning", "last", "empty_km"), [("fixed", "unload", 20), ("by_product", "clean", 30)]
)
def test_the_plan_ends_at_its_last_work(cleaning, last, empty_km):
    week = roaming_week(handling={"cleaning": cleaning})
    plan = solve(week, QUICK).plan
    verdict = check(week, plan)
    assert not verdict.violations and not impossible_requests(week)
    assert plan.activities[-1].kind == last
    assert verdict.empty_km == empty_km
    assert empty_km_floor(week) == 20
    rebuilt = rebuild_history(replace(week, history=stops_of(plan))).plan
    assert check(week, rebuilt).cost == verdict.cost


def test_next_week_it_starts_where_it_ended():
    week = roaming_week()
    following = next_week(week, solve(week, QUICK).plan)
    truck = following.trucks["T1"]
    assert truck.home is None
    assert following.locations[truck.depot].lon == week.locations["S400"].lon


def test_files_keep_it_and_the_exact_method_refuses_it_by_name(tmp_path):
    write_week(roaming_week(), tmp_path / "week")
    week = read_week(tmp_path / "week")
    assert week.trucks["T1"].end_depot == ANYWHERE
    assert "end anywhere" in exact_refusals(week)[0].message
