"""Moves, the next best trucks and offers."""

import random
from dataclasses import replace

import pytest

from engine.model import Ban, InputError, Plan, Truck
from engine.planning import alternatives, move, offer, take_out
from engine.review import check, rebuild_history, stops_of
from tests.builders import Driver, at, line_week, location, plan_of, request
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


def breaks(plan, truck_id):
    return [row for row in plan.by_truck[truck_id] if row.kind == "break"]


def test_a_move_that_overfills_the_week_keeps_the_drivers_breaks():
    orders = [
        request(f"R{number}", 0, 450, minutes=15, load=(0, 168), unload=(0, 168)) for number in range(4)
    ]
    week = line_week(*orders, trucks=2, hours={"driving_limits": True}, week={"end": at(168)})
    plan = Plan()
    for order in orders[:3]:
        plan = move(week, plan, order.id, "T1").plan
    edit = move(week, plan, "R3", "T1")  # 60 hours of driving
    assert check(week, plan).legal
    assert {each.rule for each in edit.verdict.violations} == {"weekly_driving"}
    assert len(breaks(edit.plan, "T1")) >= len(breaks(plan, "T1")) > 0


@pytest.mark.parametrize(
    ("order", "changes", "rules"),
    [
        ({"needs": frozenset({"adr"})}, {}, {"skill"}),
        ({}, {"locations": [location(300, opening_hours="Mo-Su off")]}, {"opening_hours"}),
        ({"minutes": 200}, {"trucks": [Truck("T1", "D0", works_from=480, works_until=660)]}, {"driver_day"}),
        ({"load": (1, 1), "category": "C"}, {}, {"window"}),
    ],
)
def test_a_move_under_the_rules_of_practice_breaks_only_what_it_must(order, changes, rules):
    hours = {"driving_limits": True, "working_time": True, "night_work": False}
    week = line_week(request("R", 20, 300, **order), hours=hours, delays={"margin": 1}, **changes)
    assert {each.rule for each in move(week, Plan(), "R", "T1").verdict.violations} == rules


def test_a_move_into_a_ban_is_late_and_does_not_drive():
    order = request("R", 20, 300, unload=(12, 12), category="C")
    week = replace(
        line_week(order, locations=[location(300, country="DE")]), bans=(Ban("DE", at(0), at(22)),)
    )
    assert {each.rule for each in move(week, Plan(), "R", "T1").verdict.violations} == {"window"}
