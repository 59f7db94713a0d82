"""What is hard to believe in a distance table."""

from collections.abc import Iterator

import numpy as np

from engine.files.week.trips import Floats
from engine.geo.sphere import great_circle_km
from engine.model import RoadTable, Week

# Our own round figures. A doubt is only a notice, and changes no trip.
SLOWEST_KMH, FASTEST_KMH = 20, 95  # a truck's typical average lies between these
IMPOSSIBLE_KMH = 5, 160  # for any one trip
WAY_ROUND_FACTOR, WAY_ROUND_SLACK = 1.5, 30  # in km and in minutes
_SHORT_KM = 10  # rounding decides the figures of a shorter trip
_MOST_CELLS = 500_000  # this and the next two bound the work on a large table
_NEIGHBOURS = 8
_MOST_SUMS = 30_000_000


def table_doubts(week: Week, roads: RoadTable) -> Iterator[str]:
    """Phrases to follow the table's name."""
    points = np.array([(week.locations[id_].lat, week.locations[id_].lon) for id_ in roads.location_ids])
    rows = slice(None, None, 1 + roads.km.size // _MOST_CELLS)
    straight = great_circle_km(*points[rows].T[..., None], *points.T)
    if doubts := list(_unit_doubts(roads.km[rows], straight)):
        yield from doubts
        return  # with the km in doubt, speeds and ways round say nothing
    yield from _speed_doubts(roads)
    for unit, matrix in (("km", roads.km), ("minutes", roads.minutes)):
        if doubt := _way_round_doubt(roads.location_ids, matrix, unit):
            yield doubt
            break


def _unit_doubts(km: Floats, straight: Floats) -> Iterator[str]:
    """Straight lines show metres, miles and zeros that stand for "no route"."""
    counted = (straight > _SHORT_KM) & ~np.isnan(km)
    ratios = km[counted] / straight[counted]
    if (ratios == 0).any():
        yield "some trips between distant places are 0 km. Leave a trip empty if it has no route"
    if ratios.size and not 0.95 <= (typical := float(np.median(ratios))) <= 3:
        yield f"a typical trip is {typical:.3g} times its straight line. Check that these are km"


def _speed_doubts(roads: RoadTable) -> Iterator[str]:
    counted = roads.km > _SHORT_KM
    with np.errstate(divide="ignore"):
        speeds = roads.km[counted] / roads.minutes[counted] * 60
    if not speeds.size:
        return
    typical = float(np.median(speeds[:: 1 + speeds.size // _MOST_CELLS]))
    if not SLOWEST_KMH <= typical <= FASTEST_KMH:
        yield f"a typical trip {_at_speed(typical)}. {_likely_cause(typical)}"
    elif (odd := np.flatnonzero((speeds < IMPOSSIBLE_KMH[0]) | (speeds > IMPOSSIBLE_KMH[1]))).size:
        origin, destination = divmod(int(np.flatnonzero(counted)[odd[0]]), len(roads.location_ids))
        trip = f"{roads.location_ids[origin]} to {roads.location_ids[destination]}"
        yield f"{trip} {_at_speed(speeds[odd[0]])}{_and_more(odd.size)}. Check its km and minutes"


def _at_speed(kmh: float) -> str:
    decimals = 1 if kmh < 1 else 0
    return "takes no time" if np.isinf(kmh) else f"averages {kmh:,.{decimals}f} km/h"


def _likely_cause(kmh: float) -> str:
    for times, cause in (
        (60, "Its times look like hours: multiply them by 60"),
        (1 / 60, "Its times look like seconds: divide them by 60"),
        (1440, "Its times look like days, as Excel keeps them: multiply them by 1,440"),
    ):
        if SLOWEST_KMH <= kmh / times <= IMPOSSIBLE_KMH[1]:
            return cause
    if FASTEST_KMH < kmh <= IMPOSSIBLE_KMH[1]:
        return "These look like a car's minutes, which a truck cannot keep"
    return "Check that the figures are km and minutes"


def _way_round_doubt(ids: tuple[str, ...], given: Floats, unit: str) -> str | None:
    """In a large table, only the cells are tried that stand out most against the nearest locations' rows."""
    size = len(ids)
    either_way = np.where(np.isnan(given), given.T, given).astype(np.float32)
    either_way[np.isnan(either_way)] = np.inf
    np.fill_diagonal(either_way, 0)
    onward, tried, found = np.ascontiguousarray(either_way.T), max(3, _MOST_SUMS // size**2), []
    for origin, row in enumerate(either_way):
        listed = np.flatnonzero(~np.isnan(given[origin]))
        if len(listed) > tried:
            nearest = np.argpartition(row, _NEIGHBOURS)[:_NEIGHBOURS]
            by_neighbours = (either_way[nearest] + row[nearest, None]).min(axis=0)
            listed = listed[np.argpartition(by_neighbours[listed] - row[listed], tried)[:tried]]
        sums = onward[listed] + row
        ways = sums.min(axis=1)
        for at in np.flatnonzero(row[listed] > ways * WAY_ROUND_FACTOR + WAY_ROUND_SLACK):
            found.append((row[listed[at]] - ways[at], origin, listed[at], sums[at].argmin(), ways[at]))
    if not found:
        return None
    _, origin, destination, via, way = max(found, key=lambda cell: cell[0])
    return (
        f"{ids[origin]} to {ids[destination]} is {given[origin, destination]:,.0f} {unit}, and only "
        f"{way:,.0f} by way of {ids[via]}{_and_more(len(found))}. Plans use the trip as given, so check it"
    )


def _and_more(trips: int) -> str:
    return f", and {trips - 1:,} more {'is' if trips == 2 else 'are'} like it" if trips > 1 else ""
