"""From timetables to the rows of a plan."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from engine.model import Activity, ActivityKind
from engine.search.final_times.timetables import Timetable
from engine.search.kernels import records as rec
from engine.search.packing.instance import Packed

_KINDS: dict[int, ActivityKind] = {
    rec.LOAD: "load",
    rec.UNLOAD: "unload",
    rec.CLEAN: "clean",
    rec.DROP: "drop",
    rec.HOOK: "hook",
    rec.DRIVE: "drive",
}


def window_penalty(timetable: Timetable) -> float:
    stop, start = timetable.rows["stop"], timetable.rows["start"]
    early, late = np.maximum(0, stop["open"] - start), np.maximum(0, start - stop["close"])
    return float(early @ stop["early_cost"] + late @ stop["late_cost"])


def paid_idle_minutes(timetable: Timetable, rest: int) -> int:
    """Those of its waits and breaks."""
    rows = timetable.rows[(timetable.rows["stop"]["minutes"] > 0) | ~_is_piece(timetable.rows)]
    gaps = rows["start"][1:] - (rows["start"] + rows["stop"]["minutes"])[:-1]
    if timetable.idle_since is not None:
        gaps = np.append(gaps, rows["start"][0] - timetable.idle_since)
    return int(gaps[gaps < rest].sum())


def _is_piece(rows: rec.Records) -> NDArray[np.bool_]:
    """For each row, whether it is one of several that make a drive."""
    return np.asarray(rows["continues"] | np.append(rows["continues"][1:], False))


def activities(packed: Packed, timetable: Timetable) -> list[Activity]:
    rows, stop, moment = timetable.rows, timetable.rows["stop"], packed.week.moment
    truck_id = packed.truck_ids[rows["truck"][0]]
    columns = stop["kind"], rows["start"], stop["minutes"], stop["place"], stop["request"], _is_piece(rows)
    found: list[Activity] = []
    on_board = None
    for kind, start, minutes, place, request, piece in zip(*(each.tolist() for each in columns), strict=True):
        if kind in (rec.LOAD, rec.HOOK):
            on_board = packed.request_ids[request]
        if (
            piece
            and found
            and found[-1].kind == "drive"
            and found[-1].end == moment(start)
            and found[-1].location == packed.place_ids[place]
        ):
            found[-1] = replace(found[-1], end=moment(start + minutes))
        elif minutes or not piece:
            times = moment(start), moment(start + minutes)
            found.append(Activity(truck_id, _KINDS[kind], *times, packed.place_ids[place], on_board))
        if kind in (rec.UNLOAD, rec.DROP):
            on_board = None
    return found
