"""The legs that new routes may be made of."""

import numpy as np
from numpy.typing import NDArray

from engine.search.kernels.records import CARRIED, FROM_DEPOT, NONE, TO_DEPOT, WHOLE, Indices, Records
from engine.search.worker import SavedRoot, Worker, joined, make_legs

_SAME_HANDOVER = 180  # minutes; this much freedom hardly lowers the master's value
_CARRY_DEPOTS = 3  # of least trouble and detour; every further task thins the sample that pricing sees


def identities(legs: Records) -> NDArray[np.int64]:
    """A number for each leg that sorts by request, and is shared only with the same leg."""
    return np.asarray(transfer_identities(legs) * 4 + legs["part"])


def transfer_identities(legs: Records) -> NDArray[np.int64]:
    """A number that the two halves of a transfer share."""
    depot = np.where(legs["part"] == FROM_DEPOT, legs["first"]["place"], legs["last"]["place"]).astype(
        np.int64
    )
    return np.asarray((legs["request"].astype(np.int64) << 40 | depot << 22) + legs["handover"] + 2**21)


def is_half(legs: Records) -> NDArray[np.bool_]:
    return np.asarray((legs["part"] == TO_DEPOT) | (legs["part"] == FROM_DEPOT))


def candidate_tasks(worker: Worker, last: SavedRoot | None) -> Records:
    """The direct and carried ways to serve each request, and some transfers, in order of identity.

    Transfers are left to the annealing to invent. One stays for as long as the master has a use for it.
    """
    instance, legs = worker.instance, worker.legs()
    free = np.setdiff1d(worker.solution.scope, worker.fixed_legs["request"])
    outlines = [(NONE, request, WHOLE, NONE, 0) for request in free]
    for index in free[instance.requests["may_carry_over"][free]]:
        request = instance.requests[index]
        ranks = np.argsort(request["carry_surcharges"][: request["depot_count"]], kind="stable")
        depots = request["depots"][ranks[:_CARRY_DEPOTS]]
        outlines += [(NONE, index, CARRIED, depot, 0) for depot in depots]
    if last:
        kept, tried = _transfers_of(last.transfers, free), _transfers_of(worker.tried, free)
        legs = _with_unlike(_with_unlike(kept, tried), legs)
    else:
        legs = _with_unlike(legs, _transfers_of(worker.hints, free))
    tasks = joined(legs, make_legs(instance, outlines))
    tasks = tasks[tasks["first"]["earliest"] <= tasks["first"]["latest"]]
    return tasks[np.unique(identities(tasks), return_index=True)[1]]


def _transfers_of(legs: Records, requests: Indices) -> Records:
    """Only whole ones: a subproblem's legs may hold one half alone."""
    halves = legs[is_half(legs) & np.isin(legs["request"], requests)]
    _, transfer_of, counts = np.unique(transfer_identities(halves), return_inverse=True, return_counts=True)
    return halves.compress(counts[transfer_of] == 2)


def _with_unlike(legs: Records, more: Records) -> Records:
    """Add all of `more` but the transfers that differ from a known one by a little time only."""
    known, own = np.sort(transfer_identities(legs[is_half(legs)])), transfer_identities(more)
    is_near = np.searchsorted(known, own - _SAME_HANDOVER) < np.searchsorted(known, own + _SAME_HANDOVER)
    return joined(legs, more[~(is_half(more) & is_near)])
