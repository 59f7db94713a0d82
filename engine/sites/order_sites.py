"""The locations that the orders add to a fleet, and the places that are still to be settled."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from operator import attrgetter

from engine.files.sheets.table import Table
from engine.files.values.columns import resolver
from engine.files.week.records import full_postcode
from engine.geo.places import SAME_PLACE_KM, Place, PlaceMatch
from engine.geo.same_place import numbered
from engine.geo.spelling import fold, parse_postcode
from engine.geo.sphere import great_circle_km
from engine.model import Location
from engine.model.countries import country_code
from engine.model.records import SIDES
from engine.sites.addresses import Address, Locator, read_addresses
from engine.sites.place_text import parts_of

PLACE_PARTS = ("point", "lat", "town", "postcode", "name", "street")
_ACROSS_A_TOWN_KM = 35  # Rotterdam's port reaches that far from its centre


@dataclass(frozen=True)
class PlaceQuestion:
    """Answer it by keeping a `Place` under `address.key`."""

    address: Address
    reason: str
    candidates: tuple[Place, ...]
    rows: tuple[int, ...]


def single_offers(questions: Iterable[PlaceQuestion]) -> dict[str, Place]:
    """The answers that accept each offer that has no rival."""
    return {each.address.key: each.candidates[0] for each in questions if len(each.candidates) == 1}


def offers_by_country(questions: Iterable[PlaceQuestion]) -> dict[str, dict[str, Place]]:
    """For each country, the answers if it is meant wherever several countries have the place."""
    answers: dict[str, dict[str, Place]] = {}
    for question in (each for each in questions if not each.address.country and len(each.candidates) > 1):
        countries = [place.country for place in question.candidates]
        for place in question.candidates:
            if place.country and countries.count(place.country) == 1:
                answers.setdefault(place.country, {})[question.address.key] = place
    return answers


class Sites:
    """`known` locations are recognised by id, or by name and position, and keep their own rules."""

    def __init__(
        self, table: Table, locator: Locator, known: Mapping[str, Location], taken: Iterable[str]
    ) -> None:
        self._table, self._locator, self._known = table, locator, known
        self._resolve_id, self._taken = resolver(known), set(taken)
        self._known_by_address: dict[tuple[str, str, str], list[Location]] = {}
        for site in (place for place in known.values() if place.kind == "site" and place.city):
            self._known_by_address.setdefault(_address(site), []).append(site)
        self._matches: dict[str, PlaceMatch] = {}
        self._meant: dict[str, tuple[Place, ...]] = {}
        self._questions: dict[str, PlaceQuestion] = {}
        self.remarks: dict[str, None] = {}
        self.addresses: dict[str, Address] = {}
        found = {side: self._column(side) for side in SIDES}
        named = self._named({place for column in found.values() for place in column if place})
        self.by_side = {side: [place and named[place] for place in column] for side, column in found.items()}

    @property
    def questions(self) -> list[PlaceQuestion]:
        return sorted(self._questions.values(), key=lambda question: question.rows)

    def _column(self, side: str) -> list[Location | None]:
        addresses = read_addresses(self._table, side)
        return [self._location(index, side, address) for index, address in enumerate(addresses)]

    def _location(self, index: int, side: str, address: Address) -> Location | None:
        table = self._table
        column = next(name for part in PLACE_PARTS if (name := f"{side}_{part}") in table)
        if not (address.point or address.town or address.postcode or address.name or address.street):
            table.report(
                index, column, f"The {side} has no place.", "Fill in a town, a postcode or coordinates."
            )
            return None
        known = self._known.get(self._resolve_id(address.name or address.town))
        # An id that only spells a name, such as NEUSTADT, does not say which Neustadt is meant.
        if known and known.id != _id_stem(known.name) and not self._lies_elsewhere(address, known):
            return known
        key = address.key
        if key not in self._matches:
            self._matches[key] = self._locator.locate(
                address, expects_point=column.endswith(("point", "lat"))
            )
        match = self._matches[key]
        self.addresses.setdefault(key, address)
        if match.place is None:
            self._ask(index, column, address, match)
            return None
        if match.reason:
            place = match.place
            where = f"{place.lat:.3f}, {place.lon:.3f}" if place.label == address.label else place.label
            self.remarks[f"{address.label} was placed at {where}. {match.reason}"] = None
        site = _site(address, match.place)
        return site if address.point else self._corrected(site) or site

    def _lies_elsewhere(self, address: Address, known: Location) -> bool:
        """Whether the rest of an address says that it only shares its name with the id of a known site."""
        countries = {country_code(address.country), country_code(known.country)}
        if None not in countries and len(countries) > 1:
            return True
        other_town = address.name and address.town and fold(address.town) != fold(known.city)
        if not (address.point or address.postcode or other_town):
            return False
        if address.key not in self._meant:
            match = self._locator.locate(address)
            self._meant[address.key] = () if match.status == "unknown" else match.candidates
        km = [great_circle_km(known.lat, known.lon, each.lat, each.lon) for each in self._meant[address.key]]
        return bool(min(km, default=0) > _ACROSS_A_TOWN_KM)

    def _ask(self, index: int, column: str, address: Address, match: PlaceMatch) -> None:
        offers = "; ".join(place.offer for place in match.candidates[:3])
        more = f" and {len(match.candidates) - 3} more" if len(match.candidates) > 3 else ""
        remedy = (
            f"Settle the place. Offered: {offers}{more}."
            if offers
            else "Settle the place, with a known town nearby or with coordinates."
        )
        self._table.report(index, column, f"{address.label}: {match.reason}", remedy)
        asked = self._questions.get(address.key, PlaceQuestion(address, match.reason, match.candidates, ()))
        rows = sorted({*asked.rows, self._table.row_numbers[index]})
        self._questions[address.key] = replace(asked, rows=tuple(rows))

    def _named(self, places: Iterable[Location]) -> dict[Location, Location]:
        """Give readable ids, whatever the order of the rows. One site in two spellings gets one id."""
        named: dict[Location, Location] = {}
        sites = (place for place in self._known.values() if place.kind == "site")
        first = {_identity(place): place for place in sites}
        ordered = sorted(places, key=attrgetter("lat", "lon", "name", "postcode", "city", "street"))
        streets: dict[tuple[str, float, float], dict[str, str]] = defaultdict(dict)
        for place in (place for place in ordered if place.street):
            streets[_identity(place)].setdefault(fold(place.street), place.street)
        for place in ordered:
            identity = _identity(place)
            if not place.id and identity not in first:
                street = " / ".join(streets[identity].values())  # all of them, rather than a wrong one
                first[identity] = replace(place, id=free_id(place.name, self._taken), street=street)
                self._taken.add(first[identity].id)
            named[place] = place if place.id else first[identity]
        return named

    def _corrected(self, place: Location) -> Location | None:
        """The known site that this place once became, although the planner has since moved or renamed it."""
        stem = _id_stem(place.name)
        for known in self._known_by_address.get(_address(place), ()):
            is_namesake = known.id == stem or re.fullmatch(rf"{re.escape(stem)}-\d+", known.id)
            if is_namesake and great_circle_km(known.lat, known.lon, place.lat, place.lon) < SAME_PLACE_KM:
                return known
        return None


def free_id(name: str, taken: Collection[str]) -> str:
    stem = _id_stem(name)
    return numbered(stem, taken) if stem in taken else stem


def _identity(place: Location) -> tuple[str, float, float]:
    return fold(place.name), place.lat, place.lon


def _address(place: Location) -> tuple[str, str, str]:
    return place.country, place.postcode.replace(" ", ""), fold(place.city)


def _id_stem(name: str) -> str:
    return re.sub(r"\W+", "-", fold(name).upper())[:30].strip("-") or "SITE"


def _is_only_a_place(text: str) -> bool:
    """As "Gent, BE" is, and "Works, Gent" is not."""
    return sum(not (country_code(part) or parse_postcode(part)) for part in parts_of(text)) < 2


def _site(address: Address, place: Place) -> Location:
    country = country_code(address.country) or place.country or address.country
    postcode = full_postcode(address.postcode, country) or place.postcode
    free_text = address.town if "," in address.town and not _is_only_a_place(address.town) else ""
    name = address.name or free_text or ", ".join(filter(None, [address.street, place.name]))
    return Location(
        "",
        place.lat,
        place.lon,
        name,
        country=country,
        postcode=postcode,
        city="" if address.point and free_text else place.name,
        street=address.street,
    )
