"""Transfers that the plan lacks, drawn by how likely the master is to use them.

Every further task thins the sample that pricing sees. Of the transfers that masters used on synthetic weeks,
nearly all were at a depot on the way, and could stand there for a night with both windows kept.
"""

from typing import NamedTuple

import numpy as np

from engine.search.kernels.records import (
    FAR,
    FROM_DEPOT,
    MAX_DEPOTS,
    NONE,
    TO_DEPOT,
    Floats,
    Indices,
    Records,
)
from engine.search.worker import Worker, joined, make_legs

# In minutes. A transfer's promise falls with its detour, and rises with the time that it may stand.
_DETOUR_SCALE, _ABSENT_DETOUR_SCALE = 70, 200
_LEAST_STANDING, _AMPLE_STANDING = 600, 2600
_LEAST_ROOM = 600  # between the earliest drop and the latest hook, for an unserved request

_FOR_ABSENT = 2  # transfers for each unserved request, on average. The annealing finds none for those.
_MOST_BOOST = 8  # where few transfers promise anything, the hopeless ones do not take their place
_HANDOVER_RANGE = 0.25, 0.75  # of the time that the load may stand
_TINY = 1e-9


class _Ways(NamedTuple):
    """Each request by each of its depots."""

    requests: Indices
    depots: Indices
    detours: Floats
    earliest: Floats  # handover that is possible at all
    latest: Floats
    opens: Floats  # the earliest handover that keeps the pickup's window
    closes: Floats  # the latest that keeps the delivery's


def drawn_transfers(worker: Worker, requests: Indices, count: float) -> Records:
    """The halves of about `count` transfers of these requests, and of a few more for the unserved."""
    ways, random = _ways(worker, requests), worker.random
    expected = _by_promise(ways, count) + _for_absent(ways, worker.absent())
    times_drawn = np.floor(expected + random.random(len(expected))).astype(np.intp)
    drawn = np.repeat(np.arange(len(expected)), times_drawn)
    keeps_windows = ways.opens < ways.closes
    first = np.where(keeps_windows, ways.opens, ways.earliest)[drawn]
    last = np.where(keeps_windows, ways.closes, ways.latest)[drawn]
    handovers = first + (last - first) * random.uniform(*_HANDOVER_RANGE, len(drawn))
    drops, hooks = (
        _halves(worker, ways.requests[drawn], ways.depots[drawn], part, handovers)
        for part in (TO_DEPOT, FROM_DEPOT)
    )
    is_possible = drops["first"]["earliest"] <= drops["first"]["latest"]
    return joined(drops[is_possible], hooks[is_possible])


def _by_promise(ways: _Ways, count: float) -> Floats:
    standing = (ways.closes - ways.opens - _LEAST_STANDING) / (_AMPLE_STANDING - _LEAST_STANDING)
    promise = np.exp(-ways.detours / _DETOUR_SCALE) * standing.clip(0, 1)
    return np.asarray(promise * min(_MOST_BOOST, count / max(_TINY, promise.sum())))


def _for_absent(ways: _Ways, absent: Indices) -> Floats:
    is_wanted = np.isin(ways.requests, absent) & (ways.latest - ways.earliest > _LEAST_ROOM)
    nearness = np.where(is_wanted, np.exp(-ways.detours / _ABSENT_DETOUR_SCALE), 0)
    of_request = np.bincount(ways.requests, nearness)[ways.requests]
    return np.asarray(_FOR_ABSENT * nearness / np.maximum(_TINY, of_request))


def _ways(worker: Worker, requests: Indices) -> _Ways:
    instance = worker.instance
    which, ranks = np.nonzero(np.arange(MAX_DEPOTS) < instance.requests["depot_count"][requests, None])
    requests = requests[which]
    depots = instance.requests["depots"][requests, ranks]
    drops = _halves(worker, requests, depots, TO_DEPOT, np.full(len(requests), FAR))
    hooks = _halves(worker, requests, depots, FROM_DEPOT, drops["earliest_end"].clip(min=0))
    pickups, deliveries, minutes = drops["first"], hooks["last"], instance.trips["minutes"]
    by_depot = minutes[pickups["place"], depots] + minutes[depots, deliveries["place"]]
    earliest = hooks["handover"]
    latest = np.minimum(hooks["first"]["latest"], instance.rules["horizon"] - hooks["duration"])
    return _Ways(
        requests,
        depots,
        detours=(by_depot - minutes[pickups["place"], deliveries["place"]]).clip(min=0),
        earliest=earliest,
        latest=latest,
        opens=np.maximum(earliest, pickups["open"] + drops["duration"]),
        closes=np.minimum(latest, deliveries["close"] + deliveries["minutes"] - hooks["duration"]),
    )


def _halves(worker: Worker, requests: Indices, depots: Indices, part: int, handovers: Floats) -> Records:
    trucks, parts = np.full(len(requests), NONE), np.full(len(requests), part)
    return make_legs(worker.instance, np.column_stack([trucks, requests, parts, depots, handovers]))
