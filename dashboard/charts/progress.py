"""How cost, trucks and empty km fall during a search."""

from collections.abc import Sequence
from typing import Literal

import plotly.graph_objects as go

from engine.charts.palette import Palette
from engine.charts.style import styled
from engine.model import Progress

Measure = Literal["cost", "trucks", "empty_km"]
MOST_POINTS = 200


def progress_figure(
    trace: Sequence[Progress], measure: Measure, seconds: float, palette: Palette
) -> go.Figure:
    """The best plan's `measure` over time, on an axis of at least `seconds`."""
    points = [point for point in trace if point.cost]
    points = points[:: len(points) // MOST_POINTS + 1] + points[-1:]
    colour = {"cost": palette.neutral, "trucks": palette.truck, "empty_km": palette.empty}[measure]
    line = go.Scatter(
        x=[point.seconds for point in points],
        y=[getattr(point, measure) for point in points],
        mode="lines",
        line={"color": colour, "width": 2.5, "shape": "hv"},
        hovertemplate="%{y:,.0f} after %{x:.1f} s<extra></extra>",
    )
    end = max([seconds, 0.1, *(point.seconds for point in points[-1:])])
    return styled(go.Figure(line), palette, height=170).update_layout(
        xaxis={"range": [0, end], "ticksuffix": " s", "showgrid": False, "nticks": 6, "fixedrange": True},
        yaxis={"tickformat": ",~f", "nticks": 5, "fixedrange": True},
        margin={"t": 4},
    )
