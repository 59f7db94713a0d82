"""The month's own checks can fail, and the step to next week keeps them from it."""

from engine.model import SearchOptions
from engine.search import solve
from tests.benchmarks.month import chain, figures_of, joined_breaches
from tests.builders import at, line_week, request

OPTIONS = SearchOptions(iterations=100, threads=1)


def six_days_from(monday, hour):
    slots = [(monday + 24 * day + hour,) * 2 for day in range(6)]
    loads = [
        request(f"R{slot[0]}", 20, 40, load=slot, unload=(slot[0], slot[0] + 3), category="C")
        for slot in slots
    ]
    period = {"start": at(monday), "end": at(monday + 144)}
    return line_week(*loads, week=period, hours={"working_time": True})


def test_weeks_that_pass_alone_break_the_weekly_rest_unless_one_follows_on_the_other(tmp_path):
    weeks = six_days_from(0, 16), six_days_from(168, 6)
    assert joined_breaches([(week, solve(week, OPTIONS).plan) for week in weeks])
    figures = figures_of(chain(weeks, OPTIONS, tmp_path))
    assert figures["broken hours rules, joined"] == figures["broken rules within a week"] == 0
    assert 0 < figures["unserved"] < 6
