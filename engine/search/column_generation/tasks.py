"""The legs that new routes may be made of."""

import numpy as np
from numpy.typing import NDArray

from engine.search.column_generation.transfers import drawn_transfers
from engine.search.kernels.records import CARRIED, FROM_DEPOT, NONE, TO_DEPOT, WHOLE, Indices, Records
from engine.search.worker import SavedRoot, Worker, joined, make_legs

_SAME_HANDOVER = 180  # minutes; this much freedom hardly lowers the master's value

# Every further task thins the sample that pricing sees, so each round draws only some of those that it could.
_CARRY_DEPOTS, _FURTHER_DEPOT_CHANCE = 3, 0.3  # the best are always there, and any other by chance
_FIRST_TRANSFERS, _LATER_TRANSFERS = 0.65, 0.7  # for each request, in a first round and in a later one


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
    """The direct way to serve each request, and some ways by a depot, in order of identity.

    Those come from the annealing or by chance, and stay for as long as the master has a use for them.
    """
    legs, free = worker.legs(), np.setdiff1d(worker.solution.scope, worker.fixed_legs["request"])
    if last:
        kept, tried = _transfers_of(last.kept, free), _transfers_of(worker.tried, free)
        carried = last.kept[(last.kept["part"] == CARRIED) & np.isin(last.kept["request"], free)]
        legs = joined(_with_unlike(_with_unlike(kept, tried), legs), carried)
    else:
        legs = _with_unlike(legs, _transfers_of(worker.hints, free))
    if worker.instance.rules["transfers"]:
        count = len(free) * (_LATER_TRANSFERS if last else _FIRST_TRANSFERS)
        legs = _with_unlike(legs, drawn_transfers(worker, free, count))
    tasks = joined(legs, _single_legs(worker, free))
    tasks = tasks[tasks["first"]["earliest"] <= tasks["first"]["latest"]]
    return tasks[np.unique(identities(tasks), return_index=True)[1]]


def _single_legs(worker: Worker, free: Indices) -> Records:
    requests = worker.instance.requests
    outlines = [(NONE, index, WHOLE, NONE, 0) for index in free]
    for index in free[requests["may_carry_over"][free]]:
        request = requests[index]
        ranks = np.argsort(request["carry_surcharges"][: request["depot_count"]], kind="stable")
        is_drawn = worker.random.random(len(ranks)) < _FURTHER_DEPOT_CHANCE
        is_drawn[:_CARRY_DEPOTS] = True
        outlines += [(NONE, index, CARRIED, depot, 0) for depot in request["depots"][ranks[is_drawn]]]
    return make_legs(worker.instance, outlines)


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
