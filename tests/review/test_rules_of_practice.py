"""Working time, nights, a driver's own hours, opening hours, skills and bans, worked by hand."""

from dataclasses import replace
from itertools import zip_longest

import pytest

from engine.model import Ban, Truck
from engine.review import check
from tests.builders import Driver, at, line_week, location, plan_of, request

REST, HOUR = 660, 60
WORKING_TIME = {"working_time": True}


def trip(*minutes, start=6, hours=WORKING_TIME, **truck):
    """A truck that alternates these minutes of driving and of standing still, from this hour on."""
    far = f"D{sum(minutes[::2])}"
    week = line_week(trucks=[Truck("T1", "D0", far, **truck)], hours=hours, week={"end": at(21 * 24)})
    driver = Driver(week, start=start)
    for driving, idle in zip_longest(minutes[::2], minutes[1::2], fillvalue=0):
        driver.drive(far, driving).idle(idle)
    return week, plan_of(driver)


def broken(week, plan):
    return [violation.rule for violation in check(week, plan).violations]


def day(work):
    """So much work with the breaks that it needs, in exactly 24 hours."""
    return [200, 45, 200, 45, work - 400, 24 * HOUR - work - 90]


@pytest.mark.parametrize(
    ("minutes", "rules"),
    [
        ((360,), []),
        ((361, 30, 1), ["work_break"]),
        ((200, 14, 161, 30, 1), ["work_break"]),
        ((360, 29, 1), ["shift_breaks"]),
        ((360, 30, 180), []),
        ((200, 15, 200, 15, 140), []),
        ((200, 16, 100, 14, 100), ["shift_breaks"]),
        ((360, 44, 181), ["shift_breaks"]),
        ((200, 30, 200, 15, 141), []),
    ],
)
def test_work_needs_a_break_after_six_hours_and_enough_breaks_in_all(minutes, rules):
    assert broken(*trip(*minutes)) == rules
    assert broken(*trip(*minutes, hours={})) == []


def test_loading_counts_as_work():
    week = line_week(request("R1", 100, 150), hours=WORKING_TIME)
    spell, _ = check(week, plan_of(Driver(week, start=6).serve("R1").home())).violations
    assert spell.rule == "work_break" and all(figure in spell.message for figure in ("7 h", "1 h", "6 h"))
    assert spell.period == (at(6), at(13))


def test_a_shift_with_a_minute_of_night_work_has_ten_hours_of_work():
    assert broken(*trip(300, 45, 301, start=4)) == []
    assert broken(*trip(300, 45, 301, start=4 - 1 / 60)) == ["night_shift"]
    assert broken(*trip(300, 45, 300, start=0)) == []


def test_a_calendar_week_has_60_hours_of_work():
    assert broken(*trip(*day(600) * 6)) == []
    assert broken(*trip(*day(600) * 5, *day(601))) == ["weekly_work"]
    assert broken(*trip(*day(690) * 6, start=48 + 6)) == []  # the sixth day is a Monday


def test_45_hours_of_rest_come_within_six_days():
    six_days = [10, 24 * HOUR - 10] * 5
    assert broken(*trip(*six_days, 10, 24 * HOUR - 20, 10)) == []
    assert broken(*trip(*six_days, 10, 24 * HOUR - 20, 11)) == ["weekly_rest"]
    assert broken(*trip(10, 45 * HOUR, *six_days, 10)) == []
    assert broken(*trip(10, 45 * HOUR - 1, *six_days, 10)) == ["weekly_rest"]


def test_56_hours_and_two_long_shifts_count_for_each_calendar_week():
    limits = {"driving_limits": True}
    week = [*day(600) * 2, *day(540) * 4]
    week[-1] += 24 * HOUR
    assert broken(*trip(*week, *day(600) * 2, *day(420) * 2, hours=limits)) == []
    assert set(broken(*trip(*week * 2, hours=limits))) == {"fortnight_driving"}
    assert broken(*trip(*day(541) * 3, start=4 * 24, hours=limits)) == ["daily_driving"]
    assert broken(*trip(*day(541) * 3, start=5 * 24, hours=limits)) == []


def test_a_drive_into_monday_counts_for_both_weeks():
    limits, full = {"driving_limits": True}, day(540) * 6  # 54 hours, and then it is Sunday 22:00 or 21:59
    assert broken(*trip(*full, 200, start=22, hours=limits)) == []
    assert broken(*trip(*full, 200, start=22 - 1 / 60, hours=limits)) == ["weekly_driving"]


