"""A plan's routes as a plotly figure, for reports: it needs neither WebGL nor a connection."""

from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

from engine.charts.extent import Extent, Line, extent_of, mercator_y, outlines, spaced_towns
from engine.charts.palette import LIGHT, Palette, translucent
from engine.charts.style import styled
from engine.charts.text import escape, shortened, tooltip
from engine.model import Location
from engine.review.reading import Reading


def flat_map(reading: Reading, title: str = "", palette: Palette = LIGHT) -> go.Figure:
    places = reading.week.locations
    extent = extent_of(places.values())
    trips = [trip for route in reading.routes.values() for trip in route.trips]
    opacity = min(0.9, max(0.15, 12 / max(1, len(trips)) ** 0.5))
    traces = _ground(extent, palette)
    for name, colour, dash in (("Loaded", palette.loaded, "solid"), ("Empty", palette.empty, "5px,2px")):
        ends = [
            (places[trip.origin], places[trip.destination])
            for trip in trips
            if (trip.request_id is None) == (name == "Empty")
        ]
        line = {"color": translucent(colour, opacity), "width": 1.3, "dash": dash}
        lanes = _lines([[place.lon, place.lat] for place in pair] for pair in ends)
        traces.append(lanes | {"name": name, "line": line, "showlegend": True})
    traces += [_depots(list(places.values()), palette), _towns(extent, palette)]
    view = extent.widened(0.05 * (extent.east - extent.west))
    layout = {
        "title": {"text": escape(shortened(title, 40)), "x": 0, "xref": "paper", "font": {"size": 15}},
        "legend": {"x": 1, "xanchor": "right"},
        "xaxis": {"range": [view.west, view.east], "visible": False},
        "yaxis": {
            "range": [mercator_y(view.south), mercator_y(view.north)],
            "visible": False,
            "scaleanchor": "x",
        },
        "margin": {"l": 0, "r": 0, "b": 0},
    }
    return styled(go.Figure(traces, layout), palette, height=500).update_layout(plot_bgcolor=palette.water)


def _lines(lines: Iterable[Line]) -> dict[str, Any]:
    x: list[float | None] = []
    y: list[float | None] = []
    for line in lines:
        x += [*(round(point[0], 3) for point in line), None]
        y += [*(round(mercator_y(point[1]), 3) for point in line), None]
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "hoverinfo": "skip", "showlegend": False}


def _ground(extent: Extent, palette: Palette) -> list[dict[str, Any]]:
    land, borders = outlines(extent.widened(degrees=6))
    filled = {"fill": "toself", "fillcolor": palette.land, "line": {"width": 0}}
    return [
        _lines(rings[0] for rings in land) | filled,
        _lines(borders) | {"line": {"color": palette.border, "width": 1}},
    ]


def _depots(places: Sequence[Location], palette: Palette) -> dict[str, Any]:
    depots = [place for place in places if place.kind in ("depot", "parking")]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Depot",
        "x": [place.lon for place in depots],
        "y": [mercator_y(place.lat) for place in depots],
        "marker": {"symbol": "square", "size": 9, "color": palette.truck},
        "hovertext": [tooltip(place.label) for place in depots],
        "hoverinfo": "text",
    }


def _towns(extent: Extent, palette: Palette) -> dict[str, Any]:
    towns = spaced_towns(extent, across=6)
    return _lines([[town["lon"], town["lat"]]] for town in towns) | {
        "mode": "text",
        "text": [text for town in towns for text in (escape(town["name"]), "")],
        "textfont": {"size": 11, "color": palette.muted, "shadow": f"0 0 3px {palette.land}"},
    }
