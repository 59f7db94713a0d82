"""The tasks that one pricing search sees.

A search is for the trucks of one home. Most of their better routes mix those that they have with a task or
two from elsewhere, so it sees a core of their routes whole, and a thin random sample of all other tasks.
"""

from engine.search.kernels.columns.graph import ANY_PATH, CELLS, MAX_NODES, Graph
from engine.search.kernels.jit import inlined, wide
from engine.search.kernels.records import IMPOSSIBLE, NONE, Floats, Indices, Record, Records
from engine.search.kernels.rng import below, uniform

_IN_CORE = -2  # in `node_of`, until the nodes are numbered


@inlined
def draw_nodes(graph: Graph, state: Record, chances: Floats, kinds: Indices, known: Records) -> None:
    """Beyond the core, each task is drawn by its chance. One without any is closed."""
    for task in range(len(graph.node_of)):
        graph.node_of[task] = NONE
    _mark_core(graph, state, kinds, known)
    graph.nodes.count = 0
    for task in graph.by_deadline:
        is_drawn = graph.node_of[task] == _IN_CORE or uniform(state) < chances[task]
        graph.node_of[task] = NONE
        if is_drawn and graph.nodes.count < MAX_NODES:
            _add_node(graph, task)


@inlined
def _mark_core(graph: Graph, state: Record, kinds: Indices, known: Records) -> None:
    """Begin with any route of these kinds, and go on with those that share most with what is there."""
    size, first = 0, below(state, max(1, len(known)))
    for shared in (0.6, 0.3, 0.0):
        for turn in range(len(known)):
            column, is_wanted = known[(first + turn) % len(known)], False
            for kind in kinds:
                is_wanted |= kind == column.kind
            if not is_wanted or size >= graph.settings.core_tasks:
                continue
            new = 0
            for task in column.tasks[: column.length]:
                if graph.node_of[task] == NONE:
                    new += 1
            if size == 0 or new <= (1 - shared) * column.length:
                size += new
                for task in column.tasks[: column.length]:
                    graph.node_of[task] = _IN_CORE


@inlined
def _add_node(graph: Graph, task: int) -> None:
    nodes, leg = graph.nodes, graph.tasks[task]
    node = nodes.count
    nodes.count, nodes.task[node], graph.node_of[task] = node + 1, task, node
    nodes.latest_start[node], nodes.close[node] = leg.first.latest, leg.first.close
    nodes.work[node], nodes.late_cost[node] = leg.work, leg.first.late_cost
    nodes.first_time[node] = graph.cells[task].first_time
    nodes.cells_per_minute[node] = graph.cells[task].per_minute
    nodes.gain[node] = graph.duals[task] - leg.cost
    is_choosy = leg.pinned != NONE or leg.first.crew != NONE or leg.last.crew != NONE
    request_bit = 1 << (wide(leg.request) % 62)
    nodes.marks[node] = request_bit | ANY_PATH if is_choosy else request_bit
    ending = graph.endings[node]
    ending.reduced_cost, ending.least, ending.uses = IMPOSSIBLE, IMPOSSIBLE, 0
    for index in range(node * CELLS, (node + 1) * CELLS):
        nodes.bounds[index] = graph.paths[index].score = graph.paths[index].reduced_cost = IMPOSSIBLE
        graph.tails[index].worth = -IMPOSSIBLE
        for offer in graph.offers[index]:
            offer.reduced_cost = IMPOSSIBLE
