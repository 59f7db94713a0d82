"""Going on from a plan: its routes as legs, less what no longer fits the week."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.model import Activity, InputError, Plan, Problem
from engine.search.kernels.records import (
    CARRIED,
    FROM_DEPOT,
    MAX_LEGS,
    NONE,
    TO_DEPOT,
    WHOLE,
    Indices,
    Records,
)
from engine.search.packing.instance import Packed
from engine.search.worker import Worker, make_legs


class _Haul(NamedTuple):
    """One truck's part in a request."""

    begin: Activity
    end: Activity
    position: int


def legs_of(packed: Packed, plan: Plan, locked: Collection[str] = ()) -> Records:
    """The legs of each request that the plan serves in a way that the search knows and the week allows."""
    hauls = defaultdict(list)
    for haul in _hauls(plan):
        hauls[haul.begin.request_id].append(haul)
    truck_index = {id_: index for index, id_ in enumerate(packed.truck_ids)}
    place_index = {id_: index for index, id_ in enumerate(packed.place_ids)}
    found = []
    for index, request_id in enumerate(packed.request_ids):
        chain = sorted(hauls[request_id], key=lambda haul: (haul.begin.start, haul.end.kind == "unload"))
        parts = _parts(packed, request_id, chain)
        if not parts or any(
            each.begin.truck_id not in truck_index or each.position >= MAX_LEGS for each in chain
        ):
            if holders := sorted({haul.begin.truck_id for haul in chain}.intersection(locked)):
                message = (
                    f"Truck {holders[0]} is locked, but its part in request {request_id} cannot be kept."
                )
                raise InputError(Problem(message, "Unlock the truck."))
            continue
        depot = NONE if parts == (WHOLE,) else place_index[chain[0].end.location or ""]
        handover = _handover(packed, chain, locked) if len(chain) == 2 else 0
        for haul, part in zip(chain, parts, strict=True):
            truck = truck_index[haul.begin.truck_id]
            found.append((truck, haul.position, (truck, index, part, depot, handover)))
    return make_legs(packed.instance, [outline for *_, outline in sorted(found)])


def _hauls(plan: Plan) -> Iterator[_Haul]:
    for activities in plan.by_truck.values():
        stops = [each for each in activities if each.kind in ("load", "hook", "unload", "drop")]
        pairs = [pair for pair in pairwise(stops) if pair[0].kind in ("load", "hook")]
        for position, (begin, end) in enumerate(pairs):
            if begin.request_id == end.request_id and end.kind in ("unload", "drop"):
                yield _Haul(begin, end, position)


def _parts(packed: Packed, request_id: str, chain: list[_Haul]) -> tuple[int, ...]:
    week, ends = packed.week, [haul.end.kind for haul in chain]
    if ends == ["unload"]:
        return (WHOLE,)
    depot = week.locations.get(chain[0].end.location or "") if chain else None
    if depot is None or depot.kind != "depot":
        return ()
    if ends == ["drop"] and week.may_carry_over(week.requests[request_id]):
        return (CARRIED,)
    return (TO_DEPOT, FROM_DEPOT) if ends == ["drop", "unload"] and week.settings.handling.transfers else ()


def _handover(packed: Packed, chain: list[_Haul], locked: Collection[str]) -> int:
    dropped, hooked = packed.week.minute(chain[0].end.end), packed.week.minute(chain[1].begin.start)
    if chain[0].end.truck_id in locked:
        return dropped
    return hooked if chain[1].begin.truck_id in locked else (dropped + hooked) // 2


def open_mended(worker: Worker, legs: Records, fleet: Indices) -> None:
    """Take up these legs, and from each broken route of the fleet leave out requests until it holds."""
    while True:
        worker.open(legs, fleet)
        broken = np.sort(worker.broken_trucks())
        if len(broken) == 0:
            return
        held = worker.fixed_legs["request"]
        culprits = [_culprit(worker, truck, held) for truck in broken]
        legs = legs[~np.isin(legs["request"], culprits)]


def _culprit(worker: Worker, truck: int, held: Indices) -> int:
    """The request at which the route fails, or the nearest before it that no locked truck shares."""
    requests = worker.requests_to_blame(truck)
    for request in requests:
        if request not in held:
            return request
    cause = "its transfers with locked trucks" if len(requests) else "its way home"
    message = f"Truck {worker.packed.truck_ids[truck]} can no longer make {cause} in time."
    raise InputError(Problem(message, "Unlock those trucks." if len(requests) else "Give it more time."))
