"""New routes for the linear program."""

import math
from collections.abc import Sequence

import numpy as np

from engine.search.kernels.columns import graph as layout
from engine.search.kernels.columns.graph import CELLS, MAX_NODES, Graph
from engine.search.kernels.columns.master import COLUMN
from engine.search.kernels.columns.pricing import price
from engine.search.kernels.records import Floats, Records, blank, fill
from engine.search.worker import Worker

# Set by trial on synthetic weeks. A larger sample needs fewer steps, but each takes as much longer.
_SAMPLE = 11.0  # times the root of the number of open tasks
_HELPER_SAMPLE = 1.2  # times that, for a thread that has no master to solve
_ALL_KINDS_EVERY = 3  # searches; the others set out on a quarter of the kinds
_OVERLAP = 20  # new columns that may share a task
_SHORTEST_CELL = 20  # minutes

# The settings of graph.py, as shares of the cost of an average route.
_OFFER_MARGIN, _LEAST_STEP, _WEEK_TIE_BREAK, _NEAR_MISS = 0.025, 0.004, 0.25, 0.02


class Pricer:
    def __init__(self, worker: Worker, graph: Graph, sample_factor: float) -> None:
        self._worker, self._graph, self._sample_factor = worker, graph, sample_factor
        self._found = np.zeros(MAX_NODES, COLUMN)
        self._turn = 0

    @property
    def nodes(self) -> int:
        return int(self._graph.nodes["count"])

    def price(self, duals: Floats, kind_prices: Floats, weights: Floats) -> Records:
        """Routes of negative reduced cost. A kind without trucks has a price of minus infinity.

        Each search sees a sample of the kinds and the tasks. That is quicker, and its routes differ more.
        """
        worker, graph = self._worker, self._graph
        graph.kinds["price"] = kind_prices
        kinds = worker.random.permutation(np.flatnonzero(np.isfinite(kind_prices)).astype(np.int32))
        self._turn += 1
        if self._turn % _ALL_KINDS_EVERY:
            kinds = kinds[: max(1, len(kinds) // 4)]
        open_tasks = np.count_nonzero(weights)
        wanted = min(self._sample_factor * _SAMPLE * math.sqrt(open_tasks), 0.9 * MAX_NODES)
        chances = weights * (wanted / weights.sum() if wanted < open_tasks else 1.0)
        return self._found[: price(worker.instance, graph, worker.state, duals, chances, kinds, self._found)]


def pricers(team: Sequence[Worker], tasks: Records, kinds: Records, route_cost: float) -> list[Pricer]:
    """One for each worker, on the first one's fleet. The others have time for larger samples."""
    return [
        Pricer(each, _build_graph(team[0], tasks, kinds.copy(), route_cost), _HELPER_SAMPLE if index else 1)
        for index, each in enumerate(team)
    ]


def _build_graph(worker: Worker, tasks: Records, kinds: Records, route_cost: float) -> Graph:
    rules, trucks = worker.instance.rules, worker.packed.trucks
    fleet, first, last = trucks[worker.solution.fleet], tasks["first"], tasks["last"]
    begins, ends = fleet["start"]["labels"]["time"][:, 0].min(), fleet["home"]["latest"].max()
    rest = int(rules["rest"]) if rules["max_shift"] < ends - begins else 0

    cells = np.zeros(len(tasks), layout.TASK_CELLS)
    cells["first_time"] = np.maximum(tasks["earliest_end"], begins + tasks["duration"])
    done = np.where(
        last["latest"] < ends, last["latest"] + last["minutes"], first["latest"] + tasks["duration"]
    )
    span = np.minimum(done + 2 * rules["cleaning_minutes"], ends) + rest - cells["first_time"]
    cells["per_minute"] = 1 / np.maximum(span / CELLS, _SHORTEST_CELL)
    cell_times = cells["first_time"][:, None] + np.arange(CELLS) / cells["per_minute"][:, None].astype(float)

    settings = blank(layout.PRICING)
    fill(
        settings,
        rest_ratio=rest / rules["max_shift"],
        margin=_OFFER_MARGIN * route_cost,
        step=_LEAST_STEP * route_cost,
        minute_cost=_WEEK_TIE_BREAK * route_cost / max(1, ends - begins),
        near_miss=_NEAR_MISS * route_cost,
        overlap=_OVERLAP,
    )
    return Graph(
        settings,
        tasks,
        cells,
        by_deadline=np.argsort(-first["latest"], kind="stable").astype(np.int32),
        order=np.argsort(cell_times.ravel(), kind="stable").astype(np.int32),
        node_of=np.zeros(len(tasks), np.int32),
        nodes=blank(layout.NODES),
        offers=np.zeros((MAX_NODES * CELLS, layout.OFFERS), layout.OFFER),
        paths=np.zeros(MAX_NODES * CELLS, layout.PATH),
        endings=np.zeros(MAX_NODES, layout.ENDING),
        kinds=kinds,
        trucks=trucks,
    )
