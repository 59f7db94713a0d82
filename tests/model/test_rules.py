from dataclasses import replace

import pytest

from engine.model import Location, Truck, Week, rules
from tests.builders import MONDAY, at


def week_with(*trucks, start=MONDAY, **site):
    places = {"S": Location("S", 51, 5, **site)}
    return Week(places, {}, {truck.id: truck for truck in trucks}).with_settings({"week": {"start": start}})


@pytest.mark.parametrize(("work", "minutes"), [(0, 0), (780, 780), (781, 781 + 660), (1560, 1560 + 660)])
def test_work_that_just_fills_its_shifts_needs_no_further_rest(work, minutes):
    assert rules.shifts_in(week_with()).least_minutes(work) == minutes


def test_a_shift_is_rounded_down_and_a_rest_up():
    week = week_with().with_settings({"hours": {"max_shift_hours": 10.01, "rest_hours": 9.01}})
    assert rules.shifts_in(week)[:2] == (600, 541)


def test_a_site_that_opens_overnight_is_open_on_monday_morning():
    week = week_with(opens=22 * 60, closes=6 * 60)
    assert [rules.when_open(week, "S", minute) for minute in (0, 360, 361)] == [0, 360, 22 * 60]


def test_opening_hours_follow_the_clock_in_a_week_that_starts_at_noon():
    week = week_with(start=at(36), opens=7 * 60, closes=11 * 60)
    assert rules.when_open(week, "S", 0) == 19 * 60


def test_trucks_are_alike_however_their_defaults_are_written():
    plain = Truck("A", "S")
    trucks = [plain, Truck("B", "S", "S", MONDAY, at(120)), replace(plain, id="C", end_depot="*")]
    groups = rules.alike_trucks(week_with(*trucks), trucks)
    assert [[truck.id for truck in group] for group in groups] == [["A", "B"], ["C"]]
