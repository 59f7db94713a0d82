"""Columns that hold towns or postcodes, whatever their titles say."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from engine.files.sheets.cells import text_of
from engine.files.sheets.table import Table
from engine.geo.gazetteer import postcodes
from engine.geo.places import HAMLET_POPULATION, Place, find_place, is_town, lies_in, namesake_with
from engine.geo.spelling import COUNTRIES, fold, parse_postcode
from engine.model.countries import country_code
from engine.model.records import SIDES
from engine.orders.columns import contents
from engine.orders.columns.claim import Claim, Matching, granted
from engine.orders.columns.contents import mostly
from engine.orders.columns.titles import BARE, EXACT, named_side
from engine.orders.columns.topics import is_about
from engine.sites.place_text import with_country, with_postcode

_TRIED = 12  # different cells, or pairs of cells
_ENOUGH_CODES = {4: 8, 5: 3}  # by their digits: half of all numbers of four are a Dutch postcode
_LISTED = re.compile(r"[;,+|&>\n]| / ")


def with_places(table: Table, found: list[Claim]) -> list[Claim]:
    """Gives a side the town or the postcode that it lacks, where the cells leave no doubt."""
    found = list(found)
    for side in SIDES:
        matching = granted(found)
        town, postcode, name = (matching.get(f"{side}_{part}") for part in ("town", "postcode", "name"))
        if town is None and name is not None and _names_are_towns(table, side, matching):
            found.append(Claim(EXACT, name, side, "town"))
            town = name
        if (town is None) == (postcode is None):
            continue
        for at in _unused(table, matching):
            if named_side(table.header[at]) not in ("", side):
                continue
            if town is not None and _fit(table, town, at, matching.get(f"{side}_country")):
                found.append(Claim(2 * BARE, at, side, "postcode"))
            elif postcode is not None and _fit(table, at, postcode, matching.get(f"{side}_country")):
                found.append(Claim(2 * BARE, at, side, "town"))
    return found


def hold_towns(table: Table, position: int, matching: Matching) -> bool:
    """Many a word is a village somewhere, so villages count only in the countries of the file."""
    cells = list(dict.fromkeys(contents.sample(table, position)))[:_TRIED]
    own = _countries(table, matching)

    def is_place(text: str) -> bool:
        if (written := with_postcode(text)) and written.town:
            return lies_in(*written)
        if (written := with_country(text)) and (code := country_code(written.country)):
            return is_town(written.town, [code], HAMLET_POPULATION)
        if len(text) < 3 or re.search(r"\d", text):
            return False
        is_named = all(f"{side}_country" in matching for side in SIDES)
        # Reading the towns of all Europe takes seconds, which a file that names its countries is spared.
        wider = [*own, *COUNTRIES[:4]] if is_named else COUNTRIES
        return is_town(text, own, HAMLET_POPULATION) or is_town(text, wider)

    return mostly(lambda cell: any(is_place(part.strip()) for part in _LISTED.split(cell)), cells)


def hold_postcodes(table: Table, position: int, matching: Matching) -> bool:
    """Bare digits count under a title with a word for a postcode, or if chance cannot explain them."""
    cells = list(dict.fromkeys(contents.sample(table, position)))
    if re.search(r"post(al)? ?c|zip|plz|\bpc\b|\bcp\b|poczt", fold(table.header[position])):
        return mostly(parse_postcode, cells)
    if not all(cell.isdecimal() and len(cell) in _ENOUGH_CODES for cell in cells):
        return mostly(_is_written_as_postcode, cells)
    if len(cells) < _ENOUGH_CODES[min(map(len, cells))] or len({cell[:2] for cell in cells}) < 3:
        return False
    return any(set(cells) <= postcodes(country).keys() for country in _countries(table, matching))


def _names_are_towns(table: Table, side: str, matching: Matching) -> bool:
    """Laadlocatie holds firms in one export and towns in the next."""
    name, postcode = matching[f"{side}_name"], matching.get(f"{side}_postcode")
    if postcode is not None:
        return _fit(table, name, postcode, matching.get(f"{side}_country"))
    if any(f"{side}_{part}" in matching for part in ("point", "lat")):
        return False
    cells = list(dict.fromkeys(contents.sample(table, name)))[:_TRIED]
    may_be_villages = re.search("loca|stelle|standort|site|point|punk?t", fold(table.header[name]))
    if may_be_villages and mostly(lambda cell: is_town(cell, least=HAMLET_POPULATION), cells):
        return True
    return hold_towns(table, name, matching)


def postcode_hints(table: Table, matching: Matching) -> dict[str, list[Place]]:
    """The places that unused postcodes point to, by the folded name of the town in their row."""
    hints: dict[str, dict[Place, None]] = {}
    for side in (side for side in SIDES if f"{side}_town" in matching):
        town, country = matching[f"{side}_town"], matching.get(f"{side}_country")
        own = matching.get(f"{side}_postcode")
        bare = [row for row in table.rows if own is None or not text_of(row[own])]
        for at in _unused(table, matching, spared=("amount",)):
            for name, code, land in _triples(bare, town, at, country):
                if place := namesake_with(name, code, land):
                    hints.setdefault(fold(name), {})[place] = None
    return {name: list(places) for name, places in hints.items()}


def _unused(
    table: Table, matching: Matching, spared: Sequence[str] = ("amount", "office", "fleet")
) -> list[int]:
    used = set(matching.values())
    return [at for at, title in enumerate(table.header) if at not in used and not is_about(title, *spared)]


def _triples(
    rows: Sequence[Sequence[str]], town: int, postcode: int, country: int | None
) -> Iterator[tuple[str, str, str]]:
    """Each different town with the postcode and the country beside it."""
    cells = ((row[town], row[postcode], "" if country is None else row[country]) for row in rows)
    for name, code, land in dict.fromkeys(cells):
        if text_of(name) and text_of(code):
            yield text_of(name), text_of(code), text_of(land)


def _fit(table: Table, town: int, postcode: int, country: int | None) -> bool:
    """Whether the postcodes in one column are those of the towns in another."""
    if mostly(parse_postcode, contents.sample(table, town)):
        return False
    tried = list(islice(_triples(table.rows[:2000], town, postcode, country), _TRIED))
    return sum(lies_in(*triple) for triple in tried) * 2 > len(tried)


def _is_written_as_postcode(cell: str) -> bool:
    code = parse_postcode(cell)
    return bool(code and len(code.digits) > 1 and country_code(code.country) and not cell[1:].isdecimal())


def _countries(table: Table, matching: Matching) -> list[str]:
    """Those that the file names, or else those of its first towns."""
    found: set[str | None] = set()
    for side in SIDES:
        if (position := matching.get(f"{side}_country")) is not None:
            found.update(map(country_code, set(contents.sample(table, position))))
        elif (position := matching.get(f"{side}_town")) is not None:
            towns = list(dict.fromkeys(contents.sample(table, position)))[:_TRIED]
            found.update(place.country for town in towns if (place := find_place(town).place))
    return sorted(filter(None, found))
