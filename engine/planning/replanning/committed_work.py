"""How much of a truck's work can no longer be changed at some moment, and where that leaves it."""

from collections.abc import Sequence
from datetime import datetime
from functools import reduce

from engine import rules
from engine.model import Activity, Week
from engine.model.week import MINUTE, monday_of
from engine.review.checker.calendar import minutes_by_week
from engine.review.checker.route import is_one_trip, load_after
from engine.review.checker.shifts import shifts_of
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
    shifts = shifts_of(done, week.settings.hours)
    last_stop = next((row for row in reversed(done) if row.kind != "drive"), None)
    unloaded = last_stop.request_id if last_stop and last_stop.kind == "unload" else None
    end = week.minute(done[-1].end)
    on_break = next_start is not None and week.minute(next_start) - end >= rules.FULL_BREAK
    monday = monday_of(done[-1].end - MINUTE)
    this_week = [shift for shift in shifts if shift.start >= monday_of(shifts[-1].start)]
    return Departure(
        location=done[-1].location or "",
        last_work_end=end,
        shift_start=week.minute(shifts[-1].start),
        driven_since_break=shifts[-1].stints[-1].driving_minutes,
        driven_in_shift=shifts[-1].driving_minutes,
        driven_in_week=minutes_by_week(row for row in done if row.kind == "drive")[monday],
        long_shifts=sum(shift.driving_minutes > rules.MAX_SHIFT_DRIVING for shift in this_week),
        worked_since_break=sum(row.minutes for row in _since_idle(done, rules.FULL_BREAK)),
        worked_in_shift=shifts[-1].work_minutes,
        worked_in_week=minutes_by_week(done)[monday],
        working_since=week.minute(_since_idle(done, rules.WEEKLY_REST)[0].start),
        residue=week.requests[unloaded].product if unloaded else None,
        on_break=on_break,
    )


def _since_idle(done: Sequence[Activity], minutes: int) -> Sequence[Activity]:
    """The work since the truck last stood still for so long."""
    gaps = (
        index for index in range(1, len(done)) if done[index].start - done[index - 1].end >= minutes * MINUTE
    )
    return done[max(gaps, default=0) :]
