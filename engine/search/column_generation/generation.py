"""One step of column generation: price new routes in, on one thread or several, and solve again."""

from collections.abc import Sequence
from concurrent.futures import Executor, Future

import numpy as np

from engine.search.budget import Effort
from engine.search.column_generation.master import Master
from engine.search.column_generation.pricing import Guide, pricers
from engine.search.column_generation.start import Start
from engine.search.kernels.records import Records
from engine.search.worker import Worker

# How much likelier pricing is to draw a task. Set by trial on synthetic weeks.
_FAVOUR_USED = 1.5  # that the master uses in full
_FAVOUR_UNCOVERED = 45  # whose request lacks a route; a dive that overlooks it ends a truck dearer
_FAVOUR_NEW, _NOVELTY_KEPT = 10, 0.97  # that is new in this round, and the part of that left after a step

# Effort is counted in annealing iterations, so that a seed gives one plan on any machine. A step takes about
# as long as this many, and one more for so many legs that it times.
_STEP_ITERATIONS, _LEGS_AN_ITERATION = 4, 150


class Generator:
    def __init__(self, worker: Worker, start: Start, threads: Sequence[Executor], effort: Effort) -> None:
        """There is one of `threads` for each of the worker's helpers."""
        master, team = start.master, [worker, *worker.helpers]
        self._own, *others = pricers(team, master.tasks, start.kinds, start.overhead)
        self._others = list(zip(threads, others, strict=True))
        self._awaited: list[Future[Records]] = []
        self._novelty = np.zeros(len(master.tasks)) if start.is_new is None else start.is_new
        self._effort = effort

    def step(self, master: Master, firmness: float) -> None:
        """Call `collect` before changing the master in any other way."""
        guide = self._guide(master)
        # The others are a step behind, so that they have the next search at hand when they finish one.
        awaited = [thread.submit(pricer.price, guide) for thread, pricer in self._others]
        master.admit(self._own.price(guide))
        self.collect(master)
        self._awaited = awaited
        master.descend(firmness)
        self._novelty *= _NOVELTY_KEPT
        self._effort.spent += _STEP_ITERATIONS + self._own.legs_timed / _LEGS_AN_ITERATION

    def collect(self, master: Master) -> None:
        while self._awaited:
            master.admit(self._awaited.pop().result())

    def _guide(self, master: Master) -> Guide:
        rows, kinds = master.rows, master.kind_rows
        # A request that goes to a cheap charter lacks no route.
        urgency = np.minimum(1, rows["slack_cost"] / master.route_cost) ** 2
        uncovered = (rows["shortfall"] + urgency * rows["slack"]).clip(0, 1)[master.shares["request_row"]]
        favour = _FAVOUR_USED * np.sqrt(master.use) + _FAVOUR_UNCOVERED * uncovered
        return Guide(
            master.duals.copy(),
            np.where(master.is_open, 1 + favour + _FAVOUR_NEW * self._novelty, 0.0),
            np.where(kinds["demand"] > 0, kinds["price"], -np.inf),
            master.columns.compress(master.columns["value"] > 0),
        )
