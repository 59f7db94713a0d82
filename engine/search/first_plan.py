"""The default method's first plan, by cheapest insertion."""

import numpy as np

from engine.search.decompose import split
from engine.search.kernels.records import Indices
from engine.search.pool import Team
from engine.search.sizing import is_large, part_count, part_sizes
from engine.search.worker import NO_LEGS

_INSERTION_BATCH = 400
_TRUCK_SHARE = 0.15


def begin(team: Team, *, afresh: bool) -> list[Indices] | None:
    """Complete the lead's plan by cheapest insertion. `afresh` starts over, unless that is worse.

    A large week is dealt out to fleets that share no transfer, so that each can be recombined freely.
    Returns those fleets, if any.
    """
    lead, fleets = team.lead, None
    plans = [(lead.cost, lead.all_legs())]
    if afresh:
        count = part_count(team, part_sizes(team)[0]) if is_large(team) else 0
        lead.open(NO_LEGS)
        if count:
            parts = split(lead, count)
            for part in parts:
                lead.open(lead.all_legs(), *part)
                insert_absent(team)
            lead.open(lead.all_legs())
            fleets = [part.fleet for part in parts]
    # Where no single request pays for a truck, several together still may.
    for truck_share in (1.0, _TRUCK_SHARE):
        insert_absent(team, truck_share=truck_share)
        plans.append((lead.cost, lead.all_legs()))
    lead.open(min(plans, key=lambda each: each[0])[1], team.fleet)
    return fleets


def insert_absent(team: Team, *, truck_share: float = 1.0, thorough: bool = False) -> bool:
    """The required requests first, and else the earliest. Tells whether any found a place."""
    absent, packed, clock = team.lead.absent(), team.packed, team.clock
    order = absent[
        np.lexsort((packed.problem.requests["pickup"]["open"][absent], -packed.surcharges[absent]))
    ]
    for first in range(0, len(order), _INSERTION_BATCH):
        if first == 0 or not (clock.cancel.is_set() or clock.elapsed > clock.limit - clock.reserve / 2):
            team.lead.insert(
                order[first : first + _INSERTION_BATCH], thorough=thorough, truck_share=truck_share
            )
    return len(team.lead.absent()) < len(absent)
