"""The short cuts of trials give the answers of the long way round."""

import pytest

from engine.planning.core.remainder import remainder_of
from engine.planning.edit.moves import taken_off
from engine.search import solve
from engine.search.trials import Trials
from tests.search.test_dock_properties import QUICK, crowded_week


@pytest.mark.parametrize("seed", range(6))
def test_the_cheapest_trucks_are_those_that_fresh_trials_find_one_by_one(seed):
    week = crowded_week(seed, 40)
    remainder = remainder_of(week, solve(week, QUICK).plan, None)
    trials, fits = remainder.trials(), 0
    for request_id in list(week.requests)[:10]:
        trials = taken_off(remainder, trials, request_id)
        fresh = Trials(remainder.week, remainder.initial_state, trials.work)
        assert trials.timeable == fresh.timeable
        costs = {id_: fresh.estimate([id_], request_id) for id_ in fresh.timeable}
        by_cost = sorted((cost, id_) for id_, cost in costs.items() if cost is not None)
        assert trials.cheapest(request_id, trials.timeable, 3) == [id_ for _, id_ in by_cost[:3]]
        fits += len(by_cost)
    assert fits > 0
