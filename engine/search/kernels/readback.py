"""Reading the chosen times back from a timed route."""

from engine.search.kernels.jit import copy, entry, inlined, kernel, wide
from engine.search.kernels.legs import set_errand
from engine.search.kernels.records import (
    DAY,
    DRIVE,
    FAR,
    HOME,
    LOAD,
    NONE,
    STOP,
    WEEK,
    Instance,
    Record,
    Records,
    Solution,
    record,
)
from engine.search.kernels.routes import is_idle, refresh
from engine.search.kernels.timing.driving import halt, stint
from engine.search.kernels.timing.hours import (
    IN_SHIFT,
    MAX_NIGHT_SHIFT_WORK,
    WEEKLY_REST,
    counter,
    defer,
    is_rested,
)
from engine.search.kernels.timing.labels import cheapest_label, gate_range, is_a_drive
from engine.search.kernels.timing.margin import delay_at_start, likely_delay

# One piece of work, at a legal time.
ROW = record(
    stop=STOP,  # for a drive: where it leads and how long this piece takes
    truck="i4",
    start="i4",
    pause="i4",  # the break or rest that must precede it
    offset="i4",  # the least time from the start of its shift to its own
    not_before="i4",  # between these two it may move without meeting a night, a ban or a new week
    ends_by="i4",
    delay="i4",  # with which it may start, by what its shift has held so far
    shift_work="i4",  # up to its end, if working time counts
    bans="u2",
    continues="?",  # a further piece of the drive in the row before
)


@kernel
def retrace(instance: Instance, timer: Record, route: Record) -> bool:
    """Time the whole route, and leave the label that was chosen for each stop in `timer.path`."""
    if not refresh(instance, timer, route, 0):
        return False
    label = cheapest_label(timer.buckets[timer.at])
    for step in range(timer.at, -1, -1):
        timer.path[step] = label
        label = timer.buckets[step].labels[label].parent
    return True


@entry
def write_timetable(instance: Instance, solution: Solution, truck: int, leave_at: int, rows: Records) -> int:
    """Write the truck's work into `rows`, and return how many it takes. NONE if it cannot be done.

    A truck that has not left yet does not before `leave_at`.
    """
    timer, route = solution.state.timer, solution.routes[truck]
    if is_idle(route):
        return 0
    copy(route.buckets[0], route.truck.start)
    for setting_out in route.buckets[0].labels[: route.buckets[0].count]:
        if leave_at > setting_out.time and not defer(instance, setting_out, leave_at, 0):
            return NONE
    if not retrace(instance, timer, route):
        return NONE
    count, driver = 0, timer.arrival
    pause = wide(timer.buckets[0].labels[timer.path[0]].pause)
    for step in range(1, timer.at + 1):
        before, stop = timer.buckets[step - 1], timer.buckets[step].stop
        label, trip = (
            timer.buckets[step].labels[timer.path[step]],
            instance.trips[before.stop.place, stop.place],
        )
        copy(driver, before.labels[timer.path[step - 1]])
        driver.long_shift = label.long_shift
        to_go, first = wide(trip.minutes), count
        while is_a_drive(instance, before.stop, stop):
            minutes = stint(instance, driver, to_go, trip.bans)
            if minutes != NONE:
                set_errand(instance, rows[count].stop, DRIVE, NONE, stop.place, minutes)
                _write(rows[count], driver, pause, trip.bans, count > first)
                rows[count].delay = likely_delay(instance.rules, rows[count].offset)
                count, pause, to_go = count + 1, 0, to_go - minutes
                if to_go == 0:
                    break
            pause = max(pause, halt(instance, driver, trip.bans))
        if stop.kind != HOME:
            copy(rows[count].stop, stop)
            if stop.kind == LOAD:
                # Undo what the leg's handover took off, since polishing may move that.
                pickup = instance.requests[stop.request].pickup
                rows[count].stop.earliest, rows[count].stop.latest = pickup.earliest, pickup.latest
            _write(rows[count], label, max(pause, label.pause), 0, False)
            rows[count].delay = delay_at_start(instance.rules, driver.worked, rows[count].offset)
            count, pause = count + 1, 0
    _close_up_shifts(instance, route.truck, rows[:count])
    _follow_on(instance.rules, route.truck.start.labels[timer.path[0]], rows[:count])
    return count


@inlined
def _follow_on(rules: Record, start: Record, rows: Records) -> None:
    """Confine the rows by the state in which the driver sets out."""
    for index, row in enumerate(rows):
        after_weekly_rest = rules.weekly_rests and row.pause >= WEEKLY_REST
        if index == 0:
            pause = row.pause if after_weekly_rest or not is_rested(start) else 0
            row.not_before = max(row.not_before, start.time + pause)
        if after_weekly_rest:
            break
        row.ends_by = min(row.ends_by, start.rest_due)


@inlined
def _write(row: Record, done: Record, pause: int, bans: int, continues: bool) -> None:
    row.start, row.offset = done.time - row.stop.minutes, done.worked - row.stop.minutes
    row.pause, row.bans, row.continues = pause, bans, continues
    row.shift_work = counter(done.working, IN_SHIFT)


@inlined
def _close_up_shifts(instance: Instance, truck: Record, rows: Records) -> None:
    """A label holds a stop's earliest time. Only a shift's last label knows when the shift must begin."""
    began, shift_work = 0, 0
    for index in range(len(rows) - 1, -1, -1):
        row = rows[index]
        if index == len(rows) - 1 or rows[index + 1].pause >= instance.rules.rest:
            began, shift_work = row.start - row.offset, wide(row.shift_work)
        row.truck, row.start = truck.index, max(row.start, began + row.offset)
        _confine(instance, truck, row, shift_work > MAX_NIGHT_SHIFT_WORK)


@inlined
def _confine(instance: Instance, truck: Record, row: Record, is_day_shift: bool) -> None:
    rules, stop, first_label = instance.rules, row.stop, truck.start.labels[0]
    start, end, duty = wide(row.start), row.start + stop.minutes, wide(truck.first_duty)
    while instance.duties[duty].end < end:
        duty += 1
    not_before, ends_by = wide(instance.duties[duty].begin), wide(instance.duties[duty].end)
    for ban in instance.bans:
        if ban.countries & row.bans:
            if ban.end <= start:
                not_before = max(not_before, ban.end)
            else:
                ends_by = min(ends_by, ban.begin)
    if is_day_shift and rules.night_minutes:
        dusk = start - 1 - (start - 1 - rules.night_begins) % DAY
        not_before, ends_by = max(not_before, dusk + rules.night_minutes), min(ends_by, dusk + DAY)
    if first_label.week_ends < FAR:
        monday = start - (start - first_label.week_ends) % WEEK
        if end >= monday + WEEK:
            not_before, ends_by = start, end
        else:
            not_before, ends_by = max(not_before, monday), min(ends_by, monday + WEEK - 1)
    row.not_before, row.ends_by = not_before, ends_by
    if stop.kind != DRIVE and stop.gate != NONE:
        gate = gate_range(instance, stop.gate, start)
        stop.earliest, stop.latest = max(stop.earliest, gate.begin), min(stop.latest, gate.end)
        stop.limit = min(stop.limit, gate.end)
