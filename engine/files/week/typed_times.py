"""The short ways to type a moment or a duration, written out as a file would have them."""

import re
from datetime import date, datetime, timedelta

from engine.files.dates.timestamps import parse_stamp
from engine.files.values.columns import Unreadable
from engine.model import Week
from engine.model.day_words import DAY_CODES, in_notation
from engine.model.schema import Column

_LAST_WEEKS = ("last_worked", "worked_since")
BEFORE_THE_WEEK = (*_LAST_WEEKS, "received_at")  # columns whose moments usually lie there
_DAY_AND_TIME = re.compile(r"([^\W\d]+)\.?,?(?: (\d.*))?")
_AMOUNT = r"\d{1,5}(?:[.,]\d\d?)?"
_DURATION = re.compile(
    rf"(?:(?P<hours>{_AMOUNT}) ?(?:h|hrs?|hours?|u|uur|std|stunden?|heures?|godz)\.? ?)?"
    rf"(?:(?P<minutes>{_AMOUNT}) ?(?:m|mins?|minutes?|minuten|minut)?\.? ?)?"
    rf"(?:(?<![\d.,])(?P<seconds>{_AMOUNT}) ?(?:s|secs?|seconds?))?"
)
_SECONDS_IN = {"hours": 3600, "minutes": 60, "seconds": 1}


def is_bare_time(text: str) -> bool:
    """Such as 14:00, with neither a date nor a weekday."""
    try:
        return text[:1].isdigit() and not parse_stamp(text).dated
    except Unreadable:
        return False


def with_its_date(column: Column, text: str, week: Week, shown: datetime | None) -> str:
    """Tue 8:00 is on the week's first Tuesday, and 8:00 on the day of `shown`, which it is typed over."""
    if shown and is_bare_time(text):
        ends_the_day = (column.after or column.whole_day) and (shown.hour, shown.minute) == (0, 0)
        day = shown - timedelta(days=1) if ends_the_day else shown
        return f"{day:%Y-%m-%d} {text}"
    short = _DAY_AND_TIME.fullmatch(text)
    if short and in_notation(short[1]) in DAY_CODES and (not short[2] or is_bare_time(short[2])):
        return f"{_day_called(in_notation(short[1]), column, week)} {short[2] or ''}".strip()
    return text


def duration_in(unit: str, text: str) -> float | None:
    """Of a text with units, such as 2h, 1h30, 1,5 uur or 90 min. None for any other."""
    found = _DURATION.fullmatch(text.lower())
    if not found or not any(map(str.isalpha, text)):
        return None
    amounts = {name: float(amount.replace(",", ".")) for name, amount in found.groupdict().items() if amount}
    return sum(amount * _SECONDS_IN[name] for name, amount in amounts.items()) / _SECONDS_IN[unit]


def _day_called(code: str, column: Column, week: Week) -> date:
    first = week.start.date()
    if column.name in _LAST_WEEKS:
        first -= timedelta(days=6)
    return first + timedelta((DAY_CODES.index(code) - first.weekday()) % 7)
