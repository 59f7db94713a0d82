"""A truck that is behind its plan hands over what it can, and what was driven breaks no rule."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from engine.model import Ban, InputError, Truck
from engine.planning import alternatives, replan
from engine.review import check
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request, with_row
from tests.planning.test_replanning import random_news
from tests.planning.weeks import COMBINATIONS, QUICK, faults, name_of, planned, random_week, work

R1 = request("R1", 30, 150, load=(7, 8), unload=(10, 16), category="B")
R2 = request("R2", 160, 30, load=(12, 13), unload=(15, 17), category="C")


@pytest.fixture
def week():
    return line_week(R1, R2, trucks=2)


@pytest.fixture
def plan(week):
    """T1 loads R1 from 08:00 to 09:00 and unloads it at 11:00."""
    return plan_of(Driver(week, start=7.5).serve("R1").serve("R2").home())


def stops(done, request_id):
    journey = Reading(done.week, done.result.plan).journeys[request_id]
    return [(row.truck_id, row.kind, row.start) for row in journey.stops]


def rules_broken(done):
    return [each.rule for each in done.result.verdict.violations]


def test_a_late_truck_hands_its_next_load_to_another(week, plan):
    done = replan(week, plan, at(8.5), options=QUICK, delays={"T1": 240})

    assert stops(done, "R1") == [("T1", "load", at(8)), ("T1", "unload", at(15))]
    assert {truck_id for truck_id, *_ in stops(done, "R2")} == {"T2"}
    assert check(week, replace(done.result.plan, driven_until=None)).legal


def test_a_stop_that_takes_longer_in_the_changed_week_is_a_delay_too(week, plan):
    changed = week.with_requests([replace(R1, pickup=replace(R1.pickup, minutes=300)), R2])
    for now in (8.5, 9.5):  # by the second, the plan has the truck on the road
        done = replan(week, plan, at(now), changed, QUICK)

        assert stops(done, "R1")[-1] == ("T1", "unload", at(15)) and stops(done, "R2")[0][0] == "T2"
        assert not done.notices and check(changed, replace(done.result.plan, driven_until=None)).legal


def test_a_delay_that_the_slack_absorbs_moves_no_load(week, plan):
    done = replan(week, plan, at(10), options=QUICK, delays={"T1": 30})

    drives = [(row.start, row.end) for row in work(done.result.plan, "T1") if row.location == "S150"][:2]
    assert drives == [(at(9), at(10)), (at(10.5), at(11.5))]
    assert done.truck_ids == ("T1",) and done.result.verdict.legal and not done.result.verdict.unserved


def test_a_truck_that_has_not_left_starts_so_much_later():
    week = line_week(request("R", 30, 60, load=(7, 7)))
    done = replan(
        week, plan_of(Driver(week, start=6.5).serve("R").home()), at(5), None, QUICK, delays={"T1": 60}
    )

    assert work(done.result.plan, "T1")[0].start == at(7.5)


def test_a_delay_that_uses_up_the_shift_brings_a_rest_on_the_road():
    week = line_week(request("R", 0, 600, load=(0, 0)))
    done = replan(
        week, plan_of(Driver(week).serve("R").idle(660).home()), at(5), None, QUICK, delays={"T1": 240}
    )

    drives = [(row.start, row.end) for row in work(done.result.plan, "T1") if row.kind == "drive"][1:4]
    assert drives == [(at(1), at(5)), (at(9), at(13)), (at(24), at(26))] and done.result.verdict.legal


def test_a_load_on_board_is_delivered_however_late_and_the_plan_says_so(week, plan):
    done = replan(week, plan, at(10), options=QUICK, delays={"T1": at(30)})

    assert stops(done, "R1")[-1] == ("T1", "unload", at(31)) and rules_broken(done) == ["window"]


def test_a_truck_that_cannot_be_home_in_time_comes_home_late():
    week = line_week(request("R", 0, 200, load=(0, 0)), trucks=[Truck("T1", "D0", available_until=at(9))])
    done = replan(week, plan_of(Driver(week).serve("R").home()), at(2), None, QUICK, delays={"T1": 60})

    assert work(done.result.plan, "T1")[-1].end == at(9 + 2 / 3) and rules_broken(done) == ["availability"]


@pytest.mark.parametrize(("minutes", "broken"), [(60, []), (300, ["window"])])
def test_the_second_truck_of_a_transfer_follows_the_late_drop(minutes, broken):
    load = request("R", 0, 400, load=(0, 0), unload=(8, 8), category="C")
    week = line_week(load, trucks=[Truck("T1", "D0", available_until=at(40)), Truck("T2", "D300")])
    first = Driver(week).load("R").drop("R", "D300").home()
    plan = plan_of(first, Driver(week, "T2", 6.25).hook("R", "D300").unload("R").home())
    done = replan(week, plan, at(2), options=QUICK, delays={"T1": minutes}, change_weight=10_000)

    assert stops(done, "R")[-1][:2] == ("T2", "unload") and rules_broken(done) == broken
    with pytest.raises(InputError, match="T2 is locked"):
        replan(week, plan, at(2), options=QUICK, delays={"T1": minutes}, locked=["T2"])


def test_later_changes_remember_that_a_truck_is_held_up():
    week = line_week(
        request("R", 20, 40, load=(10, 12), category="C"), trucks=[Truck("T1", "D0"), Truck("T2", "D300")]
    )
    plan = plan_of(Driver(week, start=10).serve("R").home())
    done = replan(week, plan, at(1), options=QUICK, delays={"T1": at(48)})
    again = replan(done.week, done.result.plan, at(2), options=QUICK, change_weight=0)

    assert stops(again, "R")[0][0] == "T2"
    assert alternatives(done.week, done.result.plan, "R", now=at(2)).placements == ()


def test_what_was_really_driven_breaks_no_rule_and_what_is_to_come_does(week, plan):
    slow = with_row(plan, 0, start=at(5))  # the first trip took three hours
    late = week.with_requests([replace(R1, pickup=replace(R1.pickup, open=at(1), close=at(2))), R2])
    assert {each.rule for each in check(late, slow).violations} == {"travel", "window"}
    assert [each.rule for each in check(late, replace(slow, driven_until=at(8))).violations] == ["window"]

    done = replan(late, slow, at(8.5), options=QUICK, locked=["T1"])
    assert done.result.verdict.legal and done.result.plan == slow
    assert alternatives(late, slow, "R2", now=at(8.5)).placements[0].plan.driven_until == at(8.5)


@pytest.mark.parametrize(
    ("news", "words"),
    [
        ({"delays": {"T9": 60}}, "no truck T9"),
        ({"delays": {"T1": -1}}, "out of range"),
        ({"delays": {"T1": 10**9}}, "out of range"),
        ({"delays": {"T1": 60}, "locked": ["T1"]}, "both locked and delayed"),
    ],
)
def test_bad_delays_are_refused(week, plan, news, words):
    with pytest.raises(InputError, match=words):
        replan(week, plan, at(9), options=QUICK, **news)


def under_the_rules_of_practice(week):
    """With a ban, a skill, a driver's own day, a shorter shift, and a truck that may end anywhere."""
    own = [
        {"works_from": 5 * 60, "works_until": 20 * 60},
        {"max_shift_hours": 10, "skills": frozenset({"adr"})},
        {"end_depot": "*"},
        {},
    ]
    week = week.with_settings({"hours": {"driving_limits": True, "working_time": True, "night_work": False}})
    return replace(
        week,
        trucks={
            id_: replace(week.trucks[id_], **fields) for id_, fields in zip(week.trucks, own, strict=True)
        },
        locations={id_: replace(each, country="NL") for id_, each in week.locations.items()},
        requests={**week.requests, "R0": replace(week.requests["R0"], needs=frozenset({"adr"}))},
        bans=(Ban("NL", at(58), at(64)),),
    )


