"""Each operator and move by itself: it changes the plan, and the cost that it claims is the real one."""

from collections import Counter

import numpy as np
import pytest

from engine.model import Plan
from engine.review import check
from engine.search.kernels import anneal
from engine.search.kernels.records import fill
from engine.search.run import schedule_work
from engine.synthetic import generate_week
from tests.search.workers import inserted

DESTROYERS, REPAIRERS = range(anneal.ANYWHERE), range(anneal.ANYWHERE, anneal.TAIL_SWAP)
PAIRS = [(each, anneal.CHEAPEST) for each in DESTROYERS] + [(anneal.RANDOM, each) for each in REPAIRERS]


@pytest.fixture(scope="module")
def week():
    """A fifth of the trucks is missing, so that some requests are unserved."""
    whole = generate_week(60, seed=2)
    return type(whole)(whole.locations, whole.requests, dict(list(whole.trucks.items())[:11]), whole.settings)


def annealed(worker, operators, swaps=0):
    fill(worker.control, temperature=30, segment=50, reaction=0.1, removed=3, swaps=swaps)
    worker.annealer.weights[list(operators)] = 1
    worker.anneal(150)
    claimed = worker.cost
    worker.reset(worker.legs())
    assert worker.cost == pytest.approx(claimed)
    work, cost = schedule_work(worker)
    verdict = check(worker.packed.week, Plan(work))
    assert verdict.legal and verdict.cost == pytest.approx(cost)
    return worker.annealer.operators


@pytest.mark.parametrize("pair", PAIRS, ids=str)
def test_every_operator_is_accepted_at_times(week, pair):
    assert all(annealed(inserted(week), pair)["accepted"][list(pair)] > 0)


def only_moves(**moves):
    """With all requests served, ejection removes none."""
    worker = inserted(generate_week(60, seed=2))
    before = worker.legs()
    assert len(worker.absent()) == 0
    operators = annealed(worker, [anneal.EJECTION, anneal.CHEAPEST], **moves)
    return before, worker.legs(), operators


def test_swapping_tails_keeps_the_legs_and_changes_their_trucks():
    before, after, operators = only_moves(swaps=5)
    legs = [Counter(each[["request", "part", "handover"]].tolist()) for each in (before, after)]
    assert legs[0] == legs[1] and not np.array_equal(before["request"], after["request"])
    assert operators["improved"][anneal.TAIL_SWAP] > 0


def test_an_operator_that_achieves_nothing_is_drawn_less():
    worker = inserted(generate_week(60, seed=2))
    for _ in range(12):
        uses = annealed(
            worker, [] if worker.control["iteration"] else [anneal.STRINGS, anneal.EJECTION, anneal.CHEAPEST]
        )["uses"]
    assert uses[anneal.STRINGS] > 2 * uses[anneal.EJECTION]
