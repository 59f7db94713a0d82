"""From the paths of a pricing search to columns for the master."""

from engine.search.kernels.columns.graph import CELLS, Graph
from engine.search.kernels.jit import inlined, kernel, wide
from engine.search.kernels.legs import is_barred
from engine.search.kernels.records import FAR, IMPOSSIBLE, Floats, Instance, Record, Records
from engine.search.kernels.timing.sequence import add_leg, go_home, resume


@inlined
def collect_columns(instance: Instance, graph: Graph, timer: Record, duals: Floats, columns: Records) -> int:
    """Write the routes that pay, the best first, but few that share much. Returns how many."""
    nodes, count = graph.nodes, 0
    for last in nodes.takers[: _rank_endings(graph)]:
        column, index = columns[count], graph.endings[last].path
        path, crowded = graph.paths[index], 0
        column.kind, column.length = path.kind, path.length
        for position in range(column.length - 1, -1, -1):
            column.tasks[position] = nodes.task[index // CELLS]
            crowded += graph.endings[index // CELLS].uses >= graph.settings.overlap
            index = graph.paths[index].parent
        if crowded > 1:
            continue
        _choose_kind(instance, graph, timer, column)
        column.reduced_cost, column.value = column.cost - graph.kinds[column.kind].price, 0.0
        column.key = column.kind + 1
        for task in column.tasks[: column.length]:
            column.reduced_cost -= duals[task]
            column.key = (column.key * 1_000_003 + task + 1) & (2**43 - 1)
        if column.reduced_cost < 0:
            for task in column.tasks[: column.length]:
                graph.endings[graph.node_of[task]].uses += 1
            count += 1
    return count


@inlined
def _rank_endings(graph: Graph) -> int:
    """Sort the nodes whose endings may pay into `nodes.takers`, and return how many."""
    ranking, endings, count = graph.nodes.takers, graph.endings, 0
    for node in range(graph.nodes.count):
        if endings[node].reduced_cost < graph.settings.near_miss:
            place, count = count, count + 1
            while place > 0 and endings[ranking[place - 1]].reduced_cost > endings[node].reduced_cost:
                ranking[place], place = ranking[place - 1], place - 1
            ranking[place] = node
    return count


@inlined
def _choose_kind(instance: Instance, graph: Graph, timer: Record, column: Record) -> None:
    """Time the route on its own kind of truck, and on the kind whose depot and price suit it best."""
    first = graph.tasks[column.tasks[0]].first.place
    last = graph.tasks[column.tasks[column.length - 1]].end_place
    nearest, least = wide(column.kind), IMPOSSIBLE
    for index, kind in enumerate(graph.kinds):
        truck = graph.trucks[kind.truck]
        km = instance.trips[truck.start.stop.place, first].km + instance.trips[last, truck.home.place].km
        estimate = km * instance.rules.empty_km_cost + truck.cost - kind.idle_cost - kind.price
        if estimate < least and _may_drive(instance, graph, column, kind.truck):
            nearest, least = index, estimate
    column.cost = _route_cost(instance, graph, timer, column, graph.kinds[column.kind])
    if nearest != column.kind:
        cost = _route_cost(instance, graph, timer, column, graph.kinds[nearest])
        if cost - graph.kinds[nearest].price < column.cost - graph.kinds[column.kind].price:
            column.kind, column.cost = nearest, cost


@inlined
def _may_drive(instance: Instance, graph: Graph, column: Record, truck: int) -> bool:
    barred = False
    for task in column.tasks[: column.length]:
        barred |= is_barred(instance, graph.tasks[task], truck)
    return not barred


@kernel
def _route_cost(instance: Instance, graph: Graph, timer: Record, column: Record, kind: Record) -> float:
    truck = graph.trucks[kind.truck]
    resume(timer, truck.start)
    for task in column.tasks[: column.length]:
        if not add_leg(instance, timer, graph.tasks[task], truck.index, FAR):
            return IMPOSSIBLE
    return go_home(instance, timer, truck) - kind.idle_cost
