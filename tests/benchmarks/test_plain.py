"""The peers are given the same problem as the search."""

import random

import pytest

from engine.geo.distances import Distances
from engine.review import check
from engine.synthetic import generate_week
from tests.benchmarks.plain import made_plain, plan_from_routes, routing_problem, what_is_not_plain


def peers_cost(problem, truck, route):
    """What a peer takes a route to cost, or None if it takes it to be late."""
    duty = problem.trucks[truck]
    here, now, cost = duty.depot, duty.start, problem.truck_cost
    for visit in route:
        now = max(now + problem.minutes[here, visit], problem.first[visit])
        if now > problem.last[visit]:
            return None
        here, now, cost = visit, now + problem.service[visit], cost + problem.cost[here, visit]
    return (
        cost + problem.cost[here, duty.home] if now + problem.minutes[here, duty.home] <= duty.end else None
    )


def km_within(week, request):
    """Loaded km, and empty km to the cleaning: the same in every plan, so the peers do not see them."""
    trip, delivery = Distances(week).trip, request.delivery.location
    return trip(request.origin, delivery).km, trip(delivery, request.cleaning_station or delivery).km


@pytest.mark.parametrize("practice", [False, True])
def test_a_route_is_legal_and_costs_the_same_for_the_peers_as_for_the_checker(practice):
    week, rng, legal = made_plain(generate_week(40, seed=2, practice=practice)), random.Random(0), 0
    assert what_is_not_plain(week) == []
    problem, requests = routing_problem(week), list(week.requests.values())
    for _ in range(300):
        truck = rng.randrange(len(week.trucks))
        route = sorted(rng.sample(range(problem.visits), rng.randint(1, 4)), key=problem.last.__getitem__)
        verdict, cost = check(week, plan_from_routes(week, {truck: route})), peers_cost(problem, truck, route)
        assert verdict.legal == (cost is not None)
        if verdict.legal:
            legal += 1
            within = [km_within(week, requests[visit]) for visit in route]
            unseen = verdict.parts.unserved + sum(0.05 * loaded + 0.30 * empty for loaded, empty in within)
            assert verdict.cost == pytest.approx(cost + unseen)
    assert 50 < legal < 280


def test_only_a_plain_week_is_taken_for_one():
    week = generate_week(40, seed=2)
    assert {"rests", "transfers", "window penalties"} <= set(what_is_not_plain(week))
    practice = generate_week(40, seed=2, practice=True)
    assert {"working time", "nights off", "skills", "a margin for delays"} <= set(what_is_not_plain(practice))
