from itertools import zip_longest

import pytest

from engine.model import Truck
from engine.review import check, figures
from engine.review.tables import shift_table
from tests.builders import Driver, at, line_week, plan_of, request

REST = 660


def round_trip(*minutes, limits=True):
    """A truck that alternates these minutes of driving and of standing still, and ends at home."""
    far = sum(minutes[::2])
    week = line_week(
        trucks=[Truck("T1", "D0", f"D{far}")], hours={"driving_limits": limits}, week={"end": at(14 * 24)}
    )
    driver = Driver(week)
    for driving, idle in zip_longest(minutes[::2], minutes[1::2], fillvalue=0):
        driver.drive(f"D{far}", driving).idle(idle)
    return week, plan_of(driver)


def broken(*minutes, limits=True):
    return [violation.rule for violation in check(*round_trip(*minutes, limits=limits)).violations]


def shift(driving):
    """A shift with this much driving, the breaks that it needs, and its rest."""
    return [200, 45, 200, 45, driving - 400, REST]


def test_a_shift_lasts_13_hours_waiting_included():
    assert broken(780, limits=False) == []
    assert broken(781, limits=False) == ["shift"]
    assert broken(100, 600, 81, limits=False) == ["shift"]


def test_a_wait_of_11_hours_is_the_rest():
    week = line_week(request("R1", 700, 700))
    for wait, rules in ((REST, []), (REST - 1, ["shift"])):
        plan = plan_of(Driver(week).drive(700).idle(wait).serve("R1").idle(REST).home())
        assert [violation.rule for violation in check(week, plan).violations] == rules


def test_270_minutes_of_driving_need_no_break_and_271_do():
    assert broken(270) == []
    assert broken(271) == ["break"]
    assert broken(271, limits=False) == []


@pytest.mark.parametrize(
    ("minutes", "legal"),
    [
        ((270, 45, 270), True),
        ((270, 44, 1), False),
        ((100, 15, 170, 30, 270), True),
        ((100, 14, 170, 30, 1), False),
        ((100, 15, 170, 29, 1), False),
        ((100, 30, 170, 15, 1), False),
        ((100, 15, 10, 45, 260, 30, 11), False),
    ],
)
def test_a_break_is_45_minutes_or_15_and_then_30(minutes, legal):
    assert broken(*minutes) == ([] if legal else ["break"])


def test_loading_is_no_break():
    week = line_week(request("R1", 100, 140), hours={"driving_limits": True})
    (violation,) = check(week, plan_of(Driver(week).serve("R1").home())).violations
    assert violation.rule == "break"
    assert all(fact in violation.message for fact in ("T1", "4 h 40 min", "Mon 3 Mar 00:00", "10 min"))


def test_two_shifts_may_drive_10_hours_and_the_others_9():
    assert broken(*shift(600), *shift(540), *shift(600)) == []
    assert broken(*shift(601)) == ["daily_driving"]
    assert broken(*shift(541) * 3) == ["daily_driving"]


def test_a_week_has_56_hours_of_driving():
    assert broken(*shift(540) * 6, 120) == []
    assert broken(*shift(540) * 6, 121) == ["weekly_driving"]


def test_with_the_switch_off_the_plan_says_which_shifts_would_break_the_limits():
    week, plan = round_trip(300, 45, 320, REST, 270, REST, 271, limits=False)
    assert check(week, plan).legal
    assert figures(week, plan).shifts_over_driving_limits == 2
    table = shift_table(week, plan)
    assert table["over_driving_limits"].tolist() == [True, False, True]
    minutes = table[["shift_hours", "driving_hours", "driving_limit_hours", "longest_stint_hours"]] * 60
    assert minutes.round().to_numpy().tolist() == [
        [665, 620, 600, 320],
        [270, 270, 540, 270],
        [271, 271, 540, 271],
    ]
    assert table["week_driving_hours"].iloc[-1] == pytest.approx(1161 / 60)
