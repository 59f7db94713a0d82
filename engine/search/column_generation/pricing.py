"""New routes for the linear program."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.search.kernels.columns import graph as layout
from engine.search.kernels.columns.graph import CELLS, MAX_NODES, Graph
from engine.search.kernels.columns.master import COLUMN
from engine.search.kernels.columns.pricing import price
from engine.search.kernels.records import Floats, Indices, Records, blank, fill
from engine.search.worker import Worker

# Set by trial on synthetic weeks. A larger sample needs fewer steps, but each takes as much longer.
_CORE_TASKS = 100
_SAMPLED = 4.0  # tasks drawn beside the core, times the root of the number of open tasks
_LEAST_SAMPLED, _MOST_SAMPLED = 90, 0.85 * (MAX_NODES - _CORE_TASKS)
_HELPER_SAMPLED = 1.6  # times that, for a thread that has no master to solve
_HOME_SHARE = 1 / 20  # of the fleet. A home with fewer trucks is searched together with its neighbours.
_ONE_KIND_CHANCE = 0.7  # that a search is for one kind of truck, and not for all of its home
_OVERLAP = 20  # new columns that may share a task
_SHORTEST_CELL = 20  # minutes

# The settings of graph.py, as shares of what an average route costs beyond the work of its legs.
_OFFER_MARGIN, _LEAST_STEP, _WEEK_TIE_BREAK, _NEAR_MISS = 0.006, 0.012, 0.25, 0.01


class Guide(NamedTuple):
    """What pricing knows of the master. It is a copy, since the master goes on meanwhile."""

    duals: Floats  # [task]
    weights: Floats  # [task]: how likely it is to be drawn; zero if it is closed
    kind_prices: Floats  # minus infinity for a kind that has no truck left
    known: Records  # the columns in use


class Pricer:
    def __init__(self, worker: Worker, graph: Graph, factor: float) -> None:
        self._worker, self._graph, self._factor = worker, graph, factor
        self._found = np.zeros(MAX_NODES, COLUMN)
        self._homes = _homes(worker, graph)
        self._turns: list[Indices] = []

    @property
    def legs_timed(self) -> int:
        """In the last search."""
        return int(self._graph.nodes["timed"])

    def price(self, guide: Guide) -> Records:
        """Routes of negative reduced cost, for the trucks of the next home."""
        worker, graph, weights = self._worker, self._graph, guide.weights
        graph.kinds["price"], graph.duals[:] = guide.kind_prices, guide.duals
        kinds = self._next_kinds(np.isfinite(guide.kind_prices))
        if len(kinds) > 1 and worker.random.random() < _ONE_KIND_CHANCE:
            kinds = self._one_of(kinds)
        wanted = self._factor * max(_LEAST_SAMPLED, _SAMPLED * math.sqrt(np.count_nonzero(weights)))
        chances = weights * (min(wanted, _MOST_SAMPLED) / weights.sum())
        count = price(worker.instance, graph, worker.state, chances, kinds, guide.known, self._found)
        return self._found[:count].copy()

    def _one_of(self, kinds: Indices) -> Indices:
        """A cell keeps one path, so a cheap truck without a skill or the hours hides others' routes."""
        weights = np.sqrt(self._graph.kinds["count"][kinds])
        return self._worker.random.choice(kinds, 1, p=weights / weights.sum())

    def _next_kinds(self, has_trucks: NDArray[np.bool_]) -> Indices:
        while True:
            if not self._turns:
                self._turns = [
                    self._homes[each] for each in self._worker.random.permutation(len(self._homes))
                ]
            kinds = self._turns.pop()
            if has_trucks[kinds].any():
                return kinds.compress(has_trucks[kinds])


def pricers(team: Sequence[Worker], tasks: Records, kinds: Records, overhead: float) -> list[Pricer]:
    """One for each worker, on the first one's fleet. The others have time for larger samples."""
    graphs = (_build_graph(team[0], tasks, kinds.copy(), overhead) for _ in team)
    return [
        Pricer(each, graph, 1 if each is team[0] else _HELPER_SAMPLED)
        for each, graph in zip(team, graphs, strict=True)
    ]


def _homes(worker: Worker, graph: Graph) -> list[Indices]:
    """Groups of the kinds of truck that end in one place or near it. A large one stands here more than once.

    A cell keeps one path, whatever its truck. With several homes, that is seldom the one that ends well.
    """
    trucks, counts = graph.trucks[graph.kinds["truck"]], graph.kinds["count"]
    places = trucks["home"]["place"]
    places = np.where(places == worker.instance.rules["anywhere"], trucks["start"]["stop"]["place"], places)
    least, homes = _HOME_SHARE * counts.sum(), []
    for place in np.unique(places):
        km = worker.instance.trips["km"][place, places]
        nearest = np.argsort(km, kind="stable")
        reach = km[nearest[np.searchsorted(np.cumsum(counts[nearest]), least)]]
        turns = max(1, round(counts[places == place].sum() / (2 * least)))
        homes += [np.flatnonzero((km <= reach) | (places == place)).astype(np.int32)] * turns
    return homes


def _build_graph(worker: Worker, tasks: Records, kinds: Records, overhead: float) -> Graph:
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
        margin=_OFFER_MARGIN * overhead,
        step=_LEAST_STEP * overhead,
        minute_cost=_WEEK_TIE_BREAK * overhead / max(1, ends - begins),
        near_miss=_NEAR_MISS * overhead,
        core_tasks=_CORE_TASKS,
        overlap=_OVERLAP,
    )
    return Graph(
        settings,
        tasks,
        duals=np.zeros(len(tasks)),
        cells=cells,
        by_deadline=np.argsort(-first["latest"], kind="stable").astype(np.int32),
        order=np.argsort(cell_times.ravel(), kind="stable").astype(np.int32),
        node_of=np.zeros(len(tasks), np.int32),
        nodes=blank(layout.NODES),
        offers=np.zeros((MAX_NODES * CELLS, layout.OFFERS), layout.OFFER),
        paths=np.zeros(MAX_NODES * CELLS, layout.PATH),
        tails=np.zeros(MAX_NODES * CELLS, layout.BEST_TAIL),
        endings=np.zeros(MAX_NODES, layout.ENDING),
        kinds=kinds,
        trucks=trucks,
    )
