"""One truck's work, read as trips and stops."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from typing import Protocol

from engine.geo.distances import Distances
from engine.model import Activity, Truck, Violation, Week
from engine.model.week import MINUTE
from engine.rules import availability
from engine.words.times import duration, when
from engine.words.work import described, place


class Timed(Protocol):
    @property
    def start(self) -> datetime: ...

    @property
    def end(self) -> datetime: ...


@dataclass(frozen=True, slots=True)
class DrivenTrip:
    """The way from one location to the next. Rests and breaks cut it into several rows."""

    origin: str
    destination: str
    km: float
    minutes_needed: int
    request_id: str | None  # the load on board
    rows: tuple[Activity, ...]

    @property
    def start(self) -> datetime:
        return self.rows[0].start

    @property
    def end(self) -> datetime:
        return self.rows[-1].end

    @property
    def minutes_driven(self) -> int:
        return sum(row.minutes for row in self.rows)


@dataclass(frozen=True, slots=True)
class Route:
    truck: Truck
    work: tuple[Activity, ...]  # never empty
    trips: tuple[DrivenTrip, ...]

    @property
    def stops(self) -> list[Activity]:
        return [row for row in self.work if row.kind != "drive"]

    @property
    def total_km(self) -> float:
        return sum(trip.km for trip in self.trips)

    @property
    def empty_km(self) -> float:
        return sum(trip.km for trip in self.trips if trip.request_id is None)

    def is_depot_run(self, trip: DrivenTrip) -> bool:
        """Whether this is an empty first or last trip, which the core load factor leaves out."""
        return trip.request_id is None and (trip is self.trips[0] or trip is self.trips[-1])

    def violation(self, rule: str, text: str, at: Timed, request_id: str | None = None) -> Violation:
        """`at` is the work at fault. The request is that of the row or trip, unless another is named."""
        request_id = request_id or getattr(at, "request_id", None)
        return Violation(
            rule, f"Truck {self.truck.id}: {text}.", self.truck.id, request_id, (at.start, at.end)
        )


def load_after(row: Activity, on_board: str | None) -> str | None:
    """What is on board once `row` is done."""
    if row.kind in ("load", "hook"):
        return row.request_id
    return None if row.kind in ("unload", "drop") else on_board


def is_one_trip(row: Activity, following: Activity) -> bool:
    return row.kind == following.kind == "drive" and row.location == following.location


def read_route(truck: Truck, work: Sequence[Activity], distances: Distances) -> Route:
    trips, here, on_board = [], truck.depot, None
    for (driving, location), group in groupby(work, lambda row: (row.kind == "drive", row.location)):
        assert location is not None
        rows = tuple(group)
        if driving:
            trips.append(DrivenTrip(here, location, *distances.trip(here, location), on_board, rows))
        for row in rows:
            on_board = load_after(row, on_board)
        here = location
    return Route(truck, tuple(work), tuple(trips))


def time_violations(week: Week, route: Route) -> Iterator[Violation]:
    """Work is done one thing at a time, while the truck is available."""
    earliest, latest = availability(week, route.truck)
    first, last = route.work[0], route.work[-1]
    if first.start < earliest:
        early = duration((earliest - first.start) / MINUTE)
        yield route.violation(
            "availability", f"starts {when(first.start)}, {early} before it is available", first
        )
    if last.end > latest:
        late = duration((last.end - latest) / MINUTE)
        yield route.violation("availability", f"ends {when(last.end)}, {late} after it must be back", last)
    busy_until = first.start
    for row in route.work:
        if row.end < row.start:
            yield route.violation("overlap", f"{described(week, row)} ends before it starts", row)
        if row.start < busy_until:
            overlap = duration((busy_until - row.start) / MINUTE)
            text = f"{described(week, row)} starts {overlap} before the previous activity ends"
            yield route.violation("overlap", text, row)
        busy_until = row.end


def place_violations(week: Week, route: Route) -> Iterator[Violation]:
    """The truck drives to wherever it works, and ends at home."""
    here: str | None = route.truck.depot
    for row in route.work:
        if row.kind != "drive" and row.location != here:
            text = f"{described(week, row)} has no drive to it from {place(week, here)}"
            yield route.violation("travel", text, row)
        here = row.location
    if route.truck.home not in (here, None):
        text = f"ends the week at {place(week, here)} instead of {place(week, route.truck.home)}"
        yield route.violation("home", text, route.work[-1])


def travel_violations(week: Week, route: Route) -> Iterator[Violation]:
    """Each trip takes exactly its travel time."""
    for trip in route.trips:
        if trip.minutes_driven != trip.minutes_needed:
            text = (
                f"the drive from {place(week, trip.origin)} to {place(week, trip.destination)} "
                f"({when(trip.start)}) takes {duration(trip.minutes_needed)}, "
                f"but is planned at {duration(trip.minutes_driven)}"
            )
            yield route.violation("travel", text, trip)
