"""Keeping the synthetic sample's depots, cleaning stations and trucks out of a real carrier's weeks."""

import re
from dataclasses import replace
from functools import cache

from engine.files.week.samples import sample_locations
from engine.model import Location, Truck, Week
from engine.model.removal import without_locations

SAMPLE_FLEET = " (sample fleet)"  # ends the name of a week that was imported with it

_GENERATED_TRUCK = re.compile(r"T\d{2,}")


def has_own_trucks(week: Week) -> bool:
    return not all(_is_sample_truck(week, truck) for truck in week.trucks.values())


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
    unpinned = {
        id_: each if each.truck_id in trucks else replace(each, truck_id=None)
        for id_, each in week.requests.items()
    }
    week = replace(week, requests=unpinned, trucks=trucks, name=week.name.removesuffix(SAMPLE_FLEET))
    return without_locations(week, borrowed)[0]


def _is_sample_truck(week: Week, truck: Truck) -> bool:
    return bool(_GENERATED_TRUCK.fullmatch(truck.id)) and _is_sample_place(week.locations[truck.depot])


def _is_sample_place(place: Location) -> bool:
    return place.kind != "site" and (place.id, place.lat, place.lon) in _sample_places()


@cache
def _sample_places() -> set[tuple[str, float, float]]:
    """Every generated week has the depots and cleaning stations of one of the samples."""
    return {(place.id, place.lat, place.lon) for place in sample_locations()}
