"""A location whose town, postcode or country a planner has changed."""

from dataclasses import replace

from engine.geo.places import SAME_PLACE_KM, PlaceMatch, find_place
from engine.geo.sphere import great_circle_km
from engine.model import Location
from engine.sites.addresses import search_place
from engine.sites.bases import sure_town
from engine.words.rounding import KM


def match_town(town: str, postcode: str, country: str) -> PlaceMatch:
    """The town may be written as a refusal offers it, such as "47051 Duisburg, DE"."""
    match = find_place(town, postcode, country)
    if town and not match.place and (written_out := search_place(town)).place:
        return written_out if "," in town or any(map(str.isdigit, town)) else match
    return match


def has_moved(before: Location, after: Location) -> bool:
    return bool(great_circle_km(before.lat, before.lon, after.lat, after.lon) > SAME_PLACE_KM)


def at_its_address(before: Location, after: Location) -> tuple[Location, str]:
    """`after`, where its changed address lies, and what to tell of that. A town in doubt is refused.

    Coordinates that were changed too have the last word, and a corrected spelling moves nothing.
    """
    town, postcode, country = (
        getattr(after, part) if getattr(after, part) != getattr(before, part) else ""
        for part in ("city", "postcode", "country")
    )
    if not (town or postcode or country):
        return after, ""
    match = _match(after, town, postcode, country)
    found = [replace(after, lat=place.lat, lon=place.lon) for place in match.candidates]
    if match.status != "unknown" and not all(has_moved(after, each) for each in found):
        return after, ""
    stays = f"{after.label} stays at {after.lat:g}, {after.lon:g}"
    if (before.lat, before.lon) != (after.lat, after.lon):
        return after, f"{stays}, as you typed, which is not at {match.place.label}." if match.place else ""
    if match.status == "unknown":
        return after, f"{match.reason} {stays}. If it lies elsewhere, type its latitude and longitude."
    place = sure_town(match, town or postcode or country)
    moved = replace(
        found[0],
        name=place.name if after.name == before.city else after.name,
        city=place.name,
        postcode=postcode or (place.postcode if any(map(str.isdigit, town)) else ""),
        country=place.country or after.country,
        street="" if after.street == before.street else after.street,
    )
    km = great_circle_km(before.lat, before.lon, moved.lat, moved.lon)
    return moved, f"{before.label} has moved {KM.text(float(km))} km, to {place.label}."


def _match(place: Location, town: str, postcode: str, country: str) -> PlaceMatch:
    """By the parts that were changed. The others may be left over from the old address."""
    if not (town or postcode):
        return match_town(place.city, place.postcode, country)
    at_home = match_town(town, postcode, place.country)
    if country:
        return at_home
    anywhere = match_town(town, postcode, "")
    if at_home.place and anywhere.place and at_home.place.km_to(anywhere.place) > SAME_PLACE_KM:
        return PlaceMatch("ambiguous", (anywhere.place, at_home.place), "Two countries have this place.")
    return anywhere if at_home.status == "unknown" else at_home
