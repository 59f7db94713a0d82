"""What each truck did in a week: as history has it, and as planned where history says nothing."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.model import Activity
from engine.review import rebuild_history
from engine.review.reading import Reading


class Worked(NamedTuple):
    rows: Sequence[Activity]  # of work, in time order
    recorded: bool  # in part at least


def work_by_truck(reading: Reading) -> dict[str, Worked]:
    """Of every truck. A history may end on Wednesday, or hold only some of the fleet."""
    week = reading.week
    driven = Reading(week, rebuild_history(week).plan).routes if week.history else {}
    known = {(row.kind, row.request_id) for route in driven.values() for row in route.stops}
    worked = {}
    for id_ in week.trucks:
        planned = reading.routes[id_].work if id_ in reading.routes else ()
        unrecorded = [
            row
            for row in planned
            if row.kind in ("load", "unload") and (row.kind, row.request_id) not in known
        ]
        if id_ not in driven:
            worked[id_] = Worked(planned if unrecorded or not driven else (), recorded=False)
            continue
        rows, until = driven[id_].work, driven[id_].stops[-1].end
        if any(row.start >= until for row in unrecorded):
            rows = (
                *(row for row in rows if row.end <= until),
                *(row for row in planned if row.start >= until),
            )
        worked[id_] = Worked(rows, recorded=True)
    return worked
