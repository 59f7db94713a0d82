"""The ground under every map: bundled land, borders and town names, or online tiles."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import pydeck as pdk
from pydeck.bindings.json_tools import serialize

from engine.charts.extent import Extent, extent_of, latitude_of, mercator_y, outlines, spaced_towns
from engine.charts.palette import LIGHT, Palette, rgba
from engine.model import Location
from engine.words.direction import isolated

TILE_PIXELS = 512
TOWN_NAME_PIXELS = 90
MAX_ZOOM = 11.0
_WORLD = [[-180, -85], [180, -85], [180, 85], [-180, 85]]

Row = dict[str, Any]


class CompactDeck(pdk.Deck):  # type: ignore[misc]
    """pydeck indents its JSON, which takes Python's slow encoder and five times the bytes."""

    def to_json(self) -> str:
        return str(serialize(self, compact=True))


def literal(text: str) -> str:
    """Text for a layer's data. deck.gl evaluates a string that starts with `@@`, so none may."""
    text = "\n".join(map(isolated, text.split("\n")))
    return f"\u200b{text}" if text.startswith("@@") else text


def position(location: Location) -> list[float]:
    return [round(location.lon, 4), round(location.lat, 4)]


def base_deck(
    layers: Sequence[pdk.Layer],
    locations: Iterable[Location],
    palette: Palette = LIGHT,
    *,
    markers: Sequence[pdk.Layer] = (),
    online_tiles: bool = False,
    size: tuple[int, int] = (680, 480),
) -> pdk.Deck:
    """`layers` on a map that fits `locations` into `size` pixels. Town names cover them, but not `markers`.

    A pickable layer's rows each have a `tooltip`: plain text, passed through `literal`.
    """
    extent = extent_of(locations)
    layers, markers = ([layer for layer in group if layer.data] for group in (layers, markers))
    tooltip = {
        "text": "{tooltip}",
        "style": {
            "backgroundColor": palette.surface,
            "color": palette.text,
            "border": f"1px solid {palette.border}",
            "borderRadius": "6px",
            "fontSize": "13px",
            "maxWidth": "340px",
            # In a corner: beside the pointer, the map's edge would cut it off.
            "transform": "none",
            "top": "8px",
            "left": "8px",
        },
    }
    shared = {"initial_view_state": _view_of(extent, *size), "tooltip": tooltip}
    if online_tiles:
        style = "dark" if palette.dark else "light"
        return CompactDeck([*layers, *markers], map_provider="carto", map_style=style, **shared)
    # Passing map_style=None as well would make Streamlit fetch Carto's style.
    ground, names = _ground(extent, palette, size[0])
    return CompactDeck([*ground, *layers, names, *markers], map_provider=None, **shared)


def _view_of(extent: Extent, width: int, height: int) -> pdk.ViewState:
    top, bottom = mercator_y(extent.north), mercator_y(extent.south)
    pixels_per_degree = 0.94 * min(width / (extent.east - extent.west), height / (top - bottom))
    return pdk.ViewState(
        longitude=(extent.west + extent.east) / 2,
        latitude=latitude_of((top + bottom) / 2),
        zoom=min(MAX_ZOOM, math.log2(pixels_per_degree * 360 / TILE_PIXELS)),
    )


@lru_cache(maxsize=16)
def _ground(extent: Extent, palette: Palette, width: int) -> tuple[list[pdk.Layer], pdk.Layer]:
    """The layers below the routes, and the town names above them."""
    land, borders = outlines(extent.widened(degrees=12))
    below = [
        _area("water", [[_WORLD]], palette.water),
        _area("land", land, palette.land),
        pdk.Layer(
            "PathLayer",
            [{"path": path} for path in borders],
            id="borders",
            get_path="path",
            get_color=rgba(palette.border),
            get_width=1,
            width_units="'pixels'",
            pickable=False,
        ),
    ]
    towns = [
        {"name": literal(town["name"]), "at": [town["lon"], town["lat"]]}
        for town in spaced_towns(extent, width // TOWN_NAME_PIXELS)
    ]
    return below, label_layer("towns", towns, palette.muted, palette, offset=10)


def label_layer(name: str, rows: Sequence[Row], colour: str, palette: Palette, offset: int = 0) -> pdk.Layer:
    """Each row's `name`, on a pale ground, `offset` pixels below its `at`."""
    return pdk.Layer(
        "TextLayer",
        rows,
        id=name,
        get_position="at",
        get_text="name",
        get_size=12,
        get_color=rgba(colour),
        get_pixel_offset=[0, offset],
        font_family="'system-ui, Helvetica, Arial, sans-serif'",
        font_settings={"fontSize": 24},
        font_weight=500,
        background=True,
        get_background_color=rgba(palette.land, 0.75),
        background_padding=[2, 0],
        character_set="'auto'",
        pickable=False,
    )


def _area(name: str, polygons: Sequence[Any], colour: str) -> pdk.Layer:
    rows = [{"rings": rings} for rings in polygons]
    return pdk.Layer(
        "SolidPolygonLayer", rows, id=name, get_polygon="rings", get_fill_color=rgba(colour), pickable=False
    )
