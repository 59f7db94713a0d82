from collections import Counter
from dataclasses import replace
from datetime import date, datetime

import pytest

from engine import review
from engine.model import InputError
from engine.model.validation import validate_week
from engine.synthetic import generate_week


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("requests", "trucks", "strict_share"), [(1, None, 0.1), (7, None, 1), (12, 3, 0), (60, None, 0.4)]
)
def test_history_serves_every_request_legally(requests, trucks, strict_share, seed):
    week = generate_week(requests, seed, trucks=trucks, strict_share=strict_share)
    validate_week(week)
    history = review.rebuild_history(week)
    verdict = review.check(week, history.plan)
    assert len(week.requests) == requests
    assert (verdict.violations, verdict.unserved, history.squeezed_trucks) == ((), 0, ())
    assert week.synthetic


@pytest.mark.parametrize(("requests", "seed"), [(1, 0), (8, 1), (40, 2)])
@pytest.mark.parametrize("start", [date(2025, 3, 3), date(2025, 4, 28)])
def test_history_keeps_the_rules_of_practice(requests, seed, start):
    week = generate_week(requests, seed, start=start, practice=True)
    validate_week(week)
    verdict = review.check(week, review.rebuild_history(week).plan)
    assert (len(week.requests), verdict.violations, verdict.unserved) == (requests, (), 0)
    assert any(ban.start.date() == date(2025, 5, 1) for ban in week.bans) == (start.month == 4)


def test_a_large_week_is_shared_among_planners(monkeypatch):
    monkeypatch.setattr("engine.synthetic.week.DESK_REQUESTS", 12)
    monkeypatch.setattr("engine.synthetic.week.DESK_TRUCKS", 4)
    week = generate_week(41)
    verdict = review.check(week, review.rebuild_history(week).plan)
    assert (len(week.requests), verdict.violations, verdict.unserved) == (41, (), 0)


def test_the_seed_decides_the_week():
    assert generate_week(20, 1) == generate_week(20, 1)
    assert generate_week(20, 1).requests != generate_week(20, 2).requests
    assert generate_week(20, 1).requests != generate_week(20, -1).requests


def test_a_site_is_the_same_in_every_week():
    one, other = generate_week(40, 1).locations, generate_week(40, 2).locations
    shared = [id_ for id_ in one if id_ in other and one[id_].kind == "site"]
    assert shared
    assert all(one[id_] == other[id_] for id_ in shared)


def test_another_start_moves_the_week():
    week, moved = generate_week(10), generate_week(10, start=date(2027, 1, 4))
    shift = moved.start - week.start
    assert moved.start == datetime(2027, 1, 4)
    assert moved.history == tuple(replace(s, start=s.start + shift, end=s.end + shift) for s in week.history)


def test_a_small_fleet_is_spread_over_the_depots():
    depots = Counter(truck.depot for truck in generate_week(5, trucks=16).trucks.values())
    assert (depots.total(), len(depots)) == (16, 8)


def test_a_fleet_that_is_too_small_is_refused():
    with pytest.raises(InputError, match="40 requests do not fit on a fleet of 1"):
        generate_week(40, trucks=1)


def test_bad_arguments_are_all_reported():
    with pytest.raises(InputError) as error:
        generate_week(0, start=date(2025, 3, 4), strict_share=40)
    assert len(error.value.problems) == 3
