"""Lays out rows of activities against time."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

import plotly.graph_objects as go

from engine.charts import gantt_traces as traces
from engine.charts.activities import in_words, label_of, town
from engine.charts.captions import caption_pieces
from engine.charts.gantt_traces import BARS, MARKS, ONE_DAY, TEXT_SIZE, WINDOWS, Frame, Shape
from engine.charts.palette import Palette, translucent
from engine.charts.selection import Selection
from engine.charts.spells import Spell, in_detail, in_outline
from engine.charts.style import styled
from engine.charts.text import escape, period, shortened, tooltip
from engine.charts.time_axis import TimeAxis
from engine.model import Activity, Week
from engine.review.checker.stops import service_of
from engine.words.times import duration

ROW_PIXELS = 17
AXIS_PIXELS = 36
_LONGEST_NAME = 16
_LETTER_PIXELS = 6.5
_NARROWEST_PIXELS, _WIDEST_PIXELS = 380, 2000
_NAMES_OF_PIXELS = 560  # the narrowest chart in which the longest name has room for its signs too
_FURTHEST_ZOOM = 10
_LEAST_ROWS = 9  # or a tooltip has no room
_LEAST_TRANSFER = 1 / 300  # of the axis, as a drop or a hook may take no time


class Gantt:
    """Add rows, then what stands on them, then ask for the `figure`. All text passed in is plain."""

    def __init__(
        self,
        week: Week,
        axis: TimeAxis,
        palette: Palette,
        *,
        zoomable: bool = True,
        tooltips: dict[Spell, str] | None = None,
        marked: Collection[str] | None = None,
    ) -> None:
        """`tooltips` is filled, and spares the next chart of this week nearly half its time.

        If any requests are `marked`, all else fades.
        """
        self._marked = marked
        self._tooltips = {} if tooltips is None else tooltips
        self._week, self._axis, self._palette, self._zoomable = week, axis, palette, zoomable
        self._names: list[Shape] = []
        self._bars: dict[str, list[Shape]] = defaultdict(list)
        self._faded: dict[str, list[Shape]] = defaultdict(list)
        self._captions: list[Shape] = []
        self._frames: dict[Frame, list[Shape]] = defaultdict(list)
        self._marks: dict[str, list[Shape]] = defaultdict(list)
        self._links: list[tuple[Shape, Shape]] = []
        self._shapes: list[dict[str, Any]] = []
        self._day_rows: list[int] = []
        self._headings: dict[int, tuple[str, str]] = {}

    def add_row(
        self,
        truck_id: str = "",
        *,
        highlighted: bool = False,
        locked: bool = False,
        withdrawn: bool = False,
        broken: Sequence[str] = (),
    ) -> int:
        """`broken` says which rules the truck breaks."""
        y, text = len(self._names), escape(shortened(truck_id, _LONGEST_NAME))
        if highlighted:
            text = f"<b>{text}</b>"
            self._add_area(translucent(self._palette.neutral, 0.16), xref="paper", y0=y - 0.5, y1=y + 0.5)
        if broken:
            text = f'<span style="fill:{self._palette.late}"><b>{text} !</b></span>'
        sign, state = (" ×", "Takes no new work") if withdrawn else ("🔒", "Locked") if locked else ("", "")
        hover = tooltip(truck_id, state, *broken) if truck_id else ""
        target = Selection(truck_id).target if truck_id else None
        self._names.append(Shape(0, y, 1, hover, target, text + sign))
        return y

    def repeat_days(self) -> None:
        """A row of day names, for when the axis has scrolled out of sight."""
        self._day_rows.append(self.add_row())

    def add_heading(self, text: str, remark: str = "") -> None:
        self._headings[self.add_row()] = escape(text), escape(remark)

    def add_activities(
        self, y: int, rows: Sequence[Activity], broken: Mapping[Activity, Sequence[str]] | None = None
    ) -> None:
        """One truck's rows. `broken` says which rules each of them breaks."""
        spells = in_detail(rows) if self._axis.is_one_day else in_outline(rows)
        spells = [each for each in spells if each.end >= self._axis.start and each.start <= self._axis.end]
        for spell in spells:
            self._add_spell(y, spell, broken or {})
        for first, last in hauls(rows):
            if self._is_faded(first):
                continue
            if self._marked is not None:
                self.add_frame(y, "marked", first.start, last.end)
            drives = [each for each in spells if each.kind == "loaded" and first.end <= each.start < last.end]
            if drives:
                self._caption(y, max(map(self._in_sight, drives), key=lambda span: span[1] - span[0]), last)

    def add_frame(self, y: int, kind: Frame, start: datetime, end: datetime) -> None:
        self._frames[kind].append(Shape(*self._extent(y, start, end)))

    def add_pin(self, y: int, first: Activity, last: Activity) -> None:
        """Marks a haul that the planner has put on this truck."""
        self.add_frame(y, "by hand", first.start, last.end)
        if self._axis.start <= first.start <= self._axis.end:
            target = Selection(first.truck_id, first.request_id).target
            hover = tooltip(first.request_id or "", "Moved by hand")
            self._marks["by hand"].append(Shape(self._axis.x(first.start), y - 0.3, 0, hover, target))

    def add_band(self, colour: str, start: datetime, end: datetime) -> None:
        """A period, across all rows."""
        x0, x1 = (self._axis.x(min(max(at, self._axis.start), self._axis.end)) for at in (start, end))
        if start <= self._axis.end and end >= self._axis.start:
            line = {"color": colour, "width": 1}
            self._add_area(translucent(colour, 0.14), yref="paper", x0=x0, x1=x1, line=line)

    def add_link(self, start: tuple[datetime, float], end: tuple[datetime, float]) -> None:
        """A standing trailer, from a moment and row to another."""
        first, last = (Shape(self._axis.x(at), y, 0) for at, y in (start, end))
        self._links.append((first, last))

    def add_clock(self, now: datetime) -> None:
        """A line, behind which the past is veiled."""
        x, palette = self._axis.x(min(now, self._axis.end)), self._palette
        if x > 0:
            self._add_area(translucent(palette.surface, 0.45), yref="paper", x1=x, layer="above")
        if self._axis.start <= now <= self._axis.end:
            line = {"color": palette.text, "width": 1.5}
            self._add_area(palette.text, type="line", yref="paper", x0=x, x1=x, line=line, layer="above")

    def figure(self, *, legend: bool = False, days: bool = True) -> go.Figure:
        """Without `days`, the time axis is left to a figure without rows, which can stay in sight."""
        palette, rows = self._palette, max(len(self._names), _LEAST_ROWS) if self._names else 0
        top = (AXIS_PIXELS - 10 if days else 0) + (52 if legend else 0)
        # From the week and not from the rows, so that the days of two charts line up.
        letters = min(max(map(len, self._week.trucks), default=0), _LONGEST_NAME) + 3
        names_share = letters * _LETTER_PIXELS / _NAMES_OF_PIXELS
        hours = {"domain": [names_share, 1], "fixedrange": not self._zoomable, "showticklabels": days}
        layout = {
            "meta": ONE_DAY if self._axis.is_one_day else None,
            "barmode": "overlay",
            "hovermode": "closest",
            "hoverdistance": 4,
            "dragmode": "zoom",
            "showlegend": legend,
            "legend": {"yref": "container", "y": 1, "yanchor": "top", "font": {"size": 12}},
            "font": {"size": TEXT_SIZE},
            "hoverlabel": {"font": {"size": 13}},
            "uniformtext": {"mode": "hide", "minsize": TEXT_SIZE},
            "margin": {"l": 0, "r": 0, "t": top + (10 if days and rows else 0), "b": 0, "autoexpand": False},
            "xaxis": self._axis.layout(palette) | hours,
            "xaxis2": {"domain": [0, names_share], "range": [0, 1], "visible": False, "fixedrange": True},
            "yaxis": {"range": [max(rows, 1) - 0.5, -0.5], "visible": False, "fixedrange": True},
            "shapes": self._backdrop() + self._shapes,
            "annotations": (self._day_names() if days else []) + self._heading_texts(),
        }
        height = top + (10 if days else 0) + rows * ROW_PIXELS
        return styled(go.Figure(list(self._traces()), layout), palette, height=height)

    def _traces(self) -> Iterator[traces.Trace]:
        palette = self._palette
        yield traces.name_trace(self._names, palette)
        boxes = {kind: traces.frame_trace(kind, shapes, palette) for kind, shapes in self._frames.items()}
        yield from (box for kind, box in boxes.items() if kind in WINDOWS)
        yield from (traces.bar_trace(kind, bars, palette, faded=True) for kind, bars in self._faded.items())
        yield from (traces.bar_trace(kind, self._bars[kind], palette) for kind in BARS if kind in self._bars)
        yield from (box for kind, box in boxes.items() if kind not in WINDOWS)
        # Even if there are none, as plotly draws no axis without a trace.
        yield traces.caption_trace(self._captions, palette)
        if self._links:
            yield traces.link_trace(self._links, palette)
        yield from (
            traces.mark_trace(kind, self._marks[kind], palette) for kind in MARKS if kind in self._marks
        )

    def _extent(self, y: int, start: datetime, end: datetime) -> tuple[float, int, float]:
        left = self._axis.x(start)
        return left, y, round(self._axis.x(end) - left, 3)

    def _add_spell(self, y: int, spell: Spell, broken: Mapping[Activity, Sequence[str]]) -> None:
        main = spell.main
        if (hover := self._tooltips.get(spell)) is None:
            hover = self._tooltips[spell] = _tooltip(self._week, spell)
        faults = dict.fromkeys(line for row in spell.rows for line in broken.get(row, ())) if broken else {}
        hover = "<br>".join([hover, *map(escape, faults)])
        target = Selection(main.truck_id, main.request_id).target
        bar = Shape(*self._extent(y, spell.start, spell.end), hover, target)
        if spell.kind == "transfer":
            bar = bar._replace(hours=max(bar.hours, _LEAST_TRANSFER * self._axis.x(self._axis.end)))
        if self._is_faded(main) and spell.kind != "holdup":
            self._faded[spell.kind].append(bar)
        else:
            self._bars[spell.kind].append(bar)
            self._mark(main, bar)

    def _is_faded(self, row: Activity) -> bool:
        return self._marked is not None and row.request_id not in self._marked

    def _in_sight(self, spell: Spell) -> tuple[datetime, datetime]:
        return max(spell.start, self._axis.start), min(spell.end, self._axis.end)

    def _caption(self, y: int, span: tuple[datetime, datetime], goal: Activity) -> None:
        """Within one bar, so that it is never printed across others."""
        start, end = span
        share = (end - start) / (self._axis.end - self._axis.start)
        most = share * _WIDEST_PIXELS * (_FURTHEST_ZOOM if self._zoomable else 1)
        request, name = self._week.requests[goal.request_id or ""], town(self._week, goal.location or "")
        for piece in caption_pieces(request, name, share * _NARROWEST_PIXELS, most):
            self._captions.append(Shape(*self._extent(y, start, end), text=piece))

    def _mark(self, row: Activity, bar: Shape) -> None:
        """In a week only lateness is marked."""
        service, is_one_day = service_of(self._week, row), self._axis.is_one_day
        mark = bar._replace(x=(self._axis.x(row.start) + self._axis.x(row.end)) / 2)
        if service and service.late_hours:
            self._marks["late"].append(mark._replace(y=bar.y - 0.26))
        elif is_one_day and service and service.early_hours:
            self._marks["early"].append(mark._replace(y=bar.y - 0.26))
        elif is_one_day and row.kind in ("drop", "hook"):
            self._marks[row.kind].append(mark)

    def _add_area(self, fill: str, **shape: Any) -> None:
        self._shapes.append(_area(fill, **shape))

    def _backdrop(self) -> list[dict[str, Any]]:
        shade = translucent(self._palette.neutral, 0.05)
        return [_area(shade, yref="paper", x0=x, x1=x + 24) for x in map(self._axis.x, self._axis.days[1::2])]

    def _day_names(self) -> list[dict[str, Any]]:
        top = {"yref": "paper", "y": 1, "yanchor": "bottom", "yshift": 10, "font": {"size": 12}}
        repeats = [{"y": y, "font": {"color": self._palette.muted}} for y in self._day_rows]
        return [
            {"x": x, "text": f"<b>{name}</b>", "showarrow": False} | place
            for x, name in self._axis.day_labels()
            for place in (top, *repeats)
        ]

    def _heading_texts(self) -> list[dict[str, Any]]:
        place = {"xref": "paper", "x": 0, "xanchor": "left", "showarrow": False}
        look = {"bgcolor": self._palette.surface, "font": {"size": 12}, "borderpad": 0}
        return [
            {"y": y, "text": f"<b>{text}</b> {remark}".strip()} | place | look
            for y, (text, remark) in self._headings.items()
        ]


def hauls(rows: Sequence[Activity]) -> Iterator[tuple[Activity, Activity]]:
    """Each loading or hook of one truck, with the unloading or drop that follows."""
    first = None
    for row in rows:
        if row.kind in ("load", "hook"):
            first = row
        elif row.kind in ("unload", "drop") and first and first.request_id == row.request_id:
            yield first, row


def _tooltip(week: Week, spell: Spell) -> str:
    main = spell.main
    others = [row for row in spell.rows if row is not main]
    return tooltip(
        *in_words(week, main),
        *(f"{label_of(row)} {period(row.start, row.end)} ({duration(row.minutes)})" for row in others),
    )


def _area(fill: str, **shape: Any) -> dict[str, Any]:
    whole = {"x0": 0, "x1": 1, "y0": 0, "y1": 1}
    return {"type": "rect", "layer": "below", "line": {"width": 0}, "fillcolor": fill} | whole | shape
