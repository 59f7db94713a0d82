"""Who holds a dock, and when. Times are minutes from the start of the week."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.model import Activity, Week
from engine.model.clock import Range


class Booking(NamedTuple):
    start: int
    end: int  # the minute at which the next truck may start
    location: str
    truck_id: str
    request_id: str | None  # for a cleaning, the load before it or else the one after it


def docks_of(week: Week) -> dict[str, int]:
    """By location, where they are a rule."""
    if not week.settings.handling.heed_docks:
        return {}
    return {id_: place.docks for id_, place in week.locations.items() if place.docks is not None}


def bookings_of(week: Week, rows: Iterable[Activity]) -> list[Booking]:
    """Each truck's rows must follow each other."""
    if not week.settings.handling.heed_docks:
        return []
    stops = [row for row in rows if row.kind in ("load", "unload", "clean", "hook", "drop")]
    load_of = {row.truck_id: row.request_id for row in reversed(stops) if row.request_id}
    found = []
    for row in stops:
        if row.request_id:
            load_of[row.truck_id] = row.request_id
        place = week.locations[row.location or ""]
        if place.docks is not None and row.kind not in ("hook", "drop") and row.start < row.end:
            times = week.minute(row.start), week.minute(row.end)
            found.append(Booking(*times, place.id, row.truck_id, load_of.get(row.truck_id)))
    return found


def by_location(bookings: Iterable[Booking]) -> dict[str, list[Booking]]:
    found = defaultdict(list)
    for booking in bookings:
        found[booking.location].append(booking)
    return found


def full_times(bookings: Iterable[Booking], docks: int) -> list[Range]:
    """When these bookings of one location leave no dock free, in order. The end is not included."""
    changes = sorted(change for each in bookings for change in ((each.start, 1), (each.end, -1)))
    found, present, since = [], 0, 0
    for minute, change in changes:
        present += change
        if change > 0 and present == docks:
            since = minute
        elif change < 0 and present == docks - 1:
            found.append((since, minute))
    return found


def waits_for_a_dock(week: Week, row: Activity, other_work: Iterable[Activity]) -> int:
    """The least minutes by which it must start later, or 0 if its dock is free throughout."""
    for own in bookings_of(week, [row]):
        others = bookings_of(week, (each for each in other_work if each.location == own.location))
        for begin, end in full_times(others, week.locations[own.location].docks or 0):
            if begin < own.end and end > own.start:
                return end - own.start
    return 0


def crowds(bookings: Iterable[Booking], docks: dict[str, int]) -> Iterator[list[Booking]]:
    """For each booking that finds no dock free, all that are there at that moment."""
    for location, own in by_location(bookings).items():
        present: list[Booking] = []
        for booking in sorted(own, key=lambda each: (each.start, each.truck_id)):
            present = [*(each for each in present if each.end > booking.start), booking]
            if len(present) > docks[location]:
                yield present
