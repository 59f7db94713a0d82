"""The threads of one run, the best plan that they have found, and the reports on it."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Literal, TypeVar

import numpy as np

from engine.model import Progress
from engine.search.effort import Clock, Effort
from engine.search.kernels.records import Indices, Records
from engine.search.packing import Packed
from engine.search.worker import Worker, absent_from

T = TypeVar("T")
_REPORT_SECONDS = 0.2
_MAX_TRACE = 600


class Team:
    def __init__(
        self,
        packed: Packed,
        seed: int,
        threads: int,
        clock: Clock,
        iterations: int | None,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self.packed, self.clock = packed, clock
        own_seed, *seeds = np.random.SeedSequence(seed).spawn(threads + 1)
        self.lead = Worker(packed, own_seed)  # holds the best plan, and works on the calling thread only
        self.workers = [Worker(packed, each) for each in seeds]
        self.efforts = [Effort(clock, iterations) for _ in seeds]
        self.fleet: Indices = np.arange(len(packed.trucks), dtype=np.int32)
        self.phase: Literal["constructing", "searching", "recombining"] = "constructing"
        self.trace: list[Progress] = []
        self._on_progress = on_progress
        self._reported = -np.inf

    @property
    def fraction(self) -> float:
        return min(effort.fraction for effort in self.efforts)

    @property
    def iterations(self) -> int:
        return sum(int(worker.control["iteration"]) for worker in self.workers)

    def adopt(self, legs: Records) -> None:
        """Make this the team's plan."""
        self.lead.open(legs, self.fleet)
        self.report(self.lead)

    def run(self, jobs: Sequence[Callable[[], T]]) -> list[T]:
        """Run each job on a thread of its own, and report from the calling thread meanwhile."""
        with ThreadPoolExecutor(len(jobs), thread_name_prefix="search") as pool:
            futures = [pool.submit(job) for job in jobs]
            try:
                while wait(futures, _REPORT_SECONDS).not_done:
                    self._report_best()
            except BaseException:
                self.clock.aborted = True
                raise
            return [future.result() for future in futures]

    def _report_best(self) -> None:
        """Workers only ever swap in a finished `snapshot`, so reading it here is safe."""
        shown = [each.snapshot for each in self.workers if each.snapshot]
        if shown and min(shown, key=lambda each: each[0])[0] < self.lead.cost:
            self.lead.open(min(shown, key=lambda each: each[0])[1], self.fleet)
        self.report(self.lead)

    def report(self, worker: Worker, *, always: bool = False) -> None:
        if not always and self.clock.elapsed - self._reported < _REPORT_SECONDS / 2:
            return
        self._reported = self.clock.elapsed
        routes, packed = worker.routes, self.packed
        absent = absent_from(worker.all_legs(), len(packed.request_ids))
        fixed = routes["cost"][~routes["movable"]]
        progress = Progress(
            self.phase,
            self.fraction,
            self.clock.elapsed,
            self.iterations,
            cost=worker.cost + float(fixed[np.isfinite(fixed)].sum() - packed.surcharges[absent].sum()),
            trucks=int(np.count_nonzero(routes["length"])),
            empty_km=float(routes["empty_km"].sum()),
            unserved=int(np.count_nonzero(~packed.may_stay[absent])),
        )
        self.publish(progress)

    def publish(self, progress: Progress) -> None:
        if len(self.trace) >= _MAX_TRACE:
            del self.trace[1::2]
        self.trace.append(progress)
        if self._on_progress:
            self._on_progress(progress)
