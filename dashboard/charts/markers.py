"""Places on a map: dots for sites, and symbols that differ in shape as well as colour for the rest."""

from collections.abc import Iterable, Mapping, Sequence

import pydeck as pdk

from dashboard.charts.basemap import Row, literal, position
from dashboard.charts.symbols import symbol_layer
from engine.charts.palette import Palette, rgba
from engine.model import Location, Week
from engine.words.counting import counted

_FEW_SITES = 20


def place_row(location: Location, *lines: str) -> Row:
    return {"at": position(location), "tooltip": literal("\n".join([location.label, *lines]))}


def dot_layer(name: str, rows: Sequence[Row], colour: str, palette: Palette) -> pdk.Layer:
    """Rows have a `radius` in pixels."""
    return pdk.Layer(
        "ScatterplotLayer",
        rows,
        id=name,
        get_position="at",
        get_radius="radius",
        radius_units="'pixels'",
        get_fill_color=rgba(colour, 0.9),
        stroked=True,
        get_line_color=rgba(palette.surface),
        get_line_width=0.8,
        line_width_units="'pixels'",
        pickable=True,
    )


def site_layer(
    name: str, week: Week, visits: Mapping[str, int], noun: str, colour: str, palette: Palette
) -> pdk.Layer:
    """A dot for each location id in `visits`, larger with more of them, and smaller in a crowd."""
    least, growth = (4, 1) if len(visits) <= _FEW_SITES else (1.3, 0.65)
    rows = [
        place_row(week.locations[id_], counted(number, noun))
        | {"radius": round(min(11, least + growth * number**0.5), 1)}
        for id_, number in visits.items()
    ]
    return dot_layer(name, rows, colour, palette)


def depot_layer(locations: Iterable[Location], palette: Palette) -> pdk.Layer:
    rows = [
        place_row(place, place.kind.capitalize()) for place in locations if place.kind in ("depot", "parking")
    ]
    return symbol_layer("depots", rows, "square", palette.truck, 15)
