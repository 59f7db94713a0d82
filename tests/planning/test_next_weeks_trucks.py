"""A truck starts where it ended, and its driver remembers."""

from dataclasses import replace

import pytest

from engine.files import read_uploads, week_to_zip
from engine.model import ANYWHERE, Location, Plan, Truck
from engine.planning import next_week
from engine.review import stops_of
from engine.rules.average import limit_by_average
from tests.builders import Driver, at, line_week, plan_of, request

LAWFUL = {"working_time": True}


def week_with(*trucks, start=0, **settings):
    loads = request("R1", 60, 180), request("R2", 60, 120)
    return line_week(*loads, trucks=list(trucks), week={"start": at(start)}, **settings)


def one_trip(week, start=8, truck="T1"):
    """Six hours of driving and two of stops."""
    return plan_of(Driver(week, truck, start).serve("R1").home())


def following(*trucks, **settings):
    return line_week(trucks=list(trucks), week={"start": at(168)}, **settings)


def past_of(truck):
    return truck.last_worked, truck.worked_since, truck.driven_last_week, truck.worked_last_weeks


def test_a_truck_without_a_home_starts_at_its_last_stop_in_a_known_week():
    truck = Truck("T1", "D0", ANYWHERE)
    week = week_with(truck)
    sequel = next_week(week, plan_of(Driver(week).serve("R1")), following(truck))
    start = sequel.locations[sequel.trucks["T1"].depot]
    assert (start.lon, sequel.trucks["T1"].home) == (week.locations["S180"].lon, None)


def test_a_truck_that_gets_another_depot_starts_at_the_old_and_ends_at_the_new():
    week = week_with(Truck("00-AAA-1", "D0"))
    sequel = next_week(week, one_trip(week, truck="00-AAA-1"), following(Truck("00aaa1", "D300")))
    assert [(each.id, each.depot, each.home) for each in sequel.trucks.values()] == [("00aaa1", "D0", "D300")]


def test_a_depot_or_a_gate_that_only_shares_its_id_is_not_where_the_truck_stands():
    week = week_with(Truck("T1", "D0"), Truck("T2", "D0", ANYWHERE))
    elsewhere = {id_: Location(id_, 48.0, 9.0, kind="depot") for id_ in ("D0", "S180-GATE")}
    known = replace(following(*week.trucks.values()), locations=elsewhere, roads=None)
    sequel = next_week(week, plan_of(Driver(week, "T2").serve("R1")), known)
    assert [sequel.locations[each.depot].lat for each in sequel.trucks.values()] == [52, 52]


def test_the_hours_come_from_the_plan_and_survive_the_files():
    week = week_with(Truck("T1", "D0", worked_last_weeks=(40, 41, 42, 43.5)), Truck("T2", "D0"))
    sequel = next_week(week, one_trip(week))
    assert past_of(sequel.trucks["T1"]) == (at(16), at(8), 6, (41, 42, 43.5, 8))
    assert past_of(sequel.trucks["T2"]) == (None, None, None, (0,))
    assert read_uploads({"week.zip": week_to_zip(sequel)}).trucks == sequel.trucks


@pytest.mark.parametrize(("last_worked", "since"), [(-36, -100), (-37, 8)])
def test_only_45_idle_hours_are_a_weekly_rest(last_worked, since):
    week = week_with(Truck("T1", "D0", last_worked=at(last_worked), worked_since=at(-100)))
    assert next_week(week, one_trip(week)).trucks["T1"].worked_since == at(since)


def test_history_wins_over_the_plan():
    week = week_with(Truck("T1", "D0"), Truck("T2", "D0"))
    week = replace(week, history=stops_of(one_trip(week, start=100, truck="T2")))
    trucks = next_week(week, one_trip(week)).trucks
    assert (trucks["T1"].worked_last_weeks, trucks["T2"].worked_last_weeks) == ((0,), (8,))
    assert trucks["T2"].last_worked == at(108)


