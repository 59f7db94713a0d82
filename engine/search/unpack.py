"""From timed routes to the minute at which each piece of work starts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model import Activity, ActivityKind
from engine.search.instance import Packed
from engine.search.kernels import records as rec
from engine.search.kernels.records import DRIVE, FAR, Records
from engine.search.kernels.timing.readback import ROW, write_timetable
from engine.search.worker import Worker

_KINDS: dict[int, ActivityKind] = {
    rec.LOAD: "load",
    rec.UNLOAD: "unload",
    rec.CLEAN: "clean",
    rec.DROP: "drop",
    rec.HOOK: "hook",
    rec.DRIVE: "drive",
}
_MAX_ROWS = 40_000  # for one truck: a stint or a stop each minute of three weeks would fit


@dataclass(frozen=True)
class Timetable:
    """One truck's work. Polishing changes the rows' starts, and how a drive is shared among its pieces."""

    rows: Records
    shifts: NDArray[np.intp]  # the first row of each shift, and then the number of rows
    not_before: int
    first_shift_ends: int  # FAR unless the driver goes on with a shift
    home_by: int


def timetables(worker: Worker) -> list[Timetable]:
    """Legal times for the routes of the worker's fleet."""
    rules, buffer, found = worker.instance.rules, np.zeros(_MAX_ROWS, ROW), []
    for index in np.sort(worker.solution.fleet):
        rows = buffer[: write_timetable(worker.instance, worker.solution, int(index), buffer)].copy()
        if len(rows) == 0:
            continue
        truck, rested = worker.packed.trucks[index], rows["pause"] >= rules["rest"]
        goes_on = truck["start"]["count"] == 2 and not rested[0]
        label = truck["start"]["labels"][int(goes_on)]
        timetable = Timetable(
            rows,
            shifts=np.union1d(np.flatnonzero(rested), [0, len(rows)]),
            not_before=int(label["time"] + goes_on * rows["pause"][0]),
            first_shift_ends=int(label["latest_start"] + rules["max_shift"]) if goes_on else FAR,
            home_by=int(truck["home"]["latest"]),
        )
        _leave_late(timetable, int(rules["max_shift"]))
        found.append(timetable)
    return found


def _leave_late(timetable: Timetable, max_shift: int) -> None:
    """Budget each rest as far as its shift needs, and set off no earlier than the first stop asks."""
    rows = timetable.rows
    start, minutes, pause, kind = (
        column.tolist()
        for column in (rows["start"], rows["stop"]["minutes"], rows["pause"], rows["stop"]["kind"])
    )
    for first, stop in zip(timetable.shifts[:-1], timetable.shifts[1:], strict=True):
        start[first] = max(start[first], start[stop - 1] + minutes[stop - 1] - max_shift)
        for row in range(first + 1, stop):
            start[row] = max(start[row], start[row - 1] + minutes[row - 1] + pause[row])
        first_stop = next((row for row in range(first, stop) if kind[row] != DRIVE), first)
        for row in range(first_stop - 1, first - 1, -1):
            start[row] = start[row + 1] - pause[row + 1] - minutes[row]
    rows["start"] = start


def window_penalty(timetable: Timetable) -> float:
    stop, start = timetable.rows["stop"], timetable.rows["start"]
    early, late = np.maximum(0, stop["open"] - start), np.maximum(0, start - stop["close"])
    return float(early @ stop["early_cost"] + late @ stop["late_cost"])


def activities(packed: Packed, timetable: Timetable) -> list[Activity]:
    rows, stop, moment = timetable.rows, timetable.rows["stop"], packed.week.moment
    truck_id = packed.truck_ids[rows["truck"][0]]
    is_piece = rows["continues"] | np.append(rows["continues"][1:], False)
    columns = stop["kind"], rows["start"], stop["minutes"], stop["place"], stop["request"], is_piece
    found, on_board = [], None
    for kind, start, minutes, place, request, piece in zip(*(each.tolist() for each in columns), strict=True):
        if kind in (rec.LOAD, rec.HOOK):
            on_board = packed.request_ids[request]
        leads_anywhere = place == len(packed.place_ids)
        if (minutes or not piece) and not leads_anywhere:
            times = moment(start), moment(start + minutes)
            found.append(Activity(truck_id, _KINDS[kind], *times, packed.place_ids[place], on_board))
        if kind in (rec.UNLOAD, rec.DROP):
            on_board = None
    return found
