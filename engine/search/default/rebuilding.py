"""Recombining a worker's routes, and mending the result by annealing."""

from engine.search.budget import Budget
from engine.search.column_generation import recombine
from engine.search.default import annealing
from engine.search.default.annealing import Cooling
from engine.search.kernels import anneal
from engine.search.kernels.columns.master import MAX_TASKS
from engine.search.worker import Worker

RECOMBINING_SHARE = 0.92  # of a round; set by trial on synthetic weeks
_SETBACK = 0.015  # by which recombined routes may cost more, since annealing wins about that back


def rebuild(worker: Worker, budget: Budget, cooling: Cooling) -> None:
    with worker.unless_worse():
        take_new_routes(worker, budget.next(RECOMBINING_SHARE))
        annealing.cool(worker, budget.next(1), cooling)


def take_new_routes(worker: Worker, budget: Budget, setback: float = _SETBACK) -> None:
    """Unless they cost more by over this share."""
    old_legs, old_cost = worker.legs(), worker.cost
    if len(old_legs) and worker.routes["length"][worker.solution.fleet].max() <= MAX_TASKS:
        legs = recombine(worker, budget)
        is_kept = legs is not None and worker.take_up(legs) and worker.cost <= (1 + setback) * old_cost
        if not is_kept:
            worker.reset(old_legs)
        worker.tally(anneal.RECOMBINATION, is_kept, worker.cost < old_cost)
        worker.forget_best()
