"""The default method: rounds of annealing and recombination, on the whole plan or on subproblems of it."""

import math
from functools import partial
from itertools import cycle

import numpy as np

from engine.model.options import Tuning
from engine.search.budget import Budget
from engine.search.column_generation import recombine
from engine.search.decompose import split, subproblems_of
from engine.search.first_plan import insert_absent
from engine.search.kernels import anneal
from engine.search.kernels.columns.master import MAX_TASKS
from engine.search.kernels.records import FROM_DEPOT, TO_DEPOT, Floats, Indices
from engine.search.pool import Pool
from engine.search.sizing import subproblem_count, subproblem_sizes
from engine.search.warm_start import open_mended
from engine.search.worker import Worker

_OPERATORS = [anneal.STRINGS, anneal.CHEAPEST]
_SMALL_WEEK_OPERATORS = [anneal.RANDOM, anneal.WORST_TRUCK]
_SWAPS, _SHIFTS = 4, 2
_BATCH = 25

# As shares of the week's temperature scale.
_FIRST_COOLING, _COOLING = (0.5, 0.08), (0.2, 0.03)
_SMALL_COOLING = (0.05, 0.008)
_TOLERANCE = 0.04

_TINY_WEEK = 15  # requests, up to which annealing alone does as well
_SMALL_ITERATIONS = 300  # for each request, in one annealing of a small week
_SMALL_REBUILD = 0.5  # of that, for the recombination after it
_FIRST_ITERATIONS = 15  # for each request
_FIRST_SHARE = 0.15  # of the effort, at most
_ROUND_ITERATIONS = 1.1  # times a subproblem's tasks to the power of 1.5
_GROWTH, _MOST_GROWTH = 2, 6  # of a round's effort, from one turn of its size to the next, and in all
_FEWEST_ROUTES = 16
_ANNEALED_ROUTES = 40
_RECOMBINING_SHARE = 0.7
_STRETCH = 1.6  # how much a round may be hurried before its subproblems are made smaller
_SETBACK = 0.015  # by which recombined routes may cost more and still be annealed


def improve(pool: Pool, tuning: Tuning, fleets: list[Indices] | None) -> None:
    lead = pool.lead
    requests, is_small = len(lead.solution.scope), len(lead.solution.scope) <= anneal.SMALL_WEEK
    scale = _temperature_scale(lead, is_small)
    for worker in pool.workers:
        control = worker.control
        control["segment"], control["reaction"], control["removed"] = 100, 0.1, tuning.removed_requests
        control["swaps"], control["shifts"] = _SWAPS, _SHIFTS
        worker.annealer.weights[_OPERATORS + is_small * _SMALL_WEEK_OPERATORS] = 1
    _set_tolerance(pool, 0 if is_small else _TOLERANCE * scale)
    scale *= tuning.temperature

    first = partial(_anneal, cooling=np.multiply(scale, _FIRST_COOLING))
    if is_small:
        _run_small_rounds(pool, scale, tuning.recombine and requests > _TINY_WEEK)
    elif not tuning.recombine:
        while pool.fraction < 1:
            pool.work(first, split(lead, subproblem_count(pool, 2 * _ANNEALED_ROUTES)), until=1)
    else:
        until = min(_FIRST_SHARE, _FIRST_ITERATIONS * requests / pool.worth)
        subproblems = (
            subproblems_of(lead, fleets) if fleets else split(lead, subproblem_count(pool, _ANNEALED_ROUTES))
        )
        pool.work(first, subproblems, pool.fraction + until)
        _run_rounds(pool, np.multiply(scale, _COOLING), fleets)

    _set_tolerance(pool, 0)
    while insert_absent(pool, thorough=True):
        pass


def _set_tolerance(pool: Pool, tolerance: float) -> None:
    """Time the plan anew. Other labels survive then, and once in a while a route needed one that does not."""
    lead, rules = pool.lead, pool.packed.instance.rules
    legs, earlier, absent = lead.all_legs(), rules["tolerance"], len(lead.absent())
    rules["tolerance"] = tolerance
    lead.open(legs, pool.fleet)
    if np.isfinite(lead.cost):
        return
    if tolerance and len(lead.fixed_legs) == 0:
        open_mended(lead, legs, pool.fleet)
        insert_absent(pool)
        if len(lead.absent()) <= absent:
            return
    rules["tolerance"] = earlier
    lead.open(legs, pool.fleet)


