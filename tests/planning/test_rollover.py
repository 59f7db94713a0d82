"""Carried-over trailers become next week's staged requests."""

from dataclasses import replace
from datetime import datetime

import pytest

from engine.model import Ban, InputError, Plan, Truck
from engine.model.rule_sets import PRACTICE
from engine.planning import next_week
from engine.review import check
from tests.builders import Driver, at, line_week, location, plan_of, request
from tests.planning.weeks import planned

CARRIED = request("CARRIED", 20, 400, unload=(176, 180), cleaning_station="C420", truck_id="T1")
STANDING = request("STANDING", 20, 60, unload=(200, 210), staged_at="D0")


@pytest.fixture
def week():
    return line_week(CARRIED, STANDING, request("DONE", 20, 60), trucks=[Truck("T1", "D0", "D300", at(1))])


@pytest.fixture
def plan(week):
    return plan_of(Driver(week, start=1).serve("DONE").load("CARRIED").drop("CARRIED", "D300").home())


def following(*requests):
    return line_week(*requests, trucks=[Truck("T7", "D0")], week={"start": at(168)})


def test_the_trailers_are_staged_where_they_stand_and_get_delivered(week, plan):
    sequel = next_week(week, plan)
    assert sequel.requests == {"CARRIED": replace(CARRIED, staged_at="D300"), "STANDING": STANDING}
    assert (sequel.start, sequel.end, sequel.trucks) == (at(168), at(288), {"T1": Truck("T1", "D300")})
    verdict = check(sequel, planned(sequel))
    assert verdict.legal and verdict.unserved == verdict.carried_over == 0


def test_they_join_a_known_week_with_the_places_that_they_need(week, plan):
    sequel = next_week(week, plan, following(request("OWN", 80, 90, load=(170, 180), unload=(170, 190))))
    assert list(sequel.requests) == ["OWN", "CARRIED", "STANDING"]
    assert {"S400", "C420", "D300"} <= sequel.locations.keys()
    assert sequel.requests["CARRIED"].must_serve and "No longer pinned" in sequel.notices[-1]


def test_a_load_that_next_week_lists_already_keeps_its_newer_window(week, plan):
    listed = request("CARRIED", 20, 400, unload=(190, 195))
    assert next_week(week, plan, following(listed)).requests["CARRIED"] == replace(listed, staged_at="D300")


def test_a_reused_number_and_an_earlier_week_are_refused(week, plan):
    with pytest.raises(InputError, match="another of that number"):
        next_week(week, plan, following(request("CARRIED", 80, 90, load=(170, 180))))
    with pytest.raises(InputError, match="before this one ends"):
        next_week(week, plan, week)


def test_a_truck_that_never_moved_starts_where_it_stands_with_all_its_traits():
    idle = Truck(
        "T2", "D600", "D0", skills=frozenset({"adr"}), max_shift_hours=10, works_from=360, works_until=1080
    )
    week = line_week(request("R1", 20, 60), trucks=[Truck("T1", "D0"), idle])
    assert next_week(week, plan_of(Driver(week).serve("R1").home())).trucks["T2"] == idle


def test_the_next_week_gets_its_own_bans_and_those_that_reach_into_it():
    week = line_week(locations=[location("D0", country="DE")], week={"start": datetime(2025, 4, 21)})
    assert next_week(week, Plan()).bans == ()
    may_day = Ban("DE", datetime(2025, 5, 1), datetime(2025, 5, 1, 22))
    assert next_week(week.with_settings(PRACTICE.changes), Plan()).bans == (may_day,)
    past, coming = (Ban("NL", datetime(2025, 4, day), datetime(2025, 4, day, 9)) for day in (22, 29))
    assert next_week(replace(week, bans=(past, coming)), Plan()).bans == (coming, may_day)
