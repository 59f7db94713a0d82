"""Making room by force: for a request that needs others to move, or for the work of a truck too many.

While squeezing, kilometres and penalties do not count. Unserved requests eject others, which do the same
in turn, until all have a place.
"""

from engine.rules.tariff import tariff_of
from engine.search.budget import Budget
from engine.search.default.annealing import Cooling, cool
from engine.search.kernels.records import Indices
from engine.search.worker import Worker

_BATCH = 5  # iterations; few, since a plan that serves all is soon left again
_SQUEEZING_SHARE = 0.6  # at most; the remainder mends the kilometres


def dear_absentees(worker: Worker) -> Indices:
    """The unserved requests that cost more than a truck of their own, and so just lack room."""
    absent = worker.absent()
    requests = worker.instance.requests[absent]
    hauls = worker.instance.trips["cost"][requests["pickup"]["place"], requests["delivery"]["place"]]
    alone = tariff_of(worker.packed.week).truck + hauls + requests["handling_cost"]
    return absent.compress(requests["absent_cost"] > alone)


def serve_more(worker: Worker, budget: Budget, cooling: Cooling) -> None:
    with worker.unless_worse():
        if squeeze(worker, budget.next(_SQUEEZING_SHARE), len(worker.absent()) - 1):
            cool(worker, budget.next(1), cooling)


def squeeze(worker: Worker, budget: Budget, most_absent: int) -> bool:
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
