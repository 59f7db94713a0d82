"""Legends for maps, which have none of their own, and for timelines that scroll."""

from collections.abc import Iterable
from html import escape

import streamlit as st

from dashboard.charts.symbols import Symbol, picture
from engine.charts.activities import LABELS, colour_of
from engine.charts.palette import Palette

Entry = tuple[str, str]  # a swatch's HTML, and its meaning


def map_legend(palette: Palette) -> None:
    _legend(
        [
            (_line(palette.loaded, "solid") + _symbol("arrow", palette.loaded), "Loaded"),
            (_line(palette.empty, "dashed") + _symbol("arrow", palette.empty), "Empty"),
            (_symbol("square", palette.truck), "Depot"),
            (_symbol("dot", palette.load), "Pickup"),
            (_symbol("dot", palette.unload), "Delivery"),
            (_symbol("diamond", palette.clean), "Cleaning"),
            (_symbol("ring", palette.transfer), "Transfers"),
        ]
    )


def lanes_legend(palette: Palette) -> None:
    _legend(
        [
            (_line(palette.loaded, "solid"), "Lane, wider with more requests"),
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


def timeline_legend(palette: Palette, *, links: bool = True) -> None:
    bars = [
        (_bar(colour_of(kind, palette), 6 if kind in ("wait", "rest") else 12), label)
        for kind, label in LABELS.items()
        if kind not in ("drop", "hook")
    ]
    marks = [
        (_symbol("down", palette.transfer), "Drop"),
        (_symbol("up", palette.transfer), "Hook"),
        *([(_line(palette.transfer, "solid"), "Trailer standing")] if links else []),
        (_symbol("dot", palette.early), "Early"),
        (_symbol("cross", palette.late), "Late"),
    ]
    _legend(bars + marks)


def _legend(entries: Iterable[Entry]) -> None:
    item = '<span style="display:inline-flex;align-items:center;white-space:nowrap">{}&nbsp;{}</span>'
    items = "".join(item.format(swatch, escape(meaning)) for swatch, meaning in entries)
    style = "display:flex;flex-wrap:wrap;gap:2px 11px;font-size:0.85rem"
    st.html(f'<div role="group" aria-label="Legend" style="{style}">{items}</div>')


def _symbol(symbol: Symbol, colour: str) -> str:
    return f'<img alt="" width="12" height="12" src="{picture(symbol, colour)}">'


def _line(colour: str, style: str) -> str:
    return f'<span style="width:18px;border-top:2px {style} {colour}"></span>'


def _bar(colour: str, height: int) -> str:
    return f'<span style="width:12px;height:{height}px;background:{colour}"></span>'
