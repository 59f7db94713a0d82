"""The picture of what a category charges for starting outside a window."""

import plotly.graph_objects as go

from engine.charts.palette import Palette, translucent
from engine.charts.style import styled
from engine.model import Category
from engine.words.rounding import SCORE

WINDOW_SHARE = 0.5  # the window's width in the picture, as a share of the longer limit


def penalty_figure(category: Category, weight: float, palette: Palette) -> go.Figure:
    """Score against the start of service. `weight` is the weight on windows."""
    early, late = category.max_early_hours, category.max_late_hours
    reach = max(early, late, 1)
    window = reach * WINDOW_SHARE
    left, right = -reach * 1.45, window + reach * 1.45
    most_early, most_late = weight * category.early_per_hour * early, weight * category.late_per_hour * late
    figure = go.Figure(
        [
            _slope([-early, 0], [most_early, 0], palette.early),
            _slope([0, window], [0, 0], palette.neutral),
            _slope([window, window + late], [0, most_late], palette.late),
        ]
    )
    for start, end in ((left, -early), (window + late, right)):
        figure.add_vrect(start, end, fillcolor=palette.rest, line_width=0, layer="below")
    notes = {(left - early) / 2: "Not<br>allowed", (window + late + right) / 2: "Not<br>allowed"}
    for x, text in (notes | {window / 2: "Window:<br>free"}).items():
        figure.add_annotation(x=x, y=0.5, yref="paper", text=text, showarrow=False, font_color=palette.muted)
    ticks = {0.0: "Opens", window: "Closes"}  # the limits stand a line lower, as they may be near
    ticks |= {-early: f"<br>{early:g} h early"} if early > reach / 5 else {}
    ticks |= {window + late: f"<br>{late:g} h late"} if late > reach / 5 else {}
    return styled(figure, palette, height=250).update_layout(
        xaxis={"range": [left, right], "tickvals": list(ticks), "ticktext": list(ticks.values())},
        yaxis={"title": "Score of one stop", "range": [0, 1.1 * max(most_early, most_late) or 1]},
        showlegend=False,
        dragmode=False,
        margin={"t": 8},
    )


def _slope(hours: list[float], costs: list[float], colour: str) -> go.Scatter:
    return go.Scatter(
        x=hours,
        y=costs,
        mode="lines",
        line={"color": colour, "width": 3},
        fill="tozeroy",
        fillcolor=translucent(colour, 0.15),
        hovertemplate=f"Score %{{y:{SCORE.spec}}}<extra></extra>",
    )
