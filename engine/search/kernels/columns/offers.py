"""Offering a path to the nodes that could follow it. Most of pricing's time goes here."""

import numpy as np

from engine.search.kernels.columns.graph import CELLS, OFFERS, Graph
from engine.search.kernels.jit import copy, inlined, kernel
from engine.search.kernels.legs import is_barred, link
from engine.search.kernels.records import FROM_DEPOT, NONE, TO_DEPOT, Instance, Record
from engine.search.kernels.timing.driving import before_break, before_rest
from engine.search.kernels.timing.hours import BREAK

_A_MOMENT = 0.02  # minutes; more than single precision loses within three weeks


@inlined
def task_of(graph: Graph, path: int) -> Record:
    return graph.tasks[graph.nodes.task[path // CELLS]]


@inlined
def rested_time(graph: Graph, label: Record) -> float:
    """The label's time, with the rest that its shift has earned so far."""
    return label.time + label.worked * graph.settings.rest_ratio


@inlined
def cell_at(nodes: Record, node: int, time: float) -> int:
    return _whole_cell((time - nodes.first_time[node]) * nodes.cells_per_minute[node])


@inlined
def _whole_cell(position: float) -> int:
    return int(np.int32(min(np.float32(CELLS - 1), max(np.float32(0), np.float32(position)))))


@inlined
def _followers(nodes: Record, time: int) -> int:
    """How many nodes can still start at this time."""
    low, high = 0, nodes.count
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if nodes.latest_start[middle] < time else (middle + 1, high)
    return low


@kernel
def measure_links(instance: Instance, graph: Graph, node: int) -> None:
    nodes, leg = graph.nodes, graph.tasks[graph.nodes.task[node]]
    for other in range(_followers(nodes, leg.earliest_end)):
        following = graph.tasks[nodes.task[other]]
        cost, minutes = link(instance, leg.end_place, leg.residue, following.first.place, following.demand)
        nodes.link_cost[node, other], nodes.link_minutes[node, other] = cost, minutes


@kernel
def make_offers(instance: Instance, graph: Graph, index: int) -> None:
    nodes, path = graph.nodes, graph.paths[index]
    count = _followers(nodes, max(path.label.time, task_of(graph, index).earliest_end))
    _estimate(instance, graph, index, count)
    takers = 0
    for node in range(count):  # without a branch, which the processor would guess wrong
        nodes.takers[takers] = node
        takers += nodes.cost[node] < nodes.bounds[node * CELLS + nodes.cell[node]]

    for turn in range(takers):
        node = nodes.takers[turn]
        if path.marks & nodes.marks[node] == 0 or _may_follow(instance, graph, index, node):
            _offer(graph, node, nodes.cell[node], nodes.cost[node], index)


@inlined
def _estimate(instance: Instance, graph: Graph, index: int, count: int) -> None:
    """Each node's cost and cell after this path, at best. All is in single precision, and has no branch."""
    nodes, path, own, rest_ratio = graph.nodes, graph.paths[index], index // CELLS, graph.settings.rest_ratio
    single, label = np.float32, path.label
    now = single(nodes.first_time[own] + index % CELLS / nodes.cells_per_minute[own] + _A_MOMENT)
    time, reduced_cost, zero = single(label.time), single(path.reduced_cost), single(0)
    until_break, until_rest = (
        single(before_break(instance.rules, label)),
        single(before_rest(instance, label)),
    )
    rest, pause, never = single(instance.rules.rest), single(BREAK), single(np.inf)
    rested, rest_factor = single(rested_time(graph, label)), single(1 + rest_ratio)
    for node in range(count):
        minutes = nodes.link_minutes[own, node]
        arrival = (
            time + minutes + (rest if minutes > until_rest else pause if minutes > until_break else zero)
        )
        lateness = max(zero, arrival - nodes.close[node]) * nodes.late_cost[node]
        cost = reduced_cost + nodes.link_cost[own, node] - nodes.gain[node] + lateness
        # Cells are settled in the order of their times, so an offer can only go to one that is still to come.
        next_cell = (now - nodes.first_time[node]) * nodes.cells_per_minute[node] + single(1)
        cell = (
            rested + (minutes + nodes.work[node]) * rest_factor - nodes.first_time[node]
        ) * nodes.cells_per_minute[node]
        is_out = (arrival > nodes.latest_start[node]) | (next_cell >= single(CELLS))
        nodes.cost[node], nodes.cell[node] = never if is_out else cost, _whole_cell(max(cell, next_cell))


@inlined
def _offer(graph: Graph, node: int, cell: int, cost: float, path: int) -> None:
    offers, bounds, rank = graph.offers[node * CELLS + cell], graph.nodes.bounds, OFFERS - 1
    while rank > 0 and offers[rank - 1].reduced_cost > cost:
        copy(offers[rank], offers[rank - 1])
        rank -= 1
    offers[rank].reduced_cost, offers[rank].path = cost, path
    bound = np.float32(min(offers[OFFERS - 1].reduced_cost, offers[0].reduced_cost + graph.settings.margin))
    for later in range(node * CELLS + cell, (node + 1) * CELLS):
        if bounds[later] <= bound:  # as they fall from cell to cell
            break
        bounds[later] = bound


@inlined
def _may_follow(instance: Instance, graph: Graph, index: int, node: int) -> bool:
    """Whether the truck may take the leg, and serves its request only by the same transfer's first half."""
    leg = graph.tasks[graph.nodes.task[node]]
    if is_barred(instance, leg, graph.kinds[graph.paths[index].kind].truck):
        return False
    while index != NONE:
        other = task_of(graph, index)
        if other.request == leg.request:
            return is_relay(other, leg)
        index = graph.paths[index].parent
    return True


@inlined
def is_relay(first: Record, second: Record) -> bool:
    """Whether these legs of one request are the two halves of one transfer."""
    return (
        first.part == TO_DEPOT
        and second.part == FROM_DEPOT
        and first.handover == second.handover
        and first.last.place == second.first.place
    )
