"""When work may start at a location. Both ends of a range are included."""

from datetime import date, timedelta
from functools import cache, lru_cache

from engine.model.clock import DAY, Range
from engine.model.countries import iso_country
from engine.model.opening_hours import DayHours, OpeningHours, parse_hours, ranges_of
from engine.model.records import Location
from engine.model.week import Week
from engine.rules.calendar import NEVER, WEEK
from engine.rules.holidays import is_holiday

_LONGEST_CLOSURE = 4 * WEEK  # a place that stays shut for longer is taken never to open


def opening_ranges(location: Location) -> tuple[Range, ...] | None:
    """In a week without holidays, in minutes since Monday 00:00. None if the place never closes.

    They are sorted, and the last may run on into the next Monday. A place that never opens has none.
    """
    hours = _hours_of(location)
    return hours.weekly if hours else None


def open_between(week: Week, location_id: str, first: int, last: int) -> list[Range] | None:
    """The ranges that meet these minutes of the week, holidays heeded. None if the place never closes.

    They are sorted and apart. One that reaches over a day beyond these minutes may be cut short there.
    """
    location = week.locations[location_id]
    if (hours := _hours_of(location)) is None:
        return None
    offset = week.minutes_after_monday % DAY
    first_day, last_day = (first + offset) // DAY - 2, (last + offset) // DAY + 1
    country = iso_country(location.country) if hours.heed_holidays else ""
    ranges = _dated(hours, country, week.start.date() + timedelta(first_day), last_day - first_day + 1)
    origin = first_day * DAY - offset
    return [(origin + a, origin + b) for a, b in ranges if origin + b >= first and origin + a <= last]


def when_open(week: Week, location_id: str, minute: int) -> int:
    """The first minute of the week, from this one on, at which work may start there."""
    if minute >= NEVER:
        return minute
    for ahead in (DAY, _LONGEST_CLOSURE):
        ranges = open_between(week, location_id, minute, minute + ahead)
        if ranges is None:
            return minute
        if ranges:
            return max(minute, ranges[0][0])
    return NEVER


def holiday_at(location: Location, day: date) -> bool:
    """Whether a public holiday changes the location's hours on this day."""
    hours = _hours_of(location)
    if hours is None or hours.on_holidays[day.weekday()] == hours.ordinary[day.weekday()]:
        return False
    return is_holiday(day, iso_country(location.country))


def _hours_of(location: Location) -> OpeningHours | None:
    return _hours(location.opening_hours, location.opens, location.closes)


@cache
def _hours(text: str, opens: int | None, closes: int | None) -> OpeningHours | None:
    if text:
        hours = parse_hours(text)
        always = not hours.heed_holidays and any(last - first >= WEEK for first, last in hours.weekly)
        return None if always else hours
    if opens is None or closes is None or not (length := (closes - opens) % DAY):
        return None
    days = (DayHours(((opens % DAY, opens % DAY + length),)),) * 7
    return OpeningHours(days, days)


@lru_cache(maxsize=10_000)
def _dated(hours: OpeningHours, country: str, first_day: date, count: int) -> tuple[Range, ...]:
    def hours_on(day: date) -> DayHours:
        return (hours.on_holidays if country and is_holiday(day, country) else hours.ordinary)[day.weekday()]

    return tuple(ranges_of([hours_on(first_day + timedelta(n)) for n in range(count)]))
