"""Trailers as a limit, and what each depot needs of them."""

import json

import pytest

from engine.files import write_week
from engine.model import SearchOptions
from engine.planning import Limits, solve_within
from engine.review.capacity import trailers_by_depot
from engine.review.limit_words import limits_sentence
from engine.review.reading import Reading
from engine.search import solve
from engine.synthetic import generate_week
from tests.builders import Driver, line_week, plan_of, request
from tests.cli.test_commands import bulkplan

QUICK = SearchOptions(iterations=1500, threads=1)
AT_ONCE = [request(f"R{n}", 50, 150, load=(8, 8), unload=(11, 11), category="C") for n in range(1, 5)]


def test_a_plan_does_with_fewer_trailers_and_leaves_out_no_more():
    week = generate_week(40, 1)
    week = week.with_requests(
        each for each in week.requests.values() if not (each.staged_at or week.may_carry_over(each))
    )
    free = solve(week, QUICK).verdict
    held = solve_within(week, Limits(trailers=free.trailers - 2), QUICK).verdict
    assert held.legal and held.trailers <= free.trailers - 2
    assert all(week.requests[id_].charter_cost for id_ in held.unserved_ids)


def test_a_limit_that_is_asked_for_leaves_out_as_few_requests_as_it_must():
    verdict = solve_within(line_week(*AT_ONCE, trucks=4), Limits(trailers=3), QUICK).verdict
    assert (verdict.trailers, verdict.unserved) == (3, 1)


@pytest.mark.parametrize(("owned", "missed_by"), [(3, [1]), (4, []), (40, [])])
def test_the_number_owned_applies_unasked_and_leaves_no_request_out(owned, missed_by):
    week = line_week(*AT_ONCE, trucks=4, handling={"trailers": owned})
    result = solve_within(week, Limits(), QUICK)
    assert result.limits.trailers == owned and result.verdict.unserved == 0
    assert [each.amount for each in result.limits.exceeded_by(result.verdict)] == missed_by
    assert "you own" in limits_sentence(result.limits, result.verdict, week)


def test_the_command_tells_a_miss_of_the_number_owned_and_takes_another_limit(tmp_path):
    write_week(line_week(*AT_ONCE, trucks=4, handling={"trailers": 3}), tmp_path / "week")

    def solved(*flags):
        done = bulkplan(
            "solve", tmp_path / "week", "--out", tmp_path, "--iterations", 600, "--threads", 1, *flags
        )
        summary = json.loads((tmp_path / "summary.json").read_text())
        return done.exit_code, summary["most_trailers"], summary["over_limits"]

    assert solved() == (0, 4, {"trailers": 1})
    assert solved("--at-most", "trailers=2") == (0, 2, {})


def test_a_depot_needs_as_many_spare_trailers_as_its_drops_run_ahead_of_its_hooks():
    loads = [request(f"R{n}", 30, 60) for n in (1, 2)]
    staged = [request(id_, 30, 60, staged_at=depot) for id_, depot in (("A", "D0"), ("B", "D90"))]
    week = line_week(*loads, *staged)
    driver = Driver(week).hook("A", "D0").unload("A")
    driver.load("R1").drop("R1", "D0").load("R2").drop("R2", "D0").idle(1)
    driver.hook("R1", "D0").unload("R1").hook("R2", "D0").unload("R2").home()
    depots = trailers_by_depot(Reading(week, plan_of(driver)))
    assert [(each.location, each.spare_trailers, each.most_loaded) for each in depots] == [
        ("D0", 1, 2),
        ("D90", 0, 1),
    ]
