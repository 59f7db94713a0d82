"""Maps of a week before it is planned."""

from collections import Counter
from collections.abc import Iterable

import pydeck as pdk

from dashboard.charts.basemap import base_deck, literal, position
from dashboard.charts.markers import depot_layer, site_layer
from engine.charts.palette import Palette, rgba
from engine.geo.distances import Distances
from engine.model import Request, Week
from engine.words.counting import counted
from engine.words.rounding import KM


def lanes_deck(week: Week, requests: Iterable[Request], palette: Palette, size: tuple[int, int]) -> pdk.Deck:
    """One line for each pair of pickup and delivery, wider with more of `requests`."""
    lanes = Counter((request.origin, request.delivery.location) for request in requests)
    distances, places = Distances(week), week.locations
    rows = [
        {
            "start": position(places[origin]),
            "end": position(places[destination]),
            "width": round(min(8, 1.1 * loads**0.6), 1),
            "tooltip": literal(
                f"{places[origin].label} → {places[destination].label}\n"
                f"{counted(loads, 'request')} · {KM.text(distances.trip(origin, destination).km)} km"
            ),
        }
        for (origin, destination), loads in lanes.items()
    ]
    lines = pdk.Layer(
        "LineLayer",
        rows,
        id="lanes",
        get_source_position="start",
        get_target_position="end",
        get_width="width",
        get_color=rgba(palette.loaded, 0.4),
        pickable=True,
        auto_highlight=True,
    )
    pickups, deliveries = (Counter(lane[end] for lane in lanes.elements()) for end in (0, 1))
    layers = [
        lines,
        site_layer("deliveries", week, deliveries, "unloading", palette.unload, palette),
        site_layer("pickups", week, pickups, "loading", palette.load, palette),
    ]
    depots = depot_layer(places.values(), palette)
    return base_deck(layers, places.values(), palette, markers=[depots], size=size)
