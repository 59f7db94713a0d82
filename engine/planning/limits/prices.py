"""Lagrangian prices: the search knows weights only, so a limit becomes a charge on what it counts."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from engine.model import Request, Verdict, Week
from engine.model.limits import Limits
from engine.model.settings import MAX_WEIGHT
from engine.rules.tariff import BELOW_UNSERVED, cost_of_leaving_out, tariff_of

# All figures here were set by trial on generated weeks. None was swept, or tried on a real week.
_EMPTY_KM_OF_A_TRUCK = 1000


class _Lever(NamedTuple):
    figures: tuple[str, ...]  # the limits that it serves
    unit: float  # a modest price, as a share of what a truck and its empty km cost
    aim: float  # as a share of the limit: a run lands to either side of it
    stiffness: float  # the per cent by which the price must rise to take one per cent off the figure


_LEVERS = {
    "trucks": _Lever(("trucks",), 1 / 2, 1, 8),
    "empty_km": _Lever(("empty_km",), 1 / 5000, 0.98, 6),
    "late": _Lever(("late_hours", "late_stops"), 1 / 600, 0.85, 1.5),  # the search has no charge for a stop
    "early": _Lever(("early_hours",), 1 / 3000, 0.88, 2.2),
    "transfers": _Lever(("transfers",), 1 / 100, 0.9, 1.5),
    "unserved": _Lever(("unserved",), 1 / 2, 1, 1),
    "charters": _Lever(("charter_percent",), 1 / 5, 0.97, 1),
    "trailers": _Lever(("trailers",), 1 / 40, 0.985, 5),
}
_MOST_FALL, _MOST_RISE = 0.7, 6.0  # of a pressure, from one run to the next
_INSISTENCE = 1.4  # the least rise, squared at a second miss in a row: one transfer may be saving a truck
_CEILING = 2000.0
_FOR_NONE_AT_ALL = 8.0  # the first pressure on a limit of zero
_STANDING_AT_PEAK = 0.5  # the share of a week's transfers
_TRAILER_TO_UNSERVED = 0.3  # at most, so that no request is left out to save a truck's and a transfer's
_EARLY_BESIDE_LATE = 0.25  # of the pressure on lateness
_LEAST_AMOUNT = 0.25  # keeps ratios finite at a limit of zero


@dataclass(frozen=True)
class Prices:
    limits: Limits
    pressures: Mapping[str, float] = field(default_factory=dict)  # by lever; at 1 nothing is charged
    misses: Mapping[str, int] = field(default_factory=dict)  # by lever: the last runs that were all over

    def pressure(self, lever: str) -> float:
        forbidden = any(self.limits.given.get(figure) == 0 for figure in _LEVERS[lever].figures)
        return self.pressures.get(lever, _FOR_NONE_AT_ALL if forbidden else 1.0)

    def after(self, verdict: Verdict, ceiling: float = _CEILING) -> "Prices":
        """Higher where this plan is over a limit, and lower where it has room. None rises past `ceiling`."""
        limits, pressures, misses = self.limits.given, {}, {}
        over = _levers_of({each.figure for each in self.limits.exceeded_by(verdict)})
        for name, lever in _LEVERS.items():
            ratios = [
                (getattr(verdict, each) + _LEAST_AMOUNT) / (lever.aim * limits[each] + _LEAST_AMOUNT)
                for each in lever.figures
                if each in limits
            ]
            misses[name] = self.misses.get(name, 0) + 1 if name in over else 0
            least = _INSISTENCE ** min(misses[name], 2) if name in over else _MOST_FALL
            step = min(max(max(ratios, default=0) ** lever.stiffness, least), _MOST_RISE)
            pressure = self.pressure(name)
            pressures[name] = min(max(pressure * step, 1.0), max(pressure, ceiling))
        if self.limits.unserved == 0:  # leaving a request out must not become the way to meet another limit
            pressures["unserved"] = max(pressures.values())
        return replace(self, pressures=pressures, misses=misses)

    def times(self, factor: float, figures: Collection[str]) -> "Prices":
        """With the pressure on these figures multiplied. Zero lifts it."""
        changed = {name: max(1.0, factor * self.pressure(name)) for name in _levers_of(figures)}
        return replace(self, pressures={**self.pressures, **changed})

    def charged(self, week: Week) -> Week:
        """The week with these prices on top of its own weights."""
        weights, categories = week.settings.weights, week.settings.categories
        tariff = tariff_of(week)
        empty_km = tariff.km + tariff.empty_km + tariff.minute * 60 / week.settings.travel.speed_kmh
        scale = tariff.truck + _EMPTY_KM_OF_A_TRUCK * empty_km or 1
        charter = weights.charter if weights.charter or weights.euros else 1

        def plus(weight: float, lever: str, unit: float = 0) -> float:
            price = max(unit, scale * _LEVERS[lever].unit) * (self.pressure(lever) - 1)
            return min(weight + price, MAX_WEIGHT)

        # Each truck takes a trailer, and so may a transfer. Much dearer trucks would all yield to charters.
        trailer, dearest = plus(0, "trailers"), _TRAILER_TO_UNSERVED * weights.unserved
        behind_a_truck, standing = min(trailer, scale, dearest), min(_STANDING_AT_PEAK * trailer, dearest)
        early = {name: weights.windows * each.early_per_hour for name, each in categories.items()}
        late = {name: weights.windows * each.late_per_hour for name, each in categories.items()}
        changes: dict[str, Any] = {
            "handling": {"transfers": False} if self.limits.transfers == 0 else {},
            "weights": {
                "truck": plus(weights.truck + behind_a_truck, "trucks"),
                "empty_km": plus(weights.empty_km, "empty_km", empty_km if weights.euros else 0),
                "transfer": plus(weights.transfer + standing, "transfers", weights.transfer),
                "unserved": plus(weights.unserved, "unserved"),
                "windows": 1,
                "charter": charter,
            },
            "categories": {
                name: {
                    "early_per_hour": plus(early[name], "early", min(early.values())),
                    "late_per_hour": plus(late[name], "late", min(late.values())),
                }
                for name in categories
            },
        }

        def dearer(request: Request) -> Request:
            if request.charter_cost is None or request.chartered_to:
                return request
            score = plus(cost_of_leaving_out(week, request), "unserved")
            score = max(score, min(plus(score, "charters"), BELOW_UNSERVED * changes["weights"]["unserved"]))
            return replace(request, charter_cost=score / (charter + weights.euros))

        return week.with_requests(map(dearer, week.requests.values())).with_settings(changes)


def with_early_priced(pressures: Mapping[str, float]) -> dict[str, float]:
    """A freer search dodges a high price on lateness by starting early, and is slow to give that up."""
    early = max(pressures.get("early", 1.0), _EARLY_BESIDE_LATE * pressures.get("late", 1.0))
    return {**pressures, "early": early}


def _levers_of(figures: Collection[str]) -> list[str]:
    return [name for name, lever in _LEVERS.items() if any(each in figures for each in lever.figures)]
