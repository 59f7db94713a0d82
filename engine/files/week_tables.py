"""A week as rows of plain values: the clean form of each table, header first."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.files.limits import MAX_DISTANCES_BYTES, check_size
from engine.model import Location, Request, RoadTable, Visit, Week

Rows = list[Sequence[object]]

_SHORTEST_TRIP_BYTES = 20
_SIDE = ("{}", "{}_open", "{}_close", "{}_minutes")
REQUIRED = {
    "locations": ("location_id", "lat", "lon"),
    "requests": ("request_id", *(name.format(side) for side in ("pickup", "delivery") for name in _SIDE)),
    "trucks": ("truck_id", "depot"),
    "history": ("truck_id", "activity", "start"),
    "distances": ("from", "to", "km", "minutes"),
    "changeovers": ("previous", "next", "cleaning"),
}
OPTIONAL = {
    "locations": ("name", "kind", "category", "opens", "closes", "country", "postcode", "city"),
    "requests": (
        *("customer", "product", "pickup_category", "delivery_category", "cleaning_station", "clean_before"),
        *("staged_at", "received_at", "charter_cost", "must_serve", "truck_id"),
    ),
    "trucks": ("end_depot", "available_from", "available_until"),
    "history": ("end", "location", "request_id"),
    "distances": (),
    "changeovers": (),
}
ESSENTIAL_TABLES = ("locations", "requests", "trucks")


def header(table: str) -> tuple[str, ...]:
    return (*REQUIRED[table], *OPTIONAL[table])


def week_tables(week: Week) -> dict[str, Rows]:
    """The tables that the week needs: the optional ones only where they have rows."""
    bodies: dict[str, Rows] = {
        "locations": [_location_row(location) for location in week.locations.values()],
        "requests": [_request_row(request) for request in week.requests.values()],
        "trucks": [
            (truck.id, truck.depot, truck.end_depot, truck.available_from, truck.available_until)
            for truck in week.trucks.values()
        ],
        "history": [
            (stop.truck_id, stop.activity, stop.start, stop.end, stop.location, stop.request_id)
            for stop in week.history
        ],
        "distances": list(_trips(week.roads)) if week.roads else [],
        "changeovers": [(*pair, "yes" if needed else "no") for pair, needed in week.changeovers.items()],
    }
    return {name: [header(name), *rows] for name, rows in bodies.items() if rows or name in ESSENTIAL_TABLES}


def _location_row(place: Location) -> Sequence[object]:
    hours = (None if at is None else f"{at // 60:02}:{at % 60:02}" for at in (place.opens, place.closes))
    address = place.country, place.postcode, place.city
    return place.id, place.lat, place.lon, place.name, place.kind, place.category, *hours, *address


def _request_row(request: Request) -> Sequence[object]:
    return (
        *(request.id, *_visit_cells(request.pickup), *_visit_cells(request.delivery)),
        *(request.customer, request.product, request.pickup.category, request.delivery.category),
        *(request.cleaning_station, "yes" if request.clean_before else None, request.staged_at),
        *(request.received_at, request.charter_cost, "yes" if request.must_serve else None, request.truck_id),
    )


def _visit_cells(visit: Visit) -> Sequence[object]:
    return visit.location, visit.open, visit.close, visit.minutes


def _trips(roads: RoadTable) -> Iterator[Sequence[object]]:
    ids = np.array(roads.location_ids, dtype=object)
    given = origins, destinations = np.nonzero(~np.isnan(roads.km))
    check_size("distances.csv", len(origins) * _SHORTEST_TRIP_BYTES, MAX_DISTANCES_BYTES)
    km, minutes = roads.km[given].tolist(), roads.minutes[given].tolist()
    return zip(ids[origins], ids[destinations], km, minutes, strict=True)
