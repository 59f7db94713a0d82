from dataclasses import replace

import pytest

from engine import rules
from engine.model import Ban, Location, Truck, Week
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


def test_the_night_and_a_drivers_day_make_one_time_off():
    week = week_with().with_settings({"hours": {"night_work": False, "night_until": "05:00"}})
    assert rules.off_duty(week, Truck("T", "S", works_from=240, works_until=1080)) == ((0, 300), (1080, 1440))
    assert rules.off_duty(week_with(), Truck("T", "S", works_from=0, works_until=1440)) == ()


def test_a_drive_halts_for_nights_and_bans_and_a_stop_waits_for_room():
    week = week_with().with_settings({"hours": {"night_work": False}})
    halts = rules.Standstills(week, Truck("T", "S"), [Ban("DE", at(24), at(46))])
    assert halts.arrival(23 * 60, 60 + 120 + 30) == (48 + 4.5) * 60
    assert [halts.first_gap(23 * 60, minutes) for minutes in (60, 61, 121)] == [23 * 60, 46 * 60, 52 * 60]
    assert halts.first_gap(0, 20 * 60 + 1) == rules.NEVER


def test_a_place_that_is_closed_all_week_never_opens():
    assert rules.when_open(week_with(opening_hours="Mo-Su off"), "S", 0) == rules.NEVER
    assert rules.when_open(week_with(opening_hours="Tu 07:00-09:00"), "S", 34 * 60) == (8 * 24 + 7) * 60
