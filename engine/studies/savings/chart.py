"""The waterfall: history's bar, what each step takes off it, and what is left."""

from collections.abc import Sequence
from itertools import pairwise

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from engine.charts.palette import LIGHT, Palette, translucent
from engine.charts.style import styled
from engine.studies.measures import NOTATIONS
from engine.studies.results import Results
from engine.studies.savings.waterfall import SAVED, Step, waterfall

_ROW_PIXELS = 38
_END = "What is left"


def waterfall_figure(results: Results, palette: Palette = LIGHT) -> go.Figure:
    """A panel for each measure. A bar's `customdata` is the `RunKey` of one of its plans."""
    steps = waterfall(results)
    titles = [f"<b>{NOTATIONS[measure].label}</b>" for measure in SAVED]
    figure = make_subplots(cols=len(SAVED), shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.04)
    colours = palette.neutral, palette.loaded, palette.neutral, palette.truck
    for column, (measure, colour) in enumerate(zip(SAVED, colours, strict=True), start=1):
        figure.add_traces([_bars(steps, measure, colour, palette), _texts(steps, measure)], 1, column)
        highest = max(1, *(step.means[measure] for step in steps))
        figure.update_xaxes(range=[0, 1.3 * highest], visible=False, fixedrange=True, col=column)
    names = [*(step.name for step in steps), _END]
    rows = list(range(len(names)))
    figure.update_yaxes(tickvals=rows, ticktext=names, range=[len(rows) - 0.5, -0.5], fixedrange=True)
    figure.update_yaxes(showgrid=False, zeroline=False, ticklabelstandoff=8)
    figure.update_annotations(font={"size": 14})
    figure.update_layout(showlegend=False, bargap=0.3)
    return styled(figure, palette, height=50 + _ROW_PIXELS * len(rows))


def _spans(steps: Sequence[Step], measure: str) -> list[tuple[float, float]]:
    levels = [step.means[measure] for step in steps]
    return [(0, levels[0]), *((min(pair), max(pair)) for pair in pairwise(levels)), (0, levels[-1])]


def _bars(steps: Sequence[Step], measure: str, colour: str, palette: Palette) -> go.Bar:
    spans, changes = _spans(steps, measure), [step.changes[measure] for step in steps[1:]]
    lines = [palette.late if each.is_clear and each.mean > 0 else colour for each in changes]
    fills = [
        line if measure in step.real else translucent(line, 0)
        for line, step in zip(lines, steps[1:], strict=True)
    ]
    return go.Bar(
        orientation="h",
        y=list(range(len(spans))),
        base=[low for low, _ in spans],
        x=[high - low for low, high in spans],
        marker={
            "color": [palette.baseline, *fills, colour],
            "line": {"color": [palette.baseline, *lines, colour], "width": 1.5},
        },
        customdata=[list(step.plan) for step in (*steps, steps[-1])],
        hovertext=[
            f"{step.name}: {NOTATIONS[measure].text(step.means[measure])}" for step in (*steps, steps[-1])
        ],
        hoverinfo="text",
    )


def _texts(steps: Sequence[Step], measure: str) -> go.Scatter:
    """Totals stand after their bars. Changes stand on whichever side has more room."""
    spans = _spans(steps, measure)
    totals = [f" <b>{NOTATIONS[measure].text(step.means[measure])}</b>" for step in (steps[0], steps[-1])]
    on_the_left = [low > 0.4 * spans[0][1] for low, _ in spans]
    return go.Scatter(
        mode="text",
        y=list(range(len(spans))),
        x=[low if left else high for (low, high), left in zip(spans, on_the_left, strict=True)],
        text=[totals[0], *(_change_label(step, measure) for step in steps[1:]), totals[1]],
        textposition=["middle left" if left else "middle right" for left in on_the_left],
        cliponaxis=False,
        hoverinfo="skip",
    )


def _change_label(step: Step, measure: str) -> str:
    """A doubt goes under its figure: on one line they run into the step's name."""
    figure, _, doubt = step.texts[measure].removesuffix(")").partition(" (")
    return f" {figure} " + (f'<br><span style="font-size:10px"> {doubt} </span>' if doubt else "")
