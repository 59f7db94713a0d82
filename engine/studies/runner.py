"""Making the runs that a saved study still lacks."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from dataclasses import dataclass

from engine.model import InputError, Plan
from engine.studies.deleting import claimed
from engine.studies.run import RunInputs, RunSummary, failure_reason
from engine.studies.run_time import expected_seconds, guessed_seconds
from engine.studies.saved import SavedStudy
from engine.studies.study import RunKey
from engine.studies.workers import Workers, local_workers

_POLL_SECONDS = 0.1
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class StudyProgress:
    runs: int
    finished: int
    failed: int
    seconds: float
    seconds_left: float


def run_study(
    saved: SavedStudy,
    workers: Workers | None = None,
    *,
    on_progress: Callable[[StudyProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> StudyProgress:
    """Make every run that is missing or has failed, on this machine's cores unless `workers` are given.

    A cancel drops the runs under way: with less effort than the others, they would not compare fairly.
    """
    if workers is None:
        with local_workers() as local:
            return run_study(saved, local, on_progress=on_progress, cancel=cancel)
    with claimed(saved.folder):
        return _work_off(_Queue(saved, workers), on_progress or (lambda _: None), cancel)


def _work_off(
    queue: "_Queue", report: Callable[[StudyProgress], None], cancel: threading.Event | None
) -> StudyProgress:
    report(queue.progress())
    while (queue.waiting or queue.under_way) and not (cancel and cancel.is_set()):
        queue.hand_out()
        done, _ = wait(queue.under_way, _POLL_SECONDS, FIRST_COMPLETED)
        for future in done:
            queue.take_in(future)
            report(queue.progress())
    for future in queue.under_way:
        future.cancel()
    return queue.progress()


class _Queue:
    def __init__(self, saved: SavedStudy, workers: Workers) -> None:
        self._saved, self._study, self._workers = saved, saved.study, workers
        self._finished = dict(saved.outcomes())
        self._failed: set[RunKey] = set()
        self._began = time.monotonic()
        self._capacity = 1
        self.waiting = [key for key in saved.study.runs if key not in self._finished]
        if self._study.definition.is_waterfall and len(self._study.weeks) == 1:
            # Its few runs wait for each other, and a long one that came last would leave cores idle.
            self.waiting.sort(key=lambda key: -guessed_seconds(self._study, key))
        self.under_way: dict[Future[tuple[RunSummary, Plan]], RunKey] = {}

    def hand_out(self) -> None:
        """One run more than the workers can take, so that none stands still while a result is saved."""
        self._capacity = self._workers.capacity()
        while len(self.under_way) <= self._capacity:
            key = self._next_ready()
            if key is None:
                return
            self.waiting.remove(key)
            if self._failed.intersection(self._needs(key)):
                self._fail(key, "The plan that it starts from failed.")
                continue
            try:
                self.under_way[self._workers.submit(self._run(key))] = key
            except InputError as error:
                self._fail(key, str(error))

    def take_in(self, future: Future[tuple[RunSummary, Plan]]) -> None:
        key = self.under_way.pop(future)
        try:
            outcome, plan = future.result()
        except CancelledError:
            self._fail(key, "The cluster dropped this run.")
        except Exception as error:
            _log.debug("The run %s failed", self._study.label(key), exc_info=True)
            self._fail(key, failure_reason(error))
        else:
            self._saved.record(key, outcome, plan)
            self._finished[key] = outcome

    def progress(self) -> StudyProgress:
        left = [*self.waiting, *self.under_way.values()]
        capacity = self._capacity if self.under_way else self._workers.capacity()
        return StudyProgress(
            runs=len(left) + len(self._finished) + len(self._failed),
            finished=len(self._finished),
            failed=len(self._failed),
            seconds=time.monotonic() - self._began,
            seconds_left=expected_seconds(self._study, capacity, left, self._finished),
        )

    def _needs(self, key: RunKey) -> list[RunKey]:
        return [each for each in (self._study.start_of(key), self._study.rival_of(key)) if each]

    def _next_ready(self) -> RunKey | None:
        for key in self.waiting:
            if all(each in self._finished or each in self._failed for each in self._needs(key)):
                return key
        return None

    def _run(self, key: RunKey) -> RunInputs:
        study, variant = self._study, self._study.variant(key)
        start, rival = study.start_of(key), study.rival_of(key)
        return RunInputs(
            study.week(key),
            study.search_options(key),
            study.source(key),
            start=self._saved.plan(start) if start else study.plan,
            held_to_history=variant.held_to_history,
            to_fit_in=tuple(id_ for id_ in variant.requests if id_ not in study.weeks[key.week].requests),
            against_history=study.baseline(key.week).source == "history",
            rival=self._saved.plan(rival) if rival else None,
            pressures=self._finished[rival].pressures if rival else {},
        )

    def _fail(self, key: RunKey, reason: str) -> None:
        self._saved.record_failure(key, reason)
        self._failed.add(key)
