"""Opening hours as people write them in five languages, put into the words of the notation."""

import re

from engine.model.countries import without_accents

DAY_CODES = ("mo", "tu", "we", "th", "fr", "sa", "su")

_ENGLISH_DUTCH_GERMAN = (
    "mo mon monday ma maandag montag",
    "tu tue tues tuesday di dinsdag dienstag",
    "we wed wednesday wo woensdag mi mittwoch",
    "th thu thur thurs thursday do donderdag donnerstag",
    "fr fri friday vr vrijdag freitag",
    "sa sat saturday za zaterdag samstag",
    "su sun sunday zo zondag so sonntag",
)
_FRENCH = (
    "lu lun lundi",
    "ma mar mardi",
    "me mer mercredi",
    "je jeu jeudi",
    "ve ven vendredi",
    "sa sam samedi",
    "di dim dimanche",
)
_POLISH = (
    "pn pon poniedzialek poniedzialku",
    "wt wto wtorek wtorku",
    "sr sro sroda srody",
    "cz czw czwartek czwartku",
    "pt pi pia piatek piatku",
    "so sb sob sobota soboty",
    "nd ndz nie niedz niedziela niedziele niedzieli",
)


def _numbered(days: tuple[str, ...]) -> dict[str, int]:
    return {name: day for day, names in enumerate(days) for name in names.split()}


WEEKDAYS = _numbered(_ENGLISH_DUTCH_GERMAN)
_FRENCH_DAYS, _POLISH_DAYS = _numbered(_FRENCH), _numbered(_POLISH)

_WORD = re.compile("[a-z]+")
_HOUR_SIGN = re.compile(r"(?<=\d)(?:[hu](?=\d\d)|( ?(?:uur|uhr|heures?|[hu])\b))", re.IGNORECASE)
_PLAIN_WORDS = {
    r"\b(?:zon|sonn)- ?(?=en\b|und\b)": "su ",  # zon- en feestdagen
    r"\b(?:(?:public |bank )?holidays?|(?:jours? )?feries?)\b": "ph",
    r"\b(?:feestdag(?:en)?|feiertag(?:e|en|s)?|swiet[ao])\b": "ph",
    r"\b(?:closed|gesloten|dicht|geschlossen|fermee?s?|zamkniete|nieczynne)\b": "off",
    r"\b(?:open|from|van|op|von|an|du|de|les?|od|w|godz\.?)(?![a-z])": " ",
    r"\b(?:and|en|und|et|i|oraz)\b|&": ",",
    r"[-–—]|\b(?:to|t/m|tot(?: , met)?|bis|au|a)\b": "-",
}


def without_hour_signs(text: str) -> str:
    """ "7h30-16 Uhr" becomes "7:30-16"."""
    return _HOUR_SIGN.sub(lambda sign: "" if sign[1] else ":", text)


def in_notation(text: str) -> str:
    """Such as "mo-fr 7-16" for "du lundi au vendredi de 7h à 16h". Unknown words stay."""
    text = without_hour_signs(without_accents(text).replace("24/7", "00:00-24:00"))
    text = re.sub(r"(?<=\w)(?=(?:off|closed|gesloten|geschlossen)\b)", " ", text)
    days = _days_of_its_language(text)
    if days["so"] == DAY_CODES.index("sa"):
        text = re.sub(r"\bdo\b", "-", text)  # Polish for "to", and no Thursday
    for written, plain in _PLAIN_WORDS.items():
        text = re.sub(written, plain, text)
    return _WORD.sub(lambda word: DAY_CODES[days[word[0]]] if word[0] in days else word[0], text)


def _days_of_its_language(text: str) -> dict[str, int]:
    """ "ma", "di" and "so" are other days in French and Polish, which the text's other words give away."""
    foreign = set(_WORD.findall(text)) - WEEKDAYS.keys()
    if foreign & {*_FRENCH_DAYS, "au", "du", "ferme", "fermes", "feries"}:
        return WEEKDAYS | _FRENCH_DAYS
    if foreign & {*_POLISH_DAYS, "od", "godz", "zamkniete", "nieczynne", "swieta"}:
        return WEEKDAYS | _POLISH_DAYS
    return WEEKDAYS
