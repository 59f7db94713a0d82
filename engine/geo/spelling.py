"""The ways in which people write countries, postcodes and town names."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.model.countries import EUROPE

COUNTRIES = tuple(EUROPE)
POSTCODE_DIGITS = {code: country.digits for code, country in EUROPE.items()}

_PLAIN_LETTERS = {"ł": "l", "œ": "oe", "æ": "ae", "ø": "o", "_": " "}
_SAINTS = {" saint ": " st ", " sint ": " st ", " sankt ": " st ", " sainte ": " ste "}
_SPELT_OUT = {"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa", "đ": "d", "ħ": "h"}
_SMALL_WORD = re.compile(".|aan|ad|am|an|de|den|der|het|im|in|nad|on|op|sur|upon")
_ACCENTS = re.compile("[\u0300-\u036f]")
_NO_WORD = re.compile(r"[^\w\n ]")
_SPACES = re.compile("  +")
_QUALIFIER = re.compile(r"\s*[(/,]|[ -](?:aan|op|am|an|im|in|bei|ob|auf|vor|sur|sous|en|l[eè]s|lez|nad)[ -]")
_THOUSANDS = re.compile(r"^([1-9]\d?)[., ](\d{3})$")  # as a spreadsheet may format a postcode
_POSTCODE = re.compile(
    r"(?:(?P<prefix>[A-Z]{1,3})[ -]*)?(?P<digits>\d{2}[- ]\d{3}|\d{3} \d{2}|\d{4}-\d{3}|\d{1,6})(?:[.,]0)?"
    r" *(?:(?P<letters>[A-Z]{2})|CEDEX.*)?"
)
# Of these only the first part is bundled. With the second part, they cannot be another country's.
_LETTERED = {
    "GB": re.compile(r"(?P<prefix>(?:GB|UK)[ -]+)?(?P<area>[A-Z]{1,2}\d[A-Z\d]?)(?P<unit> ?\d[A-Z]{2})?"),
    "IE": re.compile(r"(?P<prefix>(?:IE|IRL)[ -]+)?(?P<area>[A-Z]\d[\dW])(?P<unit> ?[A-Z][A-Z\d]{3})?"),
    "MT": re.compile(r"(?P<prefix>MT?[ -]+)?(?P<area>[A-Z]{3})(?: ?\d{4})?(?P<unit>)"),
}


class Postcode(NamedTuple):
    digits: str  # the part that is bundled, with its letters in the UK, Ireland and Malta
    country: str  # as far as the notation tells: D-41061, 6167 RD, 59-700


def fold(name: str) -> str:
    """A name without case, accents or punctuation."""
    return _fold_lines(name.replace("\n", " "))


def all_spellings(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """The two folded forms of each name, which are mostly equal: Köln is both koln and koeln."""
    plain = spelt_out = "\n".join(names).casefold()
    for letter, letters in _SPELT_OUT.items():
        spelt_out = spelt_out.replace(letter, letters)
    pairs = list(zip(plain.split("\n"), spelt_out.split("\n"), strict=True))
    others = iter(_fold_lines("\n".join(other for name, other in pairs if other != name)).split("\n"))
    for (name, other), folded in zip(pairs, _fold_lines(plain).split("\n"), strict=True):
        yield folded, folded if other == name else next(others)


def _fold_lines(text: str) -> str:
    """All lines in one go, which is ten times as quick for a country's names as one by one."""
    text = text.casefold()
    for letter, plain in _PLAIN_LETTERS.items():
        text = text.replace(letter, plain)
    text = _NO_WORD.sub(" ", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
    text = _SPACES.sub(" ", f" {text} ".replace("\n", " \n "))
    for saint, short in _SAINTS.items():
        text = text.replace(saint, short)
    return text.replace(" \n", "\n").replace("\n ", "\n").strip(" ")


def short_name(name: str) -> str:
    """A name without the river or region that tells it from its namesakes."""
    return _QUALIFIER.split(name.lower(), maxsplit=1)[0]


def main_words(folded: str) -> list[str]:
    """Without those that people shorten: "a/d", "an der", "s/", "sur"."""
    return [word for word in folded.split() if not _SMALL_WORD.fullmatch(word)]


def parse_postcode(text: str, country: str = "") -> Postcode | None:
    """`country` is its ISO code, if that is known."""
    text = _THOUSANDS.sub(r"\1\2", text.strip().upper())
    for code, form in _LETTERED.items():
        if (found := form.fullmatch(text)) and (country == code or found["prefix"] or found["unit"]):
            return Postcode(found["area"], code)
    if not (found := _POSTCODE.fullmatch(text)):
        return None
    written = found["digits"]
    digits = re.sub(r"\D", "", written)
    if len(digits) == 7:
        return Postcode(digits[:4], found["prefix"] or "PT")
    notation = "NL" if found["letters"] and len(digits) == 4 else "PL" if "-" in written else ""
    return Postcode(digits, found["prefix"] or notation)


def written_postcode(digits: str, country: str) -> str:
    if country in ("CZ", "SE", "SK"):
        return f"{digits[:3]} {digits[3:]}"
    return f"{digits[:2]}-{digits[2:]}" if country == "PL" else digits
