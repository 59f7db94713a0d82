"""Reading the chosen times back from a timed route."""

from engine.search.kernels.jit import copy, entry, kernel, wide
from engine.search.kernels.legs import set_errand
from engine.search.kernels.records import (
    DAY,
    DRIVE,
    HOME,
    LOAD,
    NONE,
    STOP,
    Instance,
    Record,
    Records,
    Solution,
    record,
)
from engine.search.kernels.routes import is_idle, refresh
from engine.search.kernels.switches import has_gate
from engine.search.kernels.timing.driving import BREAK, stint
from engine.search.kernels.timing.labels import (
    BREAK_FIRST,
    LONG_SHIFT,
    REST_FIRST,
    cheapest_label,
    gate_closes,
)

# One piece of work at the earliest time that its label allows. A shift's first rows may have to move up.
ROW = record(
    stop=STOP,  # for a drive: where it leads and how long this piece takes
    truck="i4",
    start="i4",
    pause="i4",  # the break or rest that must precede it
    continues="?",  # a further piece of the drive in the row before
)


@kernel
def retrace(instance: Instance, timer: Record, route: Record) -> None:
    """Time the whole route, and leave the label that was chosen for each stop in `timer.path`."""
    refresh(instance, timer, route, 0)
    label = cheapest_label(timer.buckets[timer.at])
    for step in range(timer.at, -1, -1):
        timer.path[step] = label
        label = timer.buckets[step].labels[label].parent


@entry
def write_timetable(instance: Instance, solution: Solution, truck: int, rows: Records) -> int:
    """Write the truck's work into `rows`, and return how many it takes."""
    rules, timer, route = instance.rules, solution.state.timer, solution.routes[truck]
    if is_idle(route):
        return 0
    retrace(instance, timer, route)
    count = 0
    pause = rules.rest if timer.buckets[0].labels[timer.path[0]].choice & REST_FIRST else 0
    for step in range(1, timer.at + 1):
        before, bucket = timer.buckets[step - 1], timer.buckets[step]
        left, label, stop = before.labels[timer.path[step - 1]], bucket.labels[timer.path[step]], bucket.stop
        if before.stop.place != stop.place:
            to_go, continues = wide(instance.trips[before.stop.place, stop.place].minutes), False
            time, worked, driving = wide(left.time), wide(left.worked), left.driving
            while to_go > 0 or not continues:
                minutes, next_pause, driving = stint(
                    rules, worked, driving, to_go, label.choice & LONG_SHIFT > 0
                )
                if minutes > 0 or to_go == 0:
                    set_errand(rows[count].stop, DRIVE, NONE, stop.place, minutes)
                    _place(rows[count], truck, time, pause, continues)
                    count, continues, pause = count + 1, True, 0
                pause = max(pause, next_pause)
                to_go -= minutes
                time += minutes + next_pause
                worked = 0 if next_pause > BREAK else worked + minutes + next_pause
        if stop.kind != HOME:
            if label.choice & (REST_FIRST | BREAK_FIRST):
                pause = max(pause, rules.rest if label.choice & REST_FIRST else BREAK)
            copy(rows[count].stop, stop)
            if stop.kind == LOAD:
                # Undo what the leg's handover took off, since polishing may move that.
                rows[count].stop.latest = instance.requests[stop.request].pickup.latest
            _place(rows[count], truck, label.time - stop.minutes, pause, False)
            count, pause = count + 1, 0
    return count


@kernel
def _place(row: Record, truck: int, start: int, pause: int, continues: bool) -> None:
    row.truck, row.start, row.pause, row.continues = truck, start, pause, continues
    stop = row.stop
    if has_gate(stop):
        closes = gate_closes(stop, start)
        stop.earliest, stop.latest = max(stop.earliest, closes - stop.gate_minutes), min(stop.latest, closes)
        stop.gate_minutes = DAY
