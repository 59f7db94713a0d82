"""The search against proven optima, on small weeks where leaving a request out never pays."""

from collections import Counter
from functools import cache

import pytest

from engine.exact import empty_km_floor, solve_exact
from engine.model import SearchOptions
from engine.search import solve
from engine.synthetic import generate_week
from tests.exact.small_weeks import small_week, varied_week

EFFORT = SearchOptions(iterations=3000, threads=1)
NO_TRANSFERS = {"handling": {"transfers": False}}
WEEKS = {
    **{f"two depots {seed}": small_week(seed, requests=3) for seed in range(6)},
    **{f"one depot {seed}": small_week(seed, requests=4, depots=1) for seed in range(3)},
    **{f"rare rules {seed}": varied_week(seed, requests=3, depots=1 + seed % 2) for seed in range(4)},
    **{
        f"no transfers {seed}": varied_week(seed, requests=6).with_settings(NO_TRANSFERS) for seed in range(3)
    },
}


@cache
def optimum(name):
    result = solve_exact(WEEKS[name])
    assert result.gap == 0
    return result.verdict


def most_transfers_of_a_request(week, plan):
    hooks = Counter(row.request_id for row in plan.activities if row.kind == "hook")
    return max((count - bool(week.requests[id_].staged_at) for id_, count in hooks.items()), default=0)


@pytest.mark.parametrize("name", WEEKS)
def test_the_search_reaches_the_proven_optimum(name):
    found = solve(WEEKS[name], EFFORT)
    assert (found.verdict.violations, found.verdict.unserved) == ((), 0)
    assert found.verdict.cost <= optimum(name).cost + 0.01
    if most_transfers_of_a_request(WEEKS[name], found.plan) <= 1:  # then the proof covers this plan too
        assert found.verdict.cost >= optimum(name).cost - 0.01


def test_several_of_these_weeks_need_a_transfer():
    names = [name for name in WEEKS if name.startswith("two depots")]
    direct = {name: solve_exact(WEEKS[name].with_settings(NO_TRANSFERS)).lower_bound for name in names}
    assert sum(optimum(name).cost < direct[name] - 1 for name in names) >= 2


def test_the_search_reaches_the_optimum_of_the_worked_example(tiny):
    assert solve(tiny, EFFORT).verdict.cost == pytest.approx(39.9)


@pytest.mark.parametrize("cleaning", ["fixed", "by_product"])
@pytest.mark.parametrize("unserved", [500, 5000])
def test_the_search_stays_above_the_floor(cleaning, unserved):
    changes = {"handling": {"cleaning": cleaning}, "weights": {"empty_km": 1, "unserved": unserved}}
    week = generate_week(40, seed=1).with_settings(changes)
    found = solve(week, SearchOptions(iterations=500, threads=1))
    assert 0 < empty_km_floor(week, found.plan) <= found.verdict.empty_km + 1e-6
