"""Keeping the synthetic sample's depots, cleaning stations and trucks out of a real carrier's weeks."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache

from engine.files.samples import sample_week
from engine.model import Location, Request, Truck, Week

SAMPLE_FLEET = " (sample fleet)"  # ends the name of a week that was imported with it


def has_own_depot(week: Week) -> bool:
    """Whether any truck starts at a place that is not the sample's."""
    return any(not _is_sample_place(week.locations[truck.depot]) for truck in week.trucks.values())


def has_sample_trucks(week: Week) -> bool:
    return any(_is_sample_truck(week, truck) for truck in week.trucks.values())


def without_sample_fleet(week: Week) -> Week:
    """Less the sample's trucks and places, but for a depot where the planner has put their own truck."""
    borrowed = {id_ for id_, place in week.locations.items() if _is_sample_place(place)}
    if not borrowed:
        return week
    trucks = {id_: truck for id_, truck in week.trucks.items() if not _is_sample_truck(week, truck)}
    borrowed -= {id_ for truck in trucks.values() for id_ in (truck.depot, truck.home)}
    borrowed -= {stop.location for stop in week.history}
    for request in week.requests.values():
        borrowed -= {request.pickup.location, request.delivery.location, request.staged_at}
    return replace(
        week,
        locations={id_: place for id_, place in week.locations.items() if id_ not in borrowed},
        requests={id_: _freed(each, borrowed, trucks) for id_, each in week.requests.items()},
        trucks=trucks,
        name=week.name.removesuffix(SAMPLE_FLEET),
    )


def _freed(request: Request, gone: Collection[str], trucks: Collection[str]) -> Request:
    return replace(
        request,
        cleaning_station=None if request.cleaning_station in gone else request.cleaning_station,
        truck_id=request.truck_id if request.truck_id in trucks else None,
    )


def _is_sample_truck(week: Week, truck: Truck) -> bool:
    return truck.id in _sample().trucks and _is_sample_place(week.locations[truck.depot])


def _is_sample_place(place: Location) -> bool:
    twin = place.kind != "site" and _sample().locations.get(place.id)
    return bool(twin and (twin.lat, twin.lon) == (place.lat, place.lon))


_sample = cache(sample_week)
