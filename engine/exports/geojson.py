"""A plan as GeoJSON (RFC 7946): a line for each trip, and a point for each stop."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from engine.geo.credits import CREDITS
from engine.geo.distances import distance_basis, follows_roads
from engine.geo.network import WATER_CREDIT
from engine.model import Plan, Week
from engine.review.checker.route import Route
from engine.review.checker.stops import service_of
from engine.review.law import legal_scope
from engine.review.reading import Reading
from engine.review.verdict import verdict_of
from engine.words.work import place


def plan_geojson(week: Week, plan: Plan) -> bytes:
    """Lines follow the main roads, unless the week's trips are straight lines."""
    reading = Reading(week, plan)
    collection = {
        "type": "FeatureCollection",
        "name": week.name,
        "synthetic": week.synthetic,
        "distances": distance_basis(week),
        "attribution": f"{CREDITS} {WATER_CREDIT}" if follows_roads(week) else CREDITS,
        "time_zone": week.settings.week.time_zone,
        "legal_limits": legal_scope(week, plan).sentence,
        "broken_rules": [each.message for each in verdict_of(reading).violations],
        "features": [
            feature
            for route in reading.routes.values()
            for feature in (*_trips(reading, route), *_stops(week, route))
        ],
    }
    return json.dumps(collection, ensure_ascii=False, default=datetime.isoformat).encode()


def _trips(reading: Reading, route: Route) -> Iterator[dict[str, Any]]:
    week = reading.week
    for trip in route.trips:
        way = reading.distances.course(trip.origin, trip.destination)[1:-1]
        between = ([round(lon, 4), round(lat, 4)] for lat, lon in way)
        line = [_position(week, trip.origin), *between, _position(week, trip.destination)]
        properties = {
            "truck_id": route.truck.id,
            "activity": "drive",
            "start": trip.start,
            "end": trip.end,
            **_load(week, trip.request_id),
            "from": place(week, trip.origin),
            "to": place(week, trip.destination),
            "km": round(trip.km, 2),
            "loaded": trip.request_id is not None,
        }
        yield _feature("LineString", line, properties)


def _stops(week: Week, route: Route) -> Iterator[dict[str, Any]]:
    for stop in route.stops:
        service = service_of(week, stop)
        properties = {
            "truck_id": route.truck.id,
            "activity": stop.kind,
            "start": stop.start,
            "end": stop.end,
            **_load(week, stop.request_id),
            "location": stop.location,
            "place": place(week, stop.location),
            "early_hours": round(service.early_hours, 2) if service else None,
            "late_hours": round(service.late_hours, 2) if service else None,
        }
        yield _feature("Point", _position(week, stop.location or ""), properties)


def _load(week: Week, request_id: str | None) -> dict[str, str | None]:
    return {"request_id": request_id, "customer": week.requests[request_id].customer if request_id else None}


def _position(week: Week, location_id: str) -> list[float]:
    return [week.locations[location_id].lon, week.locations[location_id].lat]


def _feature(shape: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": properties,
    }
