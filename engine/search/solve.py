"""solve(): search, check, report."""

import threading
from collections.abc import Callable, Collection
from dataclasses import replace

from engine.model import InputError, Plan, Problem, Progress, Result, SearchOptions, Verdict, Week
from engine.model.validation import validate_week
from engine.review import check
from engine.review.checker.docks import dock_violations
from engine.review.idle import fill_idle
from engine.search.crowded_docks import cleared
from engine.search.docks.bookings import docks_of
from engine.search.fairness import shared_fairly
from engine.search.run import Outcome, operator_stats, search
from engine.search.trials import Trials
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
    found = Plan(tuple(sorted(kept.activities + outcome.work, key=lambda each: each.truck_id)))
    plan = shared_fairly(week, _within_docks(outcome, found, locked), locked)
    verdict = check(week, plan)
    if start is not None and not start.recorded:
        earlier = check(week, start)
        if _is_better(week, earlier, verdict, found):
            plan, verdict = start, earlier
    _require_free_docks(verdict, locked)
    require_legal(verdict)
    pool, plan = outcome.pool, fill_idle(week, plan)
    construction = fill_idle(week, _within_docks(outcome, Plan(outcome.construction), hurried=True))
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


def _within_docks(outcome: Outcome, plan: Plan, locked: Collection[str] = (), hurried: bool = False) -> Plan:
    packed, clock = outcome.pool.packed, outcome.pool.clock
    if not docks_of(packed.week):
        return plan

    def seconds_left() -> float:
        return 0.0 if hurried or clock.cancel.is_set() else clock.limit - clock.elapsed

    trials = Trials(packed.week, packed.initial_state, plan.by_truck, packed=packed)
    work = cleared(trials, locked, seconds_left=seconds_left)
    return Plan(tuple(row for id_ in sorted(work) for row in work[id_]))


def _is_better(week: Week, earlier: Verdict, verdict: Verdict, found: Plan) -> bool:
    """Whether the plan to go on from is. `found` is the new one as it was before its docks were cleared."""
    if not earlier.legal:
        return False
    crowded = check(week, found) if docks_of(week) else verdict
    lost_a_request = crowded.unserved < verdict.unserved
    if not verdict.legal:
        return lost_a_request or any(each.rule == "docks" for each in verdict.violations)
    # With a margin a dearer plan may be the better one, but not if it is the docks that made it dearer.
    may_be_dearer = week.settings.delays.margin and crowded.cost > earlier.cost and not lost_a_request
    return earlier.cost < verdict.cost and not may_be_dearer


def _require_free_docks(verdict: Verdict, locked: Collection[str]) -> None:
    """A transfer with a locked truck cannot be left out, so it alone can leave a dock crowded."""
    crowded = [each for each in verdict.violations if each.rule == "docks"]
    if crowded and locked:
        cause = "The transfers of the locked trucks leave no way round a dock that is taken."
        raise InputError(Problem(f"{cause} {crowded[0].message}", "Unlock those trucks."))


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
    work = tuple(each for each in start.activities if each.truck_id in locked and each.is_work)
    faults = [
        each
        for each in check(week, replace(start, recorded=False)).violations
        if each.truck_id in locked and each.rule not in ("must_serve", "docks")
    ]
    # At a dock, the trucks that are not locked can give way.
    problems += [
        Problem(f"A locked route breaks a rule. {each.message}", f"Unlock truck {each.truck_id}.")
        for each in faults or dock_violations(week, work)
    ]
    if problems:
        raise InputError(problems)
    return Plan(work)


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
