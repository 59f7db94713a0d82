"""The tails of the routes that the master uses, as endings for new paths.

By themselves, only the last nodes of the week end routes. With tails nearly every node does, so one search
gives many routes, and they fit those that the master has.
"""

from engine.search.kernels.columns.graph import CELLS, Graph
from engine.search.kernels.columns.master import MAX_TASKS
from engine.search.kernels.columns.offers import cell_at, rested_time
from engine.search.kernels.jit import inlined
from engine.search.kernels.legs import empty_cost
from engine.search.kernels.records import IMPOSSIBLE, NONE, Indices, Instance, Record, Records
from engine.search.kernels.timing.labels import cheapest_label, earliest_time

_DRIVING_SHARE = 0.6  # of the time that is left of a week; the remainder may be needed for rest


@inlined
def last_place(graph: Graph, column: Record) -> int:
    return graph.tasks[column.tasks[column.length - 1]].end_place


@inlined
def closing_cost(instance: Instance, graph: Graph, kind: Record, place: int) -> float:
    """What a route that ends here pays for its truck and its trip home."""
    truck = graph.trucks[kind.truck]
    return empty_cost(instance.rules, instance.trips[place, truck.home.place]) + truck.cost - kind.idle_cost


@inlined
def closing_cost_of(instance: Instance, graph: Graph, kind: Record, column: Record) -> float:
    """The same for a column on another kind of truck, whose home may be too far."""
    place = last_place(graph, column)
    if instance.trips[place, graph.trucks[kind.truck].home.place].minutes > column.way_home:
        return IMPOSSIBLE
    return closing_cost(instance, graph, kind, place)


@inlined
def note_tails(instance: Instance, graph: Graph, timer: Record, column: Record, kind: Record) -> None:
    """Read them back from the timer that took the column home. Its `path` holds each task's bucket."""
    home, place, arrival = graph.trucks[kind.truck].home, last_place(graph, column), timer.buckets[timer.at]
    spare = (home.latest - earliest_time(arrival)) * _DRIVING_SHARE
    column.way_home = instance.trips[place, home.place].minutes + spare
    cost = column.cost - closing_cost(instance, graph, kind, place)
    index, position = cheapest_label(arrival), column.length - 1
    for at in range(timer.at, timer.path[0] - 1, -1):
        label = timer.buckets[at].labels[index]
        if at == timer.path[position]:
            tail = column.tails[position]
            tail.cost, tail.begins = cost - timer.buckets[at].cost - label.penalty, rested_time(graph, label)
            position -= 1
        index = label.parent


@inlined
def gather_tails(instance: Instance, graph: Graph, kinds: Indices, known: Records) -> None:
    """Give each cell the best of the tails that begin in it."""
    for index, column in enumerate(known):
        gain, closing = 0.0, IMPOSSIBLE
        for kind in kinds:
            closing = min(closing, closing_cost_of(instance, graph, graph.kinds[kind], column))
        for position in range(column.length - 1, -1, -1):
            node, tail = graph.node_of[column.tasks[position]], column.tails[position]
            if node != NONE:
                best = graph.tails[node * CELLS + cell_at(graph.nodes, node, tail.begins)]
                if gain - tail.cost - closing > best.worth:
                    best.gain, best.worth = gain - tail.cost, gain - tail.cost - closing
                    best.begins, best.column, best.position = tail.begins, index, position + 1
            gain += graph.duals[column.tasks[position]]


@inlined
def try_tails(instance: Instance, graph: Graph, known: Records, index: int) -> None:
    """End the path with a tail, if that pays and is the node's best ending by the tail's figures."""
    path, ending = graph.paths[index], graph.endings[index // CELLS]
    for tail in graph.tails[index : (index // CELLS + 1) * CELLS]:
        least = min(ending.reduced_cost, 0.0)
        if path.reduced_cost - tail.worth >= least or rested_time(graph, path.label) > tail.begins:
            continue
        column = known[tail.column]
        closing = closing_cost_of(instance, graph, graph.kinds[path.kind], column)
        reduced_cost, added = path.reduced_cost - tail.gain + closing, column.length - tail.position
        fits = 0 < added <= MAX_TASKS - path.length
        if reduced_cost < least and fits and not _is_head(graph, index, column, tail.position):
            ending.reduced_cost, ending.path = reduced_cost, index
            ending.column, ending.position = tail.column, tail.position


@inlined
def _is_head(graph: Graph, path: int, column: Record, length: int) -> bool:
    """Whether the path is how the column begins anyway."""
    while path != NONE and length and graph.nodes.task[path // CELLS] == column.tasks[length - 1]:
        path, length = graph.paths[path].parent, length - 1
    return path == NONE and length == 0
