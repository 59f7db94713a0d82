"""One round of column generation: solve the master, save its root, and dive."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np

from engine.search.budget import Budget
from engine.search.column_generation.diving import dive
from engine.search.column_generation.generation import Generator
from engine.search.column_generation.master import Master
from engine.search.column_generation.start import begin, saved_root
from engine.search.column_generation.tasks import is_half
from engine.search.kernels.records import Records
from engine.search.worker import Worker


class _Root(NamedTuple):
    """How the master is solved before any route is fixed."""

    share: float  # of the effort, at most
    steps: float  # times the root of the number of tasks; with effort to spare, the dive makes more of it
    firmness: float  # to begin with


_FIRST_ROOT, _LATER_ROOT = _Root(0.5, 14, 0.0), _Root(0.35, 9, 0.5)  # set by trial on synthetic weeks


def recombine(worker: Worker, budget: Budget) -> Records | None:
    """New routes for the worker's fleet, which may leave requests out. None if the run was stopped."""
    start = begin(worker)
    root = _FIRST_ROOT if start.is_new is None else _LATER_ROOT
    with ExitStack() as stack:
        threads = [stack.enter_context(ThreadPoolExecutor(1, "pricing")) for _ in worker.helpers]
        generator = Generator(worker, start, threads, budget.effort)
        _solve_root(start.master, generator, budget.next(root.share), root)
        worker.roots.appendleft(saved_root(start.master, worker.solution.fleet))
        whole = dive(start.master, generator, budget.next(1))
    return None if whole is None else _without_lone_halves(worker, whole.legs())


def _solve_root(master: Master, generator: Generator, budget: Budget, root: _Root) -> None:
    master.descend(root.firmness)
    steps = math.ceil(root.steps * math.sqrt(master.open_tasks))
    for step in range(steps):
        if budget.progress >= 1:
            break
        generator.step(master, max(root.firmness, budget.progress, step / steps))
    generator.collect(master)


def _without_lone_halves(worker: Worker, legs: Records) -> Records:
    """Those are the halves of transfers whose other half found no route."""
    everything = worker.with_fixed(legs)
    counts = np.bincount(everything["request"][is_half(everything)], minlength=len(worker.instance.requests))
    return legs.compress(counts[legs["request"]] != 1)
