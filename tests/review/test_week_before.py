"""The fortnight, a driver's own limits on work, and what a driver brings along, worked by hand."""

from dataclasses import replace

import pytest

from engine.model import Truck
from engine.review import check, rebuild_history, stops_of
from engine.review.own_hours import own_hours
from engine.review.reading import Reading
from engine.review.tables import shift_table
from tests.builders import Driver, at, line_week, plan_of, request
from tests.review.test_rules_of_practice import HOUR, REST, WORKING_TIME, broken, day, trip

DRIVING_LIMITS = {"driving_limits": True}


def days(count, hours, then=0):
    """So many days with these hours at the wheel, and then these minutes more of standing still."""
    minutes = day(round(hours * HOUR)) * count
    return [*minutes[:-1], minutes[-1] + then]


@pytest.mark.parametrize(("second_week", "rules"), [(8, []), (8.4, ["fortnight_driving"])])
def test_two_weeks_in_a_row_hold_90_hours_of_driving(second_week, rules):
    """50 hours, and then 40 or 42."""
    minutes = [*days(5, 8.5), *days(1, 7.5, then=24 * HOUR), *days(5, second_week)]
    assert broken(*trip(*minutes, hours=DRIVING_LIMITS)) == rules
    assert broken(*trip(*minutes, hours={})) == []


def test_last_weeks_driving_counts_towards_the_fortnight():
    assert broken(*trip(*days(5, 8), hours=DRIVING_LIMITS, driven_last_week=50)) == []
    week, plan = trip(*days(5, 8), hours=DRIVING_LIMITS, driven_last_week=50.02)
    (violation,) = check(week, plan).violations
    assert violation.rule == "fortnight_driving" and violation.period[0] == at(4 * 24 + 6)
    assert set(shift_table(week, plan)["week_limit_hours"]) == {(40 * HOUR - 1) / HOUR}


def test_last_weeks_driving_does_not_reach_into_the_second_week():
    assert broken(*trip(*days(5, 9), start=7 * 24 + 6, hours=DRIVING_LIMITS, driven_last_week=56)) == []


def test_own_limits_hold_under_any_settings_and_leave_waiting_out():
    assert broken(*trip(240, 200, 240, hours={}, max_work_hours=8)) == []
    assert broken(*trip(240, 200, 241, hours={}, max_work_hours=8)) == ["own_shift_work"]
    assert broken(*trip(560, hours={}, max_work_hours=9.33)) == []
    assert broken(*trip(*days(4, 8), hours={}, max_week_hours=32)) == []
    assert broken(*trip(*days(4, 8), 1, hours={}, max_week_hours=32)) == ["own_week_work"]
    assert broken(*trip(1, hours={}, max_week_hours=0)) == ["own_week_work"]


def test_an_own_week_begins_anew_on_monday():
    assert broken(*trip(*days(4, 8), start=5 * 24 + 6, hours={}, max_week_hours=16)) == []


def test_a_daily_rest_follows_last_weeks_work():
    assert broken(*trip(60, start=9, hours={}, last_worked=at(-2))) == []
    week, plan = trip(60, start=9 - 1 / 60, hours={}, last_worked=at(-2))
    assert broken(week, plan) == ["first_rest"]
    assert shift_table(week, plan)["own_breaches"].all()


@pytest.mark.parametrize(
    ("last_worked", "worked_since", "rules"),
    [
        (-39, -160, []),  # 45 hours before Monday 06:00
        (-38, -160, ["weekly_rest"]),
        (-38, -137, []),  # the hour's work ends 144 hours after that
        (-38, -138, ["weekly_rest"]),
        (-38, None, []),
    ],
)
def test_a_short_weekend_is_no_weekly_rest(last_worked, worked_since, rules):
    brought = {"last_worked": at(last_worked), "worked_since": worked_since and at(worked_since)}
    assert broken(*trip(60, **brought)) == rules
    assert broken(*trip(60, hours={}, **brought)) == []


def test_without_worked_since_the_144_hours_count_from_the_last_work():
    assert broken(*trip(*days(4, 8), last_worked=at(-38))) == []
    assert broken(*trip(*days(5, 8), last_worked=at(-38))) == ["weekly_rest"]


def test_what_a_driver_brings_along_is_put_in_this_weeks_terms():
    brought = {"last_worked": at(-2), "worked_since": at(-60), "driven_last_week": 50}
    week, plan = trip(60, start=10, hours=DRIVING_LIMITS | WORKING_TIME, max_week_hours=40, **brought)
    (driver,) = own_hours(Reading(week, plan))
    assert (driver.may_start, driver.weekly_rest_by, driver.may_drive) == (at(9), at(84), 40)
    assert "40 h" in driver.limits

    (driver,) = own_hours(Reading(*trip(60, start=43, **brought)))  # 45 hours after the last work
    assert (driver.weekly_rest_by, driver.may_drive) == (None, None)
    assert own_hours(Reading(*trip(60))) == []


def rebuilt(week, plan):
    week = replace(week, history=stops_of(plan))
    return week, rebuild_history(week).plan


def test_history_is_fitted_with_the_rests_that_an_own_limit_needs():
    week = line_week(request("R", 0, 400), trucks=[Truck("T1", "D0", "*", max_work_hours=5)])
    plan = plan_of(Driver(week).load("R").drive(400, 240).idle(REST).unload("R"))
    assert broken(week, plan) == broken(*rebuilt(week, plan)) == []


@pytest.mark.parametrize(("loads_at", "rules"), [(11, []), (10, ["first_rest"])])
def test_history_is_blamed_for_too_short_a_first_rest_only_if_its_stops_leave_no_other_way(loads_at, rules):
    truck = Truck("T1", "D0", last_worked=at(-2))
    week = line_week(request("R", 120, 150), trucks=[truck], hours=WORKING_TIME)
    plan = plan_of(Driver(week, start=loads_at - 2).serve("R").idle(REST).home())
    assert broken(*rebuilt(week, plan)) == rules