@pytest.mark.parametrize("practice", [False, True])
@pytest.mark.parametrize("rules", COMBINATIONS[1::5], ids=name_of)
def test_a_delay_keeps_the_past_and_the_drivers_hours(rules, practice, seed=0):
    week, chance = random_week(seed, rules), random.Random(f"{seed} {name_of(rules)}")
    week = under_the_rules_of_practice(week) if practice else week
    plan = planned(week)
    for minutes in (20, 120, 600):
        row = chance.choice([row for row in plan.activities if row.kind == "drive" and row.minutes > 1])
        now = row.start + timedelta(minutes=row.minutes // 2)
        withdrawn = chance.choice([[], [], [row.truck_id]])
        done = replan(week, plan, now, options=QUICK, delays={row.truck_id: minutes}, withdrawn=withdrawn)

        broken = {each.rule for each in check(week, replace(done.result.plan, driven_until=None)).violations}
        assert broken <= {"window", "availability", "must_serve", "carry_over"}
        own = work(done.result.plan, row.truck_id)
        assert all(each.end <= now or each.start >= now + timedelta(minutes=minutes) for each in own)
        assert ended(done.result.plan, now) == ended(plan, now)


@pytest.mark.parametrize("rules", COMBINATIONS[2::5], ids=name_of)
def test_a_replan_keeps_the_rules_of_practice(rules, seed=0):
    week, chance = random_week(seed, rules), random.Random(f"{seed} {name_of(rules)}")
    week = under_the_rules_of_practice(week)
    plan = planned(week)
    for minute in sorted(chance.sample(range(100 * 60), 3)):
        now, withdrawn = at(minute / 60), chance.choice([[], ["T1"], ["T3"]])
        changed = random_news(week, plan, now, chance, rules)
        done = replan(week, plan, now, changed, QUICK, withdrawn=withdrawn, change_weight=0)

        verdict = check(changed, replace(done.result.plan, driven_until=None))
        # A truck that is withdrawn may leave more loaded trailers on a depot than the others can fetch.
        stranded = [each for each in verdict.violations if each.rule == "carry_over" and withdrawn]
        assert faults(verdict) == [each.message for each in stranded]
        assert all(any(each.request_id in notice for notice in done.notices) for each in stranded)
        assert ended(done.result.plan, now) == ended(plan, now)
        week, plan = done.week, done.result.plan


def ended(plan, now):
    return {row for row in plan.activities if row.is_work and row.end < now}
