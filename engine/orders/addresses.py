"""Where an order's pickup and delivery lie: found, or a question for the planner. Never a guess."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

from engine.files import columns
from engine.files.cells import readings
from engine.files.columns import Unreadable, parse_column
from engine.files.numbers import numbers
from engine.files.table import Table
from engine.geo.distances import great_circle_km
from engine.geo.places import Place, PlaceMatch, find_place
from engine.geo.spelling import country_code, fold
from engine.model import Week

REACH_KM = 3000  # from the fleet: no order of the week lies further
AGREEMENT_KM = 60  # between given coordinates and the postcode beside them

_KEYED_BY_CODE = ("NL", "BE", "LU", "DE", "FR", "PL")  # stored answers have other countries as written
_POINT = re.compile(r"[(\[]?\s*(-?\d+(?:[.,]\d+)?)\s*[,;/ ]\s*(-?\d+(?:[.,]\d+)?)\s*[)\]]?")
_POSTCODE_AND_TOWN = re.compile(r"((?:[A-Z]{1,2}[- ])?(?:\d\d-\d{3}|\d{4,5})(?: ?[A-Z]{2}\b)?)(?:\s+(.+))?")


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
    texts = [
        columns.texts(table, f"{side}_{part}") for part in ("name", "street", "postcode", "town", "country")
    ]
    points = parse_column(table, f"{side}_point", _point)
    lats, lons = (numbers(table, f"{side}_{part}", 180) for part in ("lat", "lon"))
    return [
        Address(name, street, postcode, town, country, point if lat is None or lon is None else (lat, lon))
        for name, street, postcode, town, country, point, lat, lon in zip(
            *texts, points, lats, lons, strict=True
        )
    ]


def search_place(text: str) -> PlaceMatch:
    """What a planner types to settle a place: coordinates, or a postcode, town and country."""
    try:
        lat, lon = _point(text.strip())
    except Unreadable:
        return _by_text(Address(town=text.strip()))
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

    def __init__(self, fleet: Week, answers: Mapping[str, Place], streets: Streets) -> None:
        bases = [fleet.locations[truck.depot] for truck in fleet.trucks.values()]
        self._centre = (
            (median(base.lat for base in bases), median(base.lon for base in bases)) if bases else None
        )
        self._answers, self._streets = answers, streets

    def locate(self, address: Address, expects_point: bool = False) -> PlaceMatch:
        if address.key in self._answers:
            return PlaceMatch("found", (self._answers[address.key],))
        if address.point == (0, 0):
            return PlaceMatch("ambiguous", _by_text(address).candidates, "The coordinates are zero.")
        if address.point:
            return self._by_point(address, *address.point)
        match = _by_text(address)
        if address.key in self._streets:
            match = _refined(match, self._streets[address.key])
        if expects_point and not match.place:
            return replace(match, reason="The coordinates are missing.")
        return match

    def _by_point(self, address: Address, lat: float, lon: float) -> PlaceMatch:
        given = Place(
            address.town or address.name or address.label, address.country, address.postcode, lat, lon
        )
        swapped = replace(given, lat=lon, lon=lat)
        postal = _by_text(address).place if address.postcode else None
        if not self._in_reach(given):
            if self._in_reach(swapped):
                return PlaceMatch("ambiguous", (swapped,), "Latitude and longitude are swapped.")
            offers = (*_by_text(address).candidates, *[given] * _on_the_globe(given))
            return PlaceMatch("ambiguous", offers, "The coordinates lie far from the fleet.")
        if postal and (km := postal.km_to(given)) > AGREEMENT_KM:
            return PlaceMatch(
                "ambiguous", (postal, given), f"The coordinates lie {km:.0f} km from the postcode."
            )
        return PlaceMatch("found", (given,))

    def _in_reach(self, place: Place) -> bool:
        return _on_the_globe(place) and (
            self._centre is None or float(great_circle_km(*self._centre, place.lat, place.lon)) <= REACH_KM
        )


def _on_the_globe(place: Place) -> bool:
    return abs(place.lat) <= 90 and abs(place.lon) <= 180


def _refined(town: PlaceMatch, streets: Sequence[Place]) -> PlaceMatch:
    """A street counts if it lies by the town. Without a sure town, streets are only offered."""
    if town.place is None:
        return replace(town, candidates=(*streets, *town.candidates))
    near = [street for street in streets if street.km_to(town.place) <= AGREEMENT_KM / 3]
    if not near:
        return replace(town, reason="Its street was not found there.")
    return PlaceMatch("found", (replace(town.place, lat=near[0].lat, lon=near[0].lon),))


def _by_text(address: Address) -> PlaceMatch:
    """A town that is only a part of the text, as in "Works, Bremen", is offered unless a postcode agrees."""
    text = address.town or ("" if address.postcode else address.street or address.name)
    whole = find_place(text, address.postcode, address.country)
    if whole.place and not (address.town or address.postcode):  # a firm may bear a town's name
        return PlaceMatch("ambiguous", whole.candidates, "There is no town or postcode.")
    if whole.status != "unknown" or address.postcode:
        return whole
    parts, country = [part.strip() for part in re.split("[,\n()]", text) if part.strip()], address.country
    named_country = len(parts) > 1 and bool(country_code(parts[-1]))
    if named_country:
        country = parts.pop()
    for part in reversed(parts):
        if postal := _POSTCODE_AND_TOWN.fullmatch(part):
            return find_place(postal[2] or "", postal[1], country)
    if named_country and len(parts) == 1:
        return find_place(parts[0], "", country)
    for part in reversed(parts if len(parts) > 1 else []):
        if (match := find_place(part, "", country)).status != "unknown":
            return PlaceMatch("ambiguous", match.candidates, "Only a part of this is a known town.")
    return whole
