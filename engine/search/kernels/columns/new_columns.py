"""From the endings of a pricing search to columns for the master."""

from engine.search.kernels.columns.graph import CELLS, Graph
from engine.search.kernels.columns.offers import is_relay
from engine.search.kernels.columns.tails import closing_cost_of, note_tails
from engine.search.kernels.jit import inlined, kernel, wide
from engine.search.kernels.legs import empty_cost, is_barred
from engine.search.kernels.records import FAR, IMPOSSIBLE, NONE, Instance, Record, Records
from engine.search.kernels.sequence import add_leg, go_home, resume


@inlined
def collect_columns(instance: Instance, graph: Graph, timer: Record, known: Records, columns: Records) -> int:
    """Write the routes that pay, the best first, but few that share much. Returns how many."""
    ranking, count = graph.nodes.takers, 0
    for rank in range(_rank_endings(graph)):
        column, ending = columns[count], graph.endings[ranking[rank]]
        _spell_out(graph, ending, known, column)
        ending.key, is_new = _key(column, 0), True
        for earlier in ranking[:rank]:
            is_new &= graph.endings[earlier].key != ending.key
        if not is_new or _is_crowded(graph, column) or _serves_twice(graph, column):
            continue
        _choose_kind(instance, graph, timer, column)
        column.reduced_cost, column.value = column.cost - graph.kinds[column.kind].price, 0.0
        for task in column.tasks[: column.length]:
            column.reduced_cost -= graph.duals[task]
        if column.reduced_cost < 0:
            column.key, count = _key(column, column.kind), count + 1
            for task in column.tasks[: column.length]:
                if graph.node_of[task] != NONE:
                    graph.endings[graph.node_of[task]].uses += 1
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
def _spell_out(graph: Graph, ending: Record, known: Records, column: Record) -> None:
    index = wide(ending.path)
    column.kind, column.length = graph.paths[index].kind, graph.paths[index].length
    for position in range(column.length - 1, -1, -1):
        column.tasks[position], index = graph.nodes.task[index // CELLS], wide(graph.paths[index].parent)
    if ending.column != NONE:
        other = known[ending.column]
        for task in other.tasks[ending.position : other.length]:
            column.tasks[column.length] = task
            column.length += 1


@inlined
def _key(column: Record, kind: int) -> int:
    key = wide(kind) + 1
    for task in column.tasks[: column.length]:
        key = (key * 1_000_003 + task + 1) & (2**43 - 1)
    return key


@inlined
def _is_crowded(graph: Graph, column: Record) -> bool:
    crowded = 0
    for task in column.tasks[: column.length]:
        node = graph.node_of[task]
        if node != NONE and graph.endings[node].uses >= graph.settings.overlap:
            crowded += 1
    return crowded > 1


@inlined
def _serves_twice(graph: Graph, column: Record) -> bool:
    for position in range(1, column.length):
        leg = graph.tasks[column.tasks[position]]
        for task in column.tasks[:position]:
            if graph.tasks[task].request == leg.request and not is_relay(graph.tasks[task], leg):
                return True
    return False


@inlined
def _choose_kind(instance: Instance, graph: Graph, timer: Record, column: Record) -> None:
    """Time the route on its own kind of truck, and on the kind whose depot and price suit it best."""
    column.cost = IMPOSSIBLE
    _try_kind(instance, graph, timer, column, column.kind)
    if column.cost == IMPOSSIBLE:
        return
    first, nearest, least = graph.tasks[column.tasks[0]].first.place, wide(column.kind), IMPOSSIBLE
    for index, kind in enumerate(graph.kinds):
        trip = instance.trips[graph.trucks[kind.truck].start.stop.place, first]
        estimate = empty_cost(instance.rules, trip) + closing_cost_of(instance, graph, kind, column)
        if estimate - kind.price < least and _may_drive(instance, graph, column, kind.truck):
            nearest, least = index, estimate - kind.price
    if nearest != column.kind:
        _try_kind(instance, graph, timer, column, nearest)


@inlined
def _may_drive(instance: Instance, graph: Graph, column: Record, truck: int) -> bool:
    barred = False
    for task in column.tasks[: column.length]:
        barred |= is_barred(instance, graph.tasks[task], truck)
    return not barred


@kernel
def _try_kind(instance: Instance, graph: Graph, timer: Record, column: Record, index: int) -> None:
    """Give the column to this kind of truck, if it pays better there."""
    kind = graph.kinds[index]
    truck = graph.trucks[kind.truck]
    resume(timer, truck.start)
    graph.nodes.timed += column.length
    for position in range(column.length):
        if not add_leg(instance, timer, graph.tasks[column.tasks[position]], truck.index, FAR):
            return
        timer.path[position] = timer.at
    cost = go_home(instance, timer, truck) - kind.idle_cost
    if cost - kind.price < column.cost - graph.kinds[column.kind].price:
        column.kind, column.cost = index, cost
        note_tails(instance, graph, timer, column, kind)
