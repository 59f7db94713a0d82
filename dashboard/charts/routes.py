"""A plan on the map: its trips, its stops, and its trucks at a moment."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

import pydeck as pdk

from dashboard.charts.basemap import Row, base_deck, label_layer, literal
from dashboard.charts.markers import depot_layer, place_row, site_layer
from dashboard.charts.symbols import symbol_layer
from dashboard.charts.traffic import traffic_layers
from engine.charts.activities import colour_of, in_words, kind_of, load_in_words
from engine.charts.extent import Line, along, extent_of, heading, with_room
from engine.charts.palette import LIGHT, Palette, rgba
from engine.charts.text import period
from engine.charts.traffic import TruckTrip, busiest, line_of, stretches
from engine.model import Activity, Week
from engine.review.checker.route import DrivenTrip, Route
from engine.review.focus import Focus
from engine.review.positions import position_at
from engine.review.reading import Reading
from engine.words.counting import counted
from engine.words.rounding import KM
from engine.words.work import place

TRUCK_NAMES_ACROSS = 20
MOST_SINGLE_TRIPS = 40  # more are drawn as traffic
FAINT = 0.2
ARROW_SHARE = 0.6  # past the middle, so that the arrows there and back do not cover each other


@dataclass(frozen=True, slots=True)
class MapView:
    """What to draw of a plan. With a `moment`, trips fade and each truck stands where it is then."""

    focus: Focus = field(default_factory=Focus)
    selected: str | None = None
    moment: datetime | None = None
    loaded: bool = True
    empty: bool = True
    stops: bool = True
    online_tiles: bool = False
    size: tuple[int, int] = (680, 560)
    # Streamlit dims all but the clicked object until its layer is gone, so each click renames the layers.
    clicks: int = 0
    busiest: int = 0  # the trips that the widest line stands for, so that two maps can share a scale
    places: frozenset[str] = frozenset()  # to be in view, besides those that the plan visits

    @property
    def kinds(self) -> list[str]:
        return [kind for kind, wanted in (("loaded", self.loaded), ("empty", self.empty)) if wanted]


def routes_deck(reading: Reading, view: MapView, palette: Palette = LIGHT) -> pdk.Deck:
    """Every row that belongs to a truck names it by its place in the fleet, as `truck`."""
    week, routes = reading.week, view.focus.routes(reading)
    chosen = [route for route in routes if route.truck.id == view.selected]
    others = [route for route in routes if route.truck.id != view.selected]
    stops = [
        row
        for route in chosen or routes
        for row in route.stops
        if view.focus.covers(row.start, row.end) and view.focus.wants(reading, row.request_id)
    ]
    with_stops = bool(chosen) or (view.stops and not view.moment)
    layers = [
        *_fleet_layers(week, _trips(reading, others, view), view, palette, faint=bool(chosen or view.moment)),
        *_trip_layers("selected", week, _trips(reading, chosen, view), view, palette, 3.5, 1.0),
        *(_site_layers(week, stops, palette) if with_stops else ()),
    ]
    markers = [
        *(_facility_layers(week, stops, palette) if with_stops else ()),
        depot_layer(week.locations.values(), palette),
        *(_truck_layers(reading, routes, view, view.moment, palette) if view.moment else ()),
    ]
    for layer in layers + markers:
        layer.id = f"{layer.id} {view.clicks}"
    in_view = [week.locations[id_] for id_ in view.places | _visited(reading)]
    return base_deck(
        layers,
        in_view or week.locations.values(),
        palette,
        markers=markers,
        online_tiles=view.online_tiles,
        size=view.size,
    )


def shared_scale(readings: Sequence[Reading], view: MapView) -> MapView:
    """The view in which these plans' maps show one area, and a width means the same on each."""
    most = max(busiest(stretches(each.week, trips_in(each, view))) for each in readings)
    return replace(view, busiest=most, places=frozenset().union(*map(_visited, readings)))


def trips_in(reading: Reading, view: MapView) -> list[TruckTrip]:
    return _trips(reading, view.focus.routes(reading), view)


def _visited(reading: Reading) -> set[str]:
    """By the whole fleet, so that a filter does not move the map."""
    trips = (trip for route in reading.routes.values() for trip in route.trips)
    return {place for trip in trips for place in (trip.origin, trip.destination)}


def _trips(reading: Reading, routes: Sequence[Route], view: MapView) -> list[TruckTrip]:
    trips = [(route.truck.id, trip) for route in routes for trip in view.focus.trips(reading, route)]
    return [(truck_id, trip) for truck_id, trip in trips if (view.loaded if trip.request_id else view.empty)]


def _fleet_layers(
    week: Week, trips: Sequence[TruckTrip], view: MapView, palette: Palette, faint: bool
) -> list[pdk.Layer]:
    if len(trips) <= MOST_SINGLE_TRIPS:
        return _trip_layers("fleet", week, trips, view, palette, *((1.2, FAINT) if faint else (2.4, 0.95)))
    found = stretches(week, trips)
    most = view.busiest or busiest(found)
    return traffic_layers(found, view.kinds, most, _truck_numbers(week), palette, FAINT if faint else 1)


