"""The legs that new routes may be made of."""

import numpy as np
from numpy.typing import NDArray

from engine.search.kernels.records import CARRIED, FROM_DEPOT, NONE, WHOLE, Records
from engine.search.worker import Worker, joined, make_legs

_CARRY_DEPOTS = 3  # of least detour; every further task thins the sample that pricing sees


def identities(legs: Records) -> NDArray[np.int64]:
    """A number for each leg that sorts by request, and is shared only with the same leg."""
    return np.asarray(transfer_identities(legs) * 4 + legs["part"])


def transfer_identities(legs: Records) -> NDArray[np.int64]:
    """A number that the two halves of a transfer share."""
    depot = np.where(legs["part"] == FROM_DEPOT, legs["first"]["place"], legs["last"]["place"]).astype(
        np.int64
    )
    return np.asarray((legs["request"].astype(np.int64) << 40 | depot << 22) + legs["handover"] + 2**21)


def candidate_tasks(worker: Worker) -> Records:
    """The plan's own legs, and the direct and carried ways to serve its requests, in order of identity.

    Transfers are left to the annealing to invent: more than the plan's own slow pricing down too much.
    """
    instance = worker.instance
    free = np.setdiff1d(worker.solution.scope, worker.fixed_legs["request"])
    outlines = [(NONE, request, WHOLE, NONE, 0) for request in free]
    for index in free[instance.requests["may_carry_over"][free]]:
        request = instance.requests[index]
        depots = request["depots"][: min(request["depot_count"], _CARRY_DEPOTS)]
        outlines += [(NONE, index, CARRIED, depot, 0) for depot in depots]
    tasks = joined(worker.legs(), make_legs(instance, outlines))
    tasks = tasks[tasks["first"]["earliest"] <= tasks["first"]["latest"]]
    return tasks[np.unique(identities(tasks), return_index=True)[1]]
