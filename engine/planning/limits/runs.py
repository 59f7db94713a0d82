"""Runs of the search that each go on from the last, and learn from it which limits bind."""

import math
from collections.abc import Collection, Mapping

from engine.model import Plan, Result, Week
from engine.model.limits import Limits
from engine.planning.limits.allowances import (
    with_charters_held,
    with_early_starts_held,
    with_fleet_of,
    with_window_allowances,
)
from engine.planning.limits.effort import SharedEffort
from engine.planning.limits.prices import Prices
from engine.review import check
from engine.review.reading import Reading
from engine.search import solve

_LATENESS = {"late_hours", "late_stops"}
_WITH_ALLOWANCES = {*_LATENESS, "early_hours"}  # and so in no need of a price
_CHARTERS = "charter_percent"
_FIRM, _PROHIBITIVE = 2.5, 20  # times the price of a limit that has no allowances; set by trial


class Runs:
    """The first is always made, and the others while effort is left."""

    def __init__(
        self,
        week: Week,
        limits: Limits,
        effort: SharedEffort,
        start: Plan | None = None,
        locked: Collection[str] = (),
        pressures: Mapping[str, float] | None = None,
    ) -> None:
        unlimited = Limits.model_fields.keys() - limits.given.keys()
        self._prices = Prices(limits, pressures).times(0, unlimited) if pressures else Prices(limits)
        self._week, self._limits, self._effort = week, limits, effort
        self._plan, self._locked = start, locked
        self._binding: dict[str, float] = {}  # the limits that some plan has exceeded
        self._charged: list[Prices] = []  # in each run so far

    def priced(self, share: float) -> None:
        self._run(share, self._prices)

    def mending(self, share: float, pattern: Result) -> None:
        """Go on from `pattern`, under its prices but for the limits that it exceeds.

        Allowances cost trucks, so they are only for lateness that is far out of a price's reach.
        """
        over = self._exceeded(pattern)
        self._plan = pattern.plan
        allowances = {
            key: over[key]
            for key in over.keys() & _LATENESS
            if getattr(pattern.verdict, key) >= 2 * over[key]
        }
        allowances |= {key: limit for key, limit in self._binding.items() if key == _CHARTERS}
        # Early and late trade against each other, so their prices rise together.
        windows = (
            _WITH_ALLOWANCES.intersection(self._binding) if _WITH_ALLOWANCES.intersection(over) else set()
        )
        prices = self.prices_of(pattern).times(_FIRM, {*over, *windows})
        # If the nearest plan has too many trucks, cutting the fleet has done worse, and a price comes nearer.
        self._run(share, prices, allowances, cut_fleet="trucks" not in over)

    def free(self, share: float, start: Plan | None) -> None:
        """Under no prices, and from `start` in place of the last plan."""
        self._plan = start
        self._run(share, Prices(self._limits))

    def with_fewer_trucks(self, share: float, pattern: Result) -> None:
        """Go on from `pattern` without a truck for each trailer too many, and with transfers kept few."""
        excess = pattern.verdict.trailers - (self._limits.trailers or 0)
        self._plan = pattern.plan
        fleet = max(0, pattern.verdict.trucks - excess)
        self._run(
            share, self.prices_of(pattern).times(_PROHIBITIVE, ["trailers"]), self._binding, fleet=fleet
        )

    def closing(self, share: float, pattern: Result) -> None:
        """Go on from `pattern`, and force all limits that bind. A loose one then costs nothing."""
        self._plan = pattern.plan
        self._run(share, self.prices_of(pattern).times(_PROHIBITIVE, self._exceeded(pattern)), self._binding)

    def prices_of(self, result: Result) -> Prices:
        return next(
            prices for run, prices in zip(self._effort.runs, self._charged, strict=True) if run is result
        )

    def _exceeded(self, result: Result) -> dict[str, float]:
        return {each.figure: each.limit for each in self._limits.exceeded_by(result.verdict)}

    def _narrowed_down(self, prices: Prices) -> Prices:
        """Trailers fall steeply with their price, so it is sought between too low and high enough."""
        tried = [
            (charged.pressure("trailers"), "trailers" in self._exceeded(run))
            for run, charged in zip(self._effort.runs, self._charged, strict=True)
        ]
        enough = min((pressure for pressure, is_over in tried if not is_over), default=0)
        too_low = [pressure for pressure, is_over in tried if is_over and pressure < enough]
        if not too_low:
            return prices
        return prices.times(math.sqrt(max(too_low) * enough) / prices.pressure("trailers"), ["trailers"])

    def _run(
        self,
        share: float,
        prices: Prices,
        allowances: Mapping[str, float] | None = None,
        cut_fleet: bool = True,
        fleet: int | None = None,
    ) -> None:
        effort, locked = self._effort, self._locked
        if effort.runs and effort.clock.stopped:
            return
        prices = self._narrowed_down(prices)
        week = prices.times(0, {*_WITH_ALLOWANCES, _CHARTERS}.intersection(allowances or ())).charged(
            self._week
        )
        reading = Reading(self._week, self._plan or Plan())
        if allowances:
            week = with_window_allowances(week, Limits.model_validate(allowances), reading, locked)
        if allowances and _CHARTERS in allowances:
            week = with_charters_held(week, allowances[_CHARTERS], reading)
        early_stops = self._limits.too_early_stops
        if early_stops == 0 or "too_early_stops" in self._binding:  # the search has no charge for these
            week = with_early_starts_held(week, early_stops or 0, reading, locked)
        sizes = [] if fleet is None else [fleet]
        if cut_fleet and "trucks" in self._binding:
            sizes.append(int(self._binding["trucks"]))
        if sizes:
            week = with_fleet_of(week, min(sizes), reading, locked)
        options, cancel = effort.take(share), effort.clock.cancel
        result = solve(
            week, options, start=self._plan, locked=locked, on_progress=effort.report, cancel=cancel
        )
        verdict = check(self._week, result.plan)
        effort.record(result, verdict)
        self._charged.append(prices)
        self._plan, self._prices = result.plan, prices.after(verdict)
        self._binding |= self._exceeded(effort.runs[-1])
