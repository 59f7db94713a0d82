"""The look that all plotly figures share."""

from functools import cache
from typing import Any

import plotly.graph_objects as go

from engine.charts.palette import LIGHT, Palette

FONT = '"Source Sans", "Source Sans Pro", system-ui, "Segoe UI", Helvetica, Arial, sans-serif'

# Plotly's own logo links to its site, and its other buttons are of no use to a planner.
PLOT_CONFIG: dict[str, Any] = {
    "displaylogo": False,
    "responsive": True,
    "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
}


def styled(figure: go.Figure, palette: Palette = LIGHT, *, height: int = 320) -> go.Figure:
    """The same figure on a transparent ground, with quiet axes and its legend on top."""
    figure.layout.template = _template(palette)
    figure.layout.height = height
    figure.layout.paper_bgcolor = figure.layout.plot_bgcolor = "rgba(0,0,0,0)"
    return figure


@cache
def _template(palette: Palette) -> go.layout.Template:
    axis = {
        "gridcolor": palette.grid,
        "linecolor": palette.grid,
        "zerolinecolor": palette.grid,
        "automargin": True,
        "title": {"font": {"color": palette.muted, "size": 13}, "standoff": 10},
    }
    layout = {
        "font": {"family": FONT, "size": 13, "color": palette.text},
        "colorway": [palette.neutral, palette.baseline],
        "xaxis": axis,
        "yaxis": axis,
        "hoverlabel": {
            "bgcolor": palette.surface,
            "bordercolor": palette.border,
            "font": {"family": FONT, "color": palette.text},
            "align": "left",
        },
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": palette.muted, "activecolor": palette.text},
        "margin": {"l": 8, "r": 8, "t": 36, "b": 8},
    }
    return go.layout.Template(layout=layout)
