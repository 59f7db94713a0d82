"""Finding routes that are worth more, at the linear program's prices, than they cost.

A label search over tasks (candidate legs). Each task has a few cells, one for each span of the time at which
a driver could be done with it and rested. A cell keeps only its cheapest path, so the search is a heuristic.
"""

from typing import NamedTuple

from engine.search.kernels.columns.master import MAX_TASKS
from engine.search.kernels.jit import copy, entry, inlined, kernel, wide
from engine.search.kernels.legs import link
from engine.search.kernels.records import (
    FAR,
    FROM_DEPOT,
    IMPOSSIBLE,
    LABEL,
    NONE,
    TO_DEPOT,
    Floats,
    Indices,
    Instance,
    Record,
    Records,
    record,
)
from engine.search.kernels.timing.sequence import add_leg, go_home, resume

CELLS = 12

OFFERS = 3
_HIDDEN = -IMPOSSIBLE

NODE = record(
    place="i4",  # the first six repeat the task's, to keep the hot loop in the cache
    demand="i4",
    latest_start="i4",
    work="i4",
    close="i4",
    late_cost="f4",
    first_time="f4",  # where its first cell begins
    cells_per_minute="f4",
    gain="f4",  # its worth less its cost
    bounds=("f4", CELLS),  # what an offer to each cell must stay below
)

# A path that could go on with the task, at an optimistic reduced cost. Only the best few are ever timed.
OFFER = record(reduced_cost="f4", path="i4")

PATH = record(label=LABEL, cost="f8", reduced_cost="f8", score="f8", parent="i4", kind="i2", length="i2")

# The best way home from a task, and the least reduced cost of the paths to it so far.
ENDING = record(reduced_cost="f8", least="f8", path="i4", uses="i4")

KIND = record(truck="i4", price="f8", idle_cost="f8")  # a truck of this kind, and what it costs with no legs


class Graph(NamedTuple):
    tasks: Records
    nodes: Records
    offers: Records  # [task * CELLS + cell, rank]
    paths: Records  # [task * CELLS + cell]
    order: Indices  # of the cells, by their time
    endings: Records
    kinds: Records
    trucks: Records
    rest_ratio: float  # minutes of rest that a minute of work earns
    margin: float  # by which an offer may trail the best and still be kept
    step: float  # by which a later path must be cheaper to count
    minute_cost: float  # breaks ties between the paths of one cell


