"""A connection to a Dask scheduler, which says so when the cluster goes away."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from engine.model import Plan
from engine.studies.run import RunInputs, RunSummary, perform

_DASKS_LOGGERS = ("distributed", "distributed.client", "tornado", "tornado.application")
_log = logging.getLogger("bulkplan.studies")


class ClusterLostError(ConnectionError):
    """The study cannot go on there. Its finished runs are saved."""


class Cluster:
    def __init__(self, client: Any, patience_seconds: float) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self._patience_seconds = patience_seconds
        self._empty_since: float | None = None

    def submit(self, run: RunInputs) -> "Future[tuple[RunSummary, Plan]]":
        with self._asking_scheduler():
            future: Future[tuple[RunSummary, Plan]] = self._executor.submit(perform, run)
        return future

    def threads(self) -> int:
        """At least one, so that runs queue while a lost worker may still be replaced."""
        with self._asking_scheduler():
            threads: int = sum(self._client.nthreads().values())
        if threads:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            _log.warning(
                "The cluster has lost all its workers. Waiting %g s for one.", self._patience_seconds
            )
        elif time.monotonic() - self._empty_since > self._patience_seconds:
            raise ClusterLostError("The cluster has no workers left.")
        return max(1, threads)

    @contextmanager
    def _asking_scheduler(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # which one depends on how far Dask has come with giving up
            if self._client.status == "running" and not isinstance(error, OSError):
                raise
            raise ClusterLostError("The connection to the Dask scheduler is lost.") from error


@contextmanager
def without_dasks_logs() -> Iterator[None]:
    """For a command: when a scheduler is lost, Dask logs a traceback for each thing that it was doing."""
    with suppress(ImportError):
        import_module("distributed")  # which sets up its loggers
    loggers = [logging.getLogger(name) for name in _DASKS_LOGGERS]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
