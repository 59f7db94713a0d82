import threading
from dataclasses import replace

import numpy as np
import pytest

from engine.model import InputError, SearchOptions
from engine.review import check
from engine.search import solve
from engine.search.default import first_plan, rounds, sizing
from engine.search.run import search
from engine.synthetic import generate_week

QUICK = SearchOptions(iterations=2000, threads=2, seed=3)


@pytest.fixture(scope="module")
def week():
    return generate_week(60, seed=1)


@pytest.fixture(scope="module")
def result(week):
    return solve(week, QUICK)


def test_the_same_seed_gives_the_same_plan_whatever_the_order_of_the_rows(week, result):
    backwards = {
        name: dict(reversed(getattr(week, name).items())) for name in ("locations", "requests", "trucks")
    }
    assert solve(replace(week, **backwards), QUICK).plan == result.plan
    assert solve(week, QUICK.changed({"seed": 4})).plan != result.plan


def test_the_default_method_beats_the_published_one_which_beats_its_construction(week, result):
    published = solve(week, SearchOptions(method="published", threads=1))
    assert result.verdict.cost < published.verdict.cost < check(week, published.construction).cost
    assert published.iterations == 975
    roles = [each.role for each in published.operators]
    assert (roles.count("destroy"), roles.count("repair"), len(roles)) == (6, 5, 11)


@pytest.mark.parametrize("requests", [16, 30, 60])
def test_recombination_takes_part(requests):
    result = solve(generate_week(requests, seed=1), QUICK)
    assert any(each.name == "Recombine routes" and each.accepted for each in result.operators)


def test_progress_ends_on_the_plan(week):
    seen = []
    result = solve(week, QUICK, on_progress=seen.append)
    assert (seen[-1].fraction, seen[-1].cost) == (1, result.verdict.cost)
    assert seen[0].cost > seen[-1].cost


@pytest.mark.parametrize("method", ["default", "published"])
def test_a_cancel_keeps_the_best_plan(week, method):
    cancel = threading.Event()
    options = SearchOptions(method=method, iterations=10**9, threads=2)
    seen = []

    def stop_once_searching(progress):
        seen.append(progress)
        if progress.iterations:
            cancel.set()

    result = solve(week, options, on_progress=stop_once_searching, cancel=cancel)
    assert result.cancelled
    assert result.verdict.legal
    assert result.verdict.cost <= min(each.cost for each in seen) + 1e-6


def test_a_failing_callback_ends_the_threads(week):
    def fail(progress):
        if progress.iterations:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(week, SearchOptions(iterations=10**9, threads=2), on_progress=fail)
    assert not any(each.name.startswith("search") for each in threading.enumerate())


def test_going_on_from_a_plan_keeps_its_worth(week, result):
    """Through `search`, since `solve` would fall back on the start."""
    brief = SearchOptions(iterations=50, threads=1)
    assert search(week, brief, start=result.plan).cost <= 1.002 * result.verdict.cost
    assert search(week, brief).cost > 1.02 * result.verdict.cost


@pytest.mark.parametrize("threads", [3, 5])
def test_more_threads_price_as_one_team_and_stay_repeatable(threads, monkeypatch):
    teams, take_new_routes = [], rounds.take_new_routes

    def watched(worker, budget):
        teams.append(1 + len(worker.helpers))
        take_new_routes(worker, budget)

    monkeypatch.setattr(rounds, "take_new_routes", watched)
    week, options = generate_week(100, seed=1), SearchOptions(iterations=1500, threads=threads)
    first, second = solve(week, options), solve(week, options)
    assert max(teams) == min(threads, 4)
    assert first.plan == second.plan and first.verdict.legal
    assert first.verdict.cost < 0.95 * solve(week, options.changed({"iterations": 0})).verdict.cost


def test_a_large_week_is_dealt_out_to_fleets_and_recombined_in_parts(monkeypatch):
    monkeypatch.setattr(sizing, "_MOST_ROUTES", 20)  # a week of 200 requests then counts as large
    monkeypatch.setattr(sizing, "_LARGE_ROUTES", 16)
    dealt, begin = [], first_plan.begin

    def watched(pool, afresh):
        dealt.append(begin(pool, afresh=afresh))
        return dealt[-1]

    week, options = generate_week(200, seed=1), SearchOptions(iterations=4000, threads=2)
    hasty = solve(week, options.changed({"iterations": 0}))
    monkeypatch.setattr(first_plan, "begin", watched)
    result = solve(week, options)
    (fleets,) = dealt
    assert len(fleets) > 1 and sorted(np.concatenate(fleets)) == list(range(len(week.trucks)))
    assert any(each.name == "Recombine routes" and each.improved for each in result.operators)
    assert result.verdict.legal and result.verdict.cost < 0.95 * hasty.verdict.cost


def test_going_on_under_stricter_rules_mends_the_plan(week, result):
    stricter = week.with_settings({"hours": {"driving_limits": True}, "handling": {"transfers": False}})
    assert not check(stricter, result.plan).legal
    assert solve(stricter, QUICK, start=result.plan).verdict.legal


@pytest.mark.parametrize("method", ["default", "published"])
def test_locked_trucks_keep_their_work_to_the_minute(week, method):
    start = solve(week, SearchOptions(iterations=0, threads=1)).plan
    locked = sorted(start.by_truck)[::3]
    assert any(each.kind == "drop" for truck in locked for each in start.by_truck[truck])
    after = solve(week, QUICK.changed({"method": method}), start=start, locked=locked).plan

    def work(plan, trucks):
        return [each for each in plan.activities if each.is_work and each.truck_id in trucks]

    assert work(after, locked) == work(start, locked)
    assert work(after, week.trucks) != work(start, week.trucks)


def test_a_locked_route_that_no_longer_holds_is_refused(week, result):
    slower = week.with_settings({"travel": {"speed_kmh": 50}})
    with pytest.raises(InputError, match="Unlock truck"):
        solve(slower, QUICK, start=result.plan, locked=list(result.plan.by_truck)[:1])


@pytest.mark.parametrize("method", ["default", "published"])
def test_a_week_without_requests_has_an_empty_plan(week, method):
    empty = replace(week.with_requests([]), history=())
    assert solve(empty, QUICK.changed({"method": method})).plan.activities == ()