def _trip_layers(
    name: str,
    week: Week,
    trips: Sequence[TruckTrip],
    view: MapView,
    palette: Palette,
    width: float,
    opacity: float,
) -> list[pdk.Layer]:
    numbers, lines, arrows = _truck_numbers(week), [], []
    for kind in view.kinds:
        colour = colour_of(kind, palette)
        mine = [(id_, trip) for id_, trip in trips if (trip.request_id is None) == (kind == "empty")]
        rows = [_trip_row(week, id_, trip) | {"truck": numbers[id_]} for id_, trip in mine]
        lines.append(_line_layer(f"{name} {kind}", rows, rgba(colour, opacity), width, kind == "empty"))
        # Unseen, and easier to hit than a thin line.
        lines.insert(0, _line_layer(f"{name} {kind} margins", rows, rgba(colour, 0), 7, dashed=False))
        if opacity > FAINT:
            lanes = dict.fromkeys((trip.origin, trip.destination) for _, trip in mine)
            heads = [_arrow(line_of(week, *lane), ARROW_SHARE) for lane in lanes]
            pixels = round(3 + 4 * width)
            arrows.append(
                symbol_layer(f"{name} {kind} arrows", heads, "arrow", colour, pixels, pickable=False)
            )
    return lines + arrows


def _truck_numbers(week: Week) -> dict[str, int]:
    return {truck_id: number for number, truck_id in enumerate(week.trucks)}


def _trip_row(week: Week, truck_id: str, trip: DrivenTrip) -> Row:
    origin, destination = week.locations[trip.origin], week.locations[trip.destination]
    lines = [
        f"{truck_id} · {'loaded' if trip.request_id else 'empty'} · {KM.text(trip.km)} km",
        f"{origin.label} → {destination.label}",
        period(trip.start, trip.end),
        load_in_words(week, trip.request_id),
    ]
    return {
        "path": line_of(week, trip.origin, trip.destination),
        "tooltip": literal("\n".join(lines).strip()),
    }


def _line_layer(name: str, rows: list[Row], colour: list[int], width: float, dashed: bool) -> pdk.Layer:
    """Lines keep to the right, so that a loaded trip does not hide the empty one back."""
    return pdk.Layer(
        "PathLayer",
        rows,
        id=name,
        get_path="path",
        get_color=colour,
        get_width=width,
        width_units="'pixels'",
        extensions=[{"@@type": "PathStyleExtension", "dash": True, "offset": True}],
        get_dash_array=[7, 3] if dashed else [0, 0],
        get_offset=0.5,
        joint_rounded=True,
        pickable=True,
        auto_highlight=True,
        highlight_color=[*colour[:3], 255],
    )


def _arrow(line: Line, share: float) -> Row:
    return {"at": along(line, share), "angle": heading(line, share)}


def _visits(stops: Sequence[Activity], kind: str) -> Counter[str]:
    return Counter(row.location for row in stops if row.kind == kind and row.location)


def _site_layers(week: Week, stops: Sequence[Activity], palette: Palette) -> list[pdk.Layer]:
    return [
        site_layer("deliveries", week, _visits(stops, "unload"), "unloading", palette.unload, palette),
        site_layer("pickups", week, _visits(stops, "load"), "loading", palette.load, palette),
    ]


def _facility_layers(week: Week, stops: Sequence[Activity], palette: Palette) -> list[pdk.Layer]:

    drops, hooks = _visits(stops, "drop"), _visits(stops, "hook")
    cleanings = [
        place_row(week.locations[id_], counted(number, "cleaning"))
        for id_, number in _visits(stops, "clean").items()
    ]
    transfers = [
        place_row(
            week.locations[id_], "Depot", f"{counted(drops[id_], 'drop')}, {counted(hooks[id_], 'hook')}"
        )
        | {"pixels": round(min(29, 22 + 0.6 * math.sqrt(number)))}
        for id_, number in (drops + hooks).items()
    ]
    return [
        symbol_layer("cleaning rims", cleanings, "diamond", palette.muted, 15, pickable=False),
        symbol_layer("cleanings", cleanings, "diamond", palette.clean, 12),
        symbol_layer("transfers", transfers, "ring", palette.transfer),
    ]


def _truck_layers(
    reading: Reading, routes: Sequence[Route], view: MapView, moment: datetime, palette: Palette
) -> list[pdk.Layer]:
    week, numbers = reading.week, _truck_numbers(reading.week)
    moving: list[Row] = []
    standing: list[Row] = []
    for route in routes:
        at = position_at(reading, route, moment)
        doing = at.activity
        lines = in_words(week, doing) if doing else [f"{at.truck_id} · off duty", place(week, at.origin)]
        driving = doing is not None and doing.kind == "drive"
        pixels = 26 if at.truck_id == view.selected else 18 if driving else 14
        row = _arrow(line_of(week, at.origin, at.destination), at.share) | {
            "truck": numbers[at.truck_id],
            "name": literal(at.truck_id) if doing else "",
            "colour": rgba(colour_of(kind_of(doing) if doing else "rest", palette)),
            "pixels": pixels,
            "tooltip": literal("\n".join(lines)),
        }
        (moving if driving else standing).append(row)
    rims = [{"at": row["at"], "pixels": row["pixels"] + 3} for row in standing]
    on_duty = sorted((row for row in moving + standing if row["name"]), key=lambda row: -row["pixels"])
    name_degrees = extent_of(week.locations.values()).span / TRUCK_NAMES_ACROSS
    named = [on_duty[index] for index in with_room([row["at"] for row in on_duty], name_degrees)]
    return [
        label_layer("truck names", named, palette.text, palette, offset=-17),
        symbol_layer("truck rims", rims, "dot", palette.muted, pickable=False),
        symbol_layer("standing trucks", standing, "dot"),
        symbol_layer("moving trucks", moving, "arrow"),
    ]
