"""What drivers and customers were last told, and so who must hear of a change."""

import hashlib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from engine.model import Activity
from engine.model.records import SIDES, End
from engine.review.checker.journey import Journey
from engine.review.reading import Reading
from engine.words.times import when

WORTH_TELLING = timedelta(minutes=30)  # by which a stop moves; our guess

_Sheet = tuple[tuple[datetime, str], ...]  # each line's end, and a digest of what it says


class Promise(NamedTuple):
    """When a request's stops were planned, if they were."""

    pickup: datetime | None
    delivery: datetime | None
    chartered_to: str


class StopToTell(NamedTuple):
    request_id: str
    end: End
    was: datetime | None
    planned: datetime | None
    chartered_to: str = ""

    @property
    def text(self) -> str:
        """Such as "Pickup Tue 4 Mar 10:00, was Tue 4 Mar 08:00"."""
        instead = f"by {self.chartered_to}" if self.chartered_to else "no longer planned"
        was = f"was {when(self.was)}" if self.was else "had no time"
        return f"{self.end.capitalize()} {when(self.planned) if self.planned else instead}, {was}"


@dataclass(frozen=True)
class HandedOut:
    sheets: Mapping[str, _Sheet]  # by truck
    promises: Mapping[str, Promise]  # by request

    @staticmethod
    def of(reading: Reading) -> "HandedOut":
        sheets = {id_: _sheet(reading, id_) for id_ in reading.routes}
        return HandedOut(sheets, {id_: _promise(each) for id_, each in reading.journeys.items()})

    def with_sheets(self, reading: Reading, truck_ids: Collection[str]) -> "HandedOut":
        return replace(self, sheets={**self.sheets, **{id_: _sheet(reading, id_) for id_ in truck_ids}})

    def with_promises(self, reading: Reading, request_ids: Collection[str]) -> "HandedOut":
        told = {id_: _promise(reading.journeys[id_]) for id_ in request_ids}
        return replace(self, promises={**self.promises, **told})

    def changed_trucks(self, reading: Reading) -> list[str]:
        """Those whose sheet no longer says what they have yet to do."""
        now = reading.plan.driven_until or datetime.min

        def to_come(sheet: _Sheet) -> list[str]:
            return [digest for end, digest in sheet if end > now]

        return [
            id_
            for id_ in reading.week.trucks
            if to_come(self.sheets.get(id_, ())) != to_come(_sheet(reading, id_))
        ]

    def stops_to_tell(self, reading: Reading) -> list[StopToTell]:
        """The soonest first."""
        known = (journey for id_, journey in reading.journeys.items() if id_ in self.promises)
        stops = [stop for journey in known for stop in self._moved(journey, reading.plan.driven_until)]
        return sorted(stops, key=lambda stop: min(filter(None, [stop.was, stop.planned, datetime.max])))

    def _moved(self, journey: Journey, now: datetime | None) -> Iterator[StopToTell]:
        request = journey.request
        old, new = self.promises[request.id], _promise(journey)
        for end in SIDES:
            was, planned, close = getattr(old, end), getattr(new, end), getattr(request, end).close
            if (planned and now and planned < now) or (end == "pickup" and request.staged_at):
                continue
            if was and planned:
                has_moved = abs(planned - was) >= WORTH_TELLING or was <= close < planned
            else:
                has_moved = was != planned or old.chartered_to != new.chartered_to
            if has_moved:
                yield StopToTell(request.id, end, was, planned, new.chartered_to)


def _promise(journey: Journey) -> Promise:
    starts = {row.kind: row.start for row in journey.stops}
    return Promise(starts.get("load"), starts.get("unload"), journey.request.chartered_to)


def _sheet(reading: Reading, truck_id: str) -> _Sheet:
    work = reading.routes[truck_id].work if truck_id in reading.routes else ()
    return tuple((row.end, _digest(reading, row)) for row in work)


def _digest(reading: Reading, row: Activity) -> str:
    place = reading.week.locations[row.location or ""]
    facts: list[object] = [row.kind, row.start, row.end, place.label, place.address, row.request_id]
    if row.request_id and row.kind in ("load", "unload"):
        request, end = reading.week.requests[row.request_id], "pickup" if row.kind == "load" else "delivery"
        visit = getattr(request, end)
        facts += [request.product, visit.open, visit.close]
        facts += [getattr(request, f"{end}_reference"), getattr(request, f"{end}_instructions")]
    elif row.request_id and row.kind in ("drop", "hook"):  # the sheet names the other half of a transfer
        halves = [half for pair in reading.journeys[row.request_id].handovers if row in pair for half in pair]
        facts += [f"{half.truck_id} {half.start}" for half in halves]
    return hashlib.sha256("\n".join(map(str, facts)).encode()).hexdigest()[:12]
