"""solve(): search, check, report."""

import threading
from collections.abc import Callable, Collection
from dataclasses import replace

from engine.model import InputError, Plan, Problem, Progress, Result, SearchOptions, Verdict, Week
from engine.model.validation import validate_week
from engine.review import check
from engine.review.idle import fill_idle
from engine.search.fairness import shared_fairly
from engine.search.run import operator_stats, search
from engine.search.warmup import compile_kernels, is_compiled

__all__ = ["compile_kernels", "solve"]

_EXACT_START_ITERATIONS = 5000  # enough for the optimum of most weeks that the exact method takes


def solve(
    week: Week,
    options: SearchOptions | None = None,
    *,
    start: Plan | None = None,
    locked: Collection[str] = (),
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Plan a week.

    The search goes on from `start` if given, and plans anew whatever in it no longer fits the week.
    Trucks in `locked` keep their routes from `start` to the minute. `on_progress` is called on the calling
    thread a few times a second. Setting `cancel` ends the search and keeps the best plan so far.
    """
    options = options or SearchOptions()
    validate_week(week)
    kept = _locked_work(week, start, locked)
    if on_progress and not is_compiled():
        on_progress(Progress("compiling"))
    if options.method == "exact":
        return _solve_exactly(week, options, start, locked, on_progress, cancel)
    compile_kernels()

    outcome = search(week, options, start=start, locked=locked, on_progress=on_progress, cancel=cancel)
    plan = Plan(tuple(sorted(kept.activities + outcome.work, key=lambda each: each.truck_id)))
    plan = shared_fairly(week, plan, locked)
    verdict = require_legal(check(week, plan))
    # With a margin, a dearer plan may be the better one.
    if start is not None and not start.recorded and not week.settings.delays.margin:
        earlier = check(week, start)
        if earlier.legal and verdict.legal and earlier.cost < verdict.cost:
            plan, verdict = start, earlier
    pool, plan = outcome.pool, fill_idle(week, plan)
    construction = fill_idle(week, Plan(outcome.construction))
    figures = verdict.cost, verdict.trucks, verdict.empty_km, verdict.unserved
    pool.publish(Progress("searching", 1.0, pool.clock.elapsed, pool.iterations, *figures))
    result = Result(plan, verdict, options, pool.clock.elapsed, pool.iterations, pool.clock.cancel.is_set())
    return replace(result, construction=construction, trace=tuple(pool.trace), operators=operator_stats(pool))


def require_legal(verdict: Verdict) -> Verdict:
    """A required request may find no place. Any other broken rule is our fault: nobody sees that plan."""
    if faults := [each.message for each in verdict.violations if each.rule != "must_serve"]:
        raise RuntimeError(
            f"The search made a plan that breaks a rule, which is a fault in bulkplan: {faults[:3]}"
        )
    return verdict


def _locked_work(week: Week, start: Plan | None, locked: Collection[str]) -> Plan:
    if not locked:
        return Plan()
    if start is None:
        raise InputError(Problem("Trucks can be locked only in a plan to go on from.", "Give that plan too."))
    problems = [
        Problem(f"There is no truck {id_} to lock.", "Check its id.")
        for id_ in locked
        if id_ not in week.trucks
    ]
    problems += [
        Problem(f"A locked route breaks a rule. {each.message}", f"Unlock truck {each.truck_id}.")
        for each in check(week, replace(start, recorded=False)).violations
        if each.truck_id in locked and each.rule != "must_serve"
    ]
    if problems:
        raise InputError(problems)
    return Plan(tuple(each for each in start.activities if each.truck_id in locked and each.is_work))


def _solve_exactly(
    week: Week,
    options: SearchOptions,
    start: Plan | None,
    locked: Collection[str],
    on_progress: Callable[[Progress], None] | None,
    cancel: threading.Event | None,
) -> Result:
    from engine.exact import exact_refusals, solve_exact

    if locked:
        raise InputError(Problem("The exact method cannot keep locked routes.", "Use the default method."))
    if start is None and not exact_refusals(week.without_chartered()):
        everything = week.with_requests(replace(each, must_serve=True) for each in week.requests.values())
        quick = SearchOptions(iterations=_EXACT_START_ITERATIONS, seed=options.seed, threads=1)
        start = solve(everything, quick, cancel=cancel).plan
    return solve_exact(week, options, start=start, on_progress=on_progress, cancel=cancel)
