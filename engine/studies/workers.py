"""Where runs are made: on this machine's cores, or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any

from engine.cores import core_count
from engine.model import InputError, Plan, Problem
from engine.studies.cluster import Cluster
from engine.studies.processes import Processes
from engine.studies.run import RunInputs, RunSummary, perform

CONNECT_SECONDS = 10
WORKER_SECONDS = 30  # for a worker to join, at the start or when all are lost


@dataclass(frozen=True)
class Workers:
    """The executor interface. Leaving the `with` block that made it gives up the runs not yet finished."""

    submit: Callable[[RunInputs], "Future[tuple[RunSummary, Plan]]"]
    capacity: Callable[[], int]  # how many runs can be made at once, now


@contextmanager
def local_workers(count: int | None = None) -> Iterator[Workers]:
    """One worker is a thread. More are processes: as threads, they would queue for the interpreter."""
    count = count or core_count()
    give_up, processes = threading.Event(), Processes()
    make = partial(perform, cancel=give_up) if count == 1 else processes.perform
    pool = ThreadPoolExecutor(count, thread_name_prefix="study")
    try:
        yield Workers(lambda run: pool.submit(make, run), lambda: count)
    finally:
        give_up.set()
        processes.kill()
        pool.shutdown(cancel_futures=True)
        processes.close()


@contextmanager
def dask_workers(scheduler: str) -> Iterator[Workers]:
    """Each run travels with its week and returns with its plan, so the workers need no shared disk.

    Losing the scheduler, or all workers for a while, ends a study with a ConnectionError.
    """
    with _connected(scheduler) as client:
        cluster = Cluster(client, WORKER_SECONDS)
        yield Workers(cluster.submit, cluster.threads)


def _connected(scheduler: str) -> Any:
    try:
        distributed = import_module("distributed")
    except ImportError:
        remedy = 'Install bulkplan with its extra: pip install ".[cluster]".'
        raise InputError(Problem("Running on a cluster needs Dask.", remedy)) from None
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "Check the address, such as tcp://127.0.0.1:8786, and that the scheduler runs."
        raise InputError(Problem("No Dask scheduler answers here.", remedy, value=scheduler)) from error
    try:
        client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except TimeoutError:
        client.close()
        remedy = "Start one with `dask worker ADDRESS`."
        raise InputError(Problem("This Dask scheduler has no workers.", remedy, value=scheduler)) from None
    return client
