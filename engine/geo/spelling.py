"""The ways in which people write countries, postcodes and town names."""

import re
import unicodedata
from typing import NamedTuple

POSTCODE_DIGITS = {"NL": 4, "BE": 4, "LU": 4, "DE": 5, "FR": 5, "PL": 5}
COUNTRIES = tuple(POSTCODE_DIGITS)

_COUNTRY_NAMES = {
    "NL": "nl, nld, netherlands, the netherlands, nederland, holland, niederlande, pays bas, holandia",
    "BE": "be, b, bel, belgium, belgie, belgien, belgique, belgia",
    "LU": "lu, l, lux, luxembourg, luxemburg, letzebuerg, luksemburg",
    "DE": "de, d, deu, ger, germany, duitsland, deutschland, allemagne, niemcy",
    "FR": "fr, f, fra, france, frankrijk, frankreich, francja",
    "PL": "pl, pol, poland, polen, pologne, polska",
}
_COUNTRY_CODES = {name: code for code, names in _COUNTRY_NAMES.items() for name in names.split(", ")}
_SAINTS = dict.fromkeys(("saint", "sint", "sankt"), "st") | {"sainte": "ste"}
_PLAIN_LETTERS = str.maketrans({"ł": "l", "œ": "oe", "æ": "ae", "ø": "o", "’": " "})
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_QUALIFIER = re.compile(r"\s*[(/,]|[ -](?:aan|op|am|an|im|in|bei|ob|auf|vor|sur|sous|en|l[eè]s|lez|nad)[ -]")
_POSTCODE = re.compile(
    r"(?:(?P<prefix>[A-Z]{1,3})[ -]*)?(?P<digits>\d{2}-\d{3}|\d{2} \d{3}|\d{1,5})(?:[.,]0)?"
    r" *(?:(?P<letters>[A-Z]{2})|CEDEX.*)?"
)


class Postcode(NamedTuple):
    digits: str
    country: str  # as far as the notation tells: D-41061, 6167 RD, 59-700


def fold(name: str) -> str:
    """A name without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_PLAIN_LETTERS))
    words = re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters))
    return " ".join(_SAINTS.get(word, word) for word in words)


def spellings(name: str) -> set[str]:
    """The folded forms of a name: Köln is both koln and koeln."""
    return {fold(name)} if name.isascii() else {fold(name), fold(name.casefold().translate(_UMLAUTS))}


def short_name(name: str) -> str:
    """A name without the river or region that tells it from its namesakes."""
    return _QUALIFIER.split(name.lower(), maxsplit=1)[0]


def country_code(country: str) -> str | None:
    """The ISO code of a covered country, from a code, a vehicle sign or a name."""
    return _COUNTRY_CODES.get(fold(country))


def parse_postcode(text: str) -> Postcode | None:
    match = _POSTCODE.fullmatch(text.strip().upper())
    if match is None:
        return None
    notation = "NL" if match["letters"] else "PL" if "-" in match["digits"] else ""
    return Postcode(re.sub(r"\D", "", match["digits"]), match["prefix"] or notation)


def written_postcode(digits: str, country: str) -> str:
    return f"{digits[:2]}-{digits[2:]}" if country == "PL" else digits
