"""Moves, the next best trucks and offers."""

import random
from dataclasses import replace

import pytest

from engine.model import InputError, Plan, Truck
from engine.planning import alternatives, move, offer, take_out
from engine.review import check, rebuild_history, stops_of
from tests.builders import Driver, at, line_week, plan_of, request
from tests.planning.weeks import COMBINATIONS, faults, name_of, planned, random_request, random_week, work


@pytest.fixture
def week():
    out, back = request("OUT", 20, 300, load=(8, 8), category="C"), request("BACK", 300, 20, load=(30, 40))
    return line_week(out, back, request("RIVAL", 40, 200, load=(8, 8), category="C"), trucks=3)


@pytest.fixture
def plan(week):
    first = Driver(week, "T1", 7).load("OUT", 8).unload("OUT").load("BACK", 30).unload("BACK").home()
    return plan_of(first, Driver(week, "T2", 7).load("RIVAL", 8).unload("RIVAL").home())


def test_a_move_retimes_only_its_two_trucks(week, plan):
    edit = move(week, plan, "BACK", "T3")
    assert edit.verdict.legal and edit.truck_ids == ("T1", "T3")
    assert edit.added_cost == pytest.approx(1250 + 600 * 0.30)
    assert edit.plan.by_truck["T2"] == plan.by_truck["T2"]


def test_a_move_that_does_not_fit_shows_the_rule_and_can_be_mended(week, plan):
    edit = move(week, plan, "RIVAL", "T1")
    assert edit.verdict.unserved == 0 and {each.rule for each in edit.newly_broken} == {"window"}
    assert move(week, edit.plan, "RIVAL", "T3").verdict.legal
    assert take_out(week, edit.plan, "OUT").verdict.legal


@pytest.mark.parametrize(
    ("awkward", "settings", "rule"),
    [
        (request("R", 60, 90, truck_id="T2"), {"trucks": 2}, "pin"),
        (request("R", 60, 90, minutes=800), {}, "shift"),
        (request("R", 60, 90), {"trucks": [Truck("T1", "D0", available_until=at(2))]}, "availability"),
        (request("R", 60, 1700), {"hours": {"driving_limits": True}}, "weekly_driving"),
        (request("R", 60, 90), {"handling": {"cleaning": "by_product"}}, "cleaning"),
    ],
)
def test_any_rule_can_be_overruled(awkward, settings, rule):
    edit = move(line_week(awkward, **settings), Plan(), "R", "T1")
    assert edit.verdict.unserved == 0 and rule in {each.rule for each in edit.newly_broken}


def test_taking_out_a_truck_s_only_request_frees_it(week, plan):
    edit = take_out(week, plan, "RIVAL")
    assert edit.verdict.unserved_ids == ("RIVAL",) and edit.verdict.trucks == 1


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("NONE", "T1"), {}, "no request NONE"),
        (("OUT", "T9"), {}, "no truck T9"),
        (("OUT", "T3"), {"locked": ["T1"]}, "T1 is locked"),
        (("OUT", "T3"), {"locked": ["T3"]}, "T3 is locked"),
        (("OUT", "T3"), {"now": at(9)}, "on board or done"),
    ],
)
def test_moves_that_are_refused(week, plan, arguments, options, words):
    with pytest.raises(InputError, match=words):
        move(week, plan, *arguments, **options)


def test_the_next_best_trucks_cost_what_the_moves_cost(week, plan):
    choices = alternatives(week, plan, "BACK")
    assert choices.current.truck_ids == ("T1",)
    assert [each.truck_ids for each in choices.placements] == [("T2",), ("T3",)]
    for placement in choices.placements:
        moved = move(week, plan, "BACK", placement.truck_ids[0])
        assert placement.added_cost - choices.current.added_cost == pytest.approx(moved.added_cost)


def test_an_offer_fills_an_empty_way_back(week, plan):
    choices = offer(week, plan, request("LATE", 200, 20, load=(10, 20)))
    best = choices.placements[0]
    assert (best.truck_ids, best.added_empty_km, choices.reason.kind) == (("T2",), -180, "fits")
    assert best.added_cost == pytest.approx(-180 * 0.25)
    assert check(choices.week, best.plan).legal


def test_an_offer_keeps_to_locks_and_is_validated(week, plan):
    locked = offer(week, plan, request("LATE", 200, 20), locked=["T1", "T2"])
    assert [each.truck_ids for each in locked.placements] == [("T3",)]
    for bad, words in ((request("OUT", 200, 20), "already"), (request("X", 7, 20), "no such location")):
        with pytest.raises(InputError, match=words):
            offer(week, plan, bad)


def test_history_can_be_changed_too(week, plan):
    history = rebuild_history(replace(week, history=stops_of(plan))).plan
    edit = move(week, history, "BACK", "T2")
    assert edit.plan.recorded and edit.verdict.legal and edit.truck_ids == ("T1", "T2")


@pytest.mark.parametrize("rules", COMBINATIONS[1::2], ids=name_of)
def test_every_listed_place_is_legal_and_costs_what_it_says(rules):
    week, chance = random_week(3, rules), random.Random(name_of(rules))
    plan, now = planned(week), chance.choice([None, at(20)])
    for number in range(2):
        choices = offer(week, plan, random_request(f"N{number}", chance, rules), count=3, now=now)
        without = check(choices.week, plan)
        for placement in choices.placements:
            verdict = check(choices.week, placement.plan)
            assert not faults(verdict)
            saved = without.parts.unserved - verdict.parts.unserved
            assert verdict.cost + saved - without.cost == pytest.approx(placement.added_cost)
            assert verdict.empty_km - without.empty_km == pytest.approx(placement.added_empty_km)
            for truck_id in week.trucks:
                old, new = work(plan, truck_id), work(placement.plan, truck_id)
                assert old == new or truck_id in placement.truck_ids
                assert not now or [row for row in old if row.start < now] == [
                    row for row in new if row.start < now
                ]
