"""Each country's general driving bans for heavy trucks, on its own clock. docs/bans.md has the sources.

A ban that holds in part of a country, or on its main roads only, is written for all of it.
"""

from collections.abc import Callable, Iterator
from datetime import date, timedelta

from dateutil.easter import easter

from engine.rules.holidays import is_holiday

Hours = Iterator[tuple[float, float]]  # from and until, in hours after a day's midnight
BanCalendar = Callable[[date], Hours]

_MONDAY, _FRIDAY, _SATURDAY, _SUNDAY = 0, 4, 5, 6
_DAY = timedelta(days=1)

# What each year's decree adds, by year and then by month and day.
_FRENCH_DECREES = {
    2026: {
        **dict.fromkeys([(2, 7), (2, 14), (2, 21), (2, 28), (3, 7)], (7, 18)),
        **dict.fromkeys([(7, 11), (7, 18), (7, 25), (8, 1), (8, 8)], (7, 19)),
    }
}
_ITALIAN_DECREES = {
    2026: {
        **dict.fromkeys([(1, 5), (7, 24), (7, 31), (8, 7), (8, 14)], (16, 22)),
        **dict.fromkeys([(4, 7), (5, 30)], (9, 14)),
        **dict.fromkeys([(8, 1), (8, 8)], (8, 22)),
    }
}
_SLOVAK_REFORM = date(2026, 9, 1)


def _is_day_off(day: date, country: str, region: str | None = None) -> bool:
    return day.weekday() == _SUNDAY or is_holiday(day, country, region)


def _in_july_or_august(day: date, weekday: int) -> bool:
    return day.month in (7, 8) and day.weekday() == weekday


def _after_easter(day: date) -> int:
    easter_sunday: date = easter(day.year)
    return (day - easter_sunday).days


def _decreed(day: date, decrees: dict[int, dict[tuple[int, int], tuple[int, int]]]) -> Hours:
    if hours := decrees.get(day.year, {}).get((day.month, day.day)):
        yield hours


def _germany(day: date) -> Hours:
    # These two states add the regional holidays with a ban: Corpus Christi, Reformation Day and All Saints.
    if _is_day_off(day, "DE", "NW") or _is_day_off(day, "DE", "NI"):
        yield 0, 22
    if _in_july_or_august(day, _SATURDAY):
        yield 7, 20


def _france(day: date) -> Hours:
    if _is_day_off(day, "FR"):
        yield -2, 22
    yield from _decreed(day, _FRENCH_DECREES)


def _luxembourg(day: date) -> Hours:
    """The ban is on transit to France and to Germany, and follows their holidays."""
    if _is_day_off(day, "FR"):
        yield -2.5, 21.75
    elif _is_day_off(day, "DE", "RP"):
        yield -0.5, 21.75


def _poland(day: date) -> Hours:
    if is_holiday(day, "PL") and (day.month, day.day) not in ((1, 6), (12, 24)):
        yield 8, 22
        if (day.month, day.day) not in ((1, 1), (12, 25)):
            yield -6, -2
    summer_hours = {_FRIDAY: (18, 22), _SATURDAY: (8, 14), _SUNDAY: (8, 22)}
    sunday = day + (_SUNDAY - day.weekday()) * _DAY
    # From the first Friday after 20 June to August's last Sunday.
    if day.weekday() in summer_hours and (6, 23) <= (sunday.month, sunday.day) <= (8, 31):
        yield summer_hours[day.weekday()]


def _austria(day: date) -> Hours:
    if _is_day_off(day, "AT"):
        yield 0, 22
    if day.weekday() == _SATURDAY:
        yield 15, 24


def _switzerland(day: date) -> Hours:
    yield 22, 24 + 5
    # Zurich's holidays are those of the federal ban, but for these two.
    is_may_day = (day.month, day.day) == (5, 1) and _after_easter(day) != 39
    is_free_boxing_day = (day.month, day.day) == (12, 26) and (day - _DAY).weekday() in (_MONDAY, _FRIDAY)
    if day.weekday() == _SUNDAY or (is_holiday(day, "CH", "ZH") and not (is_may_day or is_free_boxing_day)):
        yield 0, 24


