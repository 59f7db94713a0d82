"""The clock at a place, beside the one that a week is planned on."""

from collections import defaultdict
from datetime import datetime
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple
from zoneinfo import ZoneInfo

from engine.geo.network.land import country_of
from engine.geo.sphere import great_circle_km
from engine.model import Location, Week
from engine.model.week import MINUTE

# Zones of one small region, which lies nearer to much of its country than the capital does.
_NOT_BY_DISTANCE = ("Europe/Simferopol", "Europe/Busingen", "Africa/Ceuta", "Asia/Famagusta")


class _Zone(NamedTuple):
    name: str
    lat: float
    lon: float


class SiteClock(NamedTuple):
    """Turns the week's times into a site's, and back. Both are read off the wall."""

    site_zone: str
    week_zone: str

    def at_the_site(self, moment: datetime) -> datetime:
        return _converted(moment, self.week_zone, self.site_zone)

    def in_the_week(self, moment: datetime) -> datetime:
        return _converted(moment, self.site_zone, self.week_zone)

    def minutes_ahead(self, moment: datetime) -> int:
        """Of the week's clock, at one of the week's times."""
        return (self.at_the_site(moment) - moment) // MINUTE


def clock_at(week: Week, location: Location) -> SiteClock:
    """A place whose country is not known keeps the week's clock."""
    week_zone = week.settings.week.time_zone
    return SiteClock(zone_at(location) or week_zone, week_zone)


def clock_in(week: Week, country: str) -> SiteClock:
    """Of a country with one clock."""
    return SiteClock(_zones()[country][0].name, week.settings.week.time_zone)


@lru_cache(maxsize=10_000)
def zone_at(location: Location) -> str | None:
    """Where a country has several, as Spain with its islands, that of the nearest town that names one."""
    zones = _zones().get(country_of(location), [])
    if not zones:
        return None
    return min(zones, key=lambda zone: float(great_circle_km(location.lat, location.lon, *zone[1:]))).name


def _converted(moment: datetime, source: str, target: str) -> datetime:
    """Clocks that agree leave a time as it is, even one in the hour that spring skips."""
    before, after = ZoneInfo(source), ZoneInfo(target)
    if before.utcoffset(moment) == after.utcoffset(moment):
        return moment
    return moment.replace(tzinfo=before).astimezone(after).replace(tzinfo=None, fold=0)


@cache
def _zones() -> dict[str, list[_Zone]]:
    zones = defaultdict(list)
    for country, position, name, *_ in _table("zone.tab"):
        cut = max(position.rfind("+"), position.rfind("-"))  # such as +5222+00454, in degrees and minutes
        if name not in _NOT_BY_DISTANCE:
            zones[country].append(_Zone(name, int(position[:5]) / 100, int(position[cut : cut + 6]) / 100))
    return dict(zones)


def country_name(code: str) -> str:
    """Such as "Hungary (HU)", with the code that the week's tables use."""
    return f"{_names()[code]} ({code})" if code in _names() else code


@cache
def _names() -> dict[str, str]:
    return {row[0]: row[1] for row in _table("iso3166.tab")} | {"GB": "the United Kingdom"}


def _table(name: str) -> list[list[str]]:
    text = files("tzdata.zoneinfo").joinpath(name).read_text(encoding="utf-8")
    return [line.split("\t") for line in text.splitlines() if line and not line.startswith("#")]
