"""The default method: rounds of recombination and annealing, on the whole plan or on subproblems.

The shares and lengths here were set by trial on synthetic weeks.
"""

from functools import partial
from itertools import count

from engine.model.options import Tuning
from engine.search.decompose import Subproblem, split, subproblems_of
from engine.search.default import annealing, small_weeks, squeezing
from engine.search.default.annealing import BRIEF, HOT, SMALL_WEEK, TINY_WEEK, WARM, Cooling
from engine.search.default.first_plan import insert_absent
from engine.search.default.rebuilding import RECOMBINING_SHARE, rebuild, take_new_routes
from engine.search.default.sizing import Round, finishing_round, next_round, subproblem_count, time_to_finish
from engine.search.kernels.records import Indices
from engine.search.pool import Pool
from engine.search.worker import NO_LEGS

# Iterations for each request. It only has to find the transfers that the first recombination starts from.
_FIRST_ANNEALING = 15
_FIRST_SHARE, _SQUEEZE_SHARE = 0.05, 0.05  # of the whole effort, at most
_ANNEALED_ROUTES = 40  # in a subproblem: more slow an iteration down, and offer it little
_ROUNDS_APART = 2  # on the first fleets of a large week. Later subproblems are tied by their transfers.


def improve(pool: Pool, tuning: Tuning, fleets: list[Indices] | None, afresh: bool) -> None:
    """`fleets` are groups of trucks that share no transfer, if the first plan was made so."""
    requests, scale = len(pool.lead.solution.scope), annealing.prepare(pool, tuning, afresh)
    if requests <= SMALL_WEEK or pool.routes_in_use < 2:
        small_weeks.improve(pool, scale, tuning.recombine and requests > TINY_WEEK)
    elif tuning.recombine:
        _run_rounds(pool, scale, fleets, afresh)
    else:
        _anneal(pool, HOT.times(scale), until=1, routes=2 * _ANNEALED_ROUTES)  # as they are divided only once
    with annealing.timing_exactly(pool):
        while insert_absent(pool, thorough=True):
            pass


def _run_rounds(pool: Pool, scale: float, fleets: list[Indices] | None, afresh: bool) -> None:
    lead, cooling = pool.lead, WARM.times(scale)
    subproblems = _divide(pool, len(fleets) if fleets else subproblem_count(pool, _ANNEALED_ROUTES), fleets)
    iterations = _FIRST_ANNEALING * len(lead.solution.scope) / min(len(subproblems), len(pool.workers))
    first = partial(annealing.cool, cooling=BRIEF.times(scale) if afresh else cooling)
    pool.work(first, subproblems, pool.fraction + _FIRST_SHARE, most=iterations)
    squeezed: set[int] = set()
    for turn in count():
        enough, end = time_to_finish(pool)
        if pool.fraction >= enough:
            break
        fleets = fleets if turn < _ROUNDS_APART else None
        if dear := set(squeezing.dear_absentees(lead).tolist()) - squeezed:
            squeezed |= dear
            job = partial(squeezing.serve_more, cooling=cooling)
            pool.work(
                job, _divide(pool, len(subproblems), fleets), pool.fraction + _SQUEEZE_SHARE, most=iterations
            )
        _run_round(pool, next_round(pool, turn, len(fleets) if fleets else None, end), cooling, fleets)
    _finish(pool, cooling)


def _finish(pool: Pool, cooling: Cooling) -> None:
    """Recombine ever other parts of the best plan, with the transfers that the whole plan's master used."""
    roots = pool.workers[0].roots
    for worker in pool.workers:
        worker.hints = roots[0].kept if roots else NO_LEGS
    while pool.fraction < 1:
        _run_round(pool, finishing_round(pool), cooling, None)


def _run_round(pool: Pool, round_: Round, cooling: Cooling, fleets: list[Indices] | None) -> None:
    """With threads to spare they price together, and then anneal subproblems side by side."""
    lead, began = pool.lead, pool.fraction
    if round_.subproblems == 0:
        _anneal(pool, cooling, round_.until)
    elif round_.team_size == 1:
        job = partial(rebuild, cooling=cooling)
        pool.work(job, _divide(pool, round_.subproblems, fleets), round_.until, most=round_.iterations)
    else:
        old_legs, old_cost = lead.all_legs(), lead.cost
        until, most = (
            began + RECOMBINING_SHARE * (round_.until - began),
            RECOMBINING_SHARE * round_.iterations,
        )
        subproblems = _divide(pool, round_.subproblems, fleets)
        pool.work(take_new_routes, subproblems, until, most=most, team_size=round_.team_size)
        _anneal(pool, cooling, min(round_.until, began + (pool.fraction - began) / RECOMBINING_SHARE))
        for worker in pool.workers:
            worker.tried = lead.legs()
        if lead.cost > old_cost:
            lead.open(old_legs, pool.fleet)


def _divide(pool: Pool, wanted: int, fleets: list[Indices] | None) -> list[Subproblem]:
    return subproblems_of(pool.lead, fleets) if fleets and len(fleets) == wanted else split(pool.lead, wanted)


def _anneal(pool: Pool, cooling: Cooling, until: float, routes: int = _ANNEALED_ROUTES) -> None:
    subproblems = split(pool.lead, subproblem_count(pool, routes))
    pool.work(partial(annealing.cool, cooling=cooling), subproblems, until)
