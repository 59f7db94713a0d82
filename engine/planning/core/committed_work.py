"""How much of a truck's work can no longer be changed at some moment, and where that leaves it."""

from collections.abc import Sequence
from datetime import datetime
from functools import reduce

from engine import rules
from engine.model import Activity, Week
from engine.review.checker.route import is_one_trip, load_after
from engine.rules.driver import Driver
from engine.search.packing.initial_state import Departure


def begun_rows(work: Sequence[Activity], now: datetime) -> int:
    """How many rows have begun. A trip counts to its end, since a plan knows no places along the road."""
    count = next((index for index, row in enumerate(work) if row.start >= now), len(work))
    while 0 < count < len(work) and is_one_trip(work[count - 1], work[count]):
        count += 1
    return count


def committed_rows(week: Week, work: Sequence[Activity], count: int) -> int:
    """The first `count` rows, and those that get rid of the load on board and do its fixed cleaning."""
    on_board = station = None
    for index, row in enumerate(work):
        if index >= count and not (on_board or station):
            return index
        on_board = load_after(row, on_board)
        if row.kind == "unload":
            station = rules.owed_station(week, week.requests[row.request_id or ""])
        elif row.kind in ("load", "hook") or (row.kind == "clean" and row.location == station):
            station = None
    return len(work)


def load_on_board(work: Sequence[Activity]) -> str | None:
    nothing: str | None = None
    return reduce(lambda load, row: load_after(row, load), work, nothing)


def departure_after(week: Week, done: Sequence[Activity], next_start: datetime | None = None) -> Departure:
    """Where the truck stands after this work, with its driver's hours. `next_start` was to end the pause."""
    truck, start = week.trucks[done[0].truck_id], week.minute(done[0].start)
    driver = Driver.of(week, truck, start).after(week, done)
    as_the_search_counts = Driver.of(week, truck, start, whole_breaks=True).after(week, done)
    last_stop = next((row for row in reversed(done) if row.kind != "drive"), None)
    unloaded = last_stop.request_id if last_stop and last_stop.kind == "unload" else None
    return Departure(
        location=done[-1].location or "",
        last_work_end=driver.now,
        shift_start=driver.shift_start,
        driven_since_break=driver.stint,
        driven_in_shift=driver.shift_driving,
        driven_in_week=driver.week_driving,
        long_shifts=driver.long_shifts + 1 if driver.is_long_shift else driver.long_shifts,
        worked_since_break=as_the_search_counts.spell,
        worked_in_shift=driver.shift_work,
        worked_in_week=driver.week_work,
        working_since=driver.working_since,
        driven_week_before=driver.driven_week_before,
        residue=week.requests[unloaded].product if unloaded else None,
        on_break=next_start is not None and week.minute(next_start) - driver.now >= rules.FULL_BREAK,
    )
