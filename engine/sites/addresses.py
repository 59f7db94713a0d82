"""Where an order's pickup and delivery lie: found, or a question for the planner. Never a guess."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

from engine.files.sheets.cells import readings
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.files.values.columns import Unreadable, parse_column
from engine.files.values.numbers import numbers
from engine.geo import basemap
from engine.geo.places import LOW_COUNTRIES, POSTCODE_REACH_KM, Place, PlaceMatch, find_place
from engine.geo.spelling import all_spellings, fold, short_name
from engine.geo.sphere import great_circle_km
from engine.model import Week
from engine.model.countries import country_code
from engine.sites.place_text import parts_of, places_in, with_country, with_postcode
from engine.words.rounding import KM

# Round figures of our own, which were not fitted to real exports.
REACH_KM = 3000  # from the fleet: no order of the week lies further
AGREEMENT_KM = 60  # between given coordinates and the postcode beside them
INHABITED_KM = 300  # from a large town or from the fleet: a swap that lands further off mends nothing

_KEYED_BY_CODE = ("NL", "BE", "LU", "DE", "FR", "PL")  # stored answers have other countries as written
_POINT = re.compile(r"[(\[]?\s*(-?\d+(?:[.,]\d+)?)\s*[,;/ ]\s*(-?\d+(?:[.,]\d+)?)\s*[)\]]?")
_OFFER = re.compile(r".*\((-?\d+(?:\.\d+)?, -?\d+(?:\.\d+)?)\)\.?")  # as a problem words it


@dataclass(frozen=True, slots=True)
class Address:
    """A place as the export writes it."""

    name: str = ""
    street: str = ""
    postcode: str = ""
    town: str = ""
    country: str = ""
    point: tuple[float, float] | None = None  # latitude and longitude

    @property
    def label(self) -> str:
        parts = self.name, self.street, f"{self.postcode} {self.town}".strip(), self.country
        return ", ".join(filter(None, parts)) or "{:g}, {:g}".format(*self.point or (0, 0))

    @property
    def key(self) -> str:
        """The same for each way of typing it. The planner's answers are kept under this."""
        point = "{:.5f} {:.5f}".format(*self.point) if self.point else ""
        words = self.name, self.street, self.postcode.replace(" ", "").lstrip("0"), self.town
        code = country_code(self.country)
        return "|".join([*map(fold, words), code if code in _KEYED_BY_CODE else fold(self.country), point])


Streets = Mapping[str, Sequence[Place]]  # what a look-up gave, by `Address.key`


def read_addresses(table: Table, side: str) -> list[Address]:
    parts = ("name", "street", "postcode", "town", "country")
    texts = {part: columns.texts(table, f"{side}_{part}") for part in parts}
    points = parse_column(table, f"{side}_point", _point)
    lats, lons = (numbers(table, f"{side}_{part}", 180) for part in ("lat", "lon"))
    return [
        Address(
            **{part: texts[part][index] for part in parts},
            point=points[index] if lat is None or lon is None else (lat, lon),
        )
        for index, (lat, lon) in enumerate(zip(lats, lons, strict=True))
    ]


def search_place(text: str) -> PlaceMatch:
    """What a planner types to settle a place: coordinates, or a postcode, town and country."""
    text = text.strip()
    offer = _OFFER.fullmatch(text)
    try:
        lat, lon = _point(offer[1] if offer else text)
    except Unreadable:
        return _by_text(Address(town=text))
    place = Place(f"{lat:g}, {lon:g}", "", "", lat, lon)
    return (
        PlaceMatch("found", (place,))
        if _on_the_globe(place)
        else PlaceMatch("unknown", (), "This is not on the globe.")
    )


def _point(cell: str) -> tuple[float, float]:
    found = _POINT.fullmatch(cell)
    if not found or readings(cell.replace(" ", "x")):  # 51,34 is one number
        raise Unreadable("These are not coordinates.", "Write latitude and longitude like 51.34, 3.78.")
    return float(found[1].replace(",", ".")), float(found[2].replace(",", "."))


