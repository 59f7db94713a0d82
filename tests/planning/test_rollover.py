"""Carried-over trailers become next week's staged requests."""

from dataclasses import replace
from datetime import datetime

import pytest

from engine.model import Ban, InputError, Plan, RecordedStop, Truck
from engine.model.rule_sets import PRACTICE
from engine.planning import next_week
from engine.review import check
from engine.review.left_loads import badly_left, end_that_delivers
from engine.review.reading import Reading
from engine.rules.average import without_past
from engine.words.times import when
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
    assert (sequel.start, sequel.end) == (at(168), at(288))
    assert without_past(week.settings.hours, sequel.trucks["T1"]) == Truck("T1", "D300")
    verdict = check(sequel, planned(sequel))
    assert verdict.legal and verdict.unserved == verdict.carried_over == 0


@pytest.mark.parametrize(("hour", "is_doubted"), [(100, True), (177, False)])
def test_a_trailer_that_history_delivered_last_week_is_pointed_out(week, plan, hour, is_doubted):
    driven = replace(week, history=(RecordedStop("T1", "unload", at(hour), request_id="CARRIED"),))
    notices = next_week(driven, plan).notices
    assert any("says history" in notice and "CARRIED" in notice for notice in notices) == is_doubted


def test_an_order_that_nobody_served_does_not_vanish_in_silence(week, plan):
    undone = request("UNDONE", 20, 60), request("GIVEN", 20, 60, charter_cost=100)
    notices = next_week(week.with_requests([*week.requests.values(), *undone]), plan).notices
    (said,) = (notice for notice in notices if "unserved" in notice)
    assert "UNDONE" in said and "GIVEN" not in said and "STANDING" not in said


def test_they_join_a_known_week_with_the_places_that_they_need(week, plan):
    sequel = next_week(week, plan, following(request("OWN", 80, 90, load=(170, 180), unload=(170, 190))))
    assert list(sequel.requests) == ["OWN", "CARRIED", "STANDING"]
    assert {"S400", "C420", "D300"} <= sequel.locations.keys()
    assert sequel.requests["CARRIED"].must_serve and any(
        "No longer pinned" in each for each in sequel.notices
    )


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
    sequel = next_week(week, plan_of(Driver(week).serve("R1").home()))
    assert sequel.trucks["T2"] == replace(idle, worked_last_weeks=(0,))


def test_the_next_week_gets_its_own_bans_and_those_that_reach_into_it():
    week = line_week(locations=[location("D0", country="DE")], week={"start": datetime(2025, 4, 21)})
    assert next_week(week, Plan()).bans == ()
    may_day = Ban("DE", datetime(2025, 5, 1), datetime(2025, 5, 1, 22))
    assert next_week(week.with_settings(PRACTICE.changes), Plan()).bans == (may_day,)
    past, coming = (Ban("NL", datetime(2025, 4, day), datetime(2025, 4, day, 9)) for day in (22, 29))
    assert next_week(replace(week, bans=(past, coming)), Plan()).bans == (coming, may_day)


def test_a_trailer_keeps_its_own_site_where_next_week_gives_that_id_to_another(week, plan):
    known = following(request("OWN", 80, 400, load=(170, 180)))
    namesake = replace(known.locations["S400"], lat=48.8)
    sequel = next_week(week, plan, replace(known, locations={**known.locations, "S400": namesake}))
    sites = [sequel.locations[sequel.requests[id_].delivery.location] for id_ in ("OWN", "CARRIED")]
    assert [site.lat for site in sites] == [48.8, 52]
    assert sites[1].id not in known.roads.location_ids


def test_a_depot_under_another_id_is_not_added_again(week, plan):
    known = following()
    renamed = replace(week.locations["D300"], id="VENLO")
    sequel = next_week(week, plan, replace(known, locations={**known.locations, "VENLO": renamed}))
    assert sequel.requests["CARRIED"].staged_at == "VENLO" and "D300" not in sequel.locations


@pytest.mark.parametrize(
    ("fields", "stays"),
    [
        ({"charter_cost": 900}, False),
        ({"chartered_to": "Vos"}, False),
        ({}, True),
        ({"charter_cost": 900, "must_serve": True}, True),
        ({"charter_cost": 900, "unload": (200, 210)}, True),  # not yet due, so nobody was paid
    ],
)
def test_a_staged_load_that_a_charter_was_paid_for_leaves_the_books(fields, stays):
    load = request("R1", 20, 60, staged_at="D0", **fields)
    assert ("R1" in next_week(line_week(load), Plan()).requests) == stays
    assert ("R1" in next_week(line_week(load), Plan(), following(load)).requests) == stays


def test_the_longer_week_that_friday_offers_is_followed_without_losing_an_order():
    astray = request("ASTRAY", 400, 420, load=(100, 104), unload=(176, 180))
    week = line_week(astray, trucks=2)
    friday = plan_of(Driver(week, start=93).load("ASTRAY", 100).drop("ASTRAY", "D0"))
    (load,) = badly_left(Reading(week, friday))
    longer = week.with_settings({"week": {"end": end_that_delivers(week, load)}})
    plan = plan_of(Driver(longer, start=93).load("ASTRAY", 100).unload("ASTRAY", 176).home())
    monday = request("MONDAY", 20, 60, load=(176, 177), unload=(178, 180), category="C")
    over_the_weekend = request("FRIDAY", 20, 60, load=(270, 280), unload=(344, 348))
    known = line_week(astray, monday, over_the_weekend, trucks=2, week={"start": at(168)})

    sequel = next_week(longer, plan, known)

    assert list(sequel.requests) == ["MONDAY", "FRIDAY"]
    assert [truck.available_from for truck in sequel.trucks.values()] == [plan.activities[-1].end, None]
    assert all(fact in " ".join(sequel.notices) for fact in (when(longer.end), "T1 until", "ASTRAY"))
    verdict = check(sequel, planned(sequel))
    assert verdict.legal and (verdict.unserved, verdict.carried_over) == (0, 1)


def test_no_truck_starts_before_a_trailer_that_a_longer_week_drops_late():
    week = line_week(request("R", 20, 60, load=(170, 175), unload=(250, 260)), week={"end": at(216)})
    plan = plan_of(Driver(week, start=170).load("R").drop("R", "D0"))
    sequel = next_week(week, plan, following())
    assert sequel.requests["R"].staged_at == "D0"
    assert sequel.trucks["T7"].available_from == plan.activities[-1].end
