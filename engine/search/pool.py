"""The threads of one run, the best plan that they have found, and the reports on it."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Literal

import numpy as np

from engine.model import Progress
from engine.search.budget import Budget, Clock, Effort
from engine.search.decompose import Subproblem
from engine.search.kernels.records import Floats, Indices, Records
from engine.search.packing.instance import Packed
from engine.search.worker import Worker, joined

Job = Callable[[Worker, Budget], None]  # leaves the worker with its best plan as the current one

_REPORT_SECONDS = 0.2
_MAX_TRACE = 600  # reports kept for the chart; beyond that every other one goes


class Pool:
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
        self.phase: Literal["constructing", "searching"] = "constructing"
        self.trace: list[Progress] = []
        self._on_progress = on_progress
        self._began, self._reported = 0.0, -np.inf

    @property
    def fraction(self) -> float:
        return min(effort.fraction for effort in self.efforts)

    @property
    def worth(self) -> float:
        """The whole effort of one thread in iterations, at the speed seen so far."""
        effort, clock = self.efforts[0], self.clock
        speed = max(1, effort.spent) / max(1e-3, clock.elapsed - self._began)
        return max(1.0, min(speed * clock.limit, np.inf if effort.iterations is None else effort.iterations))

    @property
    def routes_in_use(self) -> int:
        return int(np.count_nonzero(self.lead.routes["length"][self.fleet]))

    @property
    def iterations(self) -> int:
        return sum(int(worker.control["iteration"]) for worker in self.workers)

    def work(
        self,
        job: Job,
        subproblems: Sequence[Subproblem],
        until: float,
        *,
        most: float = np.inf,
        team_size: int = 1,
    ) -> None:
        """Have the job done on each subproblem by `until`, in at `most` so many iterations a thread.

        They are shared out among the threads in a fixed way. Threads that get the same one are rivals,
        unless they are of one team: then the first leads, and the others are its helpers.
        """
        legs, threads = self.lead.all_legs(), len(self.workers) // team_size
        turns = [index % len(subproblems) for index in range(max(len(subproblems), threads))]
        changes = np.zeros((len(turns), 4))
        found: dict[int, tuple[float, Records]] = {}

        def take_turns(thread: int) -> None:
            worker, budget = self.workers[thread], self.efforts[thread].until(until, most)
            worker.helpers = self.workers[thread + threads :: threads][: team_size - 1]
            own = range(thread, len(turns), threads)
            for done, turn in enumerate(own):
                worker.open(legs, *subproblems[turns[turn]])
                worker.watch(changes[turn])
                if not self.clock.stopped:
                    job(worker, budget.next(1 / (len(own) - done)))
                found[turn] = worker.cost, worker.legs()

        before = self._figures()
        with ThreadPoolExecutor(threads, thread_name_prefix="search") as executor:
            futures = [executor.submit(take_turns, thread) for thread in range(threads)]
            try:
                while wait(futures, _REPORT_SECONDS).not_done:
                    rivals = (
                        changes[subproblem :: len(subproblems)] for subproblem in range(len(subproblems))
                    )
                    self._report(before + sum(each[each[:, 0].argmin()] for each in rivals))
            except BaseException:
                self.clock.aborted = True
                raise
        for future in futures:
            future.result()
        for thread in range(threads, len(self.efforts)):
            self.efforts[thread].spent = self.efforts[thread % threads].spent
        winners = (
            min(
                (found[turn] for turn in range(subproblem, len(turns), len(subproblems))),
                key=lambda each: each[0],
            )[1]
            for subproblem in range(len(subproblems))
        )
        self.lead.open(joined(self.lead.fixed_legs, *winners), self.fleet)
        if self.clock.elapsed - self._reported > _REPORT_SECONDS:
            self.report()

    def begin_search(self) -> None:
        self.phase, self._began = "searching", self.clock.elapsed
        self.report()

    def report(self) -> None:
        self._report(self._figures())

    def _figures(self) -> Floats:
        """Those of the whole plan, locked routes included."""
        locked = self.lead.routes["cost"][~self.lead.routes["movable"]]
        figures = self.lead.figures()
        figures[0] += locked[np.isfinite(locked)].sum()
        return figures

    def _report(self, figures: Floats) -> None:
        cost, trucks, empty_km, unserved = figures.tolist()
        self._reported = self.clock.elapsed
        effort = self.fraction, self.clock.elapsed, self.iterations
        self.publish(Progress(self.phase, *effort, cost, round(trucks), empty_km, round(unserved)))

    def publish(self, progress: Progress) -> None:
        if len(self.trace) >= _MAX_TRACE:
            del self.trace[1::2]
        self.trace.append(progress)
        if self._on_progress:
            self._on_progress(progress)
