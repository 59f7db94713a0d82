"""Places that a study brings into a week: a tender's sites, or a new depot."""

import re
from collections.abc import Iterable

from engine.geo.distances import great_circle_km
from engine.geo.places import find_place
from engine.model import InputError, Location, Problem, Week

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
        return Location(text, float(coordinates[1]), float(coordinates[2]))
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
