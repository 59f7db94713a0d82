"""Legends for maps, which have none of their own, and for timelines that scroll."""

from collections.abc import Iterable

import plotly.graph_objects as go
import streamlit as st

from dashboard.charts.symbols import Symbol, picture
from engine.charts.activities import LABELS, colour_of
from engine.charts.gantt_traces import BARS, FRAMES, MARKS, ONE_DAY, bar_look, frame_colour
from engine.charts.palette import Palette
from engine.words.markup import escape

Entry = tuple[str, str]  # a swatch's HTML, and its meaning

_ALWAYS = ("loaded", "empty", "stop", "rest", "transfer")
_SHORT_NAMES = {"loaded": "Loaded", "empty": "Empty"}
_MARK_SYMBOLS: dict[str, Symbol] = {
    "drop": "down",
    "hook": "up",
    "early": "dot",
    "late": "cross",
    "by hand": "diamond",
}


def map_legend(palette: Palette, *, stops: bool = True) -> None:
    always = [
        (_line(palette.loaded), "Loaded"),
        (_line(palette.empty), "Empty"),
        (_bar(palette.muted, 0.15) + _bar(palette.muted, 0.5), "More trips"),
        (_symbol("square", palette.truck), "Depot"),
    ]
    places = [
        (_symbol("dot", palette.load), "Pickup"),
        (_symbol("dot", palette.unload), "Delivery"),
        (_symbol("diamond", palette.clean), "Cleaning"),
        (_symbol("ring", palette.transfer), "Transfers"),
    ]
    _legend(always + places if stops else always)


def lanes_legend(palette: Palette) -> None:
    _legend(
        [
            (_line(palette.loaded), "Lane, wider with more requests"),
            (_symbol("dot", palette.load), "Pickup"),
            (_symbol("dot", palette.unload), "Delivery"),
            (_symbol("square", palette.truck), "Depot"),
        ]
    )


def position_legend(palette: Palette) -> None:
    moving = [(_symbol("arrow", colour_of(kind, palette)), LABELS[kind]) for kind in ("loaded", "empty")]
    names = {kind: LABELS[kind] for kind in ("load", "unload", "clean", "sync", "wait", "break")}
    names |= {"drop": "Drop or hook", "rest": "Rest or off duty"}
    standing = [(_symbol("dot", colour_of(kind, palette)), name) for kind, name in names.items()]
    _legend([*moving, *standing, (_symbol("square", palette.truck), "Depot")])


def timeline_legend(palette: Palette, figure: go.Figure) -> None:
    """What the figure shows. That of a week always begins with the same five."""
    drawn = {(trace.type, trace.name) for trace in figure.data}
    kinds = [kind for kind, name in BARS.items() if ("bar", name) in drawn and kind not in MARKS]
    if figure.layout.meta != ONE_DAY:
        kinds = [*_ALWAYS, *(kind for kind in kinds if kind not in _ALWAYS)]
    entries = [(_bar(*bar_look(kind, palette)), _SHORT_NAMES.get(kind, BARS[kind])) for kind in kinds]
    entries += [
        (_symbol(symbol, colour_of(kind, palette)), kind.capitalize())
        for kind, symbol in _MARK_SYMBOLS.items()
        if ("scatter", kind.capitalize()) in drawn
    ]
    entries += [
        (_box(frame_colour(kind, palette)), name)
        for kind, name in FRAMES.items()
        if ("bar", name) in drawn and kind in ("broken", "marked")
    ]
    _legend(entries, 0.8)


def _legend(entries: Iterable[Entry], rem: float = 0.85) -> None:
    item = '<span style="display:inline-flex;align-items:center;white-space:nowrap">{}&nbsp;{}</span>'
    items = "".join(item.format(swatch, escape(meaning)) for swatch, meaning in entries)
    style = f"display:flex;flex-wrap:wrap;gap:0 {rem}em;font-size:{rem}rem"
    st.html(f'<div role="group" aria-label="Legend" style="{style}">{items}</div>')


def _symbol(symbol: Symbol, colour: str) -> str:
    return f'<img alt="" width="12" height="12" src="{picture(symbol, colour)}">'


def _line(colour: str) -> str:
    return f'<span style="width:18px;border-top:2px solid {colour}"></span>'


def _box(colour: str) -> str:
    return f'<span style="width:14px;height:11px;border:1.5px solid {colour}"></span>'


def _bar(colour: str, rows: float) -> str:
    return f'<span style="width:12px;height:{14 * rows:.0f}px;background:{colour}"></span>'
