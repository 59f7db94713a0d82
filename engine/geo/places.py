"""From a town, postcode and country to coordinates, offline and without guessing."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Literal

from engine.geo import gazetteer
from engine.geo.gazetteer import Mention, Place
from engine.geo.spelling import COUNTRIES, POSTCODE_DIGITS, fold, main_words, parse_postcode, short_name
from engine.model.countries import country_code
from engine.words.rounding import KM

__all__ = ["Place", "PlaceMatch", "find_place"]

# Round figures of our own, which were not fitted to real exports.
SAME_PLACE_KM = 12  # namesakes this close are one town
POSTCODE_REACH_KM = 25  # a postcode this close to a city agrees with it, as its port's does
HAMLET_POPULATION = 500
TOWN_POPULATION = 5_000
CITY_POPULATION = 100_000
DWARFED_BY = 25  # a hamlet or a nickname is no rival to a town this many times its size
VILLAGE_DWARFED_BY = 100  # nor is a village of the very same name, but it gets a remark
FAR_ABROAD_KM = 400  # from the fleet: a namesake there yields to a town twice as near or five times as large
LOW_COUNTRIES = 51.5, 5.5
COVERED = "the EU, the UK, Switzerland and Norway"


@dataclass(frozen=True, slots=True)
class PlaceMatch:
    """`found` has one candidate. `ambiguous` has those to choose from, and `unknown` any near spellings."""

    status: Literal["found", "ambiguous", "unknown"]
    candidates: tuple[Place, ...] = ()
    reason: str = ""  # why it is not settled, or what was passed over in settling it

    @property
    def place(self) -> Place | None:
        return self.candidates[0] if self.status == "found" else None


@lru_cache(maxsize=20_000)
def find_place(
    town: str = "", postcode: str = "", country: str = "", near: tuple[float, float] = LOW_COUNTRIES
) -> PlaceMatch:
    """Look a place up in Europe. Any of the three may be empty.

    `near` is where the fleet is at home. It tells a bare name from its smaller namesakes far abroad.
    """
    town, postcode, country = town.strip(), postcode.strip(), country.strip()
    code = parse_postcode(postcode, country_code(country) or "")
    country = country or (code.country if code else "")
    known_country = country_code(country)
    if country and not known_country:
        return PlaceMatch("unknown", reason=f"The bundled places cover {COVERED}, and not {country}.")
    countries = (known_country,) if known_country else COUNTRIES
    digits = code.digits if code and (known_country or len(code.digits) >= 4) else ""
    served = [place for each in (countries if digits else ()) for place in _served(digits, each)]
    if served and town:
        return _by_both(town, digits, served, countries)
    if served:
        return _choose(_distinct(served, POSTCODE_REACH_KM), f"Postcode {postcode} serves several places.")
    if not town:
        reason = f"Postcode {postcode} is not known." if postcode else "There is no town or postcode."
        return PlaceMatch("unknown", reason=reason)
    if not (candidates := _towns_called(town, countries) or _abridged(town, countries)):
        return PlaceMatch("unknown", _near_spellings(town, countries), f"{town} is not known.")
    if postcode and (not known_country or gazetteer.postcodes(known_country)):  # Greece has none bundled
        return _by_postal_region(candidates, postcode, digits)
    return _by_name(town, candidates, Place("", "", "", *near))


def lies_in(town: str, postcode: str = "", country: str = "") -> bool:
    """Whether a town of this name has this postcode, or lies in this country."""
    if postcode:
        return namesake_with(town, postcode, country) is not None
    return any(place.country == country_code(country) for place in _towns_called(town, COUNTRIES))


@lru_cache(maxsize=20_000)
def namesake_with(town: str, postcode: str, country: str = "") -> Place | None:
    """The place of this name that has this postcode, however small it is."""
    known = country_code(country)
    code = parse_postcode(postcode, known or "")
    if not (fold(town) and code):
        return None
    known = country_code(code.country) or known
    if not known and len(code.digits) < 4:
        return None
    countries = (known,) if known else COUNTRIES
    namesakes = [mention.place for mention in _mentions(town, countries)]
    for place in (place for each in countries for place in _served(code.digits, each)):
        near = (other for other in namesakes if other.km_to(place) < SAME_PLACE_KM)
        if _bears_name(place, town) or any(other.country == place.country for other in near):
            return place
    return None


def is_town(name: str, countries: Sequence[str] = COUNTRIES, least: int = TOWN_POPULATION) -> bool:
    """Of at least so many people. A city also counts under its other names, short words aside."""
    return any(
        place.population >= least if own_name else place.population > CITY_POPULATION and len(name) > 3
        for place, own_name in _mentions(name, countries)
    )


def _served(digits: str, country: str) -> list[Place]:
    padded = _padded(digits, country)
    fits = len(padded) == POSTCODE_DIGITS[country] or not (POSTCODE_DIGITS[country] or digits.isdecimal())
    return gazetteer.postcodes(country).get(padded, []) if fits else []


def _by_both(town: str, digits: str, served: Sequence[Place], countries: Sequence[str]) -> PlaceMatch:
    if exact := [place for place in served if fold(place.name) == fold(town)]:
        return _choose(_distinct(exact), f"Several places are called {town} and have this postcode.")
    namesakes = [mention.place for mention in _mentions(town, countries)]
    if agreeing := [place for place in served if _agrees(place, town, namesakes)]:
        agreeing.sort(key=lambda place: min(map(place.km_to, namesakes), default=0))
        if len(served) > 1:
            agreeing = [_named_after(town, namesakes, place) for place in agreeing]
        return _choose(_distinct(agreeing, 2 * POSTCODE_REACH_KM), f"Several places fit {town}.")
    by_postcode = _distinct(served, POSTCODE_REACH_KM)
    called = _towns_called(town, countries) or _abridged(town, countries)
    if beside := _beside_its_postcode([*called, *namesakes], served):
        return beside
    if called:
        # The same digits are a postcode in one country and a post box of the named town in another.
        elsewhere = [place for place in called if all(place.country != other.country for other in served)]
        if fitting := tuple(place for place in elsewhere if _in_postal_region(place, digits)):
            return _choose(fitting, f"Several places fit {town}.")
        reason = f"The postcode is that of {by_postcode[0].name}, and not of {town}."
        return PlaceMatch("ambiguous", (*by_postcode, *called), reason)
    if abroad := [place for place in _towns_called(town, COUNTRIES) if place.population > TOWN_POPULATION]:
        return PlaceMatch("ambiguous", (*by_postcode, *abroad), f"{town} lies in another country.")
    # Without a country, a strange town with a familiar postcode may well lie abroad.
    status: Literal["found", "ambiguous"] = (
        "found" if len(countries) == len(by_postcode) == 1 else "ambiguous"
    )
    return PlaceMatch(status, by_postcode, f"{town} is not known; only the postcode is.")


def _named_after(written: str, towns: Iterable[Place], district: Place) -> Place:
    """Of the districts that share a postcode, any one would be a guess."""
    near = [town for town in towns if town.population and town.km_to(district) < SAME_PLACE_KM]
    if not near:
        return district
    is_written_locally = _bears_name(district, written) and not _bears_name(district, near[0].name)
    return replace(district, name=written if is_written_locally else near[0].name)


def _agrees(served: Place, town: str, namesakes: Sequence[Place]) -> bool:
    """Whether both name one place, as Katwijk NB and Katwijk do, or Liège and Luik."""
    near = [other for other in namesakes if other.km_to(served) < POSTCODE_REACH_KM]
    if f" {fold(short_name(served.name))} " in f" {fold(town)} " and (near or not namesakes):
        return True
    return any(_bears_name(served, name) for name in (town, *(other.name for other in near)))


def _bears_name(served: Place, town: str) -> bool:
    return f" {fold(town)} " in f" {fold(served.name)} "


def _beside_its_postcode(towns: Sequence[Place], served: Sequence[Place]) -> PlaceMatch | None:
    """A town keeps its name where its postcode is listed under a district's, or under a neighbour's."""
    pairs = [(town, place) for town in towns for place in served if town.country == place.country]
    pairs.sort(key=lambda pair: (not pair[0].population, pair[0].km_to(pair[1])))
    for town, place in pairs:
        km, is_city = town.km_to(place), town.population > CITY_POPULATION
        remark = (
            f"Its postcode is listed under {place.name}, {KM.text(km)} km from the centre of {town.name}."
        )
        at_the_postcode = replace(place, name=town.name)
        if is_city and km < POSTCODE_REACH_KM and not is_town(place.name, [place.country]):
            return PlaceMatch("found", (at_the_postcode,), remark if km > SAME_PLACE_KM else "")
        if is_city and km < SAME_PLACE_KM:
            return PlaceMatch("found", (at_the_postcode,), remark)
        if km < SAME_PLACE_KM:
            return PlaceMatch("found", (replace(town, postcode=place.postcode),), remark)
    return None


def _by_name(town: str, candidates: tuple[Place, ...], home: Place) -> PlaceMatch:
    def bears_it(place: Place) -> bool:
        return fold(town) in (fold(place.name), fold(short_name(place.name)))

    def outdoes(place: Place, other: Place) -> bool:
        times_larger = max(place.population, HAMLET_POPULATION) / max(other.population, HAMLET_POPULATION)
        return times_larger > VILLAGE_DWARFED_BY or (
            place.country != other.country
            and (bears_it(place) or not bears_it(other))
            and home.km_to(other) > FAR_ABROAD_KM
            and (times_larger > 5 or home.km_to(other) > 2 * home.km_to(place))
        )

    first, *others = candidates = tuple(sorted(candidates, key=lambda place: -place.population))
    if not all(outdoes(first, other) for other in others):
        return PlaceMatch("ambiguous", candidates, f"{len(candidates)} places are called {town}.")
    rivals = [
        other.label
        for other in others
        if other.population * DWARFED_BY > first.population or home.km_to(other) < FAR_ABROAD_KM
    ]
    passed_over = f"If {' or '.join(rivals[:3])} is meant, give its postcode or country." if rivals else ""
    return PlaceMatch("found", (replace(first, postcode="") if first.population else first,), passed_over)


def _by_postal_region(candidates: tuple[Place, ...], postcode: str, digits: str) -> PlaceMatch:
    # Post boxes and large firms have postcodes of their own, which still begin as their region's do.
    fitting = [place for place in candidates if _in_postal_region(place, digits)]
    reason = f"Postcode {postcode} is not known."
    if len(fitting) == 1:
        return PlaceMatch("found", tuple(fitting), reason)
    return PlaceMatch("ambiguous", candidates, reason)


def _in_postal_region(town: Place, digits: str) -> bool:
    padded = _padded(digits, town.country)
    served = gazetteer.postcodes(town.country)
    return POSTCODE_DIGITS[town.country] in (0, len(padded)) and any(
        code[:2] == padded[:2] and served[code][0].km_to(town) < POSTCODE_REACH_KM for code in served
    )


def _padded(digits: str, country: str) -> str:
    """Restore the zeros that a spreadsheet dropped: one in most countries, up to four in Warsaw."""
    lost = POSTCODE_DIGITS[country] - len(digits)
    return "0" * lost + digits if digits.isdecimal() and (lost == 1 or country == "PL") else digits


def _mentions(town: str, countries: Sequence[str]) -> list[Mention]:
    key = fold(town)
    return [mention for country in countries for mention in gazetteer.names(country).get(key, ())]


def _towns_called(town: str, countries: Sequence[str]) -> tuple[Place, ...]:
    mentions = sorted(_mentions(town, countries), key=lambda mention: -mention.place.population)
    least = mentions[0].place.population / DWARFED_BY if mentions else 0
    rivals = [
        place
        for place, own_name in mentions
        if max(place.population, HAMLET_POPULATION) > least
        or (own_name and place.population >= HAMLET_POPULATION)
    ]
    distinct = _distinct(rivals)
    return tuple(map(_with_postcode, distinct)) if len(distinct) > 1 else distinct


def _abridged(town: str, countries: Sequence[str]) -> tuple[Place, ...]:
    """Alphen a/d Rijn lacks its small words, and Botlek the city of which it is a part."""
    key = fold(town)
    words = main_words(key)
    alike = [
        (name, country)
        for country in countries
        for name in _by_initial(country).get(key[:1], ())
        if words and name.startswith(f"{words[0]} ")
    ]
    found = [
        place
        for name, country in alike
        for place, _ in gazetteer.names(country)[name]
        if main_words(name) == words or (name.startswith(key) and _is_part_of(place, name[len(key) + 1 :]))
    ]
    return _distinct(sorted(found, key=lambda place: -place.population), POSTCODE_REACH_KM)


def _is_part_of(place: Place, city: str) -> bool:
    return bool(place.postcode) and any(
        own_name and town.population > CITY_POPULATION and town.km_to(place) < 2 * POSTCODE_REACH_KM
        for town, own_name in gazetteer.names(place.country).get(city, ())
    )


def _with_postcode(town: Place) -> Place:
    """Namesakes are told apart by their postcodes."""
    postal = [place for place, _ in _mentions(town.name, [town.country]) if place.postcode]
    nearest = min(postal, key=town.km_to, default=None)
    if town.postcode or nearest is None or town.km_to(nearest) > SAME_PLACE_KM:
        return town
    return replace(town, postcode=nearest.postcode)


def _near_spellings(town: str, countries: Sequence[str]) -> tuple[Place, ...]:
    key = fold(town)
    alike = {name for country in countries for name in _by_initial(country).get(key[:1], ())}
    longer = sorted(name for name in alike if name.startswith(f"{key} "))[:3]
    close = [*longer, *difflib.get_close_matches(key, alike, cutoff=0.8), short_name(town), key.split(" ")[0]]
    return _distinct(place for name in close for place in _towns_called(name, countries)[:3])


@cache
def _by_initial(country: str) -> dict[str, list[str]]:
    return {
        initial: list(names) for initial, names in groupby(sorted(gazetteer.names(country)), itemgetter(0))
    }


def _distinct(places: Iterable[Place], within_km: float = SAME_PLACE_KM) -> tuple[Place, ...]:
    kept: list[Place] = []
    for place in places:
        if not any(place.country == other.country and place.km_to(other) < within_km for other in kept):
            kept.append(place)
    return tuple(kept)


def _choose(candidates: tuple[Place, ...], reason_if_several: str) -> PlaceMatch:
    if len(candidates) == 1:
        return PlaceMatch("found", candidates)
    return PlaceMatch("ambiguous", candidates, reason_if_several)