def _italy(day: date) -> Hours:
    if _is_day_off(day, "IT"):
        yield 7 if 6 <= day.month <= 9 else 9, 22
    if _in_july_or_august(day, _SATURDAY):
        yield 8, 16
    if _after_easter(day) == -2:
        yield 14, 22
    if _after_easter(day) == -1:
        yield 9, 16
    yield from _decreed(day, _ITALIAN_DECREES)


def _czechia(day: date) -> Hours:
    if _is_day_off(day, "CZ"):
        yield 13, 22
    if _in_july_or_august(day, _FRIDAY):
        yield 17, 21
    if _in_july_or_august(day, _SATURDAY):
        yield 7, 13


def _hungary(day: date) -> Hours:
    if day.weekday() == _SUNDAY or _is_hungarian_holiday(day):
        yield -2, 22
    if _in_july_or_august(day, _SATURDAY):
        yield -2 if _is_hungarian_holiday(day - _DAY) else 15, 24


def _is_hungarian_holiday(day: date) -> bool:
    """The library also lists the working days that are swapped for a Saturday, and those have no ban."""
    fixed = [(1, 1), (3, 15), (5, 1), (8, 20), (10, 23), (11, 1), (12, 25), (12, 26)]
    if day.year >= 2026:
        fixed.append((12, 24))
    return (day.month, day.day) in fixed or _after_easter(day) in (-2, 1, 50)


def _slovakia(day: date) -> Hours:
    long_ban, short_ban = ((6, 22), (9, 19)) if day >= _SLOVAK_REFORM else ((0, 22), (7, 19))
    yesterday, today, tomorrow = (_is_day_off(day + step * _DAY, "SK") for step in (-1, 0, 1))
    if day.weekday() == _SUNDAY or (today and not tomorrow):
        yield long_ban
    elif (today or _in_july_or_august(day, _SATURDAY)) and not yesterday:
        yield short_ban


def _slovenia(day: date) -> Hours:
    if _is_day_off(day, "SI"):
        yield 8, 22
    if _after_easter(day) == -2:
        yield 14, 22
    if _is_slovenian_summer_saturday(day):
        yield 8, 13


def _is_slovenian_summer_saturday(day: date) -> bool:
    """From June's last whole weekend to September's first."""
    return day.weekday() == _SATURDAY and (6, 23) <= (day.month, day.day) <= (9, 7)


def _france_may_add(day: date) -> Hours:
    in_season = day.month in (2, 7, 8) or (day.month == 3 and day.day <= 14)
    if day.year not in _FRENCH_DECREES and day.weekday() == _SATURDAY and in_season:
        yield 7, 19


def _italy_may_add(day: date) -> Hours:
    if day.year in _ITALIAN_DECREES:
        return
    if _in_july_or_august(day, _FRIDAY) or _in_july_or_august(day, _SATURDAY):
        yield 16, 22
    if _after_easter(day) == 2:
        yield 9, 14


def _slovenia_may_add(day: date) -> Hours:
    if _is_slovenian_summer_saturday(day):
        yield 6, 16


BANS: dict[str, BanCalendar] = {
    "LU": _luxembourg,
    "DE": _germany,
    "FR": _france,
    "PL": _poland,
    "AT": _austria,
    "CH": _switzerland,
    "IT": _italy,
    "CZ": _czechia,
    "HU": _hungary,
    "SK": _slovakia,
    "SI": _slovenia,
}
# When a further ban may hold that is not filled in: by a decree that is not known, or on a few roads.
POSSIBLE_BANS: dict[str, BanCalendar] = {"FR": _france_may_add, "IT": _italy_may_add, "SI": _slovenia_may_add}
WITHOUT_BANS = frozenset({"NL", "BE", "DK", "SE", "NO", "FI", "EE", "LV", "LT", "IE", "GB"})
