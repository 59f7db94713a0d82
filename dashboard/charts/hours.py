"""Drivers' hours as bars against their limits. Both charts take rows of `shift_table`."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from engine.charts.palette import Palette
from engine.charts.style import styled
from engine.charts.text import escape, tooltip
from engine.words.times import duration

SHIFT_MEASURES = {
    "Shift length": ("shift_hours", "shift_limit_hours"),
    "Driving in the shift": ("driving_hours", "driving_limit_hours"),
    "Driving without a break": ("longest_stint_hours", "stint_limit_hours"),
    "Work in the shift": ("work_hours", "work_limit_hours"),
    "Work without a break": ("longest_spell_hours", "spell_limit_hours"),
}
WEEK_MEASURES = {
    "Driving": ("week_driving_hours", "week_limit_hours"),
    "Working time": ("week_work_hours", "week_work_limit_hours"),
}


def shift_bars(shifts: pd.DataFrame, measure: str, palette: Palette) -> go.Figure:
    """One truck's shifts, on one of `SHIFT_MEASURES`."""
    hours, limits = (list(shifts[column]) for column in SHIFT_MEASURES[measure])
    figure = _against_limits([f"{start:%a %H:%M}" for start in shifts["start"]], hours, limits, palette)
    return figure.update_layout(xaxis_ticktext=[f"{start:%a<br>%H:%M}" for start in shifts["start"]])


def week_bars(shifts: pd.DataFrame, palette: Palette, measure: str = "Driving") -> go.Figure:
    """Each truck's fullest week on one of `WEEK_MEASURES`, most first. A bar's `customdata` is its truck."""
    hours, limits = WEEK_MEASURES[measure]
    weeks = shifts.sort_values(hours, ascending=False, kind="stable").drop_duplicates("truck_id")
    truck_ids = list(weeks["truck_id"])
    figure = _against_limits(truck_ids, list(weeks[hours]), list(weeks[limits]), palette)
    figure.update_traces(customdata=truck_ids, selector={"type": "bar"})
    return figure.update_layout(xaxis={"showticklabels": len(truck_ids) <= 100, "tickfont": {"size": 10}})


def _against_limits(
    labels: Sequence[str], hours: Sequence[float], limits: Sequence[float], palette: Palette
) -> go.Figure:
    over = [value > limit for value, limit in zip(hours, limits, strict=True)]
    places = list(range(len(labels)))
    bars = {
        "type": "bar",
        "x": places,
        "y": hours,
        "marker": {
            "color": [palette.late if each else palette.neutral for each in over],
            "pattern": {
                "shape": ["/" if each else "" for each in over],
                "fillmode": "overlay",
                "solidity": 0.2,
            },
            "line": {"width": 0},
        },
        "hovertext": [
            tooltip(label, f"{duration(value * 60)} of {duration(limit * 60)} allowed")
            for label, value, limit in zip(labels, hours, limits, strict=True)
        ],
        "hoverinfo": "text",
    }
    limit_line: dict[str, Any] = {
        "type": "scatter",
        "mode": "lines",
        "x": [edge for x in places for edge in (x - 0.5, x + 0.5)],
        "y": [limit for limit in limits for _ in range(2)],
        "line": {"color": palette.text, "width": 1.5, "dash": "dash"},
        "hoverinfo": "skip",
    }
    layout = {
        "showlegend": False,
        "xaxis": {
            "tickvals": places,
            "ticktext": list(map(escape, labels)),
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        "yaxis": {
            "range": [0, 1.1 * max(*hours, *limits)],
            "ticksuffix": " h",
            "nticks": 5,
            "fixedrange": True,
        },
        "margin": {"t": 4},
    }
    return styled(go.Figure([bars, limit_line], layout), palette, height=190)
