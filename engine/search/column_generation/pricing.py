"""New routes for the linear program."""

import math

import numpy as np
from numpy.typing import NDArray

from engine.search.kernels.columns import pricing
from engine.search.kernels.columns.master import COLUMN
from engine.search.kernels.columns.pricing import CELLS, Graph
from engine.search.kernels.records import Floats, Records
from engine.search.worker import Worker

_NEW_COLUMNS = 300
_OVERLAP = 20  # new columns that may share a task
_VISIBLE = 10.0  # times the root of the number of open tasks
_FAVOUR_USED = 2.0
_ALL_KINDS_EVERY = 3
_SHORTEST_CELL = 20  # minutes

# As shares of the cost of an average route.
_OFFER_MARGIN = 0.025
_LEAST_STEP = 0.004
_WEEK_TIE_BREAK = 0.25
_NEAR_MISS = 0.02


class Pricer:
    def __init__(self, worker: Worker, tasks: Records, kinds: Records, route_cost: float) -> None:
        self._worker, self._route_cost = worker, route_cost
        self._graph = _build_graph(worker, tasks, kinds, route_cost)
        self._by_deadline = np.argsort(-tasks["first"]["latest"], kind="stable").astype(np.int32)
        self._found = np.zeros(_NEW_COLUMNS, COLUMN)
        self._turn = 0
        self.visible = 0  # tasks in the last search

    def price(self, duals: Floats, kind_prices: Floats, is_open: NDArray[np.bool_], use: Floats) -> Records:
        """Routes of negative reduced cost. A kind without trucks has a price of minus infinity.

        Each search sees a sample of the tasks and the kinds. That is quicker, and its routes differ more.
        """
        worker, graph, random = self._worker, self._graph, self._worker.random
        graph.kinds["price"] = kind_prices
        kinds = random.permutation(np.flatnonzero(np.isfinite(kind_prices)).astype(np.int32))
        self._turn += 1
        if self._turn % _ALL_KINDS_EVERY:
            kinds = kinds[: max(1, len(kinds) // 4)]

        visible = self._by_deadline[is_open[self._by_deadline]]
        lots = random.random(len(visible)) / (1 + _FAVOUR_USED * np.sqrt(np.clip(use[visible], 0, 1)))
        visible = visible[np.sort(np.argsort(lots)[: int(_VISIBLE * math.sqrt(len(visible)))])]
        self.visible = len(visible)

        timer = worker.state["timer"]
        pricing.search_paths(worker.instance, graph, timer, duals, kinds, visible)
        reduced_cost = graph.endings["reduced_cost"]
        promising = np.count_nonzero(reduced_cost < _NEAR_MISS * self._route_cost)
        ranking = np.argsort(reduced_cost, kind="stable")[:promising].astype(np.int32)
        count = pricing.collect_routes(worker.instance, graph, timer, duals, ranking, self._found, _OVERLAP)
        return self._found[:count]


def _build_graph(worker: Worker, tasks: Records, kinds: Records, route_cost: float) -> Graph:
    rules, trucks = worker.instance.rules, worker.packed.trucks
    fleet, first, last = trucks[worker.solution.fleet], tasks["first"], tasks["last"]
    begins, ends = fleet["start"]["labels"]["time"][:, 0].min(), fleet["home"]["latest"].max()
    rest = int(rules["rest"]) if rules["max_shift"] < ends - begins else 0

    nodes = np.zeros(len(tasks), pricing.NODE)
    nodes["place"], nodes["demand"], nodes["work"] = first["place"], tasks["demand"], tasks["work"]
    nodes["latest_start"], nodes["close"], nodes["late_cost"] = (
        first["latest"],
        first["close"],
        first["late_cost"],
    )
    nodes["first_time"] = np.maximum(tasks["earliest_end"], begins + tasks["duration"])
    done = np.where(
        last["latest"] < ends, last["latest"] + last["minutes"], first["latest"] + tasks["duration"]
    )
    span = np.minimum(done + 2 * rules["cleaning_minutes"], ends) + rest - nodes["first_time"]
    nodes["cells_per_minute"] = 1 / np.maximum(span / CELLS, _SHORTEST_CELL)
    cell_times = nodes["first_time"][:, None] + np.arange(CELLS) / nodes["cells_per_minute"][:, None].astype(
        float
    )

    return Graph(
        tasks,
        nodes,
        offers=np.zeros((len(tasks) * CELLS, pricing.OFFERS), pricing.OFFER),
        paths=np.zeros(len(tasks) * CELLS, pricing.PATH),
        order=np.argsort(cell_times.ravel(), kind="stable").astype(np.int32),
        endings=np.zeros(len(tasks), pricing.ENDING),
        kinds=kinds,
        trucks=trucks,
        rest_ratio=float(rest / rules["max_shift"]),
        margin=_OFFER_MARGIN * route_cost,
        step=_LEAST_STEP * route_cost,
        minute_cost=float(_WEEK_TIE_BREAK * route_cost / max(1, ends - begins)),
    )