def test_the_plan_takes_over_where_history_ends():
    week = week_with(Truck("T1", "D0"))
    plan = plan_of(Driver(week, start=8).serve("R1").idle(48 * 60).serve("R2").home())
    week = replace(week, history=stops_of(plan)[:2])
    assert past_of(next_week(week, plan).trucks["T1"]) == past_of(
        next_week(replace(week, history=()), plan).trucks["T1"]
    )


def test_a_history_under_other_names_says_nothing_of_the_fleet():
    week = week_with(Truck("T1", "D0"))
    plan = one_trip(week)
    week = replace(week, history=tuple(replace(stop, truck_id="00-AAA-1") for stop in stops_of(plan)))
    assert next_week(week, plan).trucks["T1"].worked_last_weeks == (8,)


def test_what_the_planner_typed_of_last_week_wins_unless_it_is_of_an_earlier_one():
    week = week_with(Truck("T1", "D0"))

    def brought(last_worked):
        typed = Truck("T1", "D0", last_worked=at(last_worked), driven_last_week=50)
        return past_of(next_week(week, one_trip(week), following(typed)).trucks["T1"])

    assert brought(140) == (at(140), at(8), 50, (8,))
    assert brought(-30) == (at(16), at(8), 6, (8,))


@pytest.mark.parametrize(
    ("worked", "limit"),
    [((55, 55, 55), 24), ((0, 55, 55, 55), 24), ((48, 48, 48), 48), ((44, 44, 44), None), ((70, 70, 70), 0)],
)
def test_the_limit_brings_the_average_back_to_48(worked, limit):
    assert limit_by_average(line_week(hours=LAWFUL).settings.hours, worked) == limit


def test_a_driver_who_always_works_to_the_limit_averages_48_at_most():
    for weeks in (1, 2, 4, 17):
        hours, worked = line_week(hours=LAWFUL | {"average_weeks": weeks}).settings.hours, []
        for _ in range(40):
            limit = limit_by_average(hours, worked)
            worked.append(60 if limit is None else limit)
        totals = [sum(worked[first : first + weeks]) for first in range(40 - weeks)]
        assert 42 * weeks < max(totals) <= 48 * weeks


@pytest.mark.parametrize("hours", [{}, LAWFUL | {"average_weeks": 0}])
def test_no_week_is_lowered_without_working_time_or_an_average(hours):
    assert limit_by_average(line_week(hours=hours).settings.hours, (60, 60, 60)) is None


@pytest.mark.parametrize(("own", "lowered"), [(None, 42), (45, 42), (30, 30)])
def test_a_typed_limit_comes_back_once_the_average_allows(own, lowered):
    week = week_with(Truck("T1", "D0", max_week_hours=own, worked_last_weeks=(70, 70)), hours=LAWFUL)
    second = next_week(week, one_trip(week))
    assert second.trucks["T1"].max_week_hours == lowered
    third = next_week(second, Plan())
    assert (third.trucks["T1"].max_week_hours, third.trucks["T1"].usual_week_hours) == (own, None)


def test_a_limit_that_is_typed_over_the_lowered_one_stays():
    week = week_with(Truck("T1", "D0", worked_last_weeks=(70, 70)), hours=LAWFUL)
    second = next_week(week, one_trip(week))
    second = replace(second, trucks={"T1": replace(second.trucks["T1"], max_week_hours=20)})
    assert next_week(second, Plan()).trucks["T1"].max_week_hours == 20


def test_bringing_a_plan_along_twice_changes_nothing():
    week = week_with(Truck("T1", "D0", ANYWHERE, worked_last_weeks=(70, 70)), hours=LAWFUL)
    plan = plan_of(Driver(week).serve("R1"))
    once = next_week(week, plan, following(Truck("T1", "D0", ANYWHERE), hours=LAWFUL))
    twice = next_week(week, plan, once)
    assert (twice, twice.notices) == (once, once.notices)
