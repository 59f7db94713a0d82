"""Trucks against empty km against lateness."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import pandas as pd
from pydantic import Field

from engine.model import Week
from engine.studies.answering import Answering
from engine.studies.measures import LEADING, NOTATIONS, Notation
from engine.studies.results import Results
from engine.studies.variant import AS_NOW, Variant
from engine.words.rounding import COUNT

_WEIGHTS = {"truck": "trucks", "empty_km": "empty km", "windows": "lateness"}
_AIMS = ["trucks", "empty_km", "late_hours", "unserved"]


class TradeOffs(Answering):
    """How do trucks, empty km and lateness trade against each other? Pick the plan that suits you."""

    kind = "trade-offs"
    title = "Trade-offs"
    default_seeds = 3

    factors: tuple[float, ...] = Field(
        (3, 10), min_length=1, description="How many times heavier one or two of the three are made."
    )

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        variants = [AS_NOW]
        for factor, chosen in product(
            dict.fromkeys(self.factors), product([True, False], repeat=len(_WEIGHTS))
        ):
            heavier = [weight for weight, is_chosen in zip(_WEIGHTS, chosen, strict=True) if is_chosen]
            if 0 < len(heavier) < len(_WEIGHTS):
                name = f"{' and '.join(_WEIGHTS[weight] for weight in heavier).capitalize()} × {factor:g}"
                variants.append(Variant(name, settings={"weights": _weights(week, heavier, factor)}))
        return variants

    def findings(self, results: Results) -> list[str]:
        front = results.runs[unbeaten(results.runs)]
        spans = {aim: _span(NOTATIONS[aim], front[aim]) for aim in [*LEADING, *_AIMS]}
        undone = (
            f"leave {spans['unserved']} requests unserved or to charters, " if front["unserved"].any() else ""
        )
        return [
            f"Of {len(results.runs)} plans, {len(front)} cannot be bettered by another on all counts. "
            f"They {undone}cost €{spans['running_euros']} to run, drive {spans['all_km']} km and emit "
            f"{spans['all_co2_kg']} kg CO2, with {spans['trucks']} trucks, "
            f"{spans['empty_km']} empty km and {spans['late_hours']} hours late."
        ]


def unbeaten(runs: pd.DataFrame) -> "pd.Series[bool]":
    """For each run, whether no plan of its week is as good in every aim and better in one."""
    flags = pd.Series(True, index=runs.index)
    for _, week in runs.groupby("week"):
        aims = week[_AIMS].to_numpy().round(6)
        beaten = [((aims <= own).all(axis=1) & (aims < own).any(axis=1)).any() for own in aims]
        flags.loc[week.index[beaten]] = False
    return flags


def _span(notation: Notation, values: "pd.Series[float]") -> str:
    rounding = COUNT if notation.whole_numbers else notation.rounding
    return " to ".join(dict.fromkeys(map(rounding.text, (values.min(), values.max()))))


def _weights(week: Week, heavier: Sequence[str], factor: float) -> dict[str, Any]:
    """Each counts `factor` times as much in all, its own euros included, which stay as they are.

    Leaving a request out grows dearer too, or the heavy variants would buy their savings with it.
    """
    settings, own = week.settings, week.settings.weights.model_dump()
    rates = settings.rates
    in_euros = {
        "truck": rates.truck,
        "empty_km": rates.km + rates.hour / settings.travel.speed_kmh,
        "charter": 1,
    }
    changed = {}
    for weight in [*heavier, "unserved", "charter"]:
        through_euros = settings.weights.euros * in_euros.get(weight, 0)
        changed[weight] = max(0, factor * (own[weight] + through_euros) - through_euros)
    return changed
