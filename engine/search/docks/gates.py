"""Docks that other trucks hold, told to the kernels as times at which a location is closed."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from engine.model.clock import Range
from engine.search.docks.bookings import Booking, by_location, full_times
from engine.search.kernels.records import FAR, GATE, LOAD, NONE, Record, Records
from engine.search.packing.calendars import NEVER
from engine.search.worker import Worker


@contextmanager
def at_free_docks(
    worker: Worker, requests: Iterable[int], taken: Sequence[Booking], stations: bool
) -> Iterator[None]:
    """Legs of these requests that are made within start only where `taken` leaves room.

    With `stations`, so do all cleanings.
    """
    packed, instance = worker.packed, worker.instance
    locations, booked = packed.week.locations, by_location(taken)
    added: list[Range] = []
    changed: list[tuple[Record, int]] = []

    def close(record: Record, place: int, minutes: int, span: Range) -> None:
        id_ = packed.place_ids[place]
        full = full_times(booked.get(id_, ()), locations[id_].docks or 0)
        barred = [(begin - minutes + 1, end - 1) for begin, end in full]
        if minutes and any(first <= span[1] and last >= span[0] for first, last in barred):
            changed.append((record, int(record["gate"])))
            gates = _without(_opening_times(instance.gates, int(record["gate"])), barred)
            record["gate"] = len(instance.gates) + len(added)
            added.extend([*gates, NEVER])

    if booked:
        for request in (instance.requests[index] for index in set(requests)):
            stops = [request["pickup"]] if request["pickup"]["kind"] == LOAD else []
            for stop in (*stops, request["delivery"]):
                close(stop, stop["place"], int(stop["minutes"]), (int(stop["earliest"]), int(stop["latest"])))
        for place, id_ in enumerate(packed.place_ids):
            if stations and id_ in booked and locations[id_].kind == "cleaning":
                close(instance.places[place], place, int(instance.rules["cleaning_minutes"]), (-FAR, FAR))
    if added:
        worker.instance = instance._replace(
            gates=np.concatenate([instance.gates, np.array(added, GATE)], dtype=GATE)
        )
    try:
        yield
    finally:
        worker.instance = instance
        for record, gate in changed:
            record["gate"] = gate


def _opening_times(gates: Records, first: int) -> list[Range]:
    if first == NONE:
        return [(-FAR, FAR)]
    count = int(np.argmax(gates["begin"][first:] > FAR))
    return list(gates[first : first + count].tolist())


def _without(ranges: Iterable[Range], barred: Sequence[Range]) -> Iterator[Range]:
    """Both are in order, and include both their ends."""
    for begin, end in ranges:
        for first, last in barred:
            if first <= end and last >= begin:
                if begin < first:
                    yield begin, first - 1
                begin = last + 1
        if begin <= end:
            yield begin, end
