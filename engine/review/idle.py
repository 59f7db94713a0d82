"""Name the gaps between a truck's work: rest, break, sync or wait."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import pairwise

from engine.model import Activity, ActivityKind, Plan, Week
from engine.model.rules import FIRST_PART_OF_BREAK, FULL_BREAK, MAX_STINT
from engine.model.settings import Hours
from engine.model.week import MINUTE
from engine.review.checker.hours import shifts_of
from engine.review.checker.route import load_after

Drops = Mapping[tuple[str | None, str | None], list[datetime]]  # when a request is dropped at a depot


def fill_idle(week: Week, plan: Plan) -> Plan:
    """`plan` with idle rows in every gap between work rows. Idle rows that it has are made anew."""
    drops = defaultdict(list)
    for row in plan.activities:
        if row.kind == "drop":
            drops[row.request_id, row.location].append(row.end)
    rows: list[Activity] = []
    for activities in plan.by_truck.values():
        rows += _filled([row for row in activities if row.is_work], week.settings.hours, drops)
    return Plan(tuple(rows), plan.recorded)


def _filled(work: Sequence[Activity], hours: Hours, drops: Drops) -> Iterator[Activity]:
    breaks = _needed_breaks(work, hours) if hours.driving_limits else set()
    on_board = None
    for before, after in pairwise(work):
        yield before
        on_board = load_after(before, on_board)
        on_the_road = before.kind == after.kind == "drive" and before.location == after.location
        gap = (after.start - before.end) / MINUTE
        parts: list[tuple[ActivityKind, datetime]] = []  # each with its end
        if gap >= hours.rest_hours * 60:
            parts.append(("rest", after.start))
        elif on_the_road and hours.driving_limits and gap >= FIRST_PART_OF_BREAK:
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
        driven = shift.stints[0].driving_minutes
        for before, after in pairwise(shift.stints):
            if driven + after.driving_minutes > MAX_STINT:
                starts.update(before.halts)
                driven = 0
            driven += after.driving_minutes
    return starts
