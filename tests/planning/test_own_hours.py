"""A driver's own limits and the week before, in moves, replans, the exact method and on Driver hours."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from engine.exact import exact_refusals
from engine.model import Plan, Truck
from engine.planning import move, replan
from engine.review import check
from tests.builders import Driver, at, line_week, plan_of, request
from tests.charts.relay import result_of
from tests.dashboard.pages import open_page
from tests.planning.weeks import QUICK, planned, random_week, work

LAWFUL = {"driving_limits": True, "working_time": True}


def with_driver(*requests, hours=LAWFUL, **fields):
    return line_week(*requests, trucks=[Truck("T1", "D0", **fields)], hours=hours)


@pytest.mark.parametrize(
    ("load", "driver", "rule"),
    [
        (request("R", 60, 90, minutes=320), {"max_work_hours": 5}, "own_shift_work"),
        (request("R", 60, 250), {"max_week_hours": 10}, "own_week_work"),
        (request("R", 60, 90), {"max_week_hours": 0}, "own_week_work"),
        (request("R", 60, 1030), {"driven_last_week": 56}, "fortnight_driving"),
        (request("R", 60, 90, load=(0, 7), category="C"), {"last_worked": at(-2)}, "window"),
        (
            request("R", 60, 90, load=(6, 8), category="C"),
            {"last_worked": at(-27), "worked_since": at(-160)},
            "weekly_rest",
        ),
    ],
)
def test_a_move_that_does_not_fit_is_made_and_names_what_it_breaks(load, driver, rule):
    edit = move(with_driver(load, **driver), Plan(), "R", "T1")
    assert edit.verdict.unserved == 0 and {each.rule for each in edit.newly_broken} == {rule}


def test_a_replan_counts_the_work_that_was_done_towards_an_own_week():
    week = with_driver(request("A", 60, 90, load=(0, 6)), max_week_hours=9)  # A takes five hours
    plan = planned(week)
    for far, served in ((60, True), (61, False)):
        changed = with_driver(week.requests["A"], request("B", 0, far, load=(50, 60)), max_week_hours=9)
        done = replan(week, plan, at(48), changed, QUICK)
        assert done.result.verdict.legal and (done.result.verdict.unserved == 0) == served


def test_a_replan_in_a_second_week_remembers_the_driving_of_the_first():
    def fortnight(*requests):
        week = with_driver(*requests, hours={"driving_limits": True})
        return week.with_settings({"week": {"end": at(13 * 24)}})

    first = request("A", 0, 1500, load=(0, 0), unload=(0, 100))  # 50 hours at the wheel
    second = request("B", 0, 30, load=(170, 171), unload=(170, 176))  # and one on Monday
    week = fortnight(first, second)
    plan = planned(week)
    for far, served in ((1170, True), (1171, False)):
        news = request("C", 0, far, load=(190, 200), unload=(190, 300))
        done = replan(week, plan, at(185), fortnight(first, second, news), QUICK)
        assert (done.result.verdict.unserved == 0) == served
        assert check(done.week, replace(done.result.plan, driven_until=None)).legal


def test_a_delay_brings_the_weekly_rest_forward_to_the_road():
    week = with_driver(request("R", 0, 200, load=(6, 6)), last_worked=at(-30), worked_since=at(-132))
    plan = plan_of(Driver(week, start=6).serve("R").idle(45 * 60).home())  # the rest is due at 12:00
    done = replan(week, plan, at(8), options=QUICK, delays={"T1": 180})
    drives = [(row.start, row.end) for row in work(done.result.plan, "T1") if row.kind == "drive"]
    assert drives[2:4] == [(at(11), at(12)), (at(57), at(58 + 1 / 3))] and done.result.verdict.legal


@pytest.mark.parametrize("seed", range(4))
def test_a_delay_keeps_every_drivers_own_hours(seed):
    own = [
        {"max_work_hours": 7},
        {"max_week_hours": 25},
        {"last_worked": at(-30), "worked_since": at(-100), "driven_last_week": 56},
        {"last_worked": at(2)},
    ]
    week, chance = random_week(seed, frozenset({"transfers"})).with_settings({"hours": LAWFUL}), Random(seed)
    trucks = zip(week.trucks.values(), own, strict=True)
    week = replace(week, trucks={truck.id: replace(truck, **fields) for truck, fields in trucks})
    plan = planned(week)
    for rows in plan.by_truck.values():
        row = chance.choice([row for row in rows if row.kind == "drive"])
        now = row.start + timedelta(minutes=row.minutes // 2)
        done = replan(week, plan, now, options=QUICK, delays={row.truck_id: chance.choice([30, 300])})
        broken = {each.rule for each in check(week, replace(done.result.plan, driven_until=None)).violations}
        assert broken <= {"window", "availability", "must_serve", "carry_over"}


@pytest.mark.parametrize(
    ("driver", "column"),
    [
        ({"max_work_hours": 9}, "max_work_hours"),
        ({"max_week_hours": 0}, "max_week_hours"),
        ({"last_worked": at(-10)}, "last_worked"),
    ],
)
def test_the_exact_method_refuses_what_it_cannot_heed(driver, column):
    (problem,) = exact_refusals(with_driver(request("R", 10, 20), hours={}, **driver))
    assert column in problem.remedy


def test_the_exact_method_takes_a_week_before_that_does_not_matter():
    brought = {"last_worked": at(-11), "worked_since": at(-160), "driven_last_week": 56}
    assert exact_refusals(with_driver(request("R", 10, 20), hours={}, **brought)) == []


def test_driver_hours_shows_own_limits_and_the_shifts_over_them():
    week = with_driver(request("R", 60, 90), max_work_hours=4, driven_last_week=50)
    plan = plan_of(Driver(week, start=6).serve("R").home())
    app = open_page("timeline", week, result_of(week, plan), timeline_view="Driver hours")
    shifts, own = (each.value for each in app.dataframe)
    assert shifts["Over own limits"].all() and any("own limit" in each.value for each in app.warning)
    assert list(own["May drive (h)"]) == [40] and "Last worked" not in own
