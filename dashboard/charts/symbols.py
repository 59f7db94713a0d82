"""Map symbols. They differ in shape, so that colour is never the only cue."""

import base64
from collections.abc import Sequence
from typing import Literal

import pydeck as pdk

from dashboard.charts.basemap import Row
from engine.charts.palette import rgba

Symbol = Literal["arrow", "square", "diamond", "ring", "dot", "cross", "up", "down"]

_SIDE = 64
_PATHS: dict[Symbol, str] = {
    "arrow": "M60 32 6 56 18 32 6 8Z",
    "square": "M8 8H56V56H8Z",
    "diamond": "M32 3 61 32 32 61 3 32Z",
    "ring": "M32 2a30 30 0 1 0 .1 0ZM32 8a24 24 0 1 1-.1 0Z",
    "dot": "M32 6a26 26 0 1 0 .1 0Z",
    "cross": "M14 4 32 22 50 4 60 14 42 32 60 50 50 60 32 42 14 60 4 50 22 32 4 14Z",
    "up": "M32 8 60 56H4Z",
    "down": "M32 56 60 8H4Z",
}


def picture(symbol: Symbol, colour: str = "#000") -> str:
    """The symbol as an address that holds its own image."""
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_SIDE}" height="{_SIDE}">'
        f'<path d="{_PATHS[symbol]}" fill="{colour}" fill-rule="evenodd"/></svg>'
    )
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def symbol_layer(
    name: str,
    rows: Sequence[Row],
    symbol: Symbol,
    colour: str | None = None,
    pixels: int | None = None,
    *,
    pickable: bool = True,
) -> pdk.Layer:
    """Rows have `at`; an `angle` for arrows; and a `colour` or `pixels` unless one is given for all."""
    return pdk.Layer(
        "IconLayer",
        rows,
        id=name,
        icon_atlas=f"'{picture(symbol)}'",
        icon_mapping={"symbol": {"x": 0, "y": 0, "width": _SIDE, "height": _SIDE, "mask": True}},
        get_icon="\"@@='symbol'\"",
        get_position="at",
        get_color=rgba(colour) if colour else "colour",
        get_size=pixels or "pixels",
        get_angle="angle" if symbol == "arrow" else 0,
        pickable=pickable,
    )
