"""Draws rows of activities against time, with one trace for each kind, however many bars there are."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

import plotly.graph_objects as go

from engine.charts.activities import LABELS, colour_of, in_words, kind_of
from engine.charts.palette import Palette, translucent
from engine.charts.style import styled
from engine.charts.text import escape, shortened, tooltip
from engine.charts.time_axis import TimeAxis
from engine.model import Activity, Week
from engine.review.stops import service_of

_LABEL_PIXELS = 96  # fixed, so that the days of two charts line up
_AXIS_PIXELS = 44
_WINDOWS = {"load": "Pickup window", "unload": "Delivery window"}
# A drop or hook may take no time, and a quarter of an hour is two pixels wide, so each gets a symbol too.
_SYMBOLS = {"drop": "triangle-down", "hook": "triangle-up", "late": "x", "early": "circle"}
_MARK_LABELS = {"drop": "Drop", "hook": "Hook", "late": "Late", "early": "Early"}


class _Shape(NamedTuple):
    x: float
    y: float
    hours: float
    hover: str
    truck_id: str | None = None  # what a click selects
    text: str = ""
    opacity: float = 1.0


class Gantt:
    """Add rows, then what stands on them, then ask for the `figure`. All text passed in is plain."""

    def __init__(self, week: Week, axis: TimeAxis, palette: Palette, row_pixels: int = 22) -> None:
        self._week, self._axis, self._palette, self._row_pixels = week, axis, palette, row_pixels
        self._labels: list[str] = []
        self._bars: dict[str, list[_Shape]] = defaultdict(list)
        self._windows: dict[str, list[_Shape]] = defaultdict(list)
        self._marks: dict[str, list[_Shape]] = defaultdict(list)
        self._links: dict[bool, list[tuple[_Shape, _Shape]]] = defaultdict(list)
        self._day_rows: list[int] = []
        self._headings: dict[int, str] = {}
        self._highlighted: list[int] = []

    def add_row(self, label: str, *, highlighted: bool = False) -> int:
        text = escape(shortened(label, 14))
        self._labels.append(f"<b>{text}</b>" if highlighted else text)
        if highlighted:
            self._highlighted.append(len(self._labels) - 1)
        return len(self._labels) - 1

    def repeat_days(self) -> None:
        """A row of day names, for when the axis has scrolled out of sight."""
        self._day_rows.append(self.add_row(""))

    def add_heading(self, text: str) -> None:
        self._headings[self.add_row("")] = escape(text)

    def add_activities(
        self, y: int, rows: Iterable[Activity], *, faded: bool = False, named: bool = False
    ) -> None:
        """`named` writes the request on each loaded drive that is wide enough."""
        for row in rows:
            if row.end < self._axis.start or row.start > self._axis.end:
                continue
            kind = kind_of(row)
            text = escape(row.request_id or "") if named and kind == "loaded" else ""
            hover = tooltip(*in_words(self._week, row))
            bar = _Shape(
                *self._extent(y, row.start, row.end), hover, row.truck_id, text, 0.25 if faded else 1
            )
            self._bars[kind].append(bar)
            if not faded:
                self._mark(row, bar)

    def add_window(self, y: int, kind: str, start: datetime, end: datetime, hover: str) -> None:
        """`kind` is "load" or "unload", and `hover` comes from `tooltip`."""
        self._windows[kind].append(_Shape(*self._extent(y, start, end), hover))

    def add_link(
        self, start: tuple[datetime, int], end: tuple[datetime, int], hover: str, text: str | None = None
    ) -> None:
        """A standing trailer, from a moment and row to another. With a `text` it is drawn strong."""
        first, last = (
            _Shape(self._axis.x(at), y, 0, hover, text=escape(text or "")) for at, y in (start, end)
        )
        self._links[text is not None].append((first, last))

    def figure(self, *, legend: bool = True) -> go.Figure:
        traces = [
            *(self._window_trace(kind, shapes) for kind, shapes in self._windows.items()),
            *(self._bar_trace(kind, self._bars[kind]) for kind in LABELS if kind in self._bars),
            *(trace for strong in sorted(self._links) for trace in self._link_traces(strong)),
            *(self._mark_trace(kind, self._marks[kind]) for kind in _SYMBOLS if kind in self._marks),
        ]
        rows = max(1, len(self._labels))
        top = _AXIS_PIXELS + (52 if legend else 0)
        layout = {
            "barmode": "overlay",
            "hovermode": "closest",
            "hoverdistance": 4,
            "dragmode": "zoom",
            "showlegend": legend,
            "legend": {"yref": "container", "y": 1, "yanchor": "top", "font": {"size": 12}},
            "uniformtext": {"minsize": 10, "mode": "hide"},
            "margin": {"l": _LABEL_PIXELS, "r": 8, "t": top, "b": 6, "autoexpand": False},
            "xaxis": self._axis.layout(self._palette),
            "yaxis": self._row_axis(rows),
            "shapes": self._backdrop(),
            "annotations": self._day_names() + self._heading_texts(),
        }
        return styled(go.Figure(traces, layout), self._palette, height=top + 6 + rows * self._row_pixels)

    def _extent(self, y: int, start: datetime, end: datetime) -> tuple[float, int, float]:
        left = self._axis.x(start)
        return left, y, round(self._axis.x(end) - left, 3)

    def _mark(self, row: Activity, bar: _Shape) -> None:
        if row.kind in ("drop", "hook"):
            self._marks[row.kind].append(bar._replace(x=bar.x + bar.hours / 2))
        elif (service := service_of(self._week, row)) and (service.late_hours or service.early_hours):
            self._marks["late" if service.late_hours else "early"].append(bar._replace(y=bar.y - 0.24))

    def _bar_trace(self, kind: str, bars: list[_Shape]) -> dict[str, Any]:
        marker = {
            "color": colour_of(kind, self._palette),
            "opacity": [bar.opacity for bar in bars],
            "line": {"width": 0},
        }
        return _bars(LABELS[kind], bars) | {
            "width": 0.36 if kind in ("rest", "wait") else 0.68,
            "marker": marker,
            "showlegend": kind not in _SYMBOLS,
            "legendgroup": kind,
            "text": [bar.text for bar in bars],
            "textposition": "inside",
            "textangle": 0,
            "insidetextanchor": "middle",
            "textfont": {"color": "#ffffff", "size": 11},
        }

    def _window_trace(self, kind: str, bars: list[_Shape]) -> dict[str, Any]:
        colour = colour_of(kind, self._palette)
        marker = {"color": translucent(colour, 0.14), "line": {"color": colour, "width": 1}}
        return _bars(_WINDOWS[kind], bars) | {"width": 0.84, "marker": marker}

    def _mark_trace(self, kind: str, marks: list[_Shape]) -> dict[str, Any]:
        marker = {
            "symbol": _SYMBOLS[kind],
            "size": 7 if kind == "early" else 10,
            "color": colour_of(kind, self._palette),
            "line": {"color": self._palette.surface, "width": 1},
        }
        return _points(_MARK_LABELS[kind], marks) | {"mode": "markers", "marker": marker, "legendgroup": kind}

    def _link_traces(self, strong: bool) -> list[dict[str, Any]]:
        links, colour = self._links[strong], self._palette.transfer
        line = {"color": translucent(colour, 1 if strong else 0.3), "width": 1.8 if strong else 1}
        middles = [
            first._replace(x=(first.x + last.x) / 2, y=(first.y + last.y) / 2) for first, last in links
        ]
        lines = {
            "type": "scatter",
            "name": "Trailer standing",
            "mode": "lines",
            "x": [x for first, last in links for x in (first.x, last.x, None)],
            "y": [y for first, last in links for y in (first.y, last.y, None)],
            "line": line,
            "hoverinfo": "skip",
            "legendgroup": "link",
            "showlegend": strong == min(self._links),
        }
        handles = _points("Standing time", middles) | {
            "mode": "markers+text",
            "marker": {"color": line["color"], "size": 5},
            "text": [middle.text for middle in middles],
            "textposition": "top center",
            "textfont": {
                "color": self._palette.text,
                "size": 12,
                "shadow": f"0 0 3px {self._palette.surface}",
            },
            "legendgroup": "link",
            "showlegend": False,
        }
        return [lines, handles]

    def _row_axis(self, rows: int) -> dict[str, Any]:
        return {
            "range": [rows - 0.5, -0.5],
            "tickvals": list(range(len(self._labels))),
            "ticktext": self._labels,
            "tickfont": {"size": 12},
            "ticklabelstandoff": 6,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "automargin": False,
        }

    def _backdrop(self) -> list[dict[str, Any]]:
        midnight = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
        band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
        line, fill = {"color": self._palette.border, "width": 1}, translucent(self._palette.neutral, 0.2)
        return [
            *(midnight | {"x0": x, "x1": x, "line": line} for x in map(self._axis.x, self._axis.days)),
            *(band | {"y0": y - 0.5, "y1": y + 0.5, "fillcolor": fill} for y in self._highlighted),
        ]

    def _day_names(self) -> list[dict[str, Any]]:
        top = {"yref": "paper", "y": 1, "yanchor": "bottom", "yshift": 18}
        repeats = [{"y": y, "font": {"size": 12, "color": self._palette.muted}} for y in self._day_rows]
        return [
            {"x": x, "text": f"<b>{name}</b>", "showarrow": False} | place
            for x, name in self._axis.day_labels()
            for place in (top, *repeats)
        ]

    def _heading_texts(self) -> list[dict[str, Any]]:
        place = {"xref": "paper", "x": 0, "xanchor": "left", "xshift": -_LABEL_PIXELS, "showarrow": False}
        look = {"bgcolor": self._palette.surface, "font": {"size": 14}}
        return [{"y": y, "text": f"<b>{text}</b>"} | place | look for y, text in self._headings.items()]


def _points(name: str, shapes: list[_Shape]) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": name,
        "x": [shape.x for shape in shapes],
        "y": [shape.y for shape in shapes],
        "hovertext": [shape.hover for shape in shapes],
        "hoverinfo": "text",
        "customdata": [shape.truck_id for shape in shapes],
    }


def _bars(name: str, shapes: list[_Shape]) -> dict[str, Any]:
    return _points(name, shapes) | {
        "type": "bar",
        "orientation": "h",
        "base": [shape.x for shape in shapes],
        "x": [shape.hours for shape in shapes],
    }