@entry
def search_paths(
    instance: Instance, graph: Graph, timer: Record, duals: Floats, kinds: Indices, visible: Indices
) -> None:
    """Fill `graph.endings` with the best routes over the visible tasks, given by falling latest start."""
    for ending in graph.endings:
        ending.reduced_cost, ending.uses, ending.least = IMPOSSIBLE, 0, _HIDDEN
    for task in visible:
        node = graph.nodes[task]
        node.gain, graph.endings[task].least = duals[task] - graph.tasks[task].cost, IMPOSSIBLE
        for cell in range(CELLS):
            node.bounds[cell] = graph.paths[task * CELLS + cell].score = IMPOSSIBLE
            graph.paths[task * CELLS + cell].reduced_cost = IMPOSSIBLE
            for offer in graph.offers[task * CELLS + cell]:
                offer.reduced_cost = IMPOSSIBLE
        _set_out(instance, graph, timer, duals, task, kinds)

    for index in graph.order:
        task, cell = index // CELLS, index % CELLS
        ending, path = graph.endings[task], graph.paths[index]
        if ending.least == _HIDDEN:
            continue
        for offer in graph.offers[index]:
            if offer.reduced_cost >= min(ending.least, path.reduced_cost):
                break
            before = graph.paths[offer.path]
            _stand_at(timer, graph.tasks[offer.path // CELLS], before)
            if add_leg(instance, timer, graph.tasks[task], graph.kinds[before.kind].truck, FAR):
                offset = before.reduced_cost - before.cost - before.label.penalty - duals[task]
                _settle(graph, timer, task, offset, offer.path, before.kind, cell)
        if path.reduced_cost < ending.least:
            ending.least = path.reduced_cost - graph.step
            _try_ending(instance, graph, timer, task, index)
            if path.length < MAX_TASKS:
                _make_offers(instance, graph, index, visible)


@inlined
def _set_out(
    instance: Instance, graph: Graph, timer: Record, duals: Floats, task: int, kinds: Indices
) -> None:
    """Begin routes with this task, on each kind of truck that is sooner or cheaper than those before."""
    leg, soonest, least = graph.tasks[task], FAR, IMPOSSIBLE
    for index in kinds:
        kind = graph.kinds[index]
        truck = graph.trucks[kind.truck]
        trip = instance.trips[truck.start.stop.place, leg.first.place]
        time = max(leg.first.open, truck.start.labels[0].time + trip.minutes)
        cost = trip.km * instance.rules.empty_km_cost - kind.price
        if time < soonest or cost < least:
            resume(timer, truck.start)
            if add_leg(instance, timer, leg, truck.index, FAR):
                soonest, least = min(soonest, time), min(least, cost)
                _settle(graph, timer, task, -kind.price - duals[task], NONE, index, 0)


@inlined
def _stand_at(timer: Record, leg: Record, path: Record) -> None:
    timer.at, timer.max_penalty, bucket = 0, IMPOSSIBLE, timer.buckets[0]
    bucket.stop.place, bucket.residue, bucket.cost, bucket.count = leg.end_place, leg.residue, path.cost, 1
    copy(bucket.labels[0], path.label)


@inlined
def _try_ending(instance: Instance, graph: Graph, timer: Record, task: int, index: int) -> None:
    path, ending = graph.paths[index], graph.endings[task]
    kind = graph.kinds[path.kind]
    truck = graph.trucks[kind.truck]
    home_cost = (
        instance.trips[graph.tasks[task].end_place, truck.home.place].km * instance.rules.empty_km_cost
    )
    if path.reduced_cost + truck.cost + home_cost - kind.idle_cost < ending.reduced_cost:
        _stand_at(timer, graph.tasks[task], path)
        added = go_home(instance, timer, truck) - path.cost - path.label.penalty - kind.idle_cost
        if path.reduced_cost + added < ending.reduced_cost:
            ending.reduced_cost, ending.path = path.reduced_cost + added, index


@inlined
def _cell(node: Record, time: float) -> int:
    return min(CELLS - 1, max(0, int((time - node.first_time) * node.cells_per_minute)))


@inlined
def _make_offers(instance: Instance, graph: Graph, index: int, visible: Indices) -> None:
    path, leg, own = graph.paths[index], graph.tasks[index // CELLS], graph.nodes[index // CELLS]
    now = own.first_time + index % CELLS / own.cells_per_minute
    time, worked, reduced_cost = path.label.time, path.label.worked, path.reduced_cost
    place, residue = leg.end_place, leg.residue
    rested, rest_factor = time + path.label.worked * graph.rest_ratio, 1 + graph.rest_ratio
    for task in visible:
        node = graph.nodes[task]
        if node.latest_start < time:
            return
        if reduced_cost - node.gain >= node.bounds[0]:
            continue
        km, minutes = link(instance, place, residue, node.place, node.demand)
        arrival = time + minutes + (worked + minutes > instance.rules.max_shift) * instance.rules.rest
        cost = reduced_cost + km * instance.rules.empty_km_cost - node.gain
        cost += max(0, arrival - node.close) * node.late_cost
        cell = _cell(node, rested + (minutes + node.work) * rest_factor)
        if (cost >= node.bounds[cell]) | (arrival > node.latest_start):
            continue
        while cell < CELLS and node.first_time + cell / node.cells_per_minute <= now + 0.01:
            cell += 1
        if cell < CELLS and cost < node.bounds[cell] and not _clashes(graph, index, graph.tasks[task]):
            offers, rank = graph.offers[task * CELLS + cell], OFFERS - 1
            while rank > 0 and offers[rank - 1].reduced_cost > cost:
                copy(offers[rank], offers[rank - 1])
                rank -= 1
            offers[rank].reduced_cost, offers[rank].path = cost, index
            bound = min(offers[OFFERS - 1].reduced_cost, offers[0].reduced_cost + graph.margin)
            for later in range(cell, CELLS):
                node.bounds[later] = min(node.bounds[later], bound)


@inlined
def _clashes(graph: Graph, index: int, leg: Record) -> bool:
    """Whether the path serves the leg's request already, other than by the same transfer's first half."""
    while index != NONE:
        other = graph.tasks[index // CELLS]
        if other.request == leg.request:
            return not (
                other.part == TO_DEPOT
                and leg.part == FROM_DEPOT
                and other.handover == leg.handover
                and other.last.place == leg.first.place
            )
        index = graph.paths[index].parent
    return False


@kernel
def _settle(
    graph: Graph, timer: Record, task: int, offset: float, parent: int, kind: int, first_cell: int
) -> None:
    """Put the timer's newest labels into the task's cells. `offset` turns their cost into reduced cost."""
    bucket, node = timer.buckets[timer.at], graph.nodes[task]
    for label in bucket.labels[: bucket.count]:
        time, reduced_cost = (
            label.time + label.worked * graph.rest_ratio,
            offset + bucket.cost + label.penalty,
        )
        path = graph.paths[task * CELLS + max(first_cell, _cell(node, time))]
        score = reduced_cost + time * graph.minute_cost
        if score < path.score:
            copy(path.label, label)
            path.cost, path.reduced_cost, path.score = bucket.cost, reduced_cost, score
            path.parent, path.kind = parent, kind
            path.length = 1 if parent == NONE else graph.paths[parent].length + 1


@entry
def collect_routes(
    instance: Instance,
    graph: Graph,
    timer: Record,
    duals: Floats,
    ranking: Indices,
    columns: Records,
    overlap: int,
) -> int:
    """Write the routes that end in the `ranking` of tasks, but few that share much. Returns how many."""
    count = 0
    for last in ranking:
        column, index = columns[count], graph.endings[last].path
        column.kind, column.length, crowded = graph.paths[index].kind, graph.paths[index].length, 0
        for position in range(column.length - 1, -1, -1):
            column.tasks[position], index = index // CELLS, graph.paths[index].parent
            crowded += graph.endings[column.tasks[position]].uses >= overlap
        if crowded > 1:
            continue
        _choose_kind(instance, graph, timer, column)
        column.reduced_cost, column.value = column.cost - graph.kinds[column.kind].price, 0.0
        column.key = column.kind
        for task in column.tasks[: column.length]:
            column.reduced_cost -= duals[task]
            column.key = column.key * 1_000_003 + task + 1
        if column.reduced_cost < 0:
            for task in column.tasks[: column.length]:
                graph.endings[task].uses += 1
            count += 1
            if count == len(columns):
                break
    return count


@inlined
def _choose_kind(instance: Instance, graph: Graph, timer: Record, column: Record) -> None:
    """Time the route on its own kind of truck, and on the kind whose depot and price suit it best."""
    first, last = (
        graph.tasks[column.tasks[0]].first.place,
        graph.tasks[column.tasks[column.length - 1]].end_place,
    )
    nearest, least = wide(column.kind), IMPOSSIBLE
    for index, kind in enumerate(graph.kinds):
        truck = graph.trucks[kind.truck]
        km = instance.trips[truck.start.stop.place, first].km + instance.trips[last, truck.home.place].km
        estimate = km * instance.rules.empty_km_cost + truck.cost - kind.idle_cost - kind.price
        if estimate < least:
            nearest, least = index, estimate
    column.cost = _route_cost(instance, graph, timer, column, graph.kinds[column.kind])
    if nearest != column.kind:
        cost = _route_cost(instance, graph, timer, column, graph.kinds[nearest])
        if cost - graph.kinds[nearest].price < column.cost - graph.kinds[column.kind].price:
            column.kind, column.cost = nearest, cost


@kernel
def _route_cost(instance: Instance, graph: Graph, timer: Record, column: Record, kind: Record) -> float:
    truck = graph.trucks[kind.truck]
    resume(timer, truck.start)
    for task in column.tasks[: column.length]:
        if not add_leg(instance, timer, graph.tasks[task], truck.index, FAR):
            return IMPOSSIBLE
    return go_home(instance, timer, truck) - kind.idle_cost
