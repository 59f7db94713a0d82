"""One run of the search, from a week to the work that its trucks do."""

import math
import threading
import timeit
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.cores import core_count
from engine.model import Activity, OperatorStats, Plan, Progress, Result, SearchOptions, Week
from engine.model.options import DEFAULT_SECONDS
from engine.search import published
from engine.search.budget import Clock
from engine.search.default import first_plan, rounds
from engine.search.default.annealing import SMALL_WEEK
from engine.search.docks.bookings import Booking, bookings_of, docks_of
from engine.search.docks.queues import Docks
from engine.search.final_times.breaks import with_shorter_breaks
from engine.search.final_times.polish import polish
from engine.search.final_times.timetables import timetables
from engine.search.final_times.unpack import activities, paid_idle_minutes, window_penalty
from engine.search.kernels import anneal
from engine.search.packing.initial_state import InitialState
from engine.search.packing.instance import pack
from engine.search.pool import Pool
from engine.search.warm_start import legs_of, open_mended
from engine.search.worker import NO_LEGS, Worker

OPERATOR_NAMES: dict[int, tuple[str, Literal["destroy", "repair", "move"]]] = {
    anneal.RANDOM: ("Random requests", "destroy"),
    anneal.WORST_WINDOWS: ("Worst windows", "destroy"),
    anneal.WORST_TRUCK: ("Worst truck", "destroy"),
    anneal.DEPOT_TRANSFERS: ("Transfers of a depot", "destroy"),
    anneal.RELATED: ("Related requests", "destroy"),
    anneal.LONG_HAUL: ("Long hauls", "destroy"),
    anneal.STRINGS: ("Strings of nearby routes", "destroy"),
    anneal.NEIGHBOURS: ("A request and its neighbours", "destroy"),
    anneal.EJECTION: ("Make way for an unserved request", "destroy"),
    anneal.ANYWHERE: ("Random place", "repair"),
    anneal.GREEDY_DETOUR: ("Least detour", "repair"),
    anneal.REGRET_EMPTY_KM: ("Regret on empty km", "repair"),
    anneal.REGRET_WINDOWS: ("Regret on windows", "repair"),
    anneal.BEST_TRANSFER: ("Best transfer", "repair"),
    anneal.CHEAPEST: ("Cheapest way", "repair"),
    anneal.TAIL_SWAP: ("Swap route tails", "move"),
    anneal.RECOMBINATION: ("Recombine routes", "move"),
}
_POLISH_SECONDS_AFTER_CANCEL = 0.5
_POLISH_OVERTIME = 0.5  # of the reserve, which is a guess. A polish that is cut short gains nothing.
_FOR_DOCKS = 3  # times as long do the final times take, with the clearing of docks after them


@dataclass(frozen=True)
class Outcome:
    """Work rows only, of the trucks that were not locked, and not yet checked. Docks may be crowded."""

    work: tuple[Activity, ...]
    cost: float  # as the search reckons it, of those trucks and of the absent requests
    construction: tuple[Activity, ...]
    pool: Pool


