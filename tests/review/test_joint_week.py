from dataclasses import replace

import pytest

from engine.model import InputError
from engine.review import check
from engine.review.comparison.joint_week import joint_week
from engine.review.comparison.settings_used import MadeWith, settings_sentences
from tests.builders import Driver, line_week, plan_of, request
from tests.charts.relay import relay
from tests.studies.cases import two_towns


def test_the_same_week_needs_no_notice():
    week, _ = relay()

    assert joint_week(week, replace(week), "Monday's run") == (week, [])


def test_a_plan_keeps_the_trucks_and_requests_that_the_week_has_since_lost():
    earlier, plan = relay()
    week = earlier.with_requests([earlier.requests["R1"], earlier.requests["R3"]])
    week = replace(week, trucks={id_: earlier.trucks[id_] for id_ in ("T1", "T2")})
    joint, notices = joint_week(week, earlier, "Monday's run")

    assert check(joint, plan) == check(earlier, plan)
    assert all(fact in " ".join(notices) for fact in ("another fleet", "1 request that only Monday's run"))


def test_this_weeks_settings_and_details_win():
    earlier, _ = relay()
    edited = [replace(each, product="PP") if each.id == "R2" else each for each in earlier.requests.values()]
    week = earlier.with_settings({"weights": {"truck": 1}}).with_requests(edited)
    joint, (notice,) = joint_week(week, earlier, "it")

    assert joint == week
    assert "other details of 1 request" in notice


def test_an_unrelated_week_with_the_same_ids_is_refused():
    other = line_week(request("R1", 10, 20), request("R2", 20, 10))

    with pytest.raises(InputError, match="Most requests of it are not this week's"):
        joint_week(relay()[0], other, "it")


@pytest.mark.parametrize("is_open", ["A", "B"])
def test_runs_with_other_weights_are_scored_by_both_whichever_is_open(is_open):
    weeks = {"A": two_towns(weights={"truck": 1000}), "B": two_towns(weights={"truck": 0})}
    one = plan_of(Driver(weeks["A"]).serve("R1").serve("R2").home())  # 169 and a truck
    two = plan_of(Driver(weeks["B"]).serve("R1").home(), Driver(weeks["B"], "T2").serve("R2").home())  # 19
    made = MadeWith("A", one, weeks["A"].settings), MadeWith("B", two, weeks["B"].settings)
    differing, whose, scores = settings_sentences(weeks[is_open], is_open, *made)

    assert "weights.truck: 0" in differing and "1000" in differing and "empty_km" not in differing
    assert whose.endswith(f"of {is_open}.")
    assert "72.7% higher by the weights of A" in scores and "88.8% lower by the weights of B" in scores


def test_a_run_against_history_names_the_settings_that_have_changed_since():
    week, plan = relay()
    history, run = MadeWith("history", plan, None), MadeWith("the run", plan, week.settings)
    faster = week.with_settings({"travel": {"speed_kmh": 70}})

    assert not list(settings_sentences(week, "the open week", history, run))
    assert "travel.speed_kmh" in next(settings_sentences(faster, "the open week", history, run))
