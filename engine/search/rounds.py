"""The default method: rounds of recombination and annealing, on the whole plan or on subproblems.

The shares and lengths here were set by trial on synthetic weeks.
"""

from collections.abc import Callable
from functools import partial
from itertools import count

from engine.model.options import Tuning
from engine.search import annealing, squeezing
from engine.search.annealing import COOL, HOT, WARM, Cooling
from engine.search.budget import Budget
from engine.search.column_generation import recombine
from engine.search.decompose import Subproblem, split, subproblems_of
from engine.search.first_plan import insert_absent
from engine.search.kernels import anneal
from engine.search.kernels.columns.master import MAX_TASKS
from engine.search.kernels.records import Indices
from engine.search.pool import Pool
from engine.search.sizing import Round, next_round, subproblem_count
from engine.search.worker import Worker

_TINY_WEEK = 15  # requests, up to which annealing alone does as well as with recombination
_FEW_REQUESTS = 70  # up to which annealing from hot still converges in a second

# Iterations for each request.
_FIRST_ANNEALING = 15  # it only has to find the transfers that the first recombination starts from
_SMALL_ANNEALING, _SMALL_SQUEEZE, _SMALL_REBUILD = 50, 200, 50
_LEAST_REBUILD = 3  # with fewer left, the master has hardly begun to move

_SERVING_CHANCE = 0.7  # that a squeeze is for an unserved request, if any; some can never be served
_FIRST_SHARE, _SQUEEZE_SHARE = 0.1, 0.05  # of the whole effort, at most
_RECOMBINING_SHARE = 0.72  # of a round
_ANNEALED_ROUTES = 40  # in a subproblem: more slow an iteration down, and offer it little
_ROUNDS_APART = 2  # on the first fleets of a large week. Later subproblems are tied by their transfers.
_SETBACK = 0.015  # by which recombined routes may cost more, since annealing wins about that back


def improve(pool: Pool, tuning: Tuning, fleets: list[Indices] | None, afresh: bool) -> None:
    """`fleets` are groups of trucks that share no transfer, if the first plan was made so."""
    requests, scale = len(pool.lead.solution.scope), annealing.prepare(pool, tuning, afresh)
    if requests <= _FEW_REQUESTS or pool.routes_in_use < 2:
        _run_small_rounds(pool, scale, tuning.recombine and requests > _TINY_WEEK)
    elif tuning.recombine:
        _run_rounds(pool, scale, fleets, afresh)
    else:
        _anneal(pool, HOT.times(scale), until=1, routes=2 * _ANNEALED_ROUTES)  # as they are divided only once
    annealing.time_exactly(pool)
    while insert_absent(pool, thorough=True):
        pass


def _run_small_rounds(pool: Pool, scale: float, recombining: bool) -> None:
    """Anneal the whole plan from hot, squeeze it and recombine it, again and again, on rival threads."""
    lead, requests = pool.lead, max(1, len(pool.lead.solution.scope))

    def work(job: Callable[..., None], cooling: Cooling, iterations: int) -> None:
        job, until = partial(job, cooling=cooling.times(scale)), pool.fraction + 1 / (2 + recombining)
        pool.work(job, split(lead, 1), until, most=iterations * requests)

    while pool.fraction < 1:
        work(annealing.cool, HOT, _SMALL_ANNEALING)
        serves_more = len(lead.absent()) and lead.random.random() < _SERVING_CHANCE
        work(squeezing.serve_more if serves_more else squeezing.spare_a_truck, WARM, _SMALL_SQUEEZE)
        if recombining and pool.worth * (1 - pool.fraction) >= _LEAST_REBUILD * requests:
            work(_rebuild, COOL, _SMALL_REBUILD)


def _run_rounds(pool: Pool, scale: float, fleets: list[Indices] | None, afresh: bool) -> None:
    lead, cooling = pool.lead, WARM.times(scale)
    subproblems = _divide(pool, len(fleets) if fleets else subproblem_count(pool, _ANNEALED_ROUTES), fleets)
    iterations = _FIRST_ANNEALING * len(lead.solution.scope) / min(len(subproblems), len(pool.workers))
    first = partial(annealing.cool, cooling=HOT.times(scale) if afresh else cooling)
    pool.work(first, subproblems, pool.fraction + _FIRST_SHARE, most=iterations)
    squeezed: set[int] = set()
    for turn in count():
        if pool.fraction >= 1:
            return
        fleets = fleets if turn < _ROUNDS_APART else None
        if dear := set(squeezing.dear_absentees(lead).tolist()) - squeezed:
            squeezed |= dear
            job = partial(squeezing.serve_more, cooling=cooling)
            pool.work(
                job, _divide(pool, len(subproblems), fleets), pool.fraction + _SQUEEZE_SHARE, most=iterations
            )
        _run_round(pool, next_round(pool, turn, len(fleets) if fleets else None), cooling, fleets)


def _run_round(pool: Pool, round_: Round, cooling: Cooling, fleets: list[Indices] | None) -> None:
    """With threads to spare they price together, and then anneal subproblems side by side."""
    lead, began = pool.lead, pool.fraction
    if round_.subproblems == 0:
        _anneal(pool, cooling, round_.until)
    elif round_.team_size == 1:
        job = partial(_rebuild, cooling=cooling)
        pool.work(job, _divide(pool, round_.subproblems, fleets), round_.until, most=round_.iterations)
    else:
        old_legs, old_cost = lead.all_legs(), lead.cost
        until, most = (
            began + _RECOMBINING_SHARE * (round_.until - began),
            _RECOMBINING_SHARE * round_.iterations,
        )
        subproblems = _divide(pool, round_.subproblems, fleets)
        pool.work(_recombine, subproblems, until, most=most, team_size=round_.team_size)
        _anneal(pool, cooling, min(round_.until, began + (pool.fraction - began) / _RECOMBINING_SHARE))
        for worker in pool.workers:
            worker.tried = lead.legs()
        if lead.cost > old_cost:
            lead.open(old_legs, pool.fleet)


def _divide(pool: Pool, wanted: int, fleets: list[Indices] | None) -> list[Subproblem]:
    return subproblems_of(pool.lead, fleets) if fleets and len(fleets) == wanted else split(pool.lead, wanted)


def _anneal(pool: Pool, cooling: Cooling, until: float, routes: int = _ANNEALED_ROUTES) -> None:
    subproblems = split(pool.lead, subproblem_count(pool, routes))
    pool.work(partial(annealing.cool, cooling=cooling), subproblems, until)


def _recombine(worker: Worker, budget: Budget) -> None:
    old_legs, old_cost = worker.legs(), worker.cost
    if len(old_legs) and worker.routes["length"][worker.solution.fleet].max() <= MAX_TASKS:
        legs = recombine(worker, budget)
        is_kept = legs is not None and worker.take_up(legs) and worker.cost <= (1 + _SETBACK) * old_cost
        if not is_kept:
            worker.reset(old_legs)
        worker.tally(anneal.RECOMBINATION, is_kept, worker.cost < old_cost)
        worker.forget_best()


def _rebuild(worker: Worker, budget: Budget, cooling: Cooling) -> None:
    with worker.unless_worse():
        _recombine(worker, budget.next(_RECOMBINING_SHARE))
        annealing.cool(worker, budget.next(1), cooling)
