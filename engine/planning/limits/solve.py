"""solve_within(): the cheapest plan, by the week's own weights, that meets the limits."""

import threading
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from engine.model import InputError, Plan, Problem, Progress, Result, SearchOptions, Week
from engine.model.limits import Limits
from engine.model.validation import validate_week
from engine.planning.limits.effort import SharedEffort
from engine.planning.limits.prices import with_early_priced
from engine.planning.limits.ranking import best, legal_results, nearest
from engine.planning.limits.runs import Runs
from engine.review.idle import fill_idle
from engine.search import solve

# Shares of the effort, set by trial. Priced runs come near the limits, and the others mend a near miss.
_PRICED = (0.04, 0.2, 0.26, 0.24)
_MENDING = (0.12, 0.08)
_CLOSING = 0.06
_PRICED_AGAIN, _MENDING_AGAIN, _CLOSING_AGAIN = (0.5, 0.25), 0.15, 0.1  # where prices are known
_AMPLE = 0.9  # of the trailers owned: a first plan that needs no more seldom grows to need too many


def solve_within(
    week: Week,
    limits: Limits,
    options: SearchOptions | None = None,
    *,
    start: Plan | None = None,
    fallback: Plan | None = None,
    locked: Collection[str] = (),
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """As `solve`, within `limits`. If no plan is found that meets them all, the one that comes nearest.

    `fallback`, such as the plan that the limits were taken from, is given if it is legal and none is better.
    The week's own cap on charters is a limit too, and so are the trailers that it owns. For those no request
    is left out that has no charter price.
    """
    options, asked = options or SearchOptions(), limits
    if options.method != "exact":  # which serves every request
        limits = limits.with_charter_cap(week).with_own_trailers(week)
    if not limits.given:
        return solve(week, options, start=start, locked=locked, on_progress=on_progress, cancel=cancel)
    if options.method == "exact":
        raise InputError(Problem("The exact method takes no limits.", "Use the default method."))
    validate_week(week)
    known = legal_results(week, [start, None if locked else fallback], options)

    effort = SharedEffort(options, on_progress, cancel)
    runs = Runs(week, limits, effort, start, locked)
    runs.priced(_PRICED[0])
    is_ample = _has_ample_trailers(limits, effort.runs[0])
    if is_ample:  # one long run makes a better plan than several short ones
        runs.free(1 - _PRICED[0] - _CLOSING, start)
    else:
        for share in _PRICED[1:]:
            runs.priced(share)
        for share in _MENDING:
            runs.mending(share, _worth_mending(limits, effort.runs))
    pattern = _worth_mending(limits, effort.runs)
    if limits.exceeded_by(nearest(limits, effort.runs).verdict):
        runs.closing(_CLOSING / 2, pattern)
        last = effort.runs[-1]
        if asked.trailers is not None and last.verdict.trailers > asked.trailers:
            runs.with_fewer_trucks(_CLOSING / 2, last)
        else:
            runs.closing(_CLOSING / 2, last)  # forcing one limit may have pushed it over another
    elif is_ample and not limits.exceeded_by(effort.runs[-1].verdict):
        runs.free(_CLOSING, effort.runs[-1].plan)
    else:
        runs.closing(_CLOSING, pattern)

    chosen = best(limits, [*effort.runs, *known])
    plan, construction = fill_idle(week, chosen.plan), effort.runs[0].construction
    result = Result(plan, chosen.verdict, options, construction=construction, limits=limits)
    return effort.summed_up(replace(result, pressures=runs.prices_of(pattern).pressures))


def go_on_within(
    week: Week,
    limits: Limits,
    options: SearchOptions,
    start: Plan,
    pressures: Mapping[str, float],
    *,
    fallback: Plan | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """As `solve_within`, in fewer and longer runs: the `pressures` of a like search save seeking prices.

    `start` is best made under no limits. A short run mends such a plan well, but seldom frees a truck.
    """
    limits = limits.with_charter_cap(week).with_own_trailers(week)
    known = legal_results(week, [start, fallback], options)
    effort = SharedEffort(options, None, cancel)
    runs = Runs(week, limits, effort, start, pressures=with_early_priced(pressures))
    for share in _PRICED_AGAIN:
        runs.priced(share)
    runs.mending(_MENDING_AGAIN, _worth_mending(limits, effort.runs))
    pattern = _worth_mending(limits, effort.runs)
    runs.closing(_CLOSING_AGAIN, pattern)
    chosen = best(limits, [*effort.runs, *known])
    result = Result(fill_idle(week, chosen.plan), chosen.verdict, options, limits=limits)
    return effort.summed_up(replace(result, pressures=runs.prices_of(pattern).pressures))


def _has_ample_trailers(limits: Limits, first: Result) -> bool:
    """Whether they are the only limit, and unlikely to bind."""
    return limits.given.keys() == {"trailers"} and first.verdict.trailers <= _AMPLE * limits.given["trailers"]


def _worth_mending(limits: Limits, results: Sequence[Result]) -> Result:
    """The nearest plan that scores better than the best: prices may have leapt over what lies between."""
    near = nearest(limits, results)
    tempting = [each for each in results if each.verdict.legal and each.verdict.cost < near.verdict.cost]
    return near if limits.exceeded_by(near.verdict) or not tempting else nearest(limits, tempting)