class Locator:
    """Tries the planner's answers, then coordinates, streets that were looked up, and the gazetteer."""

    def __init__(
        self,
        fleet: Week,
        answers: Mapping[str, Place],
        streets: Streets,
        country: str = "",
        hints: Mapping[str, Sequence[Place]] | None = None,
    ) -> None:
        """`country` is tried first for an address that names none.

        `hints` are the places that unused postcodes point to, by the folded name of the town beside them.
        """
        self.renamed: dict[str, str] = {}  # from a town as it is written to its name in the week
        self._hints = hints or {}
        bases = [fleet.locations[truck.depot] for truck in fleet.trucks.values()]
        self._centre = (
            (median(base.lat for base in bases), median(base.lon for base in bases)) if bases else None
        )
        self._answers, self._streets, self._country = answers, streets, country

    def locate(self, address: Address, expects_point: bool = False) -> PlaceMatch:
        if address.key in self._answers:
            return PlaceMatch("found", (_named(self._answers[address.key], address),))
        if address.point == (0, 0):
            return PlaceMatch("ambiguous", self._by_text(address).candidates, "The coordinates are zero.")
        if address.point:
            return self._by_point(address, *address.point)
        match = self._with_hints(address, self._by_text(address))
        if match.place and not match.reason and not _keeps_its_name(address.town, match.place):
            self.renamed[address.town] = match.place.name
        if address.key in self._streets:
            match = _refined(match, self._streets[address.key])
        if expects_point and not match.place:
            return replace(match, reason="The coordinates are missing.")
        return match

    def _with_hints(self, address: Address, match: PlaceMatch) -> PlaceMatch:
        hints = () if address.postcode else self._hints.get(fold(address.town), ())
        others = [hint for hint in hints if match.place and hint.km_to(match.place) > POSTCODE_REACH_KM]
        if not others:
            return match
        reason = f"A column that is not used has the postcode of another {address.town}."
        return PlaceMatch("ambiguous", (*others, *match.candidates), reason)

    def _by_text(self, address: Address) -> PlaceMatch:
        match = _by_text(address, self._centre or LOW_COUNTRIES)
        at_home = [place for place in match.candidates if place.country == self._country]
        if match.status == "ambiguous" and at_home and not address.country:
            return _by_text(replace(address, country=self._country))
        return match

    def _by_point(self, address: Address, lat: float, lon: float) -> PlaceMatch:
        name = address.town or address.name or address.label
        given = Place(name, country=address.country, postcode=address.postcode, lat=lat, lon=lon)
        swapped = replace(given, lat=lon, lon=lat)
        postal = self._by_text(address).place if address.postcode else None
        if not self._in_reach(given):
            if self._in_reach(swapped) and self._is_inhabited(swapped):
                return PlaceMatch("ambiguous", (swapped,), "Latitude and longitude are swapped.")
            offers = self._by_text(address).candidates
            if _on_the_globe(given):
                offers = (*offers, given)
            return PlaceMatch(
                "ambiguous", offers, "The coordinates lie far from the fleet's depots. Is it the right fleet?"
            )
        if postal and (km := postal.km_to(given)) > AGREEMENT_KM:
            return PlaceMatch(
                "ambiguous", (postal, given), f"The coordinates lie {KM.text(km)} km from the postcode."
            )
        return PlaceMatch("found", (given,))

    def _is_inhabited(self, place: Place) -> bool:
        points = [(town["lat"], town["lon"]) for town in basemap.towns()]
        if self._centre and great_circle_km(*self._centre, *LOW_COUNTRIES) > REACH_KM:
            return True  # beyond Europe, no towns are bundled to tell by
        lats, lons = zip(*points, *filter(None, [self._centre]), strict=True)
        return bool(great_circle_km(place.lat, place.lon, lats, lons).min() < INHABITED_KM)

    def _in_reach(self, place: Place) -> bool:
        return _on_the_globe(place) and (
            self._centre is None or float(great_circle_km(*self._centre, place.lat, place.lon)) <= REACH_KM
        )


def _keeps_its_name(text: str, place: Place) -> bool:
    """Whether the place bears the town that the text names, in any spelling and with any additions."""
    parts = with_postcode(text) or with_country(text)
    written = fold(parts.town if parts else text)
    forms = [form for spellings in all_spellings([place.name, short_name(place.name)]) for form in spellings]
    return not written or any(
        f" {form} " in f" {written} " or f" {written} " in f" {form} " for form in forms
    )


def _on_the_globe(place: Place) -> bool:
    return abs(place.lat) <= 90 and abs(place.lon) <= 180


def _named(answer: Place, address: Address) -> Place:
    """Coordinates say where a place lies, and not what it is called."""
    if answer.name != f"{answer.lat:g}, {answer.lon:g}":
        return answer
    written = with_postcode(address.town) or with_country(address.town)
    town, postcode, country = written or (address.town, "", "")
    name = town or address.name or address.postcode or answer.name
    return replace(answer, name=name, postcode=postcode, country=country_code(country) or "")


def _refined(town: PlaceMatch, streets: Sequence[Place]) -> PlaceMatch:
    """A street counts if it lies by the town. Without a sure town, streets are only offered."""
    if town.place is None:
        return replace(town, candidates=(*streets, *town.candidates))
    near = [street for street in streets if street.km_to(town.place) <= AGREEMENT_KM / 3]
    if not near:
        return replace(town, reason="Its street was not found there.")
    return PlaceMatch("found", (replace(town.place, lat=near[0].lat, lon=near[0].lon),))


def _by_text(address: Address, near: tuple[float, float] = LOW_COUNTRIES) -> PlaceMatch:
    """A town that is only a part of the text, as in "Works, Bremen", is offered unless a postcode agrees."""
    if address.postcode and not address.town and (both := with_postcode(address.postcode)) and both.town:
        address = replace(address, town=address.postcode, postcode="")
    text = address.town or ("" if address.postcode else address.street or address.name)
    if len(several := places_in(text)) > 1:
        offers = (place for each in several for place in find_place(*each, near).candidates)
        return PlaceMatch("ambiguous", tuple(offers), "These are several places, and a full load has one.")
    if written := with_postcode(text):
        return find_place(
            written.town, address.postcode or written.postcode, address.country or written.country, near
        )
    if written := with_country(text):  # but the L of "Bergen (L)" is a province
        match = find_place(written.town, address.postcode, address.country or written.country, near)
        if match.status != "unknown":
            return match
    whole = find_place(text, address.postcode, address.country, near)
    if whole.place and not (address.town or address.postcode):  # a firm may bear a town's name
        return PlaceMatch("ambiguous", whole.candidates, "There is no town or postcode.")
    if whole.status != "unknown" or address.postcode:
        return whole
    parts, country = parts_of(text), address.country
    if len(parts) > 2 and country_code(parts[-1]):
        country = parts.pop()
    for part in reversed(parts if len(parts) > 1 else []):
        if not country_code(part) and (match := find_place(part, "", country, near)).status != "unknown":
            return PlaceMatch("ambiguous", match.candidates, "Only a part of this is a known town.")
    return whole
