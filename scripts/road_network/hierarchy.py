"""Contracting a network into the hierarchy that engine/geo/network/graph.py describes."""

import math
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from engine.geo.network.graph import NO_JUNCTION

WITNESS_JUNCTIONS = 60  # a search for a way round gives up here, which only costs a needless shortcut


class Arc(NamedTuple):
    cost: int
    metres: int
    countries: int
    ferries: int
    joinable: bool = False
    middle: int = NO_JUNCTION


def contract(arcs):
    """`arcs[a][b]` joins two junctions, and is used up. Returns each junction's upward arcs, lowest first."""
    upward, depth = {}, dict.fromkeys(arcs, 0)
    queue = [(len(arcs[junction]) - 4, junction) for junction in arcs]
    heapify(queue)
    while queue:
        _, junction = heappop(queue)
        shortcuts = list(_shortcuts(arcs, junction))
        priority = 2 * (len(shortcuts) - len(arcs[junction])) + depth[junction]
        if queue and priority > queue[0][0]:
            heappush(queue, (priority, junction))
            continue
        upward[junction] = arcs.pop(junction)
        for neighbour in upward[junction]:
            del arcs[neighbour][junction]
            depth[neighbour] = max(depth[neighbour], depth[junction] + 1)
        for a, b, shortcut in shortcuts:
            arcs[a][b] = arcs[b][a] = shortcut
    return upward


def _shortcuts(arcs, junction):
    """What must be added, so that no route grows when the junction goes."""
    neighbours = list(arcs[junction].items())
    for index, (a, first) in enumerate(neighbours[:-1]):
        others = neighbours[index + 1 :]
        costs = _ways_round(arcs, a, junction, first.cost + max(arc.cost for _, arc in others))
        for b, second in others:
            if (cost := first.cost + second.cost) < costs.get(b, math.inf):
                touched = first.countries | second.countries, first.ferries | second.ferries
                yield a, b, Arc(cost, first.metres + second.metres, *touched, middle=junction)


def _ways_round(arcs, start, avoided, limit):
    costs, queue = {start: 0, avoided: -1}, [(0, start)]
    for _ in range(WITNESS_JUNCTIONS):
        if not queue:
            break
        cost, junction = heappop(queue)
        if cost == costs[junction]:
            for other, arc in arcs[junction].items():
                if (total := cost + arc.cost) <= limit and total < costs.get(other, math.inf):
                    costs[other] = total
                    heappush(queue, (total, other))
    return costs
