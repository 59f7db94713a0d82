"""Dates and times of day in one cell, as people and programs write them."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from engine.files.sheets.cells import Number, header_key
from engine.files.values.columns import Unreadable
from engine.model.validation import YEARS

_MONTH_NAMES = (
    "january januari januar janner janvier styczen stycznia",
    "february februari februar fevrier luty lutego",
    "march maart mrt marz maerz mrz mars marzec marca",
    "april avril kwiecien kwietnia",
    "may mei mai maja",
    "june juni juin czerwiec czerwca",
    "july juli juillet lipiec lipca",
    "august augustus aout sierpien sierpnia",
    "september septembre wrzesien wrzesnia",
    "october oktober octobre pazdziernika",
    "november novembre listopada",
    "december dezember decembre grudzien grudnia",
)
_ROMAN_MONTHS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_EXCEL_EPOCH = date(1899, 12, 30)
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}

WEEKDAY = re.compile(
    r"(?:mo|tu|we|th|fr|sa|su|ma(?![eryj]|i|art)|di|wo|do|vr|za|zo|mi|so|lun|mardi|mer|je|ve|le\b"
    r"|mar(?=\.? \d\d?(?:[-/.]\d| (?!th|st|nd|rd)[a-z]))"
    r"|pon|pn|wt|[sś]r|czw|pi[aą]|pt|nie|nd)[^\W\d]*\.?,?\s+"
)
_THEN_TIME = r"(?: ?r\.?)?(?:(?:t|,?\s+(?:(?:at|om|um|[aào]|godz\.?)\s+)?)(?P<time>\d.*))?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_MONTH_NAME = r"(?P<name>[^\W\d_]{3,12}|(?<=[-/. ])[ivx]{1,2})\.?"
_DATES = [
    re.compile(form + _THEN_TIME)
    for form in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<day>\d\d?)(?P<mark>[-/.]) ?(?P<month>\d\d?)(?P=mark) ?" + _YEAR,
        rf"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?{_MONTH_NAME},?[-/ ]?{_YEAR}",
        rf"{_MONTH_NAME} (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{{4}})",
    )
]
_DATES.append(re.compile(r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)[t ]?(?P<time>\d{4}.*|\d\d:.*)?"))
_RANGE = re.compile(r"(?:^| )\d\d?(?:[:.]?\d\d)? ?- ?\d\d?(?:[:.]?\d\d)?$")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_DAY_FRACTION = re.compile(r"0[.,](?:\d|[6-9]\d|\d{3,})")
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:(?:[:.,uh]| h )?(?P<minute>[0-5]\d)(?:[:.]?(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uur|uhr|hrs|heures|u|h)?"
    r"\s*(?P<zone>z|utc|gmt|ces?t|mes?z)?(?:(?P<sign>[-+])(?P<hours>0\d|1[0-4]):?(?P<minutes>00|30|45)?)?"
)


class Stamp(NamedTuple):
    """A date, a time of day, or both. 03/04/2025 has two dates, until the table settles their order."""

    day_first: date | None = None
    month_first: date | None = None
    minute: int | None = None  # after midnight; 1440 for 24:00
    utc_offset_minutes: int | None = None
    mark: str = ""  # what separates day and month, where their order is open
    year_first: date | None = None  # 25/06/02 has a third date

    @property
    def dated(self) -> bool:
        return bool(self.day_first or self.month_first)


@lru_cache(maxsize=20_000, typed=True)
def parse_stamp(cell: str) -> Stamp:
    text = " ".join(cell.lower().split()).removeprefix("'")[:80]
    if weekday := WEEKDAY.match(text):
        text = text[weekday.end() :]
    if _SERIAL.fullmatch(text):
        days, minute = divmod(round(float(text.replace(",", ".")) * 1440), 1440)
        day = _in_our_era(_EXCEL_EPOCH + timedelta(days))
        return Stamp(day, day, None if text.isdigit() else minute, year_first=day)
    if _RANGE.search(text):  # or 07:00-12:00 would be seven o'clock, twelve hours west of Greenwich
        raise Unreadable("This is a range, or a date without a year.", "Write one full date or time.")
    for form in _DATES:
        if found := form.fullmatch(text):
            return _dated(found.groupdict())
    if _DAY_FRACTION.fullmatch(text) or (isinstance(cell, Number) and 0 < float(cell) < 1):
        return Stamp(minute=round(float(text.replace(",", ".")) * 1440))
    if isinstance(cell, Number) and "." in text:  # 7.30 typed into a sheet becomes the number 7.3
        text = text if text.endswith(".5") or text[-2] != "." else f"{text}0"
    if text in ("0.25", "0,25"):
        raise Unreadable("This could be 00:25, or 06:00 as a part of a day.", "Write it with a colon.")
    return _clock(text)


def _dated(parts: dict[str, str | None]) -> Stamp:
    year, day = int(parts["year"] or 0), int(parts["day"] or 0)
    year += 2000 if len(parts["year"] or "") == 2 else 0
    month = int(parts.get("month") or _month_number(parts.get("name") or ""))
    mark = parts.get("mark") or ""
    day_first = _date(year, month, day)
    month_first = _date(year, day, month) if mark else day_first
    if not (day_first or month_first):
        raise Unreadable("There is no such date.", "Correct the day or the month.")
    clock = _clock(parts["time"]) if parts["time"] else Stamp()
    year_first = day_first
    if mark:
        all_short = len(parts["year"] or "") == len(parts["day"] or "") == 2
        year_first = _date(2000 + day, month, year - 2000) if all_short else None
    return clock._replace(day_first=day_first, month_first=month_first, mark=mark, year_first=year_first)


def _date(year: int, month: int, day: int) -> date | None:
    try:
        valid = date(year, month, day)
    except ValueError:
        return None
    return _in_our_era(valid)


def _in_our_era(day: date) -> date:
    if day.year not in YEARS:
        raise Unreadable(f"The year {day.year} cannot be right.", "Correct it.")
    return day


def _month_number(name: str) -> int:
    key = header_key(name)
    if key in _ROMAN_MONTHS:
        return _ROMAN_MONTHS.index(key) + 1
    months = [
        n for n, names in enumerate(_MONTH_NAMES, 1) if any(each.startswith(key) for each in names.split())
    ]
    return months[0] if len(months) == 1 else 0


def _clock(text: str) -> Stamp:
    if not (found := _CLOCK.fullmatch(text)):
        raise Unreadable("This is not a date or a time.", "Write it like 2025-03-03 08:00.")
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if hour * 60 + minute > 1440 or (found["half"] and hour > 12):
        if len(text) == 6 and text.isdecimal():
            raise Unreadable(
                "This is no time of day.", "Write a time like 08:00, and a date like 2025-03-03."
            )
        raise Unreadable("There is no such time of day.", "Use 00:00 to 24:00.")
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    offset = _ZONE_HOURS[found["zone"]] * 60 if found["zone"] else None
    if found["sign"]:
        offset = (int(found["hours"]) * 60 + int(found["minutes"] or 0)) * (-1 if found["sign"] == "-" else 1)
    if second >= 30:
        minute += 1
    return Stamp(minute=min(hour * 60 + minute, 1440), utc_offset_minutes=offset)
