"""Branch and bound on HiGHS, in a thread of its own.

HiGHS cannot be interrupted inside one linear program, which may take many seconds. So the caller watches
from outside, and can walk away with the best solution while HiGHS comes to its halt.
"""

import math
import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from engine.highs import Status, run_expecting

MAX_NODES = 2**31 - 1
NO_SOLUTION = (Status.kInfeasible, Status.kUnboundedOrInfeasible)  # no cost here is without a bound

_CUT_SHORT = (Status.kTimeLimit, Status.kSolutionLimit, Status.kIterationLimit, Status.kInterrupt)

# Probing and cuts take most of the time on this model, and hardly raise its bound.
_OPTIONS = {
    "mip_rel_gap": 0.0,
    "presolve_rule_off": 1 << 15,  # probing
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 1,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class ModelSolution(NamedTuple):
    cost: float
    values: Sequence[float]


class Branching:
    """Starts at once, and may be read at any time. An infinite `bound` means that there is no solution."""

    def __init__(
        self, highs: highspy.Highs, start: ModelSolution | None, seconds: float, max_nodes: int, seed: int
    ) -> None:
        self.best, self.bound, self.nodes = start, 0.0, 0
        limits = {"time_limit": seconds, "mip_max_nodes": max_nodes, "random_seed": seed % MAX_NODES}
        for option, value in (_OPTIONS | limits).items():
            highs.setOptionValue(option, value)
        if start:
            highs.setSolution(len(start.values), np.arange(len(start.values)), np.array(start.values))
        self._stopping = threading.Event()
        self._failure: Exception | None = None
        self._thread = threading.Thread(target=self._run, args=(highs,), name="bulkplan-exact")
        self._thread.start()

    def ends_within(self, seconds: float) -> bool:
        """Raises what made HiGHS fail, as its bound then proves nothing."""
        self._thread.join(seconds)
        ended = not self._thread.is_alive()
        if self._failure:
            raise self._failure
        return ended

    def stop(self) -> None:
        self._stopping.set()

    def _run(self, highs: highspy.Highs) -> None:
        highs.cbMipInterrupt.subscribe(self._watch)
        highs.cbMipImprovingSolution.subscribe(self._improved)
        try:
            status = run_expecting(highs, Status.kOptimal, *NO_SOLUTION, *_CUT_SHORT)
        except Exception as error:
            self._failure = error
            return
        info = highs.getInfo()
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            self._offer(info.objective_function_value, highs.getSolution().col_value)
        self._note(info)
        if status in NO_SOLUTION and not self.best:
            self.bound = math.inf

    def _watch(self, event: Any) -> None:
        self._note(event.data_out)
        if self._stopping.is_set():
            event.interrupt()

    def _note(self, state: Any) -> None:
        self.nodes = max(self.nodes, state.mip_node_count)
        if math.isfinite(state.mip_dual_bound):
            self.bound = max(0.0, state.mip_dual_bound)

    def _improved(self, event: Any) -> None:
        self._offer(event.data_out.objective_function_value, event.data_out.mip_solution)

    def _offer(self, cost: float, values: Sequence[float]) -> None:
        if self.best is None or cost < self.best.cost:
            self.best = ModelSolution(cost, list(values))
