"""Which stops each truck has made and which it has yet to make, given a record that may have gaps."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import takewhile
from operator import attrgetter
from typing import NamedTuple

from engine.geo.distances import Distances
from engine.model import Activity, ActivityKind, Week
from engine.model.week import MINUTE
from engine.planning.core.remainder import Work, as_plan
from engine.planning.replanning.actuals.record import Record
from engine.review.checker.journey import Journey
from engine.review.checker.stops import set_minutes
from engine.review.history.recorded import least_detour
from engine.review.reading import Reading

TAKES_ON, TAKES_OFF = ("load", "hook"), ("unload", "drop")

_in_time = attrgetter("start", "end")


class Stops(NamedTuple):
    """By truck, each in its order."""

    done: dict[str, list[Activity]]
    to_do: dict[str, list[Activity]]  # without cleanings


class _Step(NamedTuple):
    stop: Activity
    is_timed: bool  # or else only implied by a later stop, and its time is a wish


def sorted_out(week: Week, planned: Work, record: Record) -> Stops:
    recorded = Reading(week, as_plan(record.stops))
    reading = Reading(week, as_plan(planned))
    loads = [
        _Load(reading, each, recorded.journeys[id_].stops, record) for id_, each in reading.journeys.items()
    ]
    stops = Stops(defaultdict(list), defaultdict(list))
    timed = [step.stop for load in loads for step in load.steps if step.is_timed]
    cleanings = [row for row in recorded.stops if row.kind == "clean"]
    for stop in (*timed, *cleanings, *_standing_cleanings(planned, set(timed), record)):
        stops.done[stop.truck_id].append(stop)
    for load in loads:
        load.end_if_truck_went_on(stops.done)
    implied = [(load, at) for load in loads for at, step in enumerate(load.steps) if not step.is_timed]
    # A truck gets rid of one load before it takes on the next.
    for load, at in sorted(implied, key=lambda each: not each[0].follows_its_start(each[1])):
        own = stops.done[load.steps[at].stop.truck_id]
        own.append(load.timed(at, own))
    for own in stops.done.values():
        own.sort(key=_in_time)
    on_board = [load.to_do[0] for load in loads if load.to_do and load.to_do[0].kind in TAKES_OFF]
    others = {stop for load in loads for stop in load.to_do}.difference(on_board)
    for stop in (*on_board, *(row for row in reading.stops if row in others)):
        stops.to_do[stop.truck_id].append(stop)
    return stops


def _standing_cleanings(planned: Work, timed: set[Activity], record: Record) -> Iterator[Activity]:
    for rows in planned.values():
        as_planned = takewhile(lambda row: row.kind in ("drive", "clean") or row in timed, rows)
        yield from (row for row in as_planned if row.kind == "clean" and record.leaves_standing(row))


class _Load:
    """One request's stops so far as `steps`, with none missing between them, and the rest of its way."""

    def __init__(
        self, reading: Reading, planned: Journey, recorded: Sequence[Activity], record: Record
    ) -> None:
        self._week, self._distances, self._record = reading.week, reading.distances, record
        self._request, self._planned = planned.request, planned.stops
        self.steps: list[_Step] = []
        for stop in (*self._standing(recorded), *recorded):
            self._add(stop)
        self.to_do = self._rest()

    def end_if_truck_went_on(self, done: dict[str, list[Activity]]) -> None:
        last = self.steps[-1].stop if self.steps else None
        if last and last.kind in TAKES_ON and any(row.start > last.start for row in done[last.truck_id]):
            self.steps.append(_Step(self.to_do.pop(0), is_timed=False))

    def follows_its_start(self, at: int) -> bool:
        return self.steps[at].stop.kind in TAKES_OFF and self.steps[at - 1].is_timed

    def timed(self, at: int, of_its_truck: Sequence[Activity]) -> Activity:
        """Gives an implied stop a time between its neighbours, in this journey and on its truck."""
        stop = self.steps[at].stop
        earlier = [step.stop for step in self.steps[:at] if step.is_timed][-1:]
        later = [step.stop for step in self.steps[at + 1 :] if step.is_timed][:1]
        if stop.kind in TAKES_OFF:
            gap = earlier[0].end
        elif self.steps[at + 1].is_timed:
            gap = later[0].start
        else:
            gap = min(max([stop.start, *(row.end for row in earlier)]), later[0].start)
            busy = max((row for row in of_its_truck if row.start < gap), key=_in_time, default=None)
            gap = busy.start if busy and busy.kind in TAKES_ON else gap
        earlier += [row for row in of_its_truck if row.start < gap]
        later += [row for row in of_its_truck if row.start >= gap]
        self.steps[at] = _Step(_between(self._distances, stop, earlier, later), is_timed=True)
        return self.steps[at].stop

    def _standing(self, recorded: Sequence[Activity]) -> list[Activity]:
        """The first of the planned stops, as far as the record neither replaces nor denies them."""
        standing = list(takewhile(self._record.leaves_standing, self._planned))
        if not recorded:
            return standing
        first = recorded[0]
        same = [at for at, row in enumerate(self._planned) if _is_same(row, first)]
        return [row for row in standing[: same[0]] if row.end <= first.start] if same else []

    def _add(self, stop: Activity) -> None:
        """With the stops that must have come before it. One that repeats another is passed over."""
        last = self.steps[-1].stop if self.steps else None
        if last and (last.kind == "unload" or stop.kind == "load" or _is_same(last, stop)):
            return
        if last is None and stop.kind != "load" and not self._request.staged_at:
            as_planned = any(_is_same(row, stop) for row in self._planned)
            loader = self._planned[0].truck_id if as_planned else stop.truck_id
            last = self._imply("load", loader, self._request.origin, stop.start)
        if last and last.kind in TAKES_ON and not self._stayed_on_board(last, stop):
            depot = stop.location if stop.kind == "hook" else self._depot_between(last, stop)
            last = self._imply("drop", last.truck_id, depot, last.end)
        if stop.kind in TAKES_OFF and (last is None or last.kind == "drop"):
            self._imply("hook", stop.truck_id, last.location if last else self._request.origin, stop.start)
        self.steps.append(_Step(stop, is_timed=True))

    def _stayed_on_board(self, on: Activity, stop: Activity) -> bool:
        if stop.kind == "hook" or stop.truck_id != on.truck_id:
            return False
        between = (
            row for row in self._record.stops.get(on.truck_id, ()) if on.start < row.start < stop.start
        )
        return not self.steps[-1].is_timed or not any(row.kind in TAKES_ON for row in between)

    def _imply(self, kind: ActivityKind, truck_id: str, location: str | None, start: datetime) -> Activity:
        stop = self._stop(kind, truck_id, location, start)
        stop = next((row for row in self._planned if _is_same(row, stop)), stop)
        self.steps.append(_Step(stop, is_timed=False))
        return stop

    def _stop(self, kind: ActivityKind, truck_id: str, location: str | None, start: datetime) -> Activity:
        end = start + set_minutes(self._week, kind, self._request.id) * MINUTE
        return Activity(truck_id, kind, start, end, location, self._request.id)

    def _depot_between(self, on: Activity, off: Activity) -> str:
        truck, ends = self._week.trucks[on.truck_id], (on.location or "", off.location or "")
        planned = (row.location for row in self._planned if row.kind == "drop")
        return (
            next(planned, None)
            or least_detour(self._week, self._distances, truck, "depot", *ends)
            or truck.depot
        )

    def _rest(self) -> list[Activity]:
        """As planned if the load is where the plan has it. Else the truck that has it delivers it."""
        if not self.steps:
            return list(self._planned)
        last, delivery = self.steps[-1].stop, self._request.delivery
        if last.kind == "unload":
            return []
        for at, row in enumerate(self._planned):
            is_there = row.location == last.location if last.kind == "drop" else row.truck_id == last.truck_id
            if row.kind == last.kind and is_there and self._planned[at + 1 :]:
                return list(self._planned[at + 1 :])
        if last.kind == "drop":
            return []
        return [self._stop("unload", last.truck_id, delivery.location, max(last.end, delivery.open))]


def _is_same(stop: Activity, other: Activity) -> bool:
    return (stop.truck_id, stop.kind, stop.location) == (other.truck_id, other.kind, other.location)


def _between(
    distances: Distances, stop: Activity, earlier: Sequence[Activity], later: Sequence[Activity]
) -> Activity:
    """As near its own time as the drives allow, or else squeezed into the middle of the gap."""

    def drive(origin: Activity, destination: Activity) -> timedelta:
        return distances.trip(origin.location or "", destination.location or "").minutes * MINUTE

    before, after, length = (
        max(earlier, key=_in_time, default=None),
        min(later, key=_in_time),
        stop.end - stop.start,
    )
    latest = after.start - drive(stop, after) - length
    earliest = before.end + drive(before, stop) if before else min(stop.start, latest)
    start = min(max(stop.start, earliest), latest)
    if before and latest < earliest:
        gap = max(timedelta(), after.start - before.end)
        length = min(length, gap)
        start = before.end + (gap - length) // MINUTE // 2 * MINUTE
    return replace(stop, start=start, end=start + length)
