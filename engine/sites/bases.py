"""Locations that the planner names by their town."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from engine.files.values.place_ids import place_resolver
from engine.geo.places import SAME_PLACE_KM, Place, PlaceMatch
from engine.geo.spelling import fold
from engine.geo.sphere import great_circle_km
from engine.model import InputError, Location, Problem
from engine.model.records import LocationKind
from engine.model.schema import BASES
from engine.sites.addresses import search_place
from engine.sites.order_sites import free_id

_WORD_FOR_A_BASE = re.compile(r"^(?:depot|dépôt|parking|baza)\s+|\s+(?:depot|parking)$", re.IGNORECASE)


def location_named(locations: Mapping[str, Location], text: str, kind: LocationKind) -> Location:
    """The location that `text` means by its id, name or town, or else a new one of this kind in that town.

    `text` may also hold a postcode and a country, or coordinates. A town in doubt is refused.
    """
    kinds = BASES if kind in BASES else (kind,)
    fitting = {id_: place for id_, place in locations.items() if place.kind in kinds}
    if known := fitting.get(place_resolver(fitting)(text)):
        return known
    name = _WORD_FOR_A_BASE.sub("", text.strip())
    town = sure_town(search_place(name), name)
    if known := next((place for place in fitting.values() if _lies_in(place, town, text)), None):
        return known
    name = f"{town.name} cleaning" if kind == "cleaning" else town.name
    if any(fold(place.name) == fold(name) for place in fitting.values()):
        name = f"{name} {town.postcode or town.country}"
    place = Location(free_id(name, locations), town.lat, town.lon, name, kind)
    return replace(place, city=town.name, country=town.country, postcode=town.postcode * _has_digits(text))


def with_locations_named(
    locations: Mapping[str, Location], texts: Collection[str], kind: LocationKind
) -> tuple[dict[str, Location], dict[str, str | Problem]]:
    """`locations` with those that the texts add, and for each text its id or what is wrong with it."""
    grown, found = dict(locations), dict[str, str | Problem]()
    # Postcodes first, so that "Veghel" joins "5466 AE Veghel", which says more.
    for text in sorted(dict.fromkeys(texts), key=_has_digits, reverse=True):
        try:
            place = location_named(grown, text, kind)
            grown[place.id], found[text] = place, place.id
        except InputError as error:
            found[text] = error.problems[0]
    return grown, found


def sure_town(match: PlaceMatch, text: str | None = None) -> Place:
    """Or a refusal of `text` that offers other ways to write it."""
    if match.place:
        return match.place
    labels = [place.label for place in match.candidates[:8] if search_place(place.label).place]
    offers = "; ".join(labels[:5])
    remedy = (
        f"Write it like one of: {offers}." if offers else "Give its postcode and country, or coordinates."
    )
    raise InputError(Problem(match.reason, remedy, value=text))


def _lies_in(place: Location, town: Place, text: str) -> bool:
    other_postcode = _has_digits(text) and place.postcode and not place.postcode.startswith(town.postcode)
    near = great_circle_km(place.lat, place.lon, town.lat, town.lon) <= SAME_PLACE_KM
    return bool(near) and fold(place.city) == fold(town.name) and not other_postcode


def _has_digits(text: str) -> bool:
    return any(map(str.isdigit, text))
