"""A plan's score, in parts that add up."""

from collections.abc import Sequence
from dataclasses import astuple
from math import floor

import pandas as pd
import streamlit as st

from engine.model import Verdict, Week
from engine.words.counting import counted
from engine.words.money import euros
from engine.words.rounding import HOURS, KM, SCORE, SHARE


def render(week: Week, verdict: Verdict) -> None:
    columns = {
        "Score": st.column_config.NumberColumn(format=SCORE.printf),
        "Share": st.column_config.ProgressColumn(
            format=SHARE.printf, min_value=0, max_value=100, color="gray"
        ),
    }
    st.dataframe(cost_table(week, verdict), hide_index=True, column_config=columns, placeholder="")


def cost_table(week: Week, verdict: Verdict) -> pd.DataFrame:
    weights = week.settings.weights
    chartered = f", and {verdict.chartered:,} given to charters" if verdict.chartered else ""
    amounts = {
        "Trucks": f"{counted(verdict.trucks, 'truck')} × {weights.truck:,.10g}",
        "Empty km": f"{KM.text(verdict.empty_km)} km × {weights.empty_km:,.10g}",
        "All km": f"{KM.text(verdict.total_km)} km × {weights.total_km:,.10g}",
        "Early": f"{HOURS.text(verdict.early_hours)} hours at {counted(verdict.early_stops, 'stop')}",
        "Late": f"{HOURS.text(verdict.late_hours)} hours at {counted(verdict.late_stops, 'stop')}",
        "Unserved": counted(verdict.unserved, "request") + chartered,
        "Carried over": f"{counted(verdict.carried_over, 'load')} left for next week",
    }
    if verdict.parts.transfers:
        amounts["Transfers"] = f"{counted(verdict.transfers, 'transfer')} × {weights.transfer:,.10g}"
    parts = list(astuple(verdict.parts)[: len(amounts)])
    if verdict.parts.euros:
        amounts["Euros"] = f"{euros(verdict.parts.euros / weights.euros)} × {weights.euros:,.10g}"
        parts.append(verdict.parts.euros)
    costs = rounded_to_add_up(parts, SCORE.decimals)
    rows: list[tuple[str, str, float, float | None]] = [
        (part, amount, cost, 100 * cost / (verdict.cost or 1))
        for (part, amount), cost in zip(amounts.items(), costs, strict=True)
    ]
    rows.append(("Total", "", SCORE.rounded(verdict.cost), None))
    return pd.DataFrame(rows, columns=["Part", "Amount", "Score", "Share"])


def rounded_to_add_up(parts: Sequence[float], decimals: int) -> list[float]:
    """Each part goes down or up, the largest remainders up, until they make the rounded total."""
    scale = 10**decimals
    units = [floor(part * scale) for part in parts]
    short = round(round(sum(parts), decimals) * scale) - sum(units)
    for index in sorted(range(len(parts)), key=lambda index: units[index] - parts[index] * scale)[:short]:
        units[index] += 1
    return [unit / scale for unit in units]
