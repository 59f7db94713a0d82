"""What a plan asks of docks and trailers."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from engine.model import Plan, Week
from engine.review.checker.docks import at_docks
from engine.review.reading import Reading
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
    begins = min([reading.week.start, *(start for start, _ in spans)])
    for journey in reading.journeys.values():
        since = begins if journey.request.staged_at and journey.outcome != "chartered" else None
        for row in journey.stops:
            spans += [(since, row.start)] if since else []
            since = row.end if row.kind == "drop" else None
        spans += [(since, datetime.max)] if since else []
    return _peak(spans)


def _crowded_places(reading: Reading) -> Iterator[str]:
    week = reading.week
    for id_, rows in at_docks(week, reading.stops).items():
        docks, peak = week.locations[id_].docks or 0, _peak((row.start, row.end) for row in rows)
        if peak.first_at and peak.most > docks:
            crowd = f"{counted(peak.most, 'truck')} at once on {when(peak.first_at)}"
            yield f"{place(week, id_)} has {crowd}, and {counted(docks, 'dock')}."


def _peak(spans: Iterable[Span]) -> Peak:
    """What ends makes room for what starts in the same minute."""
    changes = sorted(change for start, end in spans if start < end for change in ((start, 1), (end, -1)))
    peak, count = Peak(0, None), 0
    for moment, change in changes:
        count += change
        if count > peak.most:
            peak = Peak(count, moment)
    return peak
