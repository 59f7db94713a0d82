"""The exact method, under a clock and a cancel flag."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from engine.exact.branching import MAX_NODES, Branching, ModelSolution
from engine.exact.formulation import Formulation
from engine.exact.network import Network
from engine.exact.scope import NO_PLAN_EXISTS, NO_PLAN_FOUND, exact_refusals, unreachable_requests
from engine.exact.starting_plan import arcs_of
from engine.exact.stops import Group
from engine.exact.to_plan import in_whole_minutes, plan_from, timed
from engine.model import InputError, Plan, Progress, Result, SearchOptions, Week
from engine.model.validation import validate_week
from engine.review import check

DEFAULT_SECONDS = 600.0
_SHARE_WITHOUT_TRANSFERS = 0.25  # of the effort, at most
_POLL_SECONDS = 0.1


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
    InputError for a week that has `exact_refusals`, or if no such plan is found. Cancelled
    before it has a plan, it returns an empty one without a bound. A good `start` shortens the proof; one
    that the model cannot state is ignored.
    """
    validate_week(week)
    own = week.without_chartered()
    result = _solve(own, options, start, on_progress, cancel)
    if own is week:
        return result
    verdict = check(week, result.plan)
    if result.lower_bound is None:
        return replace(result, verdict=verdict)
    return replace(
        result, verdict=verdict, lower_bound=verdict.cost - (result.verdict.cost - result.lower_bound)
    )


def _solve(
    week: Week,
    options: SearchOptions | None,
    start: Plan | None,
    on_progress: Callable[[Progress], None] | None,
    cancel: threading.Event | None,
) -> Result:
    if refusals := exact_refusals(week):
        raise InputError(refusals)
    options = options or SearchOptions(method="exact")
    run = _Run(options, on_progress, cancel or threading.Event())
    network = Network(week)
    if unreachable := unreachable_requests(network):
        raise InputError(unreachable)
    if not network.arcs:  # nothing can move, and nothing has to
        return run.result(week, Plan(), check(week, Plan()).cost)
    model = Formulation(network)
    first = _stated(model, start)
    if first is None and week.settings.handling.transfers:  # far quicker without, and a start for the whole
        direct = Formulation(Network(week.with_settings({"handling": {"transfers": False}})))
        first = _stated(model, run.solve(direct, None, _SHARE_WITHOUT_TRANSFERS)[0])
    return run.result(week, *run.solve(model, first, 1.0))


def _stated(model: Formulation, plan: Plan | None) -> ModelSolution | None:
    arcs = None if plan is None else arcs_of(model.network, plan)
    return None if arcs is None else timed(model, arcs)


class _Run:
    """The effort that is left, and the progress so far."""

    def __init__(
        self, options: SearchOptions, on_progress: Callable[[Progress], None] | None, cancel: threading.Event
    ) -> None:
        self._options, self._on_progress, self._cancel = options, on_progress, cancel
        self._began, self._seconds = time.monotonic(), options.seconds or DEFAULT_SECONDS
        self._nodes = 0
        self._trace: list[Progress] = []

    def solve(
        self, model: Formulation, start: ModelSolution | None, share: float
    ) -> tuple[Plan | None, float]:
        """The best plan and the lower bound, by the time that this share of the effort is spent."""
        best, bound = self._branch(model, start, share, whole_minutes=False)
        solution = timed(model, model.arcs_in(best.values)) if best and best is not start else start
        if best and (solution is None or solution.cost > best.cost * (1 + 1e-6) + 1e-6):
            # Trucks that wait on each other might leave a timetable that needs parts of a minute.
            solution, higher_bound = self._branch(model, solution or start, share, whole_minutes=True)
            bound = max(bound, higher_bound)
        return (plan_from(model, solution.values) if solution else None), bound

    def result(self, week: Week, plan: Plan | None, bound: float) -> Result:
        cancelled = self._cancel.is_set()
        if plan is None and not cancelled:
            raise InputError(NO_PLAN_EXISTS if bound == math.inf else NO_PLAN_FOUND)
        verdict = check(week, plan or Plan())
        if plan and not verdict.legal:
            raise RuntimeError(f"The exact model's plan breaks a rule: {verdict.violations[0]}")
        if math.isclose(bound, verdict.cost, rel_tol=1e-6, abs_tol=1e-6):  # the solver's tolerance
            bound = verdict.cost
        figures = {name: getattr(verdict, name) for name in ("cost", "trucks", "empty_km", "unserved")}
        last = Progress("searching", fraction=1.0, seconds=self._elapsed(), iterations=self._nodes, **figures)
        if self._on_progress:
            self._on_progress(last)
        return Result(
            plan or Plan(),
            verdict,
            self._options,
            seconds=last.seconds,
            iterations=last.iterations,
            cancelled=cancelled,
            trace=(*self._trace, last),
            lower_bound=bound if plan else None,
        )

    def _branch(
        self, model: Formulation, start: ModelSolution | None, share: float, *, whole_minutes: bool
    ) -> tuple[ModelSolution | None, float]:
        self._report(model, start)
        if self._is_over(share):
            return start, 0.0
        highs = in_whole_minutes(model) if whole_minutes else model.program.to_highs()
        earlier_nodes, limit = self._nodes, self._options.iterations
        nodes = MAX_NODES if limit is None else min(max(1, round(share * limit) - earlier_nodes), MAX_NODES)
        seconds = max(0.0, share * self._seconds - self._elapsed())
        branching, ended = Branching(highs, start, seconds, nodes, self._options.seed), False
        try:
            while not (ended or self._is_over(share)):
                ended = branching.ends_within(_POLL_SECONDS)
                self._nodes = earlier_nodes + branching.nodes
                self._report(model, branching.best)
        finally:
            branching.stop()
        branching.ends_within(_POLL_SECONDS)
        return branching.best, branching.bound

    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def _is_over(self, share: float) -> bool:
        return self._cancel.is_set() or self._elapsed() >= share * self._seconds

    def _report(self, model: Formulation, best: ModelSolution | None) -> None:
        if best and (not self._trace or best.cost < self._trace[-1].cost - 1e-6):
            arcs = model.arcs_in(best.values)
            trucks = sum(isinstance(arc.tail.owner, Group) for arc in arcs)
            empty_km = math.fsum(arc.km for arc in arcs if not arc.loaded)
            self._trace.append(
                self._now(Progress("searching", cost=best.cost, trucks=trucks, empty_km=empty_km))
            )
        if self._on_progress:
            self._on_progress(self._now(self._trace[-1] if self._trace else Progress("constructing")))

    def _now(self, progress: Progress) -> Progress:
        seconds = self._elapsed()
        fraction = max(seconds / self._seconds, self._nodes / (self._options.iterations or math.inf))
        return replace(progress, fraction=min(1.0, fraction), seconds=seconds, iterations=self._nodes)
