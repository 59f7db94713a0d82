"""A study's charts. Every dot is a plan, and its `customdata` is that plan's `RunKey`."""

import math
import textwrap
from collections.abc import Sequence

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from engine.charts.palette import LIGHT, Palette, translucent
from engine.charts.style import styled
from engine.charts.text import escape
from engine.studies.effect_words import change_text
from engine.studies.kinds.trade_offs import TradeOffs, unbeaten
from engine.studies.measures import LEADING, NOTATIONS
from engine.studies.results import Results
from engine.studies.study import RunKey

_PANELS = 4
_ROW_PIXELS = 40
_LABEL_LETTERS = 30


def difference_figures(results: Results, palette: Palette = LIGHT) -> list[go.Figure]:
    """A panel for each main measure: the leading ones in the first figure, and the others four at a time."""
    others = [measure for measure in results.main_measures if measure not in LEADING]
    panels = math.ceil(len(others) / math.ceil(len(others) / _PANELS))
    groups = [LEADING, *(others[first : first + panels] for first in range(0, len(others), panels))]
    return [_difference_figure(results, measures, palette) for measures in groups]


def trade_off_figures(results: Results, palette: Palette = LIGHT) -> dict[str, go.Figure]:
    """By week, for the study of trade-offs. Other studies have none."""
    if not isinstance(results.study.definition, TradeOffs):
        return {}
    return {week: _trade_off_figure(results, week, palette) for week in results.runs["week"].unique()}


def _difference_figure(results: Results, measures: Sequence[str], palette: Palette) -> go.Figure:
    titles = [f"<b>{NOTATIONS[measure].label}</b>" for measure in measures]
    figure = make_subplots(
        cols=len(measures), shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.04
    )
    for column, measure in enumerate(measures, start=1):
        colour = _colour(measure, palette)
        figure.add_traces(
            [_means(results, measure, colour, palette), _dots(results, measure, colour)], 1, column
        )
        gaps = [abs(gap) for name in results.variants for gap in results.gaps(name, measure).values()]
        figure.update_xaxes(tickformat="+~s" if max(gaps, default=0) >= 1000 else "+,~g", col=column)
        if not any(gaps):
            figure.update_xaxes(range=[-1, 1], tickvals=[0], col=column)
    names = results.variants
    labels = [f"<b>{_short(name)}</b>" if name == results.baseline else _short(name) for name in names]
    figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=labels,
        range=[len(names) - 0.4, -0.5],
        zeroline=False,
        ticklabelstandoff=8,
        fixedrange=True,
    )
    figure.update_xaxes(
        zerolinecolor=palette.baseline,
        zerolinewidth=2,
        showgrid=False,
        nticks=4,
        tickangle=0,
    )
    figure.update_xaxes(fixedrange=True, labelalias={"+0": "0"}, tickfont_color=palette.muted)
    figure.update_annotations(font_size=13)
    figure.update_layout(showlegend=False, hovermode="closest")
    return styled(figure, palette, height=75 + _ROW_PIXELS * len(names))


def _means(results: Results, measure: str, colour: str, palette: Palette) -> go.Scatter:
    rows = {results.variants.index(name): results.effect(name, measure) for name in results.alternatives}
    texts = [change_text(results, name, measure) for name in results.alternatives]
    is_real = [
        results.effect(name, measure).is_clear and not results.is_flattered(name, measure)
        for name in results.alternatives
    ]
    return go.Scatter(
        x=[each.mean for each in rows.values()],
        y=list(rows),
        mode="markers",
        error_x={"array": [each.margin for each in rows.values()], "color": colour, "width": 0},
        marker={
            "symbol": "diamond",
            "size": 11,
            "color": [colour if filled else palette.surface for filled in is_real],
            "line": {"color": colour, "width": 1.5},
        },
        hovertext=texts,
        hoverinfo="text",
    )


def _dots(results: Results, measure: str, colour: str) -> go.Scatter:
    """Just under their mean, so that neither hides the other."""
    runs = [
        (key, gap, row + (0 if name == results.baseline else 0.28))
        for row, name in enumerate(results.variants)
        for key, gap in results.gaps(name, measure).items()
    ]
    return go.Scatter(
        x=[gap for _, gap, _ in runs],
        y=[row for _, _, row in runs],
        mode="markers",
        marker={"size": 7, "color": translucent(colour, 0.5)},
        customdata=[list(key) for key, _, _ in runs],
        hovertext=[_plan_text(results, key) for key, _, _ in runs],
        hoverinfo="text",
    )


def _trade_off_figure(results: Results, week: str, palette: Palette) -> go.Figure:
    runs = results.runs[results.runs["week"] == week]
    front, figure = unbeaten(runs), go.Figure()
    for name, chosen, fill, ink in (
        ("Bettered by another plan", runs[~front], palette.grid, palette.muted),
        ("Not bettered on all counts", runs[front], palette.truck, palette.surface),
    ):
        keys = [results.keys[row] for row in chosen.index]
        figure.add_scatter(
            x=chosen["empty_km"].tolist(),
            y=chosen["late_hours"].tolist(),
            name=name,
            mode="markers+text",
            marker={"size": 24, "color": fill, "line": {"color": palette.surface, "width": 1}},
            text=[f"{trucks:.0f}" for trucks in chosen["trucks"]],
            textfont={"color": ink, "size": 12},
            customdata=[list(key) for key in keys],
            hovertext=[_plan_text(results, key) for key in keys],
            hoverinfo="text",
        )
    now = runs[runs["variant"] == results.baseline]
    figure.add_scatter(
        x=now["empty_km"].tolist(),
        y=now["late_hours"].tolist(),
        name="With today’s weights",
        mode="markers",
        marker={"symbol": "circle-open", "size": 31, "color": palette.text},
        hoverinfo="skip",
    )
    figure.update_layout(hovermode="closest")
    figure.update_xaxes(
        title="Empty km (the number in a dot is its trucks)", tickformat=",d", fixedrange=True
    )
    figure.update_yaxes(title="Hours late", fixedrange=True)
    return styled(figure, palette, height=440)


def _plan_text(results: Results, key: RunKey) -> str:
    measures = results.outcomes[key].measures
    shown = [m for m in dict.fromkeys([*results.main_measures, "trucks", "empty_km"]) if m in measures]
    lines = [f"{NOTATIONS[m].label}: {NOTATIONS[m].text(measures[m]).removesuffix('.0')}" for m in shown]
    return "<br>".join([f"<b>{escape(results.study.label(key))}</b>", *lines])


def _short(name: str) -> str:
    return "<br>".join(map(escape, textwrap.wrap(name, _LABEL_LETTERS, max_lines=2, placeholder="…")))


def _colour(measure: str, palette: Palette) -> str:
    colours = {
        "trucks": palette.truck,
        "empty_km": palette.empty,
        "all_km": palette.loaded,
        "late_hours": palette.late,
        "unserved": palette.unserved,
        "transfers": palette.transfer,
    }
    return colours.get(measure.removesuffix("_per_request"), palette.neutral)
