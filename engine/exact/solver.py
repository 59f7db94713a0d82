"""The exact method: branch and bound on HiGHS, under a clock and a cancel flag."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import highspy
import numpy as np

from engine.exact.formulation import Formulation
from engine.exact.network import Arc, Network
from engine.exact.program import make_integer
from engine.exact.scope import NO_PLAN_EXISTS, NO_PLAN_FOUND, exact_refusals, unreachable_requests
from engine.exact.starting_plan import arcs_of
from engine.exact.stops import Fleet, Stop
from engine.exact.timetable import plan_from
from engine.model import InputError, Plan, Progress, Result, SearchOptions, Week
from engine.model.validation import validate_week
from engine.review import check

DEFAULT_SECONDS = 600.0
_SHARE_WITHOUT_TRANSFERS = 0.25  # of the time, at most
_REPORT_SECONDS = 0.25
_MAX_NODES = 2**31 - 1

# Probing and cuts take most of the time on this model, and hardly raise its bound.
_BRANCHING = {
    "mip_rel_gap": 0.0,
    "presolve_rule_off": 1 << 15,  # probing
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 1,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def solve_exact(
    week: Week,
    options: SearchOptions | None = None,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """The cheapest plan that serves every request with at most one transfer each, or the best in the time.

    `Result.lower_bound` holds for all such plans. An iteration is a node of the search tree. Raises
    InputError for a week that is too large or has driving limits, or if no such plan is found. Cancelled
    before it has a plan, it returns an empty one without a bound. A good `start` shortens the proof; one
    that the model cannot state is ignored.
    """
    options = options or SearchOptions(method="exact")
    validate_week(week)
    if refusals := exact_refusals(week):
        raise InputError(refusals)
    began = time.monotonic()
    network = Network(week)
    if unreachable := unreachable_requests(network):
        raise InputError(unreachable)
    if not network.arcs:  # nothing can move, and nothing has to
        verdict = check(week, Plan())
        return Result(Plan(), verdict, options, lower_bound=verdict.cost)
    run = _Run(Formulation(network), options, began, on_progress, cancel or threading.Event())
    return run.result(arcs_of(network, start) if start else None)


class _Run:
    def __init__(
        self,
        model: Formulation,
        options: SearchOptions,
        began: float,
        on_progress: Callable[[Progress], None] | None,
        cancel: threading.Event,
    ) -> None:
        self._model, self._options, self._began = model, options, began
        self._on_progress, self._cancel = on_progress, cancel
        self._seconds = options.seconds or DEFAULT_SECONDS
        self._nodes = self._earlier_nodes = 0
        self._reported_at = -math.inf
        self._best: Sequence[float] | None = None
        self._trace: list[Progress] = []

    def result(self, start: set[Arc] | None) -> Result:
        week = self._model.week
        self._best = self._timed(start) if start is not None else None
        if self._best:
            self._note(self._best, float(np.dot(self._best, self._model.program.costs)))
        elif week.settings.handling.transfers:
            self._branch(self._without_transfers(), _SHARE_WITHOUT_TRANSFERS)
        bound = self._prove(self._model.program.to_highs())
        values = self._best and self._timed(self._model.arcs_in(self._best))
        if self._best and not values:
            # Trucks that wait on each other might leave a timetable that needs parts of a minute.
            self._best = None
            bound = max(bound, self._prove(self._with_whole_minutes()))
            values = self._best
        cancelled = self._cancel.is_set()
        if not values and not cancelled:
            raise InputError(NO_PLAN_EXISTS if bound == math.inf else NO_PLAN_FOUND)
        plan = plan_from(self._model, values) if values else Plan()
        verdict = check(week, plan)
        if values and not verdict.legal:
            raise RuntimeError(f"The exact model's plan breaks a rule: {verdict.violations[0]}")
        seconds = self._elapsed()
        figures = verdict.cost, verdict.trucks, verdict.empty_km, verdict.unserved
        self._trace.append(Progress("searching", 1.0, seconds, self._nodes, *figures))
        if self._on_progress:
            self._on_progress(self._trace[-1])
        if math.isclose(bound, verdict.cost, rel_tol=1e-7, abs_tol=1e-6):
            bound = verdict.cost
        return Result(
            plan,
            verdict,
            self._options,
            seconds,
            self._nodes,
            cancelled,
            trace=tuple(self._trace),
            lower_bound=bound if values else None,
        )

    def _without_transfers(self) -> highspy.Highs:
        """Far quicker, and its plan gives the whole model a start."""
        highs = self._model.program.to_highs()
        for link in self._model.links:
            if isinstance(link.head, Stop) and link.head.role in ("drop", "hook"):
                highs.changeColBounds(link.used, 0, 0)
        return highs

    def _with_whole_minutes(self) -> highspy.Highs:
        highs = self._model.program.to_highs()
        make_integer(highs, [link.start for link in self._model.links])
        return highs

    def _prove(self, highs: highspy.Highs) -> float:
        """Search with all the time that is left, and return the lower bound."""
        if self._best:
            highs.setSolution(
                len(self._best), np.arange(len(self._best), dtype=np.int32), np.array(self._best)
            )
        if not self._branch(highs, 1.0):
            return 0.0
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return math.inf
        return max(0.0, float(highs.getInfo().mip_dual_bound))

    def _branch(self, highs: highspy.Highs, share: float) -> bool:
        """Search until this share of the effort is spent. False if none was left."""
        seconds = share * self._seconds - self._elapsed()
        if seconds <= 0 or self._cancel.is_set():
            return False
        for option, value in (*_BRANCHING.items(), ("time_limit", seconds)):
            highs.setOptionValue(option, value)
        highs.setOptionValue("random_seed", self._options.seed % _MAX_NODES)
        if self._options.iterations is not None:
            nodes = math.ceil(share * self._options.iterations) - self._nodes
            highs.setOptionValue("mip_max_nodes", min(max(nodes, 1), _MAX_NODES))
        highs.cbMipInterrupt.subscribe(self._watch)
        highs.cbMipImprovingSolution.subscribe(self._improved)
        highs.run()
        info = highs.getInfo()
        self._nodes = self._earlier_nodes = self._earlier_nodes + max(0, info.mip_node_count)
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            self._best = list(highs.getSolution().col_value)
        return True

    def _timed(self, arcs: set[Arc]) -> Sequence[float] | None:
        """These routes at their least cost, timed to the minute, with no needless rest or wait."""
        model, highs = self._model, self._with_whole_minutes()
        used = np.array([arc in arcs for arc in model.chosen], dtype=np.float64)
        highs.changeColsBounds(len(used), np.array(list(model.chosen.values()), dtype=np.int32), used, used)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        timed = list(highs.getSolution().col_value)
        for penalty in model.penalties:
            highs.changeColBounds(penalty, 0, round(timed[penalty]))
        highs.changeColsCost(len(timed), np.arange(len(timed), dtype=np.int32), model.tidiness())
        highs.setOptionValue("mip_max_nodes", 200)
        highs.run()
        tidy = highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        return list(highs.getSolution().col_value) if tidy else timed

    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def _watch(self, event: Any) -> None:
        self._nodes = self._earlier_nodes + max(0, event.data_out.mip_node_count)
        if self._cancel.is_set():
            event.interrupt()
        elif self._on_progress and self._elapsed() >= self._reported_at + _REPORT_SECONDS:
            self._reported_at = self._elapsed()
            self._on_progress(self._as_of_now(self._trace[-1] if self._trace else Progress("constructing")))

    def _improved(self, event: Any) -> None:
        self._note(event.data_out.mip_solution, float(event.data_out.objective_function_value))

    def _note(self, values: Sequence[float], cost: float) -> None:
        if not self._trace or cost < self._trace[-1].cost:
            arcs = self._model.arcs_in(values)
            trucks = sum(isinstance(arc.tail.owner, Fleet) for arc in arcs)
            empty_km = math.fsum(arc.km for arc in arcs if not arc.loaded)
            self._trace.append(
                self._as_of_now(Progress("searching", cost=cost, trucks=trucks, empty_km=empty_km))
            )

    def _as_of_now(self, progress: Progress) -> Progress:
        seconds = self._elapsed()
        fraction = max(seconds / self._seconds, self._nodes / (self._options.iterations or math.inf))
        return replace(progress, fraction=min(1.0, fraction), seconds=seconds, iterations=self._nodes)
