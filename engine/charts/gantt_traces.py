"""A timeline's shapes as plotly traces: one for each kind, however many bars there are."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from engine.charts.activities import LABELS, colour_of
from engine.charts.palette import Palette, translucent

Trace = dict[str, Any]
Frame = Literal["load", "unload", "selected", "broken", "by hand", "marked"]

TEXT_SIZE = 11
ONE_DAY = "one day"  # the `meta` of a figure that shows every detail
BARS = LABELS | {"stop": "Stop", "transfer": "Transfer", "holdup": "Delay or breakdown"}
# A drop or hook may take no time, and a quarter of an hour is two pixels wide, so each gets a symbol too.
MARKS = {"drop": "triangle-down", "hook": "triangle-up", "late": "x", "early": "circle", "by hand": "diamond"}
FRAMES: dict[Frame, str] = {
    "load": "Pickup window",
    "unload": "Delivery window",
    "selected": "Selected",
    "broken": "Breaks a rule",
    "by hand": "Moved by hand",
    "marked": "Filtered load",
}
WINDOWS = ("load", "unload")
# In rows. Only work with a load is at full height, so that loads read as blocks.
_FULL_HEIGHT = 0.82
_HEIGHTS = {"empty": 0.36, "clean": 0.56, "sync": 0.36, "wait": 0.36, "break": 0.56, "rest": 0.3}
_OPACITIES = {"loaded": 0.46, "stop": 0.75, "break": 0.55, "holdup": 0.5}  # captions stand on "loaded"
_FADED = 0.22


class Shape(NamedTuple):
    x: float
    y: float
    hours: float
    hover: str = ""
    target: str | None = None  # what a click selects
    text: str = ""


def bar_look(kind: str, palette: Palette, *, faded: bool = False) -> tuple[str, float]:
    """The fill of a kind in `BARS`, and its height in rows."""
    colour = colour_of("late" if kind == "holdup" else kind, palette)
    opacity = _OPACITIES.get(kind, 1) * (_FADED if faded else 1)
    return translucent(colour, opacity) if opacity < 1 else colour, _HEIGHTS.get(kind, _FULL_HEIGHT)


def bar_trace(kind: str, bars: Sequence[Shape], palette: Palette, *, faded: bool = False) -> Trace:
    fill, height = bar_look(kind, palette, faded=faded)
    return _bars("Faded" if faded else BARS[kind], bars) | {
        "width": height,
        "marker": {"color": fill, "line": {"width": 0}},
        "showlegend": kind not in MARKS and not faded,
    }


def frame_colour(kind: Frame, palette: Palette) -> str:
    own = {"selected": palette.text, "broken": palette.late, "marked": palette.loaded}
    return own.get(kind) or colour_of(kind, palette)


def frame_trace(kind: Frame, boxes: Sequence[Shape], palette: Palette) -> Trace:
    """Boxes around bars. They let the pointer through to those."""
    colour = frame_colour(kind, palette)
    looks = {"selected": (0, 1.5), "broken": (0.22, 2), "by hand": (0, 1), "marked": (0, 1.5)}
    opacity, line = looks.get(kind, (0.2, 1))
    marker = {"color": translucent(colour, opacity), "line": {"color": colour, "width": line}}
    height = 1.3 if kind in WINDOWS else 0.94
    return _bars(FRAMES[kind], boxes) | {"width": height, "marker": marker, "hoverinfo": "skip"}


def caption_trace(captions: Sequence[Shape], palette: Palette) -> Trace:
    """Unseen bars that hold text. The layout's `uniformtext` hides each text that does not fit its bar."""
    return _texts("Captions", captions, palette) | {
        "constraintext": "inside",
        "width": 2,
        "hoverinfo": "skip",
    }


def name_trace(names: Sequence[Shape], palette: Palette) -> Trace:
    """The rows' names, as bars on an axis of their own, since an axis's labels take no clicks."""
    return _texts("Names", names, palette) | {"constraintext": "none", "width": 1, "xaxis": "x2"}


def mark_trace(kind: str, marks: Sequence[Shape], palette: Palette) -> Trace:
    marker = {
        "symbol": MARKS[kind],
        "size": 5 if kind == "early" else 8,
        "color": colour_of(kind, palette),
        "line": {"color": palette.surface, "width": 0.7},
    }
    return _points(kind.capitalize(), marks) | {"mode": "markers", "marker": marker}


def link_trace(links: Sequence[tuple[Shape, Shape]], palette: Palette) -> Trace:
    return {
        "type": "scatter",
        "name": "Trailer standing",
        "mode": "lines",
        "x": [x for first, last in links for x in (first.x, last.x, None)],
        "y": [y for first, last in links for y in (first.y, last.y, None)],
        "line": {"color": palette.transfer, "width": 1.8},
        "hoverinfo": "skip",
    }


def _points(name: str, shapes: Sequence[Shape]) -> Trace:
    return {
        "type": "scatter",
        "name": name,
        "x": [shape.x for shape in shapes],
        "y": [shape.y for shape in shapes],
        "hovertext": [shape.hover for shape in shapes],
        "hoverinfo": "text",
        "customdata": [shape.target for shape in shapes],
        "unselected": {"marker": {"opacity": 1}},  # or a click dims the whole chart until the page answers
    }


def _bars(name: str, shapes: Sequence[Shape]) -> Trace:
    return _points(name, shapes) | {
        "type": "bar",
        "orientation": "h",
        "base": [shape.x for shape in shapes],
        "x": [shape.hours for shape in shapes],
    }


def _texts(name: str, shapes: Sequence[Shape], palette: Palette) -> Trace:
    return _bars(name, shapes) | {
        "marker": {"color": "rgba(0,0,0,0)", "line": {"width": 0}},
        "text": [shape.text for shape in shapes],
        "textposition": "inside",
        "textfont": {"color": palette.text},
        "textangle": 0,
        "insidetextanchor": "start",
        "showlegend": False,
    }
