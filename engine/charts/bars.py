"""Bar charts that set plans beside each other: cost in parts, and empty km."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from engine.charts.palette import LIGHT, Palette, translucent
from engine.charts.style import styled
from engine.charts.text import escape, shortened
from engine.model import CostParts
from engine.words.rounding import KM, SCORE, Rounding

_ON_A_BAR = Rounding(0, is_share=True)  # a decimal would make the label wider than its bar

# Each part's label, and its colour in the palette.
_COST_PARTS = {
    "euros": ("Euros", "baseline"),
    "trucks": ("Trucks", "truck"),
    "empty_km": ("Empty km", "empty"),
    "total_km": ("All km", "loaded"),
    "early": ("Early", "early"),
    "late": ("Late", "late"),
    "carried_over": ("Carried over", "transfer"),
    "transfers": ("Transfers", "neutral"),
    "unserved": ("Unserved", "unserved"),
}


def cost_bars(names: Sequence[str], costs: Sequence[CostParts], palette: Palette = LIGHT) -> go.Figure:
    """One bar a plan, stacked from the parts that add up to its cost."""
    stacks = [
        _stack(label, [getattr(cost, part) for cost in costs], {"color": getattr(palette, colour)}, palette)
        for part, (label, colour) in _COST_PARTS.items()
        if any(getattr(cost, part) for cost in costs)
    ]
    return _stacked(names, stacks, [cost.total for cost in costs], SCORE, palette)


def floor_bars(
    names: Sequence[str], empty_km: Sequence[float], floors: Sequence[float], palette: Palette = LIGHT
) -> go.Figure:
    """Each plan's empty km, split at the floor. A plan that breaks rules may stay below it."""
    unavoidable = [min(km, floor) for km, floor in zip(empty_km, floors, strict=True)]
    above = [km - part for km, part in zip(empty_km, unavoidable, strict=True)]
    pale = {"color": translucent(palette.empty, 0.4)}
    stacks = [
        _stack("No plan can avoid these", unavoidable, pale, palette) | _values_inside(palette.text),
        _stack("Above the floor", above, {"color": palette.empty}, palette) | _values_inside(LIGHT.text),
    ]
    return _stacked(names, stacks, empty_km, KM, palette)


def trip_length_bars(
    names: Sequence[str], tables: Sequence[pd.DataFrame], palette: Palette = LIGHT
) -> go.Figure:
    """The empty share of the km in each band of `trip_length_table`. The last plan has the colour."""
    colours = [*[palette.baseline] * (len(names) - 1), palette.empty]
    bars = [
        go.Bar(
            name=escape(shortened(name, 30)),
            x=list(table["length"]),
            y=list(table["empty_share"].where(table["trips"] > 0)),
            text=list(table["empty_share"].map(_ON_A_BAR.text).where(table["trips"] > 0, "")),
            textposition="outside",
            cliponaxis=False,
            customdata=table[["empty_km", "total_km", "empty_trips", "trips"]].to_numpy().tolist(),
            marker={"color": colour, "line": {"width": 0}},
            hovertemplate=f"%{{customdata[0]:{KM.spec}}} of %{{customdata[1]:{KM.spec}}} km are empty<br>"
            "%{customdata[2]:,} of %{customdata[3]:,} trips<extra></extra>",
        )
        for name, table, colour in zip(names, tables, colours, strict=True)
    ]
    highest = max(0.1, *(table["empty_share"].max() for table in tables))
    layout = {
        "xaxis": {"fixedrange": True},
        "yaxis": {"tickformat": ".0%", "range": [0, 1.15 * highest], "nticks": 5, "fixedrange": True},
        "bargap": 0.25,
    }
    return styled(go.Figure(bars, layout), palette, height=240)


def _stack(label: str, values: Sequence[float], marker: dict[str, Any], palette: Palette) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "name": label,
        "x": values,
        "y": list(range(len(values))),
        "marker": marker | {"line": {"color": palette.surface, "width": 1}},
    }


def _values_inside(colour: str) -> dict[str, Any]:
    text = {"texttemplate": f"%{{x:{KM.spec}}}", "textposition": "inside", "insidetextanchor": "middle"}
    return text | {"textangle": 0, "textfont": {"color": colour}}


def _stacked(
    names: Sequence[str],
    stacks: list[dict[str, Any]],
    totals: Sequence[float],
    kind: Rounding,
    palette: Palette,
) -> go.Figure:
    """Each plan's name and total stand above its bar, which leaves the bars the whole width."""
    hover = {"hovertemplate": f"%{{fullData.name}}: %{{x:{kind.spec}}}<extra></extra>"}
    stacks = [stack | hover for stack in stacks]
    above = {"xref": "paper", "x": 0, "xanchor": "left", "yshift": 24, "showarrow": False, "borderpad": 0}
    layout = {
        "barmode": "stack",
        "bargap": 0.52,
        "showlegend": True,
        "legend": {
            "itemclick": False,
            "itemdoubleclick": False,
            "y": 0,
            "yanchor": "top",
            "font": {"size": 12},
        },
        "uniformtext": {"minsize": 11, "mode": "hide"},
        "xaxis": {"range": [0, max(1, *totals)], "visible": False, "fixedrange": True},
        "yaxis": {"range": [len(names) - 0.7, -0.7], "visible": False, "fixedrange": True},
        "margin": {"l": 0, "r": 0, "t": 0, "b": 56, "autoexpand": False},
        "annotations": [
            above | {"y": y, "text": f"{escape(shortened(name, 44))}: <b>{kind.text(total)}</b>"}
            for y, (name, total) in enumerate(zip(names, totals, strict=True))
        ],
    }
    return styled(go.Figure(stacks, layout), palette, height=56 + 56 * len(names))
