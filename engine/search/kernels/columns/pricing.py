"""Finding routes that are worth more, at the master's duals, than they cost.

A label search over the nodes of graph.py. A cell keeps only its cheapest path, so the search is a heuristic.
"""

from engine.search.kernels.columns.graph import ANY_PATH, CELLS, Graph
from engine.search.kernels.columns.master import MAX_TASKS
from engine.search.kernels.columns.new_columns import collect_columns
from engine.search.kernels.columns.offers import cell_at, make_offers, measure_links, rested_time, task_of
from engine.search.kernels.columns.sample import draw_nodes
from engine.search.kernels.columns.tails import closing_cost, gather_tails, try_tails
from engine.search.kernels.jit import copy, entry, inlined, kernel
from engine.search.kernels.legs import empty_cost
from engine.search.kernels.records import FAR, IMPOSSIBLE, NONE, Floats, Indices, Instance, Record, Records
from engine.search.kernels.sequence import add_leg, go_home, resume


@entry
def price(
    instance: Instance,
    graph: Graph,
    state: Record,
    chances: Floats,
    kinds: Indices,
    known: Records,
    columns: Records,
) -> int:
    """Write routes of negative reduced cost into `columns`, and return how many.

    They set out on these `kinds` of truck, and may end as one of the `known` columns does.
    """
    graph.nodes.timed = 0
    draw_nodes(graph, state, chances, kinds, known)
    gather_tails(instance, graph, kinds, known)
    for node in range(graph.nodes.count):
        _set_out(instance, graph, state.timer, node, kinds)
    for index in graph.order:
        node = graph.node_of[index // CELLS]
        if node != NONE:
            _settle_cell(instance, graph, state.timer, known, node, index % CELLS)
    return collect_columns(instance, graph, state.timer, known, columns)


@inlined
def _set_out(instance: Instance, graph: Graph, timer: Record, node: int, kinds: Indices) -> None:
    """Begin routes with this node, on each kind of truck that is sooner or cheaper than those before."""
    task = graph.nodes.task[node]
    leg, soonest, least = graph.tasks[task], FAR, IMPOSSIBLE
    for index in kinds:
        kind = graph.kinds[index]
        truck = graph.trucks[kind.truck]
        trip = instance.trips[truck.start.stop.place, leg.first.place]
        time = max(leg.first.open, truck.start.labels[0].time + trip.minutes)
        cost = empty_cost(instance.rules, trip) - kind.price
        if time < soonest or cost < least:
            resume(timer, truck.start)
            graph.nodes.timed += 1
            if add_leg(instance, timer, leg, truck.index, FAR):
                soonest, least = min(soonest, time), min(least, cost)
                _keep_paths(graph, timer, node, -kind.price - graph.duals[task], NONE, index, 0)


@inlined
def _settle_cell(
    instance: Instance, graph: Graph, timer: Record, known: Records, node: int, cell: int
) -> None:
    """Time the cell's offers. Its path goes on if it is cheaper than the node's earlier ones."""
    index, task = node * CELLS + cell, graph.nodes.task[node]
    ending, path = graph.endings[node], graph.paths[index]
    for offer in graph.offers[index]:
        if offer.reduced_cost >= min(ending.least, path.reduced_cost):
            break
        graph.nodes.timed += 1
        before = graph.paths[offer.path]
        _stand_at(timer, task_of(graph, offer.path), before)
        offset = before.reduced_cost - before.cost - before.label.penalty - graph.duals[task]
        link_cost = graph.nodes.link_cost[offer.path // CELLS, node]
        timer.max_penalty = ending.least - offset - before.cost - link_cost - graph.tasks[task].cost
        if add_leg(instance, timer, graph.tasks[task], graph.kinds[before.kind].truck, FAR):
            _keep_paths(graph, timer, node, offset, offer.path, before.kind, cell)
    if path.reduced_cost < ending.least:
        if ending.least == IMPOSSIBLE:
            measure_links(instance, graph, node)
        ending.least = path.reduced_cost - graph.settings.step
        _try_ending(instance, graph, timer, index)
        try_tails(instance, graph, known, index)
        if path.length < MAX_TASKS:
            make_offers(instance, graph, index)


@inlined
def _stand_at(timer: Record, leg: Record, path: Record) -> None:
    timer.at, timer.max_penalty, bucket = 0, IMPOSSIBLE, timer.buckets[0]
    bucket.stop.place, bucket.residue, bucket.cost, bucket.count = leg.end_place, leg.residue, path.cost, 1
    copy(bucket.labels[0], path.label)


@inlined
def _try_ending(instance: Instance, graph: Graph, timer: Record, index: int) -> None:
    path, ending, leg = graph.paths[index], graph.endings[index // CELLS], task_of(graph, index)
    kind = graph.kinds[path.kind]
    truck = graph.trucks[kind.truck]
    at_best = path.reduced_cost + closing_cost(instance, graph, kind, leg.end_place)
    if at_best < min(ending.reduced_cost, graph.settings.near_miss):
        _stand_at(timer, leg, path)
        added = go_home(instance, timer, truck) - path.cost - path.label.penalty - kind.idle_cost
        if path.reduced_cost + added < ending.reduced_cost:
            ending.reduced_cost, ending.path, ending.column = path.reduced_cost + added, index, NONE


@kernel
def _keep_paths(
    graph: Graph, timer: Record, node: int, offset: float, parent: int, kind: int, first_cell: int
) -> None:
    """Put the timer's newest labels into the node's cells. `offset` turns their cost into reduced cost."""
    bucket, settings = timer.buckets[timer.at], graph.settings
    for label in bucket.labels[: bucket.count]:
        time = rested_time(graph, label)
        reduced_cost = offset + bucket.cost + label.penalty
        path = graph.paths[node * CELLS + max(first_cell, cell_at(graph.nodes, node, time))]
        score = reduced_cost + time * settings.minute_cost
        if score < path.score:
            copy(path.label, label)
            path.cost, path.reduced_cost, path.score = bucket.cost, reduced_cost, score
            path.parent, path.kind, path.length = parent, kind, 1
            path.marks = graph.nodes.marks[node] | ANY_PATH
            if parent != NONE:
                path.length += graph.paths[parent].length
                path.marks |= graph.paths[parent].marks
