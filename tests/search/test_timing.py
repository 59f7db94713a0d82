"""The timing of a route against a twin that tries, hour by hour, everything that a driver could do."""

import math
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from engine.model import Plan
from engine.review import check
from engine.search.kernels.records import NONE, WHOLE
from engine.search.packing.instance import pack
from engine.search.run import schedule_work
from engine.search.worker import Worker, make_legs
from tests.builders import line_week, request

SHIFT, REST, HORIZON = 7, 4, 120


def random_route(seed, category):
    random, hour, requests = Random(seed), 0, []
    for n in range(3):
        load, unload = hour + random.randrange(2, 14), hour + random.randrange(14, 26)
        windows = {
            "load": (load, load + random.randrange(4)),
            "unload": (unload, unload + random.randrange(4)),
        }
        places = (60 * random.randrange(7) for _ in range(2))
        requests.append(request(f"R{n}", *places, **windows, minutes=60 * random.randint(1, 2)))
        hour = unload + random.randrange(6)
    hours = {"max_shift_hours": SHIFT, "rest_hours": REST}
    return line_week(*requests, hours=hours, categories={"A": category}, weights={"windows": 1})


def least_penalty(week):
    """States are (next piece of work, hours since the shift began, idle hours), with their least penalty."""
    visits = [visit for each in week.requests.values() for visit in (each.pickup, each.delivery)]
    marks = [0, *(int(visit.location[1:]) // 60 for visit in visits), 0]
    pieces = []
    for (here, there), visit in zip(pairwise(marks), [*visits, None], strict=True):
        pieces += [None] * abs(here - there) + [visit] * (visit is not None)
    upcoming = [next(filter(None, pieces[piece:]), None) for piece in range(len(pieces))]
    due = [week.minute(each.close) / 60 + 4 if each else HORIZON for each in upcoming]
    least = math.inf
    states = [{} for _ in range(HORIZON + 3)]
    states[0][0, 0, REST] = 0

    def reach(hour, state, penalty):
        states[hour][state] = min(penalty, states[hour].get(state, math.inf))

    for hour in range(HORIZON):
        for (piece, worked, idle), penalty in states[hour].items():
            if piece == len(pieces):
                least = min(least, penalty)
            elif hour <= due[piece] and penalty < least and worked <= SHIFT + REST:
                reach(
                    hour + 1, (piece, 0, REST) if idle + 1 >= REST else (piece, worked + 1, idle + 1), penalty
                )
                visit = pieces[piece]
                length = visit.minutes // 60 if visit else 1
                if worked + length <= SHIFT:
                    reach(hour + length, (piece + 1, worked + length, 0), penalty + price(week, visit, hour))
    return least


def price(week, visit, hour):
    if visit is None:
        return 0
    category = week.category(visit)
    early, late = max(0, week.minute(visit.open) / 60 - hour), max(0, hour - week.minute(visit.close) / 60)
    if early > category.max_early_hours or late > category.max_late_hours:
        return math.inf
    return early * category.early_per_hour + late * category.late_per_hour


def timed_penalty(week):
    packed = pack(week)
    worker = Worker(packed, np.random.SeedSequence(0))
    worker.open(make_legs(packed.instance, [(0, index, WHOLE, NONE, 0) for index in range(3)]))
    if math.isinf(worker.cost):
        return math.inf
    verdict = check(week, Plan(schedule_work(worker)[0]))
    assert verdict.legal
    return verdict.early_penalty + verdict.late_penalty


def test_with_hard_windows_it_finds_a_timing_whenever_there_is_one():
    weeks = [random_route(seed, {"max_early_hours": 0, "max_late_hours": 0}) for seed in range(150)]
    expected = [least_penalty(week) for week in weeks]
    assert [timed_penalty(week) for week in weeks] == expected
    assert 15 < expected.count(0) < 135


def test_with_soft_windows_it_never_beats_the_twin_and_nearly_always_equals_it():
    weeks = [random_route(seed, {"max_early_hours": 4, "max_late_hours": 4}) for seed in range(100)]
    pairs = [(timed_penalty(week), least_penalty(week)) for week in weeks]
    assert all(ours >= least - 1e-6 for ours, least in pairs)
    assert [math.isinf(ours) for ours, _ in pairs] == [math.isinf(least) for _, least in pairs]
    with_penalty = [(ours, least) for ours, least in pairs if 0 < least < math.inf]
    assert len(with_penalty) > 25
    assert np.mean([ours == pytest.approx(least) for ours, least in with_penalty]) > 0.8
