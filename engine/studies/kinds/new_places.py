"""Places that a study brings into a week: a tender's sites, or a new depot."""

import re
from collections.abc import Iterable

from engine.geo.places import find_place
from engine.geo.spelling import fold
from engine.geo.sphere import great_circle_km
from engine.model import InputError, Location, Problem, Week

_NEAR_KM, _FAR_KM = 500, 2000
_COORDINATES = re.compile(r"(-?\d+\.\d+)\s*[,; ]\s*(-?\d+\.\d+)")
_ADDRESS = re.compile(
    r"(?P<postcode>\d[\d-]{3,5}( ?[A-Z]{2}\b)?)?\s*(?P<town>[^,]*?)\s*(,\s*(?P<country>.+))?"
)


def located(week: Week, text: str) -> Location:
    """A location's id, coordinates such as "51.92, 4.48", or a town such as "47051 Duisburg, DE"."""
    text = text.strip()
    if text in week.locations:
        return week.locations[text]
    if coordinates := _COORDINATES.fullmatch(text):
        return _at(week, text, float(coordinates[1]), float(coordinates[2]))
    address = _ADDRESS.fullmatch(text)
    match = find_place(**address.groupdict("")) if address else find_place(text)
    if match.place is None:
        options = "; ".join(place.label for place in match.candidates[:5])
        remedy = f"Write one of: {options}." if options else "Give a location's id, a town or coordinates."
        raise InputError(Problem(match.reason, remedy, value=text))
    place = match.place
    return Location(
        text, place.lat, place.lon, country=place.country, postcode=place.postcode, city=place.name
    )


def _at(week: Week, text: str, lat: float, lon: float) -> Location:
    def km_away(lat: float, lon: float) -> float:
        places = week.locations.values()
        return min((float(great_circle_km(lat, lon, each.lat, each.lon)) for each in places), default=0)

    is_swapped = km_away(lat, lon) > _FAR_KM and km_away(lon, lat) < _NEAR_KM
    if is_swapped:
        remedy = f"Write the latitude first: {lon:g}, {lat:g}."
        raise InputError(Problem("This is far from every location of the week.", remedy, value=text))
    return Location(text, lat, lon)


def as_read(week: Week, place: Location) -> str:
    """A new town with its country, since the bundled ones have namesakes abroad: Zurich is in Friesland."""
    if place.id in week.locations or not place.city:
        return place.label
    found = f"{place.city} ({place.country})"
    return found if fold(place.city) in fold(place.id) else f"{found} for “{place.id}”"


def nearest(to: Location, candidates: Iterable[Location]) -> Location | None:
    """In a straight line, which is all that is known of a new place."""
    return min(
        candidates,
        key=lambda each: (float(great_circle_km(to.lat, to.lon, each.lat, each.lon)), each.id),
        default=None,
    )


def unused_ids(prefix: str, taken: Iterable[str], count: int) -> list[str]:
    taken = set(taken)
    ids = (f"{prefix}{number}" for number in range(1, len(taken) + count + 1))
    return [id_ for id_ in ids if id_ not in taken][:count]
