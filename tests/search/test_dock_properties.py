"""Under any mix of the other rules, no plan of the search or of a planner's tools crowds a dock."""

import threading
from datetime import timedelta
from random import Random

import pytest

from engine.model import SearchOptions
from engine.planning import alternatives, explain_unserved, replan
from engine.review import check
from engine.search import solve
from tests.search.awkward_weeks import RULES, RULES_OF_PRACTICE, awkward_week, with_docks

QUICK = SearchOptions(iterations=100, threads=1)


def crowded_week(seed, size):
    random = Random(seed)
    rules = [each for each in (*RULES, *RULES_OF_PRACTICE) if random.random() < 0.45]
    return with_docks(awkward_week(seed, size, rules), seed)


def faults(week, plan):
    return [each.message for each in check(week, plan).violations if each.rule != "must_serve"]


@pytest.mark.parametrize("seed", range(12))
def test_every_method_keeps_the_docks_even_when_cancelled(seed):
    week, cancel = crowded_week(seed, 40), threading.Event()
    cancel.set()
    published = SearchOptions(method="published", iterations=20, threads=1)
    for result in solve(week, QUICK), solve(week, published), solve(week, QUICK, cancel=cancel):
        assert faults(week, result.plan) == faults(week, result.construction) == []


@pytest.mark.parametrize("seed", range(8))
def test_locked_trucks_keep_their_docks_and_the_others_give_way(seed):
    week = crowded_week(seed, 40)
    start = solve(week, QUICK).plan
    locked = sorted(start.by_truck)[::2]
    plan = solve(week, QUICK.changed({"seed": 7}), start=start, locked=locked).plan
    assert faults(week, plan) == []
    assert all(plan.by_truck[id_] == start.by_truck[id_] for id_ in locked)


@pytest.mark.parametrize("seed", range(8))
def test_replans_and_offered_places_keep_the_docks(seed):
    week, random = crowded_week(seed, 30), Random(seed)
    known = week.with_requests(list(week.requests.values())[:22])
    plan = solve(known, QUICK).plan
    now = week.start + timedelta(hours=random.randrange(5, 70))
    locked = random.sample(sorted(week.trucks), 2)
    after = replan(known, plan, now, week, QUICK, locked=locked)
    assert faults(after.week, after.result.plan) == []
    for request_id in list(week.requests)[:4]:
        for placement in alternatives(week, plan, request_id).placements:
            assert faults(week, placement.plan) == []
    assert explain_unserved(known, plan).keys() == set(check(known, plan).unserved_ids)
