"""The clock against the checker, which counts the same hours in its own way."""

import ast
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from engine.model import Activity, Truck
from engine.model.week import monday_of
from engine.review import checker
from engine.review.checker.hours import breaches
from engine.review.checker.shifts import shifts_of
from engine.rules import names
from engine.rules.driver import Driver
from tests.builders import at, line_week

HOUR, DAY = 60, 1440
LAWFUL = {"driving_limits": True, "working_time": True}


def driver_of(hours=LAWFUL, **fields):
    week = line_week(trucks=[Truck("T1", "D0", **fields)], hours=hours)
    return Driver.first_ready(week, week.trucks["T1"])


def test_halts_in_a_row_are_one_halt():
    driver = driver_of().pause(6 * HOUR).drive(200)
    assert driver.pause(15).pause(15).room("break", driving=True) == 70
    assert driver.pause(15).pause(15).pause(15) == driver.pause(45)
    assert driver.pause(15).drive(10).pause(30).stint == 0
    assert driver.pause(6 * HOUR).pause(5 * HOUR).is_rested


def test_with_whole_breaks_the_two_parts_count_for_nothing():
    week = line_week(hours=LAWFUL)
    driver = Driver.of(week, week.trucks["T1"], 0, whole_breaks=True).drive(100).pause(15).drive(10).pause(30)
    assert (driver.stint, driver.spell) == (110, 110)


def test_a_drive_into_monday_is_split_between_the_weeks():
    driver = driver_of().until(7 * DAY - 100).drive(130)
    assert (driver.driven_week_before, driver.week_driving, driver.shift_driving) == (100, 30, 130)


@pytest.mark.parametrize(
    ("brought", "ready"),
    [
        ({}, 0),
        ({"last_worked": at(-2)}, 9),
        ({"last_worked": at(-27), "worked_since": at(-100)}, 0),  # the weekly rest is due on Tuesday
        ({"last_worked": at(-27), "worked_since": at(-160)}, 18),
    ],
)
def test_a_driver_is_ready_after_the_rest_that_last_week_calls_for(brought, ready):
    assert driver_of(**brought).now == ready * HOUR


def test_three_weeks_hold_56_34_and_56_hours_at_the_wheel():
    driver = driver_of()
    assert driver.beyond_weeks(146 * HOUR, 21 * DAY, driving=True) is None
    assert driver.beyond_weeks(92 * HOUR, 13 * DAY, driving=True) == ("fortnight_driving", 2 * HOUR)
    tired = driver_of(driven_last_week=50)
    assert tired.beyond_weeks(41 * HOUR, 5 * DAY, driving=True) == ("fortnight_driving", HOUR)


def random_work(seed):
    """Three weeks of one driver who keeps close to the limits, on either side."""
    random = Random(seed)
    last_worked = random.choice([None, -3, -20, -44, -60])
    truck = Truck(
        "T1",
        "D0",
        max_work_hours=random.choice([None, 9.33]),
        max_week_hours=random.choice([None, 45]),
        last_worked=last_worked and at(last_worked),
        worked_since=last_worked and random.choice([None, at(last_worked - 100)]),
        driven_last_week=random.choice([None, 30, 50.5]),
    )
    hours = {"driving_limits": random.random() < 0.8, "working_time": random.random() < 0.8}
    week = line_week(trucks=[truck], hours=hours, week={"start": at(random.choice([0, 5.5, 50]))})
    minute, rows = random.randrange(600), []
    for _ in range(17):
        for _ in range(random.randint(3, 5)):
            kind, length = random.choice(["drive"] * 4 + ["load"]), random.choice([0, 60, 135, 270, 271])
            rows.append(Activity("T1", kind, week.moment(minute), week.moment(minute + length)))
            minute += length + random.choice([0, 14, 15, 29, 30, 44, 45])
        minute += random.choice([615, 660, 660, 660, 700, 800, 45 * HOUR - 15])
    return week, truck, rows


def test_the_clock_and_the_checker_find_the_same_limits_broken_in_the_same_shifts():
    seen = set()
    for seed in range(150):
        week, truck, rows = random_work(seed)
        shifts, driver, found = shifts_of(rows, week.settings.hours), Driver.of(week, truck, 0), set()
        for index, shift in enumerate(shifts):
            for row in shift.rows:
                for part in split_at_monday(row):
                    driver = driver.after(week, [part])
                    found |= {(index, key) for key in driver.over() - {"shift_breaks"}}
            found |= {(index, key) for key in driver.over()}
        expected = {(each.shift_index, each.rule) for each in breaches(week, truck, shifts)}
        assert first_of_each_weekly(found) == first_of_each_weekly(expected), seed
        seen |= {key for _, key in found}
    assert seen == {key for key, rule in names.RULES.items() if rule.remedy not in (None, "waiting")}


def split_at_monday(row):
    monday = monday_of(row.end)
    return [replace(row, end=monday), replace(row, start=monday)] if row.start < monday < row.end else [row]


def first_of_each_weekly(breaches):
    """The checker passes over a later shift that adds nothing to a full week."""
    weekly = {each for each in breaches if names.RULES[each[1]].remedy == "next week"}
    return breaches - weekly | {min(each for each in weekly if each[1] == key) for _, key in weekly}


def test_the_table_names_every_rule_that_the_checker_reports():
    """A rule's key is the first text in a call of `violation` or `Breach`, or in a yielded tuple."""
    keys = set()
    for path in Path(checker.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Yield) and node.value:
                parts = getattr(node.value, "args", None) or getattr(node.value, "elts", [])
                keys |= {part.value for part in parts[:2] if is_key(part)}
    assert len(keys) > 20
    assert keys <= set(names.RULES)


def is_key(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value.isidentifier()
