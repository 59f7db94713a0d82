"""Legends for maps, which have none of their own, and for timelines that scroll."""

from collections.abc import Iterable

import streamlit as st

from dashboard.charts.symbols import Symbol, picture
from engine.charts.activities import LABELS, colour_of
from engine.charts.gantt_traces import bar_look
from engine.charts.palette import Palette
from engine.words.markup import escape

Entry = tuple[str, str]  # a swatch's HTML, and its meaning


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


def timeline_legend(palette: Palette, *, holdups: bool = False) -> None:
    names = {
        "loaded": "Loaded",
        "standing": "Standing loaded",
        "empty": "Empty",
        "sync": "Waiting for trailer",
    }
    names |= {kind: LABELS[kind] for kind in ("load", "unload", "clean", "break")}
    names |= {"holdup": "Delay or breakdown"} if holdups else {}
    marks = [
        (_symbol("down", palette.transfer), "Drop"),
        (_symbol("up", palette.transfer), "Hook"),
        (_symbol("dot", palette.early), "Early"),
        (_symbol("cross", palette.late), "Late"),
    ]
    _legend([*((_bar(*bar_look(kind, palette)), name) for kind, name in names.items()), *marks], 0.75)


def _legend(entries: Iterable[Entry], rem: float = 0.85) -> None:
    item = '<span style="display:inline-flex;align-items:center;white-space:nowrap">{}&nbsp;{}</span>'
    items = "".join(item.format(swatch, escape(meaning)) for swatch, meaning in entries)
    style = f"display:flex;flex-wrap:wrap;gap:0 {rem}em;font-size:{rem}rem"
    st.html(f'<div role="group" aria-label="Legend" style="{style}">{items}</div>')


def _symbol(symbol: Symbol, colour: str) -> str:
    return f'<img alt="" width="12" height="12" src="{picture(symbol, colour)}">'


def _line(colour: str) -> str:
    return f'<span style="width:18px;border-top:2px solid {colour}"></span>'


def _bar(colour: str, rows: float) -> str:
    return f'<span style="width:12px;height:{14 * rows:.0f}px;background:{colour}"></span>'
