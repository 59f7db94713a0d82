"""Which location of one week is which of another. An id alone does not say: two Acmes may each be ACME."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import count

from engine.geo.places import SAME_PLACE_KM
from engine.geo.spelling import fold
from engine.geo.sphere import great_circle_km
from engine.model import Location, Request, Week
from engine.model.countries import iso_country

SAME_SPOT_KM = 0.3


def is_same_place(place: Location, other: Location) -> bool:
    """In doubt they are two, as a load that keeps its own address never goes to the wrong one."""
    if place.kind != other.kind:
        return False
    km = float(great_circle_km(place.lat, place.lon, other.lat, other.lon))
    if place.kind != "site" and km <= SAME_SPOT_KM:
        return True
    if km > SAME_PLACE_KM or any(
        _differ(*pair) for pair in zip(_address(place), _address(other), strict=True)
    ):
        return False
    if place.id == other.id and not _differ(fold(place.name), fold(other.name)):
        return km <= SAME_SPOT_KM or bool(place.city and other.city)  # its coordinates were corrected
    return km <= SAME_SPOT_KM and bool(place.name) and fold(place.name) == fold(other.name)


def same_place_in(locations: Mapping[str, Location], place: Location) -> str | None:
    """The id that `place` has among these locations, if it is one of them."""
    if place.id in locations and is_same_place(place, locations[place.id]):
        return place.id
    nearby = (other for other in locations.values() if abs(other.lat - place.lat) < 0.01)
    return next((other.id for other in nearby if is_same_place(place, other)), None)


def with_places_of(week: Week, other: Week, location_ids: Iterable[str]) -> tuple[Week, dict[str, str]]:
    """`week` with these locations of `other`, and the id that each has there.

    One that `week` lacks is added, under another id if its own means something else.
    """
    locations, ids = dict(week.locations), dict[str, str]()
    in_table = week.roads.location_ids if week.roads and week.roads != other.roads else ()
    for id_ in dict.fromkeys(location_ids):
        place = other.locations[id_]
        if not (found := same_place_in(locations, place)):
            is_free = id_ not in locations and id_ not in in_table
            found = id_ if is_free else numbered(id_, {*locations, *in_table, *other.locations})
            locations[found] = replace(place, id=found)
        ids[id_] = found
    return replace(week, locations=locations), ids


def places_of(request: Request) -> list[str]:
    ids = request.pickup.location, request.delivery.location, request.staged_at, request.cleaning_station
    return [id_ for id_ in ids if id_]


def relocated(request: Request, ids: Mapping[str, str]) -> Request:
    """With its locations under the ids that `with_places_of` gave them."""
    return replace(
        request,
        pickup=replace(request.pickup, location=ids[request.pickup.location]),
        delivery=replace(request.delivery, location=ids[request.delivery.location]),
        staged_at=request.staged_at and ids[request.staged_at],
        cleaning_station=request.cleaning_station and ids[request.cleaning_station],
    )


def numbered(stem: str, taken: Collection[str]) -> str:
    """The first of STEM-2, STEM-3 and so on that is free."""
    return next(id_ for number in count(2) if (id_ := f"{stem}-{number}") not in taken)


def _address(place: Location) -> tuple[str, ...]:
    return (
        iso_country(place.country),
        fold(place.postcode).replace(" ", ""),
        fold(place.city),
        fold(place.street),
    )


def _differ(first: str, second: str) -> bool:
    return bool(first and second and first != second)
