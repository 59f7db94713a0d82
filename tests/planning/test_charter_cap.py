"""The share of loads that a plan leaves to charters: its cap, and what is said of it."""

import json
from dataclasses import replace

import pytest

from engine.files import write_week
from engine.model import SearchOptions
from engine.model.aims import LOWEST_COST
from engine.model.limits import Limits
from engine.planning import replan, solve_within
from engine.review import check
from engine.review.charters import charters_sentence
from tests.builders import Driver, at, line_week, plan_of, request
from tests.cli.test_commands import bulkplan

QUICK = SearchOptions(iterations=600, threads=1)
# Each load takes a truck of its own, and a charter asks less than any truck costs.
LOADS = [
    request(f"R{n}", 50, 150, load=(8, 8), unload=(11, 11), category="C", charter_cost=100 * n)
    for n in range(1, 5)
]
WEEK = line_week(*LOADS, trucks=4)
IN_EUROS = WEEK.with_settings({"weights": LOWEST_COST.weights.changed({"charter": 0}).model_dump()})


@pytest.mark.parametrize("week", [WEEK, IN_EUROS], ids=["score", "euros"])
@pytest.mark.parametrize(("percent", "given_away"), [(0, 0), (30, 1), (50, 2), (100, 4)])
def test_the_cheapest_loads_go_to_charters_up_to_the_cap(week, percent, given_away):
    verdict = solve_within(week, Limits(charter_percent=percent), QUICK).verdict
    assert verdict.unserved_ids == tuple(load.id for load in LOADS[:given_away])
    assert verdict.charter_percent == 25 * given_away


def test_a_cap_that_the_fleet_cannot_meet_is_exceeded_and_not_met_by_leaving_other_loads_out():
    week = line_week(LOADS[0], replace(LOADS[1], charter_cost=None), trucks=1)
    result = solve_within(week, Limits(charter_percent=0), QUICK)
    assert result.verdict.unserved_ids == ("R1",) and result.limits.exceeded_by(result.verdict)


def test_the_weeks_own_cap_holds_unless_the_command_gives_another(tmp_path):
    write_week(WEEK.with_settings({"handling": {"max_charter_percent": 25}}), tmp_path / "week")

    def unserved(*flags):
        done = bulkplan(
            "solve", tmp_path / "week", "--out", tmp_path, "--iterations", 600, "--threads", 1, *flags
        )
        assert "to charters" in done.stdout
        return json.loads((tmp_path / "summary.json").read_text())["unserved"]

    assert (unserved(), unserved("--at-most", "charter-percent=75")) == (1, 3)


def test_loads_given_away_are_told_with_the_idle_trucks_and_whether_the_rates_are_guesses():
    plan = plan_of(Driver(WEEK, start=7).serve("R4").home())
    said = charters_sentence(IN_EUROS, plan, check(IN_EUROS, plan))
    assert all(fact in said for fact in ("3 loads", "€600", "T2, T3", "guesses")) and "T1" not in said
    own = IN_EUROS.with_settings({"rates": {"per_km": 1, "per_hour": 40, "per_truck": 800}})
    assert "guesses" not in charters_sentence(own, plan, check(own, plan))


def capped(percent, week=WEEK):
    return week.with_settings({"handling": {"max_charter_percent": percent}})


def driven(week, **loads):
    return plan_of(
        *(Driver(week, truck, start=7).load(id_, 8).unload(id_, 11).home() for truck, id_ in loads.items())
    )


@pytest.mark.parametrize("week", [WEEK, IN_EUROS], ids=["score", "euros"])
@pytest.mark.parametrize(("percent", "given_away"), [(None, 4), (25, 1), (50, 2)])
def test_a_replan_keeps_to_the_cap(week, percent, given_away):
    week = capped(percent, week)
    done = replan(week, driven(week, T2="R2", T3="R3", T4="R4"), at(0), options=QUICK, change_weight=0)
    assert done.result.verdict.unserved_ids == tuple(load.id for load in LOADS[:given_away])
    assert done.week.requests == week.requests and not done.notices


def test_a_load_that_no_truck_can_take_uses_up_the_cap_first():
    week = capped(25)
    too_soon = request("R5", 400, 150, load=(0, 0), category="C", charter_cost=900)
    changed = capped(25, line_week(*LOADS, too_soon, trucks=4))
    done = replan(week, driven(week, T2="R2", T3="R3", T4="R4"), at(0), changed, QUICK)
    assert done.result.verdict.unserved_ids == ("R5",) and not done.notices


def test_a_replan_that_must_go_beyond_the_cap_says_so():
    week = capped(25)
    plan = driven(week, T2="R2", T3="R3", T4="R4")
    done = replan(week, plan, at(0), options=QUICK, withdrawn=["T1", "T2"])
    assert done.result.verdict.unserved == 2
    assert any("50.0%" in each and "cap of 25%" in each for each in done.notices)
    assert "cap of 25%" in charters_sentence(done.week, done.result.plan, done.result.verdict)
    assert "cap of" not in charters_sentence(week, plan, check(week, plan))
