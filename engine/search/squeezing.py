"""Making room by force: for a request that needs others to move, or for the work of a truck too many.

While squeezing, kilometres and penalties do not count. Unserved requests eject others, which do the same
in turn, until all have a place.
"""

import numpy as np

from engine.search.annealing import Cooling, cool
from engine.search.budget import Budget
from engine.search.kernels.records import Indices
from engine.search.worker import Worker

_BATCH = 5  # iterations; few, since a plan that serves all is soon left again
_SQUEEZING_SHARE = 0.6  # at most; the remainder mends the kilometres


def dear_absentees(worker: Worker) -> Indices:
    """The unserved requests that cost more than a truck, so that only a lack of room keeps them out."""
    absent = worker.absent()
    costs = worker.instance.requests["absent_cost"][absent]
    return absent.compress(costs > worker.packed.week.settings.weights.truck)


def serve_more(worker: Worker, budget: Budget, cooling: Cooling) -> None:
    with worker.unless_worse():
        if _squeeze(worker, budget.next(_SQUEEZING_SHARE), len(worker.absent()) - 1):
            cool(worker, budget.next(1), cooling)


def spare_a_truck(worker: Worker, budget: Budget, cooling: Cooling) -> None:
    """Try to do without one truck, the less busy the likelier."""
    legs, fleet, absent = worker.legs(), worker.solution.fleet, worker.absent()
    in_use = fleet[worker.routes["length"][fleet] > 0]
    if len(in_use) < 2 or len(worker.fixed_legs):
        return
    work = np.bincount(legs["truck"], legs["work"])[in_use]
    spared = in_use[np.argmin(work * worker.random.uniform(1, 2, len(in_use)))]
    freed = np.unique(legs["request"][legs["truck"] == spared])
    with worker.unless_worse():
        worker.open(
            legs[~np.isin(legs["request"], freed)], in_use[in_use != spared], np.union1d(absent, freed)
        )
        has_room = np.isfinite(worker.cost) and _squeeze(worker, budget.next(_SQUEEZING_SHARE), len(absent))
        worker.open(worker.legs() if has_room else legs, fleet, np.union1d(absent, worker.absent()))
        if has_room:
            cool(worker, budget.next(1), cooling)


def _squeeze(worker: Worker, budget: Budget, most_absent: int) -> bool:
    """Tells whether the worker now holds a plan with at most so many unserved requests."""
    worker.scratch.notes["absences"], worker.control["squeezing"] = 0, True
    while len(worker.absent()) > most_absent and budget.progress < 1:
        worker.anneal(_BATCH)
        budget.effort.spent += _BATCH
    worker.control["squeezing"] = False
    has_room = len(worker.absent()) <= most_absent
    if not has_room:
        worker.reset(worker.best_legs())
    worker.forget_best()
    return has_room
