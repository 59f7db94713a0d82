from dataclasses import replace

import pytest

from engine.model import InputError
from engine.review import check
from engine.review.comparison.joint_week import joint_week
from tests.builders import line_week, request
from tests.charts.relay import relay


def test_the_same_week_needs_no_notice():
    week, _ = relay()

    assert joint_week(week, replace(week), "Monday's run") == (week, [])


def test_a_plan_keeps_the_trucks_and_requests_that_the_week_has_since_lost():
    earlier, plan = relay()
    week = earlier.with_requests([earlier.requests["R1"], earlier.requests["R3"]])
    week = replace(week, trucks={id_: earlier.trucks[id_] for id_ in ("T1", "T2")})
    joint, notices = joint_week(week, earlier, "Monday's run")

    assert check(joint, plan) == check(earlier, plan)
    assert notices == [
        "Both plans are scored under this week's rules, but Monday's run was made with another fleet.",
        "The comparison includes 1 request that only Monday's run knew of.",
    ]


def test_this_weeks_settings_and_details_win():
    earlier, _ = relay()
    edited = [replace(each, product="PP") if each.id == "R2" else each for each in earlier.requests.values()]
    week = earlier.with_settings({"weights": {"truck": 1}}).with_requests(edited)
    joint, (notice,) = joint_week(week, earlier, "it")

    assert joint == week
    assert notice.endswith("made with other settings and other details of 1 request.")


def test_an_unrelated_week_with_the_same_ids_is_refused():
    other = line_week(request("R1", 10, 20), request("R2", 20, 10))

    with pytest.raises(InputError, match="Most requests of it are not this week's"):
        joint_week(relay()[0], other, "it")
