"""Lays out rows of activities against time."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any

import plotly.graph_objects as go

from engine.charts.activities import LABELS, in_words, kind_of
from engine.charts.gantt_traces import MARKS, Shape, bar_trace, link_traces, mark_trace, window_trace
from engine.charts.palette import Palette, translucent
from engine.charts.style import styled
from engine.charts.text import escape, shortened, tooltip
from engine.charts.time_axis import TimeAxis
from engine.model import Activity, Week
from engine.review.checker.stops import service_of

_LONGEST_LABEL = 18
_LETTER_PIXELS = 7
_NARROWEST_PLOT_PIXELS = 850
_AXIS_PIXELS = 44


class Gantt:
    """Add rows, then what stands on them, then ask for the `figure`. All text passed in is plain."""

    def __init__(self, week: Week, axis: TimeAxis, palette: Palette, row_pixels: int = 22) -> None:
        self._week, self._axis, self._palette, self._row_pixels = week, axis, palette, row_pixels
        # From the week and not from the rows, so that the days of two charts line up.
        longest = max(map(len, ["Windows", *week.trucks, *week.requests]))
        self._label_pixels = 10 + _LETTER_PIXELS * min(longest, _LONGEST_LABEL)
        self._labels: list[str] = []
        self._bars: dict[str, list[Shape]] = defaultdict(list)
        self._windows: dict[str, list[Shape]] = defaultdict(list)
        self._marks: dict[str, list[Shape]] = defaultdict(list)
        self._links: dict[bool, list[tuple[Shape, Shape]]] = defaultdict(list)
        self._day_rows: list[int] = []
        self._headings: dict[int, str] = {}
        self._highlighted: list[int] = []

    def add_row(self, label: str, *, highlighted: bool = False) -> int:
        text = escape(shortened(label, _LONGEST_LABEL))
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
            text = self._caption(row) if named and kind == "loaded" else ""
            hover = tooltip(*in_words(self._week, row))
            bar = Shape(*self._extent(y, row.start, row.end), hover, row.truck_id, text, 0.25 if faded else 1)
            self._bars[kind].append(bar)
            if not faded:
                self._mark(row, bar)

    def add_window(self, y: int, kind: str, start: datetime, end: datetime, hover: str) -> None:
        """`kind` is "load" or "unload", and `hover` comes from `tooltip`."""
        self._windows[kind].append(Shape(*self._extent(y, start, end), hover))

    def add_link(
        self, start: tuple[datetime, int], end: tuple[datetime, int], hover: str, text: str | None = None
    ) -> None:
        """A standing trailer, from a moment and row to another. With a `text` it is drawn strong."""
        first, last = (
            Shape(self._axis.x(at), y, 0, hover, text=escape(text or "")) for at, y in (start, end)
        )
        if last.x >= 0 and start[0] <= self._axis.end:
            self._links[text is not None].append((first, last))

    def figure(self, *, legend: bool = True) -> go.Figure:
        palette = self._palette
        traces = [
            *(window_trace(kind, shapes, palette) for kind, shapes in self._windows.items()),
            *(bar_trace(kind, self._bars[kind], palette) for kind in LABELS if kind in self._bars),
            *(
                trace
                for strong in sorted(self._links)
                for trace in link_traces(self._links[strong], strong, palette)
            ),
            *(mark_trace(kind, self._marks[kind], palette) for kind in MARKS if kind in self._marks),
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
            "margin": {"l": self._label_pixels, "r": 8, "t": top, "b": 6, "autoexpand": False},
            "xaxis": self._axis.layout(palette),
            "yaxis": self._row_axis(rows),
            "shapes": self._backdrop(),
            "annotations": self._day_names() + self._heading_texts(),
        }
        return styled(go.Figure(traces, layout), palette, height=top + 6 + rows * self._row_pixels)

    def _extent(self, y: int, start: datetime, end: datetime) -> tuple[float, int, float]:
        left = self._axis.x(start)
        return left, y, round(self._axis.x(end) - left, 3)

    def _caption(self, row: Activity) -> str:
        text = row.request_id or ""
        shown = min(row.end, self._axis.end) - max(row.start, self._axis.start)
        pixels = _NARROWEST_PLOT_PIXELS * shown / (self._axis.end - self._axis.start)
        return escape(text) if pixels >= _LETTER_PIXELS * (len(text) + 1) else ""

    def _mark(self, row: Activity, bar: Shape) -> None:
        if row.kind in ("drop", "hook"):
            self._marks[row.kind].append(bar._replace(x=bar.x + bar.hours / 2))
        elif (service := service_of(self._week, row)) and (service.late_hours or service.early_hours):
            self._marks["late" if service.late_hours else "early"].append(bar._replace(y=bar.y - 0.24))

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
        shade = translucent(self._palette.neutral, 0.05)
        day = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
        band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
        fill = translucent(self._palette.neutral, 0.25)
        return [
            *(
                day | {"x0": x, "x1": x + 24, "fillcolor": shade}
                for x in map(self._axis.x, self._axis.days[1::2])
            ),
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
        place = {
            "xref": "paper",
            "x": 0,
            "xanchor": "left",
            "xshift": -self._label_pixels,
            "showarrow": False,
        }
        look = {"bgcolor": self._palette.surface, "font": {"size": 14}}
        return [{"y": y, "text": f"<b>{text}</b>"} | place | look for y, text in self._headings.items()]
