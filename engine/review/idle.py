"""Name the gaps between a truck's work: rest, break, sync or wait."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from engine.model import Activity, ActivityKind, Plan, Week
from engine.model.plan import Holdup
from engine.model.settings import Hours
from engine.model.week import MINUTE
from engine.review.checker.route import is_one_trip, load_after
from engine.review.checker.shifts import Shift, shifts_of
from engine.rules import FIRST_PART_OF_BREAK, FULL_BREAK, MAX_SPELL, MAX_STINT, breaks_due, shifts_in

Drops = Mapping[tuple[str | None, str | None], list[datetime]]  # when a request is dropped at a depot


def fill_idle(week: Week, plan: Plan) -> Plan:
    """`plan` with idle rows in every gap between work rows. Idle rows that it has are made anew."""
    drops = defaultdict(list)
    for row in plan.activities:
        if row.kind == "drop":
            drops[row.request_id, row.location].append(row.end)
    rows: list[Activity] = []
    for truck_id, activities in plan.by_truck.items():
        own = list(_filled([row for row in activities if row.is_work], week, drops))
        for holdup in (each for each in plan.holdups if each.truck_id == truck_id):
            own = [part for row in own for part in _with_holdup(row, holdup, shifts_in(week).rest)]
        rows += own
    return replace(plan, activities=tuple(rows))


def _with_holdup(row: Activity, holdup: Holdup, rest_minutes: float) -> list[Activity]:
    """An idle row, cut where the holdup begins and ends. A rest stays whole if it needs those minutes."""
    start, end = max(row.start, holdup.start), min(row.end, holdup.end)
    if row.is_work or start >= end:
        return [row]
    before, after = replace(row, end=start), replace(row, start=end)
    if row.kind == "rest":
        if max(before.minutes, after.minutes) < rest_minutes:
            return [replace(row, cause=holdup.kind)]
        before, after = (
            part if part.minutes >= rest_minutes else replace(part, kind="wait") for part in (before, after)
        )
    held = replace(row, kind="wait", start=start, end=end, cause=holdup.kind)
    return [part for part in (before, held, after) if part.minutes]


def _filled(work: Sequence[Activity], week: Week, drops: Drops) -> Iterator[Activity]:
    shifts = shifts_in(week)
    breaks = _needed_breaks(work, week.settings.hours) if shifts.has_breaks else set()
    on_board = None
    for before, after in pairwise(work):
        yield before
        on_board = load_after(before, on_board)
        on_the_road, gap = is_one_trip(before, after), (after.start - before.end) / MINUTE
        parts: list[tuple[ActivityKind, datetime]] = []  # each with its end
        if gap >= shifts.rest:
            parts.append(("rest", after.start))
        elif on_the_road and shifts.has_breaks and gap >= FIRST_PART_OF_BREAK:
            parts.append(("break", after.start))
        elif before.end in breaks:
            parts.append(("break", min(after.start, before.end + FULL_BREAK * MINUTE)))
        if after.kind == "hook":
            dropped = drops.get((after.request_id, after.location), ())
            parts += [("sync", end) for end in sorted(dropped) if end <= after.start]
        now, location = before.end, None if on_the_road else before.location
        for kind, end in [*parts, ("wait", after.start)]:
            if end > now:
                yield Activity(before.truck_id, kind, now, end, location, on_board)
                now = end
    yield from work[-1:]


def _needed_breaks(work: Sequence[Activity], hours: Hours) -> set[datetime]:
    """When each gap begins that the driver needs as a break. Other gaps are mere waiting."""
    starts: set[datetime] = set()
    for shift in shifts_of(work, hours):
        own = set(_breaks_from_driving(shift)) if hours.driving_limits else set()
        starts |= _with_breaks_from_work(shift, own) if hours.working_time else own
    return starts


def _breaks_from_driving(shift: Shift) -> Iterator[datetime]:
    driven = shift.stints[0].driving_minutes
    for before, after in pairwise(shift.stints):
        if driven + after.driving_minutes > MAX_STINT:
            yield from before.halts
            driven = 0
        driven += after.driving_minutes


def _with_breaks_from_work(shift: Shift, taken: set[datetime]) -> set[datetime]:
    """Those that keep each spell short enough, and then the longest others until the shift has its due."""
    breaks, worked = set(taken), shift.spells[0].work_minutes
    lengths = {}
    for before, after in pairwise(shift.spells):
        lengths[before.end] = min(after.break_before, FULL_BREAK)
        if before.end in taken or worked + after.work_minutes > MAX_SPELL:
            breaks.add(before.end)
            worked = 0
        worked += after.work_minutes
    for start in sorted(lengths, key=lengths.__getitem__, reverse=True):
        if sum(lengths[each] for each in breaks) < breaks_due(shift.work_minutes):
            breaks.add(start)
    return breaks
