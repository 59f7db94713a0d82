"""The default method's rounds on a small week, where one truck is a tenth of the score or more.

Annealing seldom finds the way to a truck less, as every step on it leaves a request out. So beside the best
plan each thread keeps a trial with a truck too few, and works on the two in turn.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from engine.search.budget import Budget
from engine.search.decompose import split
from engine.search.default import annealing, squeezing
from engine.search.default.annealing import COOL, HOT, WARM, Cooling
from engine.search.default.rebuilding import rebuild, take_new_routes
from engine.search.kernels.records import Indices, Records
from engine.search.pool import Job, Pool
from engine.search.worker import Worker

# Iterations for each request, set by trial on synthetic weeks.
_ANNEALING, _SERVING, _TRIAL, _REBUILD = 25, 200, 65, 40
_LEAST_REBUILD = 3  # with fewer left, the master has hardly begun to move

_MOST_SHARE = 0.3  # of the whole effort, for one job
_SERVING_CHANCE = 0.7  # that a round is for an unserved request, if any; some can never be served
_SQUEEZING_SHARE, _RECOMBINING_SHARE = 0.3, 0.65  # of what is left of a trial's turn
_FRESH_TRIAL_CHANCE = 0.15  # the trucks that a trial kept may stand at the wrong depots
_TRIAL_SETBACK = 10.0  # a trial is there to get away, and one request more left out would double its cost


class _Trial(NamedTuple):
    legs: Records
    fleet: Indices


def improve(pool: Pool, scale: float, recombining: bool) -> None:
    """The threads are rivals: after each job, all go on from the best plan."""
    lead, requests = pool.lead, max(1, len(pool.lead.solution.scope))
    trials: dict[Worker, _Trial] = {}

    def work(job: Job, iterations: int) -> None:
        pool.work(job, split(lead, 1), pool.fraction + _MOST_SHARE, most=iterations * requests)

    while pool.fraction < 1:
        work(partial(annealing.cool, cooling=HOT.times(scale)), _ANNEALING)
        may_recombine = recombining and pool.worth * (1 - pool.fraction) >= _LEAST_REBUILD * requests
        if len(lead.absent()) and lead.random.random() < _SERVING_CHANCE:
            work(partial(squeezing.serve_more, cooling=WARM.times(scale)), _SERVING)
        elif pool.routes_in_use > 1 and len(lead.fixed_legs) == 0:
            work(
                partial(_spare_a_truck, trials, cooling=WARM.times(scale), recombining=may_recombine), _TRIAL
            )
        if may_recombine:
            work(partial(rebuild, cooling=COOL.times(scale)), _REBUILD)


def _spare_a_truck(
    trials: dict[Worker, _Trial], worker: Worker, budget: Budget, cooling: Cooling, recombining: bool
) -> None:
    """Go on with the worker's trial, and take it as the plan if it is the cheaper."""
    fleet, absent, trial = worker.solution.fleet, len(worker.absent()), trials.get(worker)
    in_use = fleet[worker.routes["length"][fleet] > 0]
    if trial is None or len(trial.fleet) != len(in_use) - 1 or worker.random.random() < _FRESH_TRIAL_CHANCE:
        trial = _without_a_truck(worker, in_use)
    with worker.unless_worse():
        worker.open(*trial)
        if np.isfinite(worker.cost):
            has_room = squeezing.squeeze(worker, budget.next(_SQUEEZING_SHARE), absent)
            if recombining and not has_room:
                take_new_routes(worker, budget.next(_RECOMBINING_SHARE), _TRIAL_SETBACK)
            annealing.cool(worker, budget.next(1), cooling)
            trials[worker] = trial._replace(legs=worker.legs())
        worker.open(worker.legs(), fleet)


def _without_a_truck(worker: Worker, in_use: Indices) -> _Trial:
    """The less busy a truck, the likelier it goes."""
    legs = worker.legs()
    work = np.bincount(legs["truck"], legs["work"])[in_use]
    spared = in_use[np.argmin(work * worker.random.uniform(1, 2, len(in_use)))]
    freed = legs["request"][legs["truck"] == spared]
    return _Trial(legs[~np.isin(legs["request"], freed)], in_use[in_use != spared])
