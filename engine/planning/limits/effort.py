"""One effort, spent in several runs of the search that are reported as one."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import replace

from engine.model import OperatorStats, Progress, Result, SearchOptions, Verdict
from engine.model.options import DEFAULT_SECONDS
from engine.search import compile_kernels
from engine.search.budget import Clock
from engine.search.warmup import is_compiled

_LEAST_SECONDS = 0.01
_TRACE_POINTS = 500


class SharedEffort:
    def __init__(
        self,
        options: SearchOptions,
        on_progress: Callable[[Progress], None] | None,
        cancel: threading.Event | None,
    ) -> None:
        if on_progress and not is_compiled():
            on_progress(Progress("compiling"))
        compile_kernels()
        seconds = options.seconds or (DEFAULT_SECONDS if options.iterations is None else None)
        self.clock = Clock(seconds, cancel)
        self.runs: list[Result] = []
        self._options, self._on_progress = options.changed({"seconds": seconds}), on_progress
        self._trace: list[Progress] = []
        self._begin = self._end = 0.0

    def take(self, share: float) -> SearchOptions:
        """The options of the next run. Time that earlier runs overran comes off all later ones alike."""
        whole, left = self._options, max(1 - self._end, share)
        self._begin, self._end = self._end, min(1.0, self._end + share)
        seconds = max(_LEAST_SECONDS, (self.clock.limit - self.clock.elapsed) * share / left)
        return whole.changed(
            {
                "seconds": None if whole.seconds is None else seconds,
                "iterations": None if whole.iterations is None else round(whole.iterations * share),
                "seed": (1000 * whole.seed + len(self.runs)) % 2**63,
            }
        )

    def record(self, result: Result, verdict: Verdict) -> None:
        """`verdict` scores the run's plan by the week's own weights."""
        self.runs.append(replace(result, verdict=verdict))

    def report(self, progress: Progress) -> None:
        """That of the present run. Its cost has prices in it, so the last run's true cost is shown."""
        if self.runs:
            progress = replace(progress, phase="searching", cost=self.runs[-1].verdict.cost)
        fraction = self._begin + progress.fraction * (self._end - self._begin)
        progress = replace(progress, fraction=fraction, seconds=self.clock.elapsed)
        self._publish(replace(progress, iterations=self._iterations + progress.iterations))

    def summed_up(self, result: Result) -> Result:
        """`result`, with how all the runs went."""
        verdict, seconds = result.verdict, self.clock.elapsed
        figures = verdict.cost, verdict.trucks, verdict.empty_km, verdict.unserved
        self._publish(Progress("searching", 1.0, seconds, self._iterations, *figures))
        return replace(
            result,
            seconds=seconds,
            iterations=self._iterations,
            cancelled=self.clock.cancel.is_set(),
            trace=tuple(self._trace),
            operators=_added_up(each for run in self.runs for each in run.operators),
        )

    @property
    def _iterations(self) -> int:
        return sum(run.iterations for run in self.runs)

    def _publish(self, progress: Progress) -> None:
        if progress.fraction * _TRACE_POINTS >= len(self._trace) or progress.fraction >= 1:
            self._trace.append(progress)
        if self._on_progress:
            self._on_progress(progress)


def _added_up(operators: Iterable[OperatorStats]) -> tuple[OperatorStats, ...]:
    totals: dict[str, OperatorStats] = {}
    for each in operators:
        counts = ("uses", "accepted", "improved", "new_best") if each.name in totals else ()
        sums = {count: getattr(each, count) + getattr(totals[each.name], count) for count in counts}
        totals[each.name] = replace(each, **sums)
    return tuple(totals.values())