@pytest.mark.parametrize(
    ("start", "legal"), [(21, True), (21 + 1 / 60, False), (29 - 1 / 60, False), (29, True)]
)
def test_no_work_falls_in_the_night(start, legal):
    hours = {"night_work": False, "night_from": "22:00", "night_until": "05:00"}
    assert broken(*trip(60, start=start, hours=hours)) == ([] if legal else ["night_work"])


def test_a_driver_keeps_their_own_day_and_shift():
    assert broken(*trip(600, hours={}, works_from=6 * HOUR, works_until=16 * HOUR)) == []
    assert broken(*trip(601, hours={}, works_from=6 * HOUR, works_until=16 * HOUR)) == ["driver_day"]
    assert broken(*trip(600, start=20, hours={}, works_from=20 * HOUR, works_until=6 * HOUR)) == []
    assert broken(*trip(600, start=20, hours={}, works_from=0, works_until=24 * HOUR)) == []
    assert broken(*trip(601, hours={}, max_shift_hours=10)) == ["shift"]
    assert broken(*trip(900, hours={}, max_shift_hours=15)) == []


@pytest.mark.parametrize(
    ("hour", "legal"),
    [(7, True), (12, True), (12.5, False), (13, True), (24 + 13, False), (48 + 8, False), (96 + 25, True)],
)
@pytest.mark.parametrize("place", ["S10", "C30"])
def test_sites_and_cleaning_stations_open_by_weekday(place, hour, legal):
    hours = "Mo 07:00-12:00,13:00-17:00; Tu 07:00-12:00; Fr 22:00-02:00"
    order = request("R1", 10, 20, load=(0, 160), unload=(0, 160), minutes=0, cleaning_station="C30")
    week = line_week(order, locations=[location(place, opening_hours=hours)], week={"end": at(160)})
    driver = Driver(week, start=hour - int(place[1:]) / 60).serve("R1").clean("C30").home()
    assert broken(week, plan_of(driver)) == ([] if legal else ["opening_hours"])


def test_a_truck_needs_the_skills_of_the_place_and_of_the_load():
    order = request("R1", 10, 20, needs=frozenset({"food"}), cleaning_station="C30")
    places = [location(20, needs=frozenset({"pass"})), location("C30", needs=frozenset({"card"}))]

    def faults(*skills):
        week = line_week(order, trucks=[Truck("T1", "D0", skills=frozenset(skills))], locations=places)
        plan = plan_of(Driver(week).serve("R1").clean("C30").home())
        return [each.message.split(" needs ")[1].split(",")[0] for each in check(week, plan).violations]

    assert faults("food", "pass", "card") == []
    assert faults("food", "card") == ["pass"]
    assert faults() == ["food", "food and pass", "card"]


@pytest.mark.parametrize(
    ("country", "hours", "drives"),
    [
        ("DE", (0, 1), 0),
        ("DE", (2, 3), 1),
        ("DE", (3, 4), 0),
        ("DE", (0, 22), 2),
        ("NL", (0, 22), 3),
        ("FR", (0, 22), 0),
    ],
)
def test_a_ban_holds_the_drives_that_touch_its_country_and_no_stop(country, hours, drives):
    places = [location("D0", country="NL"), location(60, country="NL"), location(120, country="Germany")]
    week = line_week(request("R1", 60, 120), locations=places)
    week = replace(week, bans=(Ban(country, *map(at, hours)),))
    assert broken(week, plan_of(Driver(week).serve("R1").home())) == ["ban"] * drives


def test_each_transfer_has_its_weight():
    week = line_week(request("R1", 10, 30), trucks=2, locations=["D20"], weights={"transfer": 40})
    first = Driver(week).load("R1").drop("R1", "D20").home()
    plan = plan_of(first, Driver(week, "T2", start=2).hook("R1", "D20").unload("R1").home())
    verdict = check(week, plan)
    assert verdict.parts.transfers == 40
    assert verdict.cost == pytest.approx(
        check(week.with_settings({"weights": {"transfer": 0}}), plan).cost + 40
    )


def test_a_wait_is_named_a_break_where_working_time_needs_it():
    def idle_rows(delivery):
        week = line_week(request("R1", 30, delivery), hours=WORKING_TIME)
        driver = Driver(week, start=6).load("R1").drive(delivery).idle(60).unload("R1").home()
        return [(row.kind, row.minutes) for row in plan_of(driver).activities if not row.is_work]

    assert idle_rows(120) == [("wait", 60)]
    assert idle_rows(121) == [("break", 45), ("wait", 15)]
