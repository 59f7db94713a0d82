"""One run of a study, as a worker makes it."""

import random
import threading
import time
from collections import defaultdict
from dataclasses import asdict, dataclass, field, replace

from engine.model import InputError, Plan, Result, SearchOptions, Week
from engine.model.limits import Limits
from engine.planning import alternatives
from engine.planning.limits.day_by_day import plan_day_by_day
from engine.planning.limits.ranking import best, legal_results
from engine.planning.limits.solve import go_on_within, solve_within
from engine.review import check, rebuild_history
from engine.review.comparison.common_work import carried_ids, on_common_work, totals
from engine.review.key_figures import STANDING_IDLE, figures_of
from engine.review.reading import Reading
from engine.review.rule_gaps import broken_rules, shifts_over_unset_rules
from engine.search import compile_kernels, solve
from engine.search.run import was_hurried
from engine.studies.measures import LEADING
from engine.studies.variant import Source


@dataclass(frozen=True)
class RunInputs:
    """All that a worker needs."""

    week: Week
    options: SearchOptions
    source: Source = "search"
    start: Plan | None = None
    held_to_history: tuple[str, ...] = ()
    to_fit_in: tuple[str, ...] = ()  # the requests that the source "fit in" adds to `start`
    against_history: bool = False
    rival: Plan | None = None  # stands in if it is better within the limits
    pressures: dict[str, float] = field(default_factory=dict)  # on the limits of the rival


@dataclass(frozen=True)
class RunSummary:
    """What a study keeps of a plan, beside the plan itself."""

    measures: dict[str, float]  # its `Figures`
    unserved_ids: tuple[str, ...]
    waiting_hours: dict[str, float]  # on duty; by location id, with "" for along the road
    standing_hours: dict[str, float]  # off duty for longer than the rest requires; likewise
    used_truck_ids: tuple[str, ...]
    iterations: int
    seconds: float
    hurried: bool = False  # the effort ran out before the search could recombine routes
    broken_rules: dict[str, int] = field(default_factory=dict)
    shifts_over_unset_rules: dict[str, int] = field(default_factory=dict)
    # Against history: what to add to each leading measure, so that only the requests that both carry differ.
    for_unlike_work: dict[str, float] | None = None
    pressures: dict[str, float] = field(default_factory=dict)  # as in `Result`


class RunError(Exception):
    """Why a run failed in another process, in the words for the study's report."""


def failure_reason(error: Exception) -> str:
    return str(error) if isinstance(error, InputError | RunError) else repr(error)


def perform(run: RunInputs, cancel: threading.Event | None = None) -> tuple[RunSummary, Plan]:
    compile_kernels()  # before the clock starts, as estimates rest on these times
    began = time.perf_counter()
    needs_history = run.against_history or run.held_to_history or run.source == "history"
    history = rebuild_history(run.week).plan if needs_history else Plan()
    result = _plan(run, history, cancel)
    plan, verdict = result.plan, result.verdict
    reading = Reading(run.week, plan)
    outcome = RunSummary(
        measures={name: float(value) for name, value in asdict(figures_of(reading, verdict)).items()},
        unserved_ids=verdict.unserved_ids,
        waiting_hours=_hours_by_place(plan, STANDING_IDLE),
        standing_hours=_hours_by_place(plan, ("rest",), beyond=run.week.settings.hours.rest_hours),
        used_truck_ids=tuple(sorted({row.truck_id for row in plan.activities if row.is_work})),
        iterations=result.iterations,
        seconds=time.perf_counter() - began,
        hurried=run.source in ("search", "day by day") and was_hurried(run.week, result),
        broken_rules=broken_rules(verdict),
        shifts_over_unset_rules=shifts_over_unset_rules(reading),
        for_unlike_work=_for_unlike_work(Reading(run.week, history), reading)
        if run.against_history
        else None,
        pressures=dict(result.pressures),
    )
    return outcome, plan


def _plan(run: RunInputs, history: Plan, cancel: threading.Event | None) -> Result:
    if run.source == "as before" and run.rival is not None:
        return Result(run.rival, check(run.week, run.rival), run.options)
    if run.held_to_history:
        return _held_to_history(run, history, cancel)
    if run.source == "search":
        # With no limits of its own, this still keeps the week's cap on charters.
        return solve_within(run.week, Limits(), run.options, start=run.start, cancel=cancel)
    if run.source == "history":
        plan = history
    elif run.source == "fit in":
        plan = _fitted_in(run, cancel)
    else:
        whole = run.options.changed({"method": "published", "iterations": 0, "seconds": None})
        result = solve(run.week, whole, cancel=cancel)
        plan = result.construction or result.plan
    return Result(plan, check(run.week, plan), run.options)


def _held_to_history(run: RunInputs, history: Plan, cancel: threading.Event | None) -> Result:
    verdict = check(run.week, history)
    limits = Limits(**{figure: getattr(verdict, figure) for figure in run.held_to_history})
    week, options = run.week, run.options
    if run.source == "day by day":
        found = plan_day_by_day(week, limits, options, fallback=history, cancel=cancel)
    elif run.start is None:
        found = solve_within(week, limits, options, fallback=history, cancel=cancel)
    else:
        found = go_on_within(week, limits, options, run.start, run.pressures, fallback=history, cancel=cancel)
    chosen = best(found.limits or limits, [found, *legal_results(week, [run.rival], options)])
    return replace(found, plan=chosen.plan, verdict=chosen.verdict)


def _fitted_in(run: RunInputs, cancel: threading.Event | None) -> Plan:
    """Each load goes where it adds least, in the seed's order. Every other load stays on its truck."""
    plan = run.start or Plan()
    for request_id in random.Random(run.options.seed).sample(run.to_fit_in, len(run.to_fit_in)):
        if cancel and cancel.is_set():
            break
        placements = alternatives(run.week, plan, request_id, count=1).placements
        if placements:
            plan = placements[0].plan
    return plan


def _for_unlike_work(history: Reading, ours: Reading) -> dict[str, float]:
    if carried_ids(history) == carried_ids(ours):
        return {}
    common, before, after = on_common_work(history, ours), totals(history), totals(ours)
    changes = {each: 0 if common[each].outcome == "neutral" else common[each].change for each in LEADING}
    return {each: changes[each] - (after[each] - before[each]) for each in LEADING}


def _hours_by_place(plan: Plan, kinds: tuple[str, ...], beyond: float = 0) -> dict[str, float]:
    hours: dict[str, float] = defaultdict(float)
    for row in plan.activities:
        if row.kind in kinds and row.minutes > 60 * beyond:
            hours[row.location or ""] += row.minutes / 60 - beyond
    return {place: round(total, 2) for place, total in sorted(hours.items())}
