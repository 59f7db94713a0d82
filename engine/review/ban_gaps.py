"""The countries that a plan drives in without having been held to their bans."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from engine.geo.ban_calendars import BANS, WITHOUT_BANS
from engine.geo.bans import bans_between, possible_bans_between
from engine.geo.network.land import countries_between, country_of
from engine.model import Ban, Week
from engine.model.clock import without
from engine.model.errors import some
from engine.review.reading import Reading
from engine.words.times import when


class Drive(NamedTuple):
    """A time in which a truck is, or may be, driving in a country."""

    country: str  # empty where a place's country is not known
    start: datetime
    end: datetime
    truck_id: str = ""
    unseen: str = ""  # why the checker does not know that the trip touches this country


class BanGap(NamedTuple):
    country: str
    reason: str
    truck_ids: frozenset[str]


_NO_ROAD = "a trip may cross it, and without roads a ban holds only trips that start or end there"
_NO_COUNTRY = "some locations have no country"


def drives_of(reading: Reading) -> Iterator[Drive]:
    """As in the checker, a whole trip counts for each country that it touches."""
    now = reading.plan.driven_until
    for truck_id, route in reading.routes.items():
        for trip in route.trips:
            rows = [row for row in trip.rows if now is None or row.end > now]
            if rows and trip.origin != trip.destination:
                for country, unseen in _countries(reading, trip.origin, trip.destination).items():
                    yield from (Drive(country, row.start, row.end, truck_id, unseen) for row in rows)


def possible_drives(week: Week) -> Iterator[Drive]:
    for country in {country_of(place) for place in week.locations.values()}:
        yield Drive(country, week.start, week.end)


def _countries(reading: Reading, origin: str, destination: str) -> dict[str, str]:
    """Where the road is not known, an international trip may cross what lies on its straight line."""
    week, distances = reading.week, reading.distances
    seen = dict.fromkeys(distances.countries(origin, destination), "")
    if distances.knows_road(origin, destination) or (
        week.roads and (origin, destination) in week.roads.crossed
    ):
        return seen
    ends = week.locations[origin], week.locations[destination]
    at_the_ends = dict.fromkeys(map(country_of, ends), _NO_COUNTRY)
    between = countries_between(*ends) if len(at_the_ends) > 1 else ()
    return dict.fromkeys(between, _NO_ROAD) | at_the_ends | seen


def ban_gaps(week: Week, drives: Iterable[Drive]) -> tuple[BanGap, ...]:
    by_country = defaultdict(list)
    for drive in drives:
        if drive.country not in WITHOUT_BANS:
            by_country[drive.country].append(drive)
    gaps = []
    for country, own in sorted(by_country.items()):
        if doubts := list(_doubts(week, country, own)):
            gaps.append(BanGap(country, doubts[0][1], frozenset(drive.truck_id for drive, _ in doubts)))
    return tuple(gaps)


def _doubts(week: Week, country: str, drives: Sequence[Drive]) -> Iterator[tuple[Drive, str]]:
    """The drives that cannot be vouched for, each with the reason."""
    if not country:
        lost = [place.id for place in week.locations.values() if not country_of(place)]
        yield from ((drive, f"these locations name none: {some(lost, 5)}") for drive in drives)
        return
    start = min(week.start, *(drive.start for drive in drives))
    end = max(week.next_start, *(drive.end for drive in drives))
    usual, possible = (
        bans_between(week, country, start, end),
        possible_bans_between(week, country, start, end),
    )
    listed = [ban for ban in week.bans if ban.country == country and ban.start < end and ban.end > start]
    has_own_rows = any(without(_spans([ban]), _spans(usual)) for ban in listed)
    for drive in drives:
        unlisted = without(_spans([drive]), _spans(listed))
        if drive.unseen and _first_met([*usual, *listed], _spans([drive])):
            yield drive, drive.unseen
        elif ban := _first_met(usual, unlisted):
            yield drive, f"the week's table lacks the one from {when(ban.start)} to {when(ban.end)}"
        elif has_own_rows:
            continue
        elif country not in BANS:
            yield drive, "they are not known, and the week's table has none for these days"
        elif ban := _first_met(possible, unlisted):
            yield drive, f"there may be a further one from {when(ban.start)} to {when(ban.end)}"


def _spans(times: Iterable[Ban | Drive]) -> list[tuple[datetime, datetime]]:
    return [(each.start, each.end) for each in times]


def _first_met(bans: Iterable[Ban], spans: Sequence[tuple[datetime, datetime]]) -> Ban | None:
    return next((ban for ban in bans for start, end in spans if ban.start < end and ban.end > start), None)
