"""What a plan asks of docks and trailers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from engine.model import Plan, Week
from engine.review.checker.docks import at_docks
from engine.review.reading import Reading
from engine.review.table_rows import DepotRow
from engine.words.counting import counted
from engine.words.times import when
from engine.words.work import place

Span = tuple[datetime, datetime]


class Peak(NamedTuple):
    most: int
    first_at: datetime | None


def capacity_warnings(week: Week, plan: Plan) -> list[str]:
    reading = Reading(week, plan)
    # Where docks are a rule, the verdict names each truck that finds none free.
    warnings = [] if week.settings.handling.heed_docks else list(_crowded_places(reading))
    trailers, owned = trailers_in_use(reading), week.settings.handling.trailers
    if trailers.first_at and owned is not None and trailers.most > owned:
        needed = counted(trailers.most, "trailer")
        warnings.append(
            f"The plan needs {needed} at once on {when(trailers.first_at)}, and you own {owned:,}."
        )
    return warnings


def trailers_sentence(week: Week, most: int) -> str:
    owned = week.settings.handling.trailers
    in_use = f"At most {counted(most, 'trailer')} in use at once"
    return f"{in_use}." if owned is None else f"{in_use}, of {owned:,} owned."


def trailers_in_use(reading: Reading) -> Peak:
    """One behind each truck from its first work to its last, and each that stands loaded at a depot."""
    spans = [(route.work[0].start, route.work[-1].end) for route in reading.routes.values()]
    return _peak([*spans, *(span for _, span in _standing_loaded(reading))])


def trailers_by_depot(reading: Reading) -> list[DepotRow]:
    """For each depot at which a trailer stands or changes hands.

    A truck that drops a loaded trailer takes an empty one away, and one that hooks leaves its own behind.
    """
    standing, taken = defaultdict[str, list[Span]](list), defaultdict[str, list[tuple[datetime, int]]](list)
    for depot, span in _standing_loaded(reading):
        standing[depot].append(span)
    for row in reading.stops:
        if row.kind in ("drop", "hook"):
            taken[row.location or ""].append((row.end, 1) if row.kind == "drop" else (row.start, -1))
    return [
        DepotRow(depot, place(reading.week, depot), _highest(taken[depot]).most, _peak(standing[depot]).most)
        for depot in sorted({*standing, *taken})
    ]


def depots_sentence(depots: Sequence[DepotRow]) -> str:
    each_in_words = [f"{each.place} {each.spare_trailers:,} and {each.most_loaded:,}" for each in depots]
    return f"Spare trailers needed, and most loaded ones standing: {'; '.join(each_in_words)}."


def _standing_loaded(reading: Reading) -> Iterator[tuple[str, Span]]:
    begins = min([reading.week.start, *(route.work[0].start for route in reading.routes.values())])
    for journey in reading.journeys.values():
        depot, since = None if journey.outcome == "chartered" else journey.request.staged_at, begins
        for row in journey.stops:
            if depot:
                yield depot, (since, row.start)
            depot, since = row.location if row.kind == "drop" else None, row.end
        if depot:
            yield depot, (since, datetime.max)


def _crowded_places(reading: Reading) -> Iterator[str]:
    week = reading.week
    for id_, rows in at_docks(week, reading.stops).items():
        docks, peak = week.locations[id_].docks or 0, _peak((row.start, row.end) for row in rows)
        if peak.first_at and peak.most > docks:
            crowd = f"{counted(peak.most, 'truck')} at once on {when(peak.first_at)}"
            yield f"{place(week, id_)} has {crowd}, and {counted(docks, 'dock')}."


def _peak(spans: Iterable[Span]) -> Peak:
    return _highest(change for start, end in spans if start < end for change in ((start, 1), (end, -1)))


def _highest(changes: Iterable[tuple[datetime, int]]) -> Peak:
    """Of their running sum. What ends makes room for what starts in the same minute."""
    peak, count = Peak(0, None), 0
    for moment, change in sorted(changes):
        count += change
        if count > peak.most:
            peak = Peak(count, moment)
    return peak
