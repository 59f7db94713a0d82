"""Trucks against empty km against lateness."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import pandas as pd
from pydantic import Field

from engine.model import Week
from engine.studies.answering import Answering
from engine.studies.results import Results
from engine.studies.variant import AS_NOW, Variant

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
        spans = {aim: _span(front[aim].min(), front[aim].max()) for aim in _AIMS}
        return [
            f"Of {len(results.runs)} plans, {len(front)} cannot be bettered by another on all counts. "
            f"They have {spans['trucks']} trucks, {spans['empty_km']} empty km and "
            f"{spans['late_hours']} hours late."
        ]


def unbeaten(runs: pd.DataFrame) -> "pd.Series[bool]":
    """For each run, whether no plan of its week is as good in every aim and better in one."""
    flags = pd.Series(True, index=runs.index)
    for _, week in runs.groupby("week"):
        aims = week[_AIMS].to_numpy().round(6)
        beaten = [((aims <= own).all(axis=1) & (aims < own).any(axis=1)).any() for own in aims]
        flags.loc[week.index[beaten]] = False
    return flags


def _span(least: float, most: float) -> str:
    return " to ".join(dict.fromkeys([f"{least:,.0f}", f"{most:,.0f}"]))


def _weights(week: Week, heavier: Sequence[str], factor: float) -> dict[str, Any]:
    """Leaving a request out grows dearer too, or the heavy variants would buy their savings with it."""
    own = week.settings.weights.model_dump()
    return {weight: own[weight] * factor for weight in [*heavier, "unserved", "charter"]}
