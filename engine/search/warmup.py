"""Compiling the kernels, or loading them from the cache, before any clock runs."""

import gc
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from datetime import datetime, timedelta

import numpy as np

from engine.cores import core_count
from engine.files.disk.locking import locked
from engine.model import Location, Request, SearchOptions, Truck, Visit, Week
from engine.search.budget import Clock, Effort
from engine.search.column_generation import recombine
from engine.search.kernels import cache
from engine.search.kernels.anneal import anneal
from engine.search.kernels.cache import is_compiled
from engine.search.kernels.columns import master
from engine.search.kernels.jit import IS_COMPILED
from engine.search.packing.instance import pack
from engine.search.run import schedule_work, search
from engine.search.worker import NO_LEGS, Worker

__all__ = ["compile_kernels", "is_compiled"]

_OBJECTS_BETWEEN_COLLECTIONS = 5_000_000

_lock = threading.Lock()
_loaded = threading.Event()


def compile_kernels() -> None:
    """Make the search ready to run. The first time on a machine this takes about a quarter of a minute."""
    with _lock:
        if _loaded.is_set():
            return
        # Processes that start together wait for the first, and then load what it compiled.
        with nullcontext() if is_compiled() else locked(cache.kernel_cache()):
            _compile_or_load()
        _loaded.set()


def _compile_or_load() -> None:
    try:
        if IS_COMPILED and not is_compiled() and core_count() > 1:
            _compile_on_two_cores()
        _call_every_entry()
    except Exception as error:
        if not cache.is_to_blame(error):
            raise
        cache.discard()
        _call_every_entry()
    cache.mark_complete()


def _compile_on_two_cores() -> None:
    """A second process puts its half into the cache. Whatever it fails to do is compiled here afterwards."""
    program = f"import sys; sys.path[:] = {sys.path!r}; import {__name__} as w; w.compile_annealing()"
    environment = os.environ | {"BULKPLAN_CACHE": str(cache.kernel_cache().parent.parent)}
    with ExitStack() as stack:
        with suppress(OSError):
            other = subprocess.Popen(
                [sys.executable, "-c", program], env=environment, stderr=subprocess.DEVNULL
            )
            stack.callback(other.wait)
            stack.push(lambda failure, *_: other.kill() if failure else None)
        _compile_the_rest()


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """numba makes many objects that live on, and looking through them again and again takes seconds."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_seldom_collecting()
def _call_every_entry() -> None:
    pool = search(_smallest_week(), SearchOptions(iterations=2, threads=1)).pool
    recombine(pool.lead, Effort(Clock(None, None), iterations=50).until(1))


@_seldom_collecting()
def compile_annealing() -> None:
    """With no truck and no request to change, these calls do nothing else."""
    _compile_master()
    worker = _worker()
    anneal(worker.instance, worker.solution, worker.scratch, worker.annealer, 0)
    worker.insert(worker.absent())


@_seldom_collecting()
def _compile_the_rest() -> None:
    worker = _worker()
    worker.open(NO_LEGS)
    worker.append(worker.absent(), 0)
    schedule_work(worker)
    recombine(worker, Effort(Clock(None, None), iterations=50).until(1))


def _compile_master() -> None:
    """Early, so that the other process finds it in the cache. That evens out the two halves."""
    rows, shares, columns = (np.zeros(0, each) for each in (master.ROW, master.SHARE, master.COLUMN))
    master.admit(columns, 0, 0, columns, np.zeros(0, np.int64))
    master.descend(rows, shares, columns, 1.0, 1.0, 0)
    master.appraise(rows, shares, columns, np.zeros(0), np.zeros(0))


def _worker() -> Worker:
    return Worker(pack(_smallest_week()), np.random.SeedSequence(0))


def _smallest_week() -> Week:
    monday = datetime(2001, 1, 1)
    places = Location("depot", 52, 5, kind="depot"), Location("site", 52, 6)
    visit = Visit("site", monday, monday + timedelta(days=4), 60)
    requests = {"load": Request("load", visit, visit)}
    return Week({each.id: each for each in places}, requests, {"truck": Truck("truck", "depot")})
