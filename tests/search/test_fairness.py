"""The heavy weeks go to those who worked least."""

from dataclasses import replace

import pytest

from engine.model import Plan, SearchOptions, Truck
from engine.review import check
from engine.search import solve
from engine.search.fairness import shared_fairly
from tests.builders import Driver, line_week, request

FOOD = frozenset({"food"})


def shared(*, locked=(), long=None, short=None, **fresh):
    """Who gets the long and the short route, which the search gave to the two who worked most."""
    trucks = [
        Truck("TIRED", "D0", skills=FOOD, worked_last_weeks=(58,)),
        Truck("USUAL", "D0", skills=FOOD, worked_last_weeks=(45,)),
        replace(Truck("FRESH", "D0", worked_last_weeks=(0,)), **fresh),
    ]
    week = line_week(
        request("LONG", 20, 300, **long or {}), request("SHORT", 20, 40, **short or {}), trucks=trucks
    )
    drivers = Driver(week, "TIRED").serve("LONG").home(), Driver(week, "USUAL", 6).serve("SHORT").home()
    before = Plan(tuple(row for driver in drivers for row in driver.rows))
    after = shared_fairly(week, before, locked)
    assert check(week, after).legal and check(week, after).cost == pytest.approx(check(week, before).cost)
    loaders = {row.request_id: row.truck_id for row in after.activities if row.kind == "load"}
    return loaders["LONG"], loaders["SHORT"]


def test_the_longest_route_goes_to_the_freshest_driver_and_the_most_tired_stays_home():
    assert shared() == ("FRESH", "USUAL")


@pytest.mark.parametrize(
    "obstacle", [{"long": {"needs": FOOD}}, {"max_shift_hours": 8}, {"works_from": 300, "works_until": 1200}]
)
def test_nobody_gets_a_route_that_they_may_not_drive(obstacle):
    assert shared(**obstacle) == ("USUAL", "FRESH")


def test_a_truck_of_another_depot_takes_no_part():
    assert shared(depot="D10") == ("USUAL", "TIRED")


@pytest.mark.parametrize("bond", [{"locked": ["TIRED"]}, {"long": {"truck_id": "TIRED"}}])
def test_locked_and_pinned_trucks_keep_their_routes(bond):
    assert shared(**bond) == ("TIRED", "FRESH")


@pytest.mark.parametrize("fresh", ["T1", "T2", "T3"])
def test_a_search_ends_with_it(fresh):
    trucks = [Truck(id_, "D0", worked_last_weeks=(10 if id_ == fresh else 50,)) for id_ in ("T1", "T2", "T3")]
    plan = solve(
        line_week(request("R1", 20, 60), trucks=trucks), SearchOptions(iterations=20, threads=1)
    ).plan
    assert list(plan.by_truck) == [fresh]
