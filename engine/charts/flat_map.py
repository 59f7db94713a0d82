"""A plan's routes as a plotly figure, for reports: it needs neither WebGL nor a connection."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

from engine.charts.extent import Extent, Line, extent_of, mercator_y, outlines, spaced_towns
from engine.charts.palette import LIGHT, Palette
from engine.charts.style import styled
from engine.charts.text import escape, shortened, tooltip
from engine.charts.traffic import Stretch, busiest, stretches, width_of
from engine.model import Location, Week
from engine.review.reading import Reading

WIDEST_PIXELS = 7


def flat_maps(
    readings: Sequence[Reading], titles: Sequence[str], palette: Palette = LIGHT
) -> list[go.Figure]:
    """A width means the same on each."""
    traffic = [
        stretches(each.week, [(id_, trip) for id_, route in each.routes.items() for trip in route.trips])
        for each in readings
    ]
    most = max(map(busiest, traffic))
    return [
        _figure(reading.week, _traffic(found, most, palette), title, palette)
        for reading, found, title in zip(readings, traffic, titles, strict=True)
    ]


def _traffic(found: Sequence[Stretch], most: int, palette: Palette) -> list[dict[str, Any]]:
    """A trace has one width and cannot keep to a side, so empty trips run down the middle of all trips."""
    traces = []
    for name, colour in (("Loaded", palette.loaded), ("Empty", palette.empty)):
        by_width = defaultdict(list)
        for stretch in (each for each in found if each.trucks(name.lower())):
            widths = [
                width_of(len(ids), most, WIDEST_PIXELS) if ids else 0
                for ids in (stretch.empty, stretch.loaded)
            ]
            by_width[round(2 * (sum(widths) if name == "Loaded" else widths[0])) / 2].append(stretch.line)
        for rank, width in enumerate(sorted(by_width)):
            style = {"name": name, "legendgroup": name, "showlegend": rank == len(by_width) // 4}
            traces.append(_lines(by_width[width]) | style | {"line": {"color": colour, "width": width}})
    return traces


def _figure(week: Week, traffic: list[dict[str, Any]], title: str, palette: Palette) -> go.Figure:
    places = week.locations
    extent = extent_of(places.values())
    traces = _ground(extent, palette) + traffic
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
