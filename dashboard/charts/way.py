"""One load's way on a small map."""

from dataclasses import replace
from itertools import pairwise

import pydeck as pdk

from dashboard.charts.basemap import base_deck
from dashboard.charts.markers import place_row
from dashboard.charts.symbols import symbol_layer
from engine.charts.palette import Palette, rgba
from engine.charts.traffic import line_of
from engine.review.checker.journey import Journey
from engine.review.reading import Reading


def way_deck(reading: Reading, journey: Journey, palette: Palette, size: tuple[int, int]) -> pdk.Deck:
    request, locations = journey.request, reading.week.locations
    depots = [locations[row.location] for row in journey.stops if row.kind == "drop" and row.location]
    places = [locations[request.origin], *depots, locations[request.delivery.location]]
    legs = [{"path": line_of(reading.week, start.id, end.id)} for start, end in pairwise(places)]
    line = pdk.Layer(
        "PathLayer",
        legs,
        id="way",
        get_path="path",
        get_color=rgba(palette.loaded),
        get_width=3,
        width_units="'pixels'",
    )
    markers = [
        symbol_layer("pickup", [place_row(places[0])], "dot", palette.load, 14),
        symbol_layer("transfers", list(map(place_row, depots)), "square", palette.transfer, 13),
        symbol_layer("delivery", [place_row(places[-1])], "dot", palette.unload, 14),
    ]
    bends = [replace(places[0], lon=lon, lat=lat) for leg in legs for lon, lat in leg["path"]]
    return base_deck([line], [*places, *bends], palette, markers=markers, size=size)
