"""What planners and their systems write in place of a date or a time."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta

from engine.files.dates.timestamps import WEEKDAY, Stamp, parse_stamp
from engine.files.values.columns import Unreadable
from engine.geo.spelling import fold

_ZERO_DATE = re.compile(
    r"(?:0+[-./]0+[-./]0+|0{8}|1899-12-3[01]|1900-01-0[01]|0001-01-01|9999-12-31|99991231"
    r"|(?:0?[01][-./]0?[01][-./](?:1900|0001))|3[01][-./]12[-./](?:1899|9999))(?:[ T](?P<time>\d\d?:\d\d.*))?"
)
_PHRASES = {
    '"As soon as possible" leaves the window open': "asap|z ?s ?m|zo (snel|spoedig) mogelijk|spoed"
    "|direct|sofort"
    "|schnellstens|(schnellst|bald)moglich(st)?|des que possible|dqp|au plus (tot|vite)"
    "|jak najszybciej|pilne",
    "A site that is always open gives the whole day": r"24 ?7|24 24h?|24 ?(u|uur|h|hrs|hours|std"
    r"|stunden)( 24)?"
    "|all day|any ?time|(de )?(hele|gehele) dag|ganztags|ganztagig|ganzer tag|rund um die uhr"
    "|toute la journee"
    "|journee|calodobowo|cala dobe|caly dzien",
    "A time that is still to be agreed leaves the window open": "t ?b ?[acd]|n ?t ?b|n ?o ?t ?k"
    "|i ?o|in overleg"
    "|op afspraak|n ?v|nach (vereinbarung|absprache|avis)|offen|open|flexib(le|el)|(sur|a prendre) rdv"
    "|rdv( a prendre)?|a (confirmer|definir)|do (ustalenia|potwierdzenia)|awizacja",
}
_PATTERNS = {meaning: re.compile(words) for meaning, words in _PHRASES.items()}
_HALF_DAYS = {
    "until 12:00": re.compile("a ?m|morning|(s )?ochtends?|voormiddag|vormittags?|morgens|matin|rano"),
    "from 12:00": re.compile("p ?m|afternoon|(s )?middags?|namiddag|nachmittags?|apres midi|po poludniu"),
}
_FIXED = re.compile(r"\b(?:fixtermin|fixe?d?|stipt|sharp|rdv|ca|approx|godz)\b\.?|!", re.IGNORECASE)
_WEEK = re.compile(
    r"(?:(\d{4}) )?(?:wk?|week|kw|cw|woche|s|sem|semaine|t|tydz|tydzien) ?(\d\d?)(?: (\d{4}))?"
)
_YEARLESS = re.compile(r"(\d\d?([-./])\d\d?|\d\d?\.?([- ])[^\W\d]{3,12})\.?( +\d\d?:\d\d.*)?")


def without_zero_date(cell: str) -> str:
    """00.00.0000 is no date, and a database's 1899-12-30 08:00 is only a time."""
    if not (zero := _ZERO_DATE.fullmatch(cell)):
        return cell
    return zero["time"] if zero["time"] and zero["time"].strip("0:. ") and "9999" not in cell else ""


def open_ended(cell: str) -> str:
    """What a phrase such as ASAP or 24/7 means, if the cell is one."""
    key = fold(cell[:40])
    return next((meaning for meaning, words in _PATTERNS.items() if words.fullmatch(key)), "")


def says_nothing(cell: str) -> bool:
    return not without_zero_date(cell) or bool(open_ended(cell))


def plain_clock(cell: str) -> str:
    """ "08:00 fix" is 08:00, and "morning" is until noon."""
    key = fold(cell[:40])
    half_day = next((text for text, words in _HALF_DAYS.items() if words.fullmatch(key)), None)
    return half_day or (_FIXED.sub("", cell).strip() or cell if _FIXED.search(cell) else cell)


def monday_named(cell: str, near: date) -> date | None:
    """Of "wk 12" or "KW 12/2025"."""
    if not (found := _WEEK.fullmatch(fold(cell[:40]))):
        return None
    years = [int(year)] if (year := found[1] or found[3]) else range(near.year - 1, near.year + 2)
    return min(_mondays(int(found[2]), years), key=lambda monday: abs(monday - near), default=None)


def is_yearless(cell: str) -> bool:
    return with_year(cell, date(2024, 7, 1)) is not None


def with_year(cell: str, near: date) -> str | None:
    """ "ma 17-3", in the year that brings it nearest."""
    text = " ".join(cell.lower().split())
    if weekday := WEEKDAY.match(text):
        text = text[weekday.end() :]
    if not (found := _YEARLESS.fullmatch(text)):
        return None
    distances: dict[str, timedelta] = {}
    for year in range(near.year - 1, near.year + 2):
        full = f"{found[1]}{found[2] or found[3]}{year}{found[4] or ''}"
        with suppress(Unreadable):
            stamp = parse_stamp(full)
            if day := stamp.day_first or stamp.month_first:
                distances[full] = abs(day - near)
    return min(distances, key=distances.__getitem__, default=None)


def _mondays(number: int, years: Iterable[int]) -> Iterator[date]:
    for year in years:
        with suppress(ValueError):
            yield date.fromisocalendar(year, number, 1)


def is_bare_date(cell: str) -> bool:
    stamp = stamp_or_none(cell)
    return bool(stamp and stamp.dated and not stamp.minute)


def stamp_or_none(cell: str) -> Stamp | None:
    try:
        return parse_stamp(cell)
    except Unreadable:
        return None