def _run_small_rounds(pool: Pool, scale: float, recombining: bool) -> None:
    """Anneal the whole plan from hot, again and again, with a short recombination in between."""
    jobs = [(partial(_anneal, cooling=np.multiply(scale, _FIRST_COOLING)), 1.0)]
    if recombining:
        jobs.append((partial(_rebuild, cooling=np.multiply(scale, _SMALL_COOLING)), _SMALL_REBUILD))
    iterations = _SMALL_ITERATIONS * max(1, len(pool.lead.solution.scope))
    for job, length in cycle(jobs):
        if pool.fraction >= 1:
            return
        share = min(iterations / pool.worth, 1 / sum(each for _, each in jobs))
        pool.work(job, split(pool.lead, 1), pool.fraction + length * share)


def _run_rounds(pool: Pool, cooling: Floats, fleets: list[Indices] | None) -> None:
    def share_needed(routes: int) -> float:
        subproblems, legs = subproblem_count(pool, routes), pool.lead.legs()
        tasks = len(pool.lead.solution.scope) + np.count_nonzero(
            np.isin(legs["part"], (TO_DEPOT, FROM_DEPOT))
        )
        turns = math.ceil(subproblems / len(pool.workers))
        return float(_ROUND_ITERATIONS * (tasks / subproblems) ** 1.5 * turns / pool.worth)

    sizes = subproblem_sizes(pool)
    for turn, routes in enumerate(cycle(sizes)):
        left = 1 - pool.fraction
        if left <= 0:
            return
        while share_needed(routes) > _STRETCH * left and routes > _FEWEST_ROUTES:
            routes, fleets = routes * 3 // 4, None
        share = share_needed(routes)
        if share < left:
            share *= min(_GROWTH ** min(turn // len(sizes), 10), _MOST_GROWTH, left / share)
        job, until = _rebuild, 1 if 1.4 * share > left else 1 - left + share
        if share > _STRETCH * left:
            job, routes = _anneal, _ANNEALED_ROUTES
        subproblems = (
            subproblems_of(pool.lead, fleets) if fleets else split(pool.lead, subproblem_count(pool, routes))
        )
        pool.work(partial(job, cooling=cooling), subproblems, until)
        fleets = None


def _temperature_scale(lead: Worker, is_small: bool) -> float:
    """What a request costs in empty kilometres and window penalties, which is what most changes trade."""
    routes, fleet = lead.routes, lead.solution.fleet
    served = max(1, len(lead.solution.scope) - len(lead.absent()))
    running = (
        routes["empty_km"][fleet].sum() * lead.instance.rules["empty_km_cost"]
        + routes["penalty"][fleet].sum()
    )
    truck = lead.packed.week.settings.weights.truck
    # A small week has so few plans that it can afford to open and close trucks at random.
    return float(max(running / served * (4 if is_small else 1), truck / (4 if is_small else 200), 1e-9))


def _anneal(worker: Worker, budget: Budget, cooling: Floats) -> None:
    hot, cold = cooling
    while (progress := budget.progress) < 1:
        worker.control["temperature"] = hot * (cold / hot) ** progress
        batch = budget.effort.next_batch(_BATCH)
        worker.anneal(batch)
        budget.effort.spent += batch
    worker.reset(worker.best_legs())


def _rebuild(worker: Worker, budget: Budget, cooling: Floats) -> None:
    old_legs, old_cost = worker.legs(), worker.cost
    if len(old_legs) and worker.routes["length"][worker.solution.fleet].max() <= MAX_TASKS:
        legs = recombine(worker, budget.next(_RECOMBINING_SHARE))
        is_kept = legs is not None and worker.take_up(legs) and worker.cost <= (1 + _SETBACK) * old_cost
        if not is_kept:
            worker.reset(old_legs)
        worker.tally(anneal.RECOMBINATION, is_kept, worker.cost < old_cost)
        worker.forget_best()
    _anneal(worker, budget, cooling)
    if worker.cost > old_cost:
        worker.reset(old_legs)
