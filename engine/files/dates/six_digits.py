"""Columns of dates such as 250602. One cell cannot tell: 020625 is also a time with its seconds."""

import re
from collections.abc import Callable, Mapping, Sequence

from engine.files.dates.time_words import stamp_or_none
from engine.files.dates.timestamps import Stamp, parse_stamp
from engine.files.values.columns import Unreadable

NO_MARK = "none"  # between the day, the month and the year

_DIGITS = re.compile(r"(\d\d?)(\d\d)(\d\d)(?:[T ](\d{4}|\d\d?:\d\d.*))?")


def parsers_for(columns: Mapping[str, Sequence[str]]) -> dict[str, Callable[[str], Stamp]]:
    """By name. Digits are a date in a column of dates, and in any other if the table has no such column."""
    digits = {name: set(filter(_DIGITS.fullmatch, set(cells))) for name, cells in columns.items()}
    has_dates = any(name.endswith("date") and any(cells) for name, cells in columns.items())

    def may_hold_dates(name: str) -> bool:
        if name.endswith(("date", "_at")):
            return any(map(_is_date, digits[name]))
        return not has_dates and all(_is_date(cell) and not _on_the_minute(cell) for cell in digits[name])

    dated = list(filter(may_hold_dates, columns))
    if all(_is_excels_day(cell) for name in dated for cell in digits[name]):
        dated = []
    return {name: _parse_short if name in dated else parse_stamp for name in columns}


def _on_the_minute(cell: str) -> bool:
    """081200 is a time, and no day of the year 2000."""
    return cell.isdecimal() and cell.endswith("00")


def _is_excels_day(cell: str) -> bool:
    """Five digits may also be a date that has lost its leading zero."""
    return len(cell) == 5 and stamp_or_none(cell) is not None


def _is_date(cell: str) -> bool:
    try:
        return _parse_short(cell).dated
    except Unreadable:
        return False


def _parse_short(cell: str) -> Stamp:
    if not (digits := _DIGITS.fullmatch(cell)):
        return parse_stamp(cell)
    first, second, third, clock = digits.groups("")
    return parse_stamp(f"{first:0>2}/{second}/{third} {clock}")._replace(mark=NO_MARK)
