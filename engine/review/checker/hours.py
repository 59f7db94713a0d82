"""The driver's hours: shifts, breaks and the limits of Regulation (EC) 561/2006."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from engine.model import Activity, Violation, rules
from engine.model.settings import Hours
from engine.model.week import MINUTE
from engine.review.checker.route import Route
from engine.review.wording import duration, when


@dataclass(slots=True)
class Stint:
    """The work between two breaks."""

    start: datetime
    driving_minutes: int = 0
    halts: list[datetime] = field(default_factory=list)  # when each part of the break that ends it begins

    @property
    def break_minutes_due(self) -> int:
        return rules.SECOND_PART_OF_BREAK if self.halts else rules.FULL_BREAK


@dataclass(slots=True)
class Shift:
    """The work between two rests."""

    start: datetime
    end: datetime
    stints: list[Stint]

    @property
    def minutes(self) -> int:
        return round((self.end - self.start) / MINUTE)

    @property
    def driving_minutes(self) -> int:
        return sum(stint.driving_minutes for stint in self.stints)

    @property
    def longest_stint_minutes(self) -> int:
        return max(stint.driving_minutes for stint in self.stints)

    def copy(self) -> "Shift":
        stints = [Stint(stint.start, stint.driving_minutes, list(stint.halts)) for stint in self.stints]
        return Shift(self.start, self.end, stints)


@dataclass(frozen=True, slots=True)
class Breach:
    """A driving limit that a shift exceeds."""

    shift_index: int
    rule: str
    text: str


def shifts_of(work: Sequence[Activity], hours: Hours) -> list[Shift]:
    shifts: list[Shift] = []
    for row in work:
        add_work(shifts, row, hours)
    return shifts


def add_work(shifts: list[Shift], row: Activity, hours: Hours) -> None:
    """Extend `shifts` with the next work row. The gap before it may be a rest, a break or half of one."""
    idle = (row.start - shifts[-1].end) / MINUTE if shifts else float("inf")
    if idle >= hours.rest_hours * 60:
        shifts.append(Shift(row.start, row.start, [Stint(row.start)]))
    else:
        stint = shifts[-1].stints[-1]
        if idle >= stint.break_minutes_due:
            stint.halts.append(shifts[-1].end)
            shifts[-1].stints.append(Stint(row.start))
        elif idle >= rules.FIRST_PART_OF_BREAK and not stint.halts:
            stint.halts.append(shifts[-1].end)
    if row.kind == "drive":
        shifts[-1].stints[-1].driving_minutes += row.minutes
    shifts[-1].end = row.end


def driving_allowances(shifts: Sequence[Shift]) -> list[int]:
    """The minutes that each shift may drive: the first two that need the tenth hour get it."""
    usual, extended = rules.MAX_SHIFT_DRIVING, rules.MAX_EXTENDED_DRIVING
    long = [index for index, shift in enumerate(shifts) if shift.driving_minutes > usual]
    return [extended if index in long[: rules.EXTENDED_SHIFTS] else usual for index in range(len(shifts))]


def driving_breaches(shifts: Sequence[Shift]) -> Iterator[Breach]:
    """The limits that these shifts exceed, whether or not the limits are switched on."""
    week_minutes = 0
    for index, (shift, allowed) in enumerate(zip(shifts, driving_allowances(shifts), strict=True)):
        for stint in shift.stints:
            if stint.driving_minutes > rules.MAX_STINT:
                text = f"drives {duration(stint.driving_minutes)} without a break from {when(stint.start)}"
                yield Breach(index, "break", text + _excess(stint.driving_minutes, rules.MAX_STINT))
        driven = shift.driving_minutes
        week_minutes += driven
        if driven > allowed:
            text = f"drives {duration(driven)} in the shift from {when(shift.start)}"
            used_up = " once the week's two longer shifts are used" * (allowed == rules.MAX_SHIFT_DRIVING)
            yield Breach(index, "daily_driving", text + _excess(driven, allowed) + used_up)
        if driven and week_minutes > rules.MAX_WEEK_DRIVING:
            text = f"has driven {duration(week_minutes)} this week by {when(shift.end)}"
            yield Breach(index, "weekly_driving", text + _excess(week_minutes, rules.MAX_WEEK_DRIVING))


def hours_violations(
    route: Route, shifts: Sequence[Shift], hours: Hours, estimated: bool
) -> Iterator[Violation]:
    note = " (estimated)" if estimated else ""
    limit = hours.max_shift_hours * 60
    for shift in shifts:
        if shift.minutes > limit:
            text = f"the shift from {when(shift.start)} lasts {duration(shift.minutes)}"
            yield route.violation("shift", text + _excess(shift.minutes, limit) + note)
    if hours.driving_limits:
        for breach in driving_breaches(shifts):
            yield route.violation(breach.rule, breach.text + note)


def _excess(minutes: int, limit: float) -> str:
    return f", {duration(minutes - limit)} more than the {duration(limit)} allowed"
