"""Of the plans that cost the same, the one that a driver would want; and loads that take some finding."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

import engine
from engine.model import Ban, SearchOptions
from tests.builders import at, line_week, request

QUICK = SearchOptions(iterations=300, threads=1)
SLOTS = {"A": {"max_early_hours": 0, "max_late_hours": 2, "late_per_hour": 100}}


def solved(week, options=QUICK):
    result = engine.solve(week, options)
    assert result.verdict.legal and result.verdict.unserved == 0
    return result


def starts(result, kind):
    return [row.start for row in result.plan.activities if row.kind == kind]


def test_no_truck_leaves_at_night_to_rest_at_a_gate():
    result = solved(line_week(request("R", 10, 100, load=(34, 36), unload=(32, 46))))
    assert starts(result, "drive")[0] == at(34 - 10 / 60) and starts(result, "rest") == []


def test_a_load_is_not_fetched_days_before_it_can_be_delivered():
    first, second = (
        request("A", 30, 90, load=(5, 5), unload=(7, 7)),
        request("B", 100, 160, load=(8, 88), unload=(86, 87)),
    )
    result = solved(line_week(first, second, categories=SLOTS))
    assert at(78) <= starts(result, "load")[1] <= at(85) and result.verdict.late_hours == 0


def test_work_that_may_be_done_at_any_time_is_done_by_day():
    result = solved(line_week(request("R", 60, 200)))
    assert all(6 <= row.start.hour <= row.end.hour <= 20 for row in result.plan.activities)


def test_a_truck_waits_at_home_for_a_ban_to_end():
    week = line_week(request("R", 60, 200, load=(80, 84)))
    places = {id_: replace(each, country="DE") for id_, each in week.locations.items()}
    result = solved(replace(week, locations=places, bans=(Ban("DE", at(24), at(46)),)))
    assert starts(result, "drive")[0] == at(79)


def test_loading_late_on_purpose_lets_the_unloading_fit_the_shift():
    result = solved(line_week(request("R", 30, 330, load=(30, 30.5), unload=(43, 44)), categories=SLOTS))
    assert starts(result, "load") == [at(31)] and result.verdict.late_hours == 0.5


def test_the_weekly_driving_hours_count_for_each_calendar_week():
    days = [day + week for week in (0, 7) for day in range(5)]
    loads = [
        request(f"R{day}", 10, 250, load=(24 * day + 7, 24 * day + 9), unload=(24 * day, 24 * day + 20))
        for day in days
    ]
    week = line_week(*loads, hours={"driving_limits": True}).with_settings({"week": {"end": at(12 * 24)}})
    assert solved(week).verdict.total_km > 56 * 60


def test_one_truck_does_seventy_short_loads():
    loads = [request(f"R{n}", 5, 10, minutes=10) for n in range(70)]
    assert solved(line_week(*loads)).verdict.trucks == 1


@pytest.mark.parametrize("seed", range(4))
def test_loads_that_fit_in_one_order_only_are_all_served(seed):
    """The windows are drawn around a tour without a spare minute, so each load needs others to make way."""
    random, minute, here, loads = Random(seed), 0, 0, []
    for n, (pickup, delivery) in enumerate(pairwise(random.randrange(1, 40) for _ in range(60))):
        if n % 2 == 0:
            minute += abs(pickup - here)
            window = max(0, minute - random.randrange(150)) / 60, (minute + random.randrange(30)) / 60
            loads.append(request(f"R{n}", pickup, delivery, load=window, minutes=5))
            minute, here = minute + 10 + abs(delivery - pickup), delivery
    hard = {"A": {"max_early_hours": 0, "max_late_hours": 0}}
    week = line_week(*loads, categories=hard, hours={"max_shift_hours": 120})
    assert solved(week, SearchOptions(iterations=8000, threads=1)).verdict.trucks == 1
