"""The default method's first plan, by cheapest insertion."""

import numpy as np

from engine.search.decompose import split
from engine.search.default.sizing import is_large, large_subproblem_count
from engine.search.kernels.records import Indices
from engine.search.pool import Pool
from engine.search.worker import NO_LEGS

_INSERTION_BATCH = 400  # requests between looks at the clock
_TRUCK_SHARE = 0.15  # a truck takes about seven requests


def begin(pool: Pool, *, afresh: bool) -> list[Indices] | None:
    """Complete the lead's plan by cheapest insertion. `afresh` starts over, unless that is worse.

    A large week is dealt out to fleets that share no transfer, so that each can be recombined freely.
    Returns those fleets, if any.
    """
    lead, fleets = pool.lead, None
    plans = [(lead.cost, lead.all_legs())]
    if afresh:
        count = large_subproblem_count(pool) if is_large(pool) else 0
        lead.open(NO_LEGS)
        if count:
            subproblems = split(lead, count)
            for subproblem in subproblems:
                lead.open(lead.all_legs(), *subproblem)
                insert_absent(pool)
            lead.open(lead.all_legs())
            fleets = [subproblem.fleet for subproblem in subproblems]
    # Where no single request pays for a truck, several together still may.
    for truck_share in (1.0, _TRUCK_SHARE):
        insert_absent(pool, truck_share=truck_share)
        plans.append((lead.cost, lead.all_legs()))
    lead.open(min(plans, key=lambda each: each[0])[1], pool.fleet)
    return fleets


def insert_absent(pool: Pool, *, truck_share: float = 1.0, thorough: bool = False) -> bool:
    """The required requests first, and else the earliest. Tells whether any found a place."""
    absent, packed, clock = pool.lead.absent(), pool.packed, pool.clock
    order = absent[
        np.lexsort((packed.instance.requests["pickup"]["open"][absent], -packed.surcharges[absent]))
    ]
    for first in range(0, len(order), _INSERTION_BATCH):
        if first == 0 or not (clock.cancel.is_set() or clock.elapsed > clock.limit - clock.reserve / 2):
            pool.lead.insert(
                order[first : first + _INSERTION_BATCH], thorough=thorough, truck_share=truck_share
            )
    return len(pool.lead.absent()) < len(absent)
