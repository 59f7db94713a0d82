"""A timeline's shapes as plotly traces: one for each kind, however many bars there are."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from engine.charts.activities import LABELS, colour_of
from engine.charts.palette import Palette, translucent

Trace = dict[str, Any]

# A drop or hook may take no time, and a quarter of an hour is two pixels wide, so each gets a symbol too.
MARKS = {"drop": "triangle-down", "hook": "triangle-up", "late": "x", "early": "circle"}
_WINDOWS = {"load": "Pickup window", "unload": "Delivery window"}


class Shape(NamedTuple):
    x: float
    y: float
    hours: float
    hover: str
    truck_id: str | None = None  # what a click selects
    text: str = ""
    opacity: float = 1.0


def bar_trace(kind: str, bars: Sequence[Shape], palette: Palette) -> Trace:
    marker: dict[str, Any] = {"color": colour_of(kind, palette), "line": {"width": 0}}
    if any(bar.opacity < 1 for bar in bars):
        marker["opacity"] = [bar.opacity for bar in bars]
    trace = _bars(LABELS[kind], bars) | {
        "width": 0.36 if kind in ("rest", "wait") else 0.68,
        "marker": marker,
        "showlegend": kind not in MARKS,
        "legendgroup": kind,
    }
    if not any(bar.text for bar in bars):
        return trace
    return trace | {
        "text": [bar.text for bar in bars],
        "textposition": "inside",
        "textangle": 0,
        "constraintext": "none",
        "insidetextanchor": "middle",
        "textfont": {"color": "#ffffff", "size": 11},
    }


def window_trace(kind: str, bars: Sequence[Shape], palette: Palette) -> Trace:
    colour = colour_of(kind, palette)
    marker = {"color": translucent(colour, 0.14), "line": {"color": colour, "width": 1}}
    return _bars(_WINDOWS[kind], bars) | {"width": 0.84, "marker": marker}


def mark_trace(kind: str, marks: Sequence[Shape], palette: Palette) -> Trace:
    marker = {
        "symbol": MARKS[kind],
        "size": 7 if kind == "early" else 10,
        "color": colour_of(kind, palette),
        "line": {"color": palette.surface, "width": 1},
    }
    return _points(kind.capitalize(), marks) | {"mode": "markers", "marker": marker, "legendgroup": kind}


def link_traces(links: Sequence[tuple[Shape, Shape]], strong: bool, palette: Palette) -> list[Trace]:
    """The lines, and a dot on each for its tooltip and text."""
    colour = translucent(palette.transfer, 1 if strong else 0.35)
    dots = [_dot_on(*link) for link in links]
    lines = {
        "type": "scatter",
        "name": "Trailer standing",
        "mode": "lines",
        "x": [x for first, last in links for x in (first.x, last.x, None)],
        "y": [y for first, last in links for y in (first.y, last.y, None)],
        "line": {"color": colour, "width": 1.8 if strong else 1},
        "hoverinfo": "skip",
        "legendgroup": "link",
    }
    labels = _points("Standing time", dots) | {
        "mode": "markers+text" if strong else "markers",
        "marker": {"color": colour, "size": 5},
        "text": [dot.text for dot in dots],
        "textposition": "middle right",
        "textfont": {"size": 12, "weight": 600, "shadow": ", ".join([f"0 0 3px {palette.surface}"] * 4)},
        "legendgroup": "link",
        "showlegend": False,
    }
    return [lines, labels]


def _dot_on(first: Shape, last: Shape) -> Shape:
    """Just below the upper row. Links fan out from one truck, so their labels are furthest apart there."""
    upper, lower = sorted((first, last), key=lambda end: end.y)
    share = 0.5 / max(1, lower.y - upper.y)
    return first._replace(x=upper.x + share * (lower.x - upper.x), y=upper.y + share * (lower.y - upper.y))


def _points(name: str, shapes: Sequence[Shape]) -> Trace:
    return {
        "type": "scatter",
        "name": name,
        "x": [shape.x for shape in shapes],
        "y": [shape.y for shape in shapes],
        "hovertext": [shape.hover for shape in shapes],
        "hoverinfo": "text",
        "customdata": [shape.truck_id for shape in shapes],
    }


def _bars(name: str, shapes: Sequence[Shape]) -> Trace:
    return _points(name, shapes) | {
        "type": "bar",
        "orientation": "h",
        "base": [shape.x for shape in shapes],
        "x": [shape.hours for shape in shapes],
    }
