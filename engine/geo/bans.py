"""The general driving bans for heavy trucks, worked out from the calendar. docs/bans.md has the sources.

A ban that holds in part of a country, or on its main roads only, is written for all of it.
"""

from collections.abc import Callable, Collection, Iterator
from datetime import date, datetime, time, timedelta
from functools import cache

import numpy as np
from dateutil.easter import easter

from engine.geo.distances import Distances
from engine.model import Ban, Week
from engine.model.clock import joined
from engine.rules import availability

Hours = Iterator[tuple[float, float]]  # from and until, in hours after a day's midnight

_FRIDAY, _SATURDAY, _SUNDAY = 4, 5, 6
_DAY = timedelta(days=1)


def usual_bans(week: Week, countries: Collection[str] | None = None) -> tuple[Ban, ...]:
    """The bans that fall in this week: of these countries, or else of those that its trips can touch."""
    moments = [week.start, week.end]
    moments += [moment for truck in week.trucks.values() for moment in availability(week, truck)]
    start, end = max(min(moments), week.start - 7 * _DAY), min(max(moments), week.end + 7 * _DAY)
    days = [start.date() + offset * _DAY for offset in range(-1, (end - start).days + 3)]
    countries = _touched_countries(week) if countries is None else countries
    bans = (ban for country in _BANS if country in countries for ban in _bans_of(country, days))
    return tuple(ban for ban in bans if ban.start < end and ban.end > start)


def bans_on_trip(week: Week, distances: Distances, origin: str, destination: str) -> tuple[Ban, ...]:
    """Those of the week's own bans that hold this trip."""
    countries = distances.countries(origin, destination) if week.bans else ()
    return tuple(ban for ban in week.bans if ban.country in countries)


def _touched_countries(week: Week) -> list[str]:
    masks = Distances(week).country_masks(list(week.locations), BAN_COUNTRIES)
    touched = int(np.bitwise_or.reduce(masks, axis=None))
    return [country for bit, country in enumerate(BAN_COUNTRIES) if touched >> bit & 1]


def _bans_of(country: str, days: list[date]) -> list[Ban]:
    def at(day: date, hours: float) -> datetime:
        return datetime.combine(day, time()) + timedelta(hours=hours)

    spans = ((at(day, first), at(day, last)) for day in days for first, last in _BANS[country](day))
    return [Ban(country, start, end) for start, end in joined(spans)]


@cache
def _holidays(country: str, year: int, region: str | None = None) -> frozenset[date]:
    import holidays  # slow to import, and only wanted when bans are filled in

    return frozenset(holidays.country_holidays(country, subdiv=region, years=year))


def _is_holiday(day: date, country: str, region: str | None = None) -> bool:
    return day in _holidays(country, day.year, region)


def _is_day_off(day: date, country: str, region: str | None = None) -> bool:
    return day.weekday() == _SUNDAY or _is_holiday(day, country, region)


def _in_july_or_august(day: date, weekday: int) -> bool:
    return day.month in (7, 8) and day.weekday() == weekday


def _germany(day: date) -> Hours:
    # These two states add the regional holidays with a ban: Corpus Christi, Reformation Day and All Saints.
    if _is_day_off(day, "DE", "NW") or _is_day_off(day, "DE", "NI"):
        yield 0, 22
    if _in_july_or_august(day, _SATURDAY):
        yield 7, 20


def _france(day: date) -> Hours:
    if _is_day_off(day, "FR"):
        yield -2, 22


def _luxembourg(day: date) -> Hours:
    """The ban is on transit to France and to Germany, and follows their holidays."""
    if _is_day_off(day, "FR"):
        yield -2.5, 21.75
    elif _is_day_off(day, "DE", "RP"):
        yield -0.5, 21.75


def _poland(day: date) -> Hours:
    if _is_holiday(day, "PL") and (day.month, day.day) not in ((1, 6), (12, 24)):
        yield 8, 22
        if (day.month, day.day) not in ((1, 1), (12, 25)):
            yield -6, -2
    summer_hours = {_FRIDAY: (18, 22), _SATURDAY: (8, 14), _SUNDAY: (8, 22)}
    sunday = day + (_SUNDAY - day.weekday()) * _DAY
    # From the weekend of June's last Friday to that of August's last Sunday.
    if day.weekday() in summer_hours and (6, 26) <= (sunday.month, sunday.day) <= (8, 31):
        yield summer_hours[day.weekday()]


def _austria(day: date) -> Hours:
    if _is_day_off(day, "AT"):
        yield 0, 22
    if day.weekday() == _SATURDAY:
        yield 15, 24


def _switzerland(day: date) -> Hours:
    yield 22, 24 + 5
    # Zurich's holidays are those of the federal ban, and 1 May.
    if day.weekday() == _SUNDAY or (_is_holiday(day, "CH", "ZH") and (day.month, day.day) != (5, 1)):
        yield 0, 24


def _italy(day: date) -> Hours:
    if _is_day_off(day, "IT"):
        yield 7 if 6 <= day.month <= 9 else 9, 22
    if _in_july_or_august(day, _SATURDAY):
        yield 8, 16
    if day == easter(day.year) - 2 * _DAY:
        yield 14, 22
    if day == easter(day.year) - _DAY:
        yield 9, 16


def _czechia(day: date) -> Hours:
    if _is_day_off(day, "CZ"):
        yield 13, 22
    if _in_july_or_august(day, _FRIDAY):
        yield 17, 21
    if _in_july_or_august(day, _SATURDAY):
        yield 7, 13


_BANS: dict[str, Callable[[date], Hours]] = {
    "NL": lambda day: iter(()),
    "BE": lambda day: iter(()),
    "LU": _luxembourg,
    "DE": _germany,
    "FR": _france,
    "PL": _poland,
    "AT": _austria,
    "CH": _switzerland,
    "IT": _italy,
    "CZ": _czechia,
}
BAN_COUNTRIES = tuple(_BANS)
