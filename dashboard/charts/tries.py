"""A week's tries as points: running costs against lateness."""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from engine.charts.palette import Palette
from engine.charts.style import styled
from engine.charts.text import escape, tooltip
from engine.review.what_if import Outcome
from engine.words.counting import counted
from engine.words.money import euros
from engine.words.rounding import EUROS, HOURS, KM

_LEAST_SPAN = 0.02  # of the euros. On a narrower axis a few euros would look like a large gap.
_MOST_WITH_TRUCKS = 6  # points, beyond which longer labels would run into each other


class Point(NamedTuple):
    name: str
    label: str  # beside the point
    outcome: Outcome
    run_id: str | None = None  # none for history


def tries_figure(points: Sequence[Point], shown: str | None, money_label: str, palette: Palette) -> go.Figure:
    """The plan that is `shown` stands out. A hollow point lacks the cost of more requests than another."""
    fewest = min(point.outcome.unpriced for point in points)
    trucks_differ = len({point.outcome.trucks for point in points}) > 1  # which neither axis shows
    with_trucks = trucks_differ and len(points) <= _MOST_WITH_TRUCKS

    def colour(point: Point) -> str:
        if point.run_id is None:
            return palette.muted
        return palette.loaded if point.run_id == shown else palette.baseline

    def symbol(point: Point) -> str:
        return ("circle" if point.run_id else "diamond") + (
            "-open" if point.outcome.unpriced > fewest else ""
        )

    def label(point: Point) -> str:
        trucks = counted(point.outcome.trucks, "truck")
        return f"{escape(point.label)}<br>{trucks}" if with_trucks else escape(point.label)

    marker = {"size": 13, "color": list(map(colour, points)), "symbol": list(map(symbol, points))}
    trace = go.Scatter(
        x=[point.outcome.euros for point in points],
        y=[point.outcome.late_hours for point in points],
        mode="markers+text",
        text=[label(point) for point in points],
        textposition="top center",
        marker=marker,
        unselected={"marker": {"opacity": 1}, "textfont": {"color": palette.text}},
        customdata=[point.run_id for point in points],
        hovertext=list(map(_hover, points)),
        hoverinfo="text",
        cliponaxis=False,
    )
    return styled(go.Figure(trace), palette, height=230).update_layout(
        xaxis={"title": money_label, "tickformat": EUROS.spec, "fixedrange": True},
        xaxis_range=_euro_range([point.outcome.euros for point in points]),
        yaxis={"title": "Hours late", "rangemode": "tozero", "fixedrange": True},
        margin={"t": 36, "r": 30},
        showlegend=False,
    )


def _euro_range(amounts: Sequence[float]) -> tuple[float, float]:
    low, high = min(amounts), max(amounts)
    middle, span = (low + high) / 2, max(1.15 * (high - low), _LEAST_SPAN * high, 10)
    return middle - span / 2, middle + span / 2


def _hover(point: Point) -> str:
    outcome = point.outcome
    return tooltip(
        point.name,
        f"{euros(outcome.euros)} · {counted(outcome.trucks, 'truck')} · {KM.text(outcome.total_km)} km",
        f"{HOURS.text(outcome.late_hours)} hours late · {outcome.unserved:,} unserved",
    )
