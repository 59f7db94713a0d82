"""The general driving bans that fall in a week, on the week's clock."""

from collections.abc import Collection
from datetime import datetime, time, timedelta

import numpy as np

from engine.geo.ban_calendars import BANS, POSSIBLE_BANS, BanCalendar
from engine.geo.clocks import clock_in
from engine.geo.distances import Distances
from engine.model import Ban, Week
from engine.model.clock import joined
from engine.rules import availability

BAN_COUNTRIES = tuple(BANS)
_DAY = timedelta(days=1)


def usual_bans(week: Week, countries: Collection[str] | None = None) -> tuple[Ban, ...]:
    """The bans that fall in this week: of these countries, or else of those that its trips can touch."""
    moments = [week.start, week.end]
    moments += [moment for truck in week.trucks.values() for moment in availability(week, truck)]
    start, end = max(min(moments), week.start - 7 * _DAY), min(max(moments), week.end + 7 * _DAY)
    countries = _touched_countries(week) if countries is None else countries
    return tuple(ban for each in BANS if each in countries for ban in bans_between(week, each, start, end))


def bans_between(week: Week, country: str, start: datetime, end: datetime) -> list[Ban]:
    return _between(week, country, BANS.get(country), start, end)


def possible_bans_between(week: Week, country: str, start: datetime, end: datetime) -> list[Ban]:
    """The times in which the country may have a further ban, which the calendar cannot tell."""
    return _between(week, country, POSSIBLE_BANS.get(country), start, end)


def bans_on_trip(week: Week, distances: Distances, origin: str, destination: str) -> tuple[Ban, ...]:
    """Those of the week's own bans that hold this trip."""
    countries = distances.countries(origin, destination) if week.bans else ()
    return tuple(ban for ban in week.bans if ban.country in countries)


def _touched_countries(week: Week) -> list[str]:
    masks = Distances(week).country_masks(list(week.locations), BAN_COUNTRIES)
    touched = int(np.bitwise_or.reduce(masks, axis=None))
    return [country for bit, country in enumerate(BAN_COUNTRIES) if touched >> bit & 1]


def _between(
    week: Week, country: str, calendar: BanCalendar | None, start: datetime, end: datetime
) -> list[Ban]:
    if calendar is None:
        return []
    clock, spans = clock_in(week, country), []
    for offset in range(-1, (end - start).days + 3):
        midnight = datetime.combine(start.date(), time()) + offset * _DAY
        for hours in calendar(midnight.date()):
            first, last = (clock.in_the_week(midnight + timedelta(hours=each)) for each in hours)
            spans.append((first, last))
    return [Ban(country, first, last) for first, last in joined(spans) if first < end and last > start]
