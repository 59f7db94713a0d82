"""Planning the rest of a week again, after something changed."""

import math
import threading
from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import datetime

from engine.model import InputError, Plan, Problem, Progress, Result, SearchOptions, Verdict, Week
from engine.planning.answers import DEFAULT_CHANGE_WEIGHT, Replanned, changed_trucks
from engine.planning.changes import changes_between
from engine.planning.core.remainder import Remainder, Work, as_plan, require_trucks
from engine.planning.replanning.actuals import as_driven
from engine.planning.replanning.charter_cap import cap_notices, within_cap
from engine.planning.replanning.delays import TruckDelays, better_late_than_never, checked_delays
from engine.planning.replanning.replan_state import ReplanState
from engine.planning.replanning.stability import stabilised
from engine.review import check
from engine.review.history.rebuild import stops_of
from engine.review.idle import fill_idle
from engine.review.reading import Reading
from engine.search import compile_kernels
from engine.search.crowded_docks import cleared
from engine.search.docks.bookings import docks_of
from engine.search.run import Outcome, operator_stats, search
from engine.search.solve import require_legal
from engine.search.warmup import is_compiled


def replan(
    week: Week,
    plan: Plan,
    now: datetime,
    changed: Week | None = None,
    options: SearchOptions | None = None,
    *,
    withdrawn: Collection[str] = (),
    locked: Collection[str] = (),
    change_weight: float = DEFAULT_CHANGE_WEIGHT,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    delays: TruckDelays | None = None,
    keep_loads: Collection[str] = (),
) -> Replanned:
    """Keep all that `plan` has begun by `now`, and plan the rest for the `changed` version of its `week`.

    Trucks that are `withdrawn`, or that `changed` lacks, finish the load on board and go home. `locked`
    trucks keep their routes. A change that nothing forces must save more than `change_weight`.

    `delays` gives, by truck, the minutes that it is behind `plan`, or the moment at which it can go on.
    Trucks in `keep_loads` are locked too, but get new times if a delay or a changed request calls for that.
    """
    options = options or SearchOptions()
    _check_arguments(week, now, options, change_weight)
    require_trucks(week, withdrawn, "withdraw")
    require_trucks(week, locked, "lock")
    require_trucks(week, keep_loads, "lock")
    news = checked_delays(week, now, delays or {})
    if on_progress and not is_compiled():
        on_progress(Progress("compiling"))
    compile_kernels()
    given = plan
    if plan.recorded:  # what it has yet to do took as long as it took, and no plan can say that
        driven = as_driven(week, plan, stops_of(plan), now)
        behind = {id_: delay for id_, delay in driven.behind.items() if id_ not in locked}
        plan, news = driven.plan, behind | news
    state = ReplanState(week, plan, now, changed or week, withdrawn, locked, news, keep_loads)
    before = Reading(week, plan)

    def searched(remainder: Remainder) -> tuple[Plan, Outcome]:
        initial_state = replace(
            remainder.initial_state, usual_trucks=_usual_trucks(remainder), change_weight=change_weight
        )
        start = as_plan(remainder.work)
        outcome = search(
            remainder.week,
            options,
            initial_state=initial_state,
            start=start,
            locked=remainder.locked,
            on_progress=on_progress,
            cancel=cancel,
        )
        work = {
            **Plan(outcome.work).by_truck,
            **{id_: remainder.work.get(id_, ()) for id_ in remainder.locked},
        }
        return remainder.joined(_settled(remainder, work, state.disturbed, change_weight)), outcome

    def planned(remainder: Remainder) -> tuple[Plan, Outcome]:
        return within_cap(remainder, before, searched)

    remainder = state.remainder()
    new, outcome = planned(remainder)
    if state.deliver_directly(_stranded(check(remainder.whole, new))):
        remainder = state.remainder()
        new, outcome = planned(remainder)
    is_behind = state.delayed or plan.holdups
    overdue = _stranded(check(remainder.whole, new)) if is_behind else []
    if overdue:
        new, outcome = planned(replace(remainder, week=better_late_than_never(remainder.week, overdue)))
    verdict = check(remainder.whole, new)
    earlier = check(week.with_settings(remainder.whole.settings.model_dump()), replace(plan, recorded=False))
    _require_no_new_fault(verdict, earlier, state.delayed | (state.disturbed & remainder.locked), overdue)
    pool, new = outcome.pool, fill_idle(remainder.whole, new)
    result = Result(new, verdict, options, pool.clock.elapsed, pool.iterations, pool.clock.cancel.is_set())
    changes = changes_between(Reading(week, given), Reading(remainder.whole, new))
    notices = [f"No truck can take request {id_} on from its depot in time." for id_ in _stranded(verdict)]
    notices += cap_notices(remainder.whole, verdict)
    result = replace(result, operators=operator_stats(pool))
    return Replanned(remainder.whole, result, changes, changed_trucks(given, new), (*state.notices, *notices))


def _check_arguments(week: Week, now: datetime, options: SearchOptions, change_weight: float) -> None:
    problems = []
    if now.tzinfo or not week.start - (week.next_start - week.start) <= now <= week.next_start:
        message = (
            f"{now:%Y-%m-%d %H:%M} is no local time in or just before the week of {week.start:%Y-%m-%d}."
        )
        problems.append(Problem(message, "Correct the moment."))
    if options.method == "exact":
        problems.append(Problem("The exact method cannot replan.", "Use the default method."))
    if not (math.isfinite(change_weight) and 0 <= change_weight <= 1e9):
        problems.append(Problem("The weight on changes is out of range.", "Give 0 to 1,000,000,000."))
    if problems:
        raise InputError(problems)


def _usual_trucks(remainder: Remainder) -> dict[str, tuple[str, str]]:
    journeys = Reading(remainder.week, as_plan(remainder.work)).journeys
    return {
        id_: (each.stops[0].truck_id, each.stops[-1].truck_id) for id_, each in journeys.items() if each.stops
    }


def _settled(remainder: Remainder, work: Work, disturbed: set[str], change_weight: float) -> Work:
    """Without needless changes, and with no dock crowded. Trucks that have new work anyway give way first."""
    work = stabilised(remainder, work, disturbed, change_weight)
    if not docks_of(remainder.week):
        return work
    unchanged = {id_ for id_, rows in work.items() if rows == remainder.work.get(id_)}
    trials = replace(remainder, work=work).trials()
    work = cleared(trials, remainder.locked, settled=unchanged)
    # What a change was made for may have found no dock.
    steadier = stabilised(remainder, work, disturbed, change_weight)
    return work if trials.on(steadier).diary.crowding_trucks() - remainder.locked else steadier


def _stranded(verdict: Verdict) -> list[str]:
    """The loads that stay on a depot although they are due."""
    return [each.request_id for each in verdict.violations if each.rule == "carry_over" and each.request_id]


def _require_no_new_fault(verdict: Verdict, earlier: Verdict, excused: set[str], overdue: list[str]) -> None:
    """The `excused` trucks may break rules, and so may what broke one before. Any other fault is ours.

    A dock stays crowded only by work that cannot change.
    """
    faults = [each for each in earlier.violations if each.rule != "must_serve"]
    trucks = {*excused, *(each.truck_id for each in faults)}
    requests = {*overdue, *(each.request_id for each in faults if each.request_id)}
    new = [
        each
        for each in verdict.violations
        if each.rule not in ("carry_over", "docks")
        and each.truck_id not in trucks
        and each.request_id not in requests
    ]
    require_legal(replace(verdict, violations=tuple(new)))
