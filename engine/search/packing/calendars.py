"""The times at which sites are open, drivers are on duty and roads are closed, as the kernels' records."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from engine import rules
from engine.geo.distances import MAX_MASKED_COUNTRIES, Distances
from engine.model import Truck, Week
from engine.model.clock import Range
from engine.search.kernels import records as rec
from engine.search.kernels.records import DAY, FAR, NONE, WEEK, Records

NEVER = FAR + 1, 4 * FAR  # ends every list of times, so that no look-up has to test for the end
_REACH = 100 * DAY  # from the week's start; a truck that is available for longer has no use for it


def horizon(spans: Sequence[Range]) -> Range:
    """The minutes that cover these, within reason."""
    first, last = min((each[0] for each in spans), default=0), max((each[1] for each in spans), default=0)
    return max(first, -_REACH), min(last, _REACH)


class Gates:
    """Sites with the same opening hours share their gates."""

    def __init__(self, week: Week, span: Range) -> None:
        self._week, self._span = week, span
        self._gates: list[Range] = [NEVER]
        self._firsts: dict[tuple[Range, ...], int] = {}

    def first(self, location_id: str, not_before: int = -FAR) -> int:
        """The location's first gate that is not over by then, or NONE if it is always open."""
        ranges = rules.open_between(self._week, location_id, *self._span)
        if ranges is None:
            return NONE
        gates = tuple(ranges)
        if gates not in self._firsts:
            self._firsts[gates] = len(self._gates)
            self._gates += [*gates, NEVER]
        index = self._firsts[gates]
        while self._gates[index][1] < not_before:
            index += 1
        return index

    def within(self, first: int, earliest: int, latest: int) -> Range:
        """The first and last of these minutes at which the site is open. Reversed if there are none."""
        if first == NONE:
            return earliest, latest
        last = first
        while self._gates[last][0] <= latest and self._gates[last + 1][0] <= latest:
            last += 1
        return max(earliest, self._gates[first][0]), min(latest, self._gates[last][1])

    def records(self) -> Records:
        return np.array(self._gates, rec.GATE)


def _repeated(ranges: Sequence[Range], period: int, offset: int, span: Range) -> Iterator[Range]:
    """Times that come back each period, counted from `offset` before the week's start."""
    for origin in range(span[0] - (span[0] + offset) % period - period, span[1] + 1, period):
        for first, last in ranges:
            if origin + last >= span[0] and origin + first <= span[1]:
                yield origin + first, origin + last


def duties(week: Week, truck: Truck, span: Range) -> list[Range]:
    """The times in which the truck's shifts must lie, one after the other."""
    span = horizon([span])
    closed = list(_repeated(rules.off_duty(week, truck), DAY, week.minutes_after_monday, span))
    if not closed:
        return [(-FAR, FAR)]
    found, begin = [], span[0]
    for first, last in sorted(closed):
        if begin < first:
            found.append((begin, first))
        begin = max(begin, last)
    return [*found, (begin, span[1])] if begin < span[1] else found


def next_monday(week: Week, minute: int) -> int:
    return minute + WEEK - (minute + week.minutes_after_monday) % WEEK


def bans(week: Week, distances: Distances, place_ids: Sequence[str]) -> tuple[Records, NDArray[np.uint16]]:
    """The bans, and those that each trip meets. With too many countries for a mask, some share a bit."""
    countries = sorted({ban.country for ban in week.bans})
    masks = np.zeros((len(place_ids),) * 2, np.uint16)
    for first in range(0, len(countries), MAX_MASKED_COUNTRIES):
        masks |= distances.country_masks(place_ids, countries[first : first + MAX_MASKED_COUNTRIES])
    times = np.clip([[week.minute(ban.start), week.minute(ban.end)] for ban in week.bans], -FAR, FAR).tolist()
    bits = [1 << countries.index(ban.country) % MAX_MASKED_COUNTRIES for ban in week.bans]
    found = sorted((begin, end, bit) for (begin, end), bit in zip(times, bits, strict=True))
    return np.array([*found, (2 * FAR, 4 * FAR, 0xFFFF)], rec.BAN), masks