def search(
    week: Week,
    options: SearchOptions,
    *,
    initial_state: InitialState | None = None,
    start: Plan | None = None,
    locked: Collection[str] = (),
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Outcome:
    pool = _assemble(week.without_chartered(), options, initial_state, on_progress, cancel)
    packed, lead, clock = pool.packed, pool.lead, pool.clock
    lead.open(NO_LEGS)
    published.construct(lead, options.construction, clock)
    began = clock.elapsed
    construction, _ = schedule_work(lead, lambda: 0.0)
    if clock.limit < math.inf:
        clock.reserve = min(clock.limit / 4, _seconds_for_final_times(lead, clock.elapsed - began))

    pool.fleet = np.flatnonzero([id_ not in locked for id_ in packed.truck_ids]).astype(np.int32)
    if start is not None:
        open_mended(lead, legs_of(packed, start, locked), pool.fleet)
    if options.method == "published":
        if start is not None:
            published.construct(lead, options.construction, clock)
        pool.begin_search()
        published.improve(pool, options.published)
    else:
        fleets = first_plan.begin(pool, afresh=start is None)
        pool.begin_search()
        rounds.improve(pool, options.tuning, fleets, afresh=start is None)

    deadline = clock.limit + _POLISH_OVERTIME * clock.reserve
    if clock.cancel.is_set():
        deadline = clock.elapsed + _POLISH_SECONDS_AFTER_CANCEL
    held = [row for row in (start.activities if start else ()) if row.truck_id in locked]
    taken = bookings_of(week, [*packed.initial_state.other_work, *held])
    work, cost = schedule_work(lead, lambda: deadline - clock.elapsed, taken)
    return Outcome(work, cost, construction, pool)


def _assemble(
    week: Week,
    options: SearchOptions,
    initial_state: InitialState | None,
    on_progress: Callable[[Progress], None] | None,
    cancel: threading.Event | None,
) -> Pool:
    seconds, iterations = options.seconds, options.iterations
    if seconds is None and iterations is None:
        if options.method == "published":
            iterations = published.schedule_length(options.published)
        else:
            seconds = DEFAULT_SECONDS
    clock = Clock(seconds, cancel)
    return Pool(
        pack(week, initial_state),
        options.seed,
        options.threads or core_count(),
        clock,
        iterations,
        on_progress,
    )


def _seconds_for_final_times(worker: Worker, plain_seconds: float) -> float:
    """They take about ten times as long as plain ones. Those are timed again, in case they were held up."""
    again = timeit.timeit(lambda: schedule_work(worker, lambda: 0.0), number=1)
    factor = _FOR_DOCKS if docks_of(worker.packed.week) else 1
    return 0.02 + 10 * factor * min(plain_seconds, again)


def schedule_work(
    worker: Worker, seconds_left: Callable[[], float] = lambda: math.inf, taken: Sequence[Booking] = ()
) -> tuple[tuple[Activity, ...], float]:
    """The work of the worker's fleet at polished times, and the cost that the search claims for it."""
    packed, rules = worker.packed, worker.instance.rules
    tables = timetables(worker, kindest=seconds_left() > 0)
    if rules["minute_cost"] and rules["kept_pause"] and seconds_left() > 0:
        tables = [with_shorter_breaks(table, rules) for table in tables]
    polish(tables, rules, packed.week.minutes_after_monday, Docks.of(packed, taken), seconds_left)
    cost = worker.cost - worker.surcharges() - float(worker.routes["cost"][worker.solution.fleet].sum())
    for table in tables:
        cost += table.work_cost + window_penalty(table)
        cost += rules["minute_cost"] * paid_idle_minutes(table, rules["rest"])
    return tuple(each for table in tables for each in activities(packed, table)), float(cost)


def operator_stats(pool: Pool) -> tuple[OperatorStats, ...]:
    operators = np.stack([worker.annealer.operators for worker in pool.workers])
    weights = np.mean([worker.annealer.weights for worker in pool.workers], axis=0)
    counts = np.array([operators[name].sum(axis=0) for name in ("uses", "accepted", "improved", "new_best")])
    return tuple(
        OperatorStats(name, role, uses, accepted, improved, new_best, float(weights[index]))
        for index, (name, role) in OPERATOR_NAMES.items()
        for uses, accepted, improved, new_best in [counts[:, index].tolist()]
        if uses
    )


def was_hurried(week: Week, result: Result) -> bool:
    """Whether the effort ran out before the first recombination, which is what saves the last trucks."""
    options, (name, _) = result.options, OPERATOR_NAMES[anneal.RECOMBINATION]
    is_wanted = options.method == "default" and options.tuning.recombine
    is_needed = len(week.requests) > SMALL_WEEK and result.verdict.trucks > 0
    return is_wanted and is_needed and all(each.name != name for each in result.operators)
