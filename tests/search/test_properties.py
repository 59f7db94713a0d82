"""Any week, under any combination of the rules, gets a plan that the checker accepts at the claimed cost."""

from itertools import compress, product
from random import Random

import pytest

from engine.model import Plan, SearchOptions
from engine.review import check
from engine.search.run import search
from engine.synthetic import generate_week
from tests.search.awkward_weeks import RULES, RULES_OF_PRACTICE, awkward_week

COMBINATIONS = [tuple(compress(RULES, switches)) for switches in product((0, 1), repeat=len(RULES))]


def assert_sound(week, **options):
    outcome = search(week, SearchOptions(**options))
    verdict = check(week, Plan(outcome.work))
    for checked in verdict, check(week, Plan(outcome.construction)):
        assert [each.message for each in checked.violations if each.rule != "must_serve"] == []
    assert outcome.cost == pytest.approx(verdict.cost, rel=1e-7, abs=1e-4)
    return verdict


@pytest.mark.parametrize(("seed", "rules"), list(enumerate(COMBINATIONS)), ids=str)
def test_every_combination_of_rules(seed, rules):
    assert_sound(awkward_week(seed, 10, rules), iterations=100, threads=1)
    assert_sound(awkward_week(seed + 100, 40, rules), iterations=900, threads=1 + seed % 2)
    assert_sound(awkward_week(seed + 200, 20, rules), method="published", iterations=60, threads=1)


@pytest.mark.parametrize("seed", range(64))
def test_the_rules_of_practice_mixed_with_the_others(seed):
    random = Random(seed)
    rules = [each for each in (*RULES, *RULES_OF_PRACTICE) if random.random() < 0.55]
    assert_sound(awkward_week(seed, 12, rules), iterations=100, threads=1)
    assert_sound(awkward_week(seed + 100, 40, rules), iterations=500, threads=1 + seed % 2)
    assert_sound(awkward_week(seed + 200, 20, rules), method="published", iterations=40, threads=1)


@pytest.mark.parametrize("seed", range(3))
def test_generated_weeks_are_served_whole_but_for_charters(seed):
    week = generate_week(50, seed)
    left = assert_sound(week, iterations=1500, threads=2).unserved_ids
    assert len(left) <= 1 and all(week.requests[each].charter_cost for each in left)


def test_a_week_that_is_searched_in_parts():
    assert assert_sound(awkward_week(7, 300), iterations=3000, threads=2).transfers > 0
