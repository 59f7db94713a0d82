"""Requests that are impossible even alone."""

from dataclasses import replace

import pytest

from engine.model import Truck
from engine.planning import impossible_requests
from tests.builders import at, line_week, location, request
from tests.planning.weeks import COMBINATIONS, name_of, planned, random_week

LIMITS = {"hours": {"driving_limits": True}}
SHUT_BY_DAY = {"locations": [location(60, opens=22 * 60, closes=23 * 60)]}
HOME_EARLY = {"trucks": [Truck("T1", "D0", available_until=at(5))]}


@pytest.mark.parametrize(
    ("impossible", "week", "rule", "minutes"),
    [
        (request("R", 200, 220, load=(0, 1), category="C"), {}, "window", 20),
        (request("R", 60, 400, load=(8, 8), unload=(9, 10), category="C"), {}, "window", 160),
        (request("R", 0, 900, load=(8, 8), unload=(9, 30), category="C"), {}, "window", 180),
        (request("R", 60, 90, load=(8, 12), category="C"), SHUT_BY_DAY, "opening_hours", 480),
        (request("R", 60, 90, minutes=800), {}, "shift", 20),
        (request("R", 60, 100), HOME_EARLY, "availability", 20),
        (request("R", 60, 1700), LIMITS | {"week": {"end": at(200)}}, "weekly_driving", 40),
        (request("R", 60, 90), {"handling": {"cleaning": "by_product"}}, "cleaning", None),
        (request("R", 60, 90), {"trucks": 0}, "availability", None),
    ],
)
def test_the_rule_and_the_margin_are_named(impossible, week, rule, minutes):
    reason = impossible_requests(line_week(impossible, **week))["R"]
    assert (reason.kind, reason.rule, reason.minutes) == ("impossible", rule, minutes)


def test_the_stated_margin_is_what_it_takes():
    late = request("R", 60, 400, load=(8, 8), unload=(9, 10), category="C")
    margin = impossible_requests(line_week(late))["R"].minutes
    for minutes, is_served in ((margin - 1, False), (margin, True)):
        week = line_week(replace(late, delivery=replace(late.delivery, close=at(10 + minutes / 60))))
        assert bool(planned(week).activities) == is_served == (not impossible_requests(week))


def test_a_relay_saves_what_one_driver_cannot_do():
    far = request("R", 0, 900, load=(8, 8), unload=(9, 25), category="C")
    fleet = [Truck("T1", "D0"), Truck("T2", "D450")]
    assert not impossible_requests(line_week(far, trucks=fleet))
    assert impossible_requests(line_week(far, trucks=fleet, handling={"transfers": False}))
    assert impossible_requests(line_week(replace(far, truck_id="T1"), trucks=fleet))


def test_a_load_for_next_week_need_only_reach_a_depot():
    assert not impossible_requests(line_week(request("R", 60, 5000, unload=(180, 190))))


@pytest.mark.parametrize("rules", COMBINATIONS[::3], ids=name_of)
def test_the_search_serves_none_of_them(rules):
    week = random_week(0, rules, requests=60).with_settings({"week": {"end": at(90)}})
    impossible = [week.requests[id_] for id_ in impossible_requests(week)]
    assert impossible
    alone = week.with_requests(replace(each, must_serve=True) for each in impossible)
    assert not planned(alone).activities
