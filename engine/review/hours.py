"""The driver's hours: shifts, breaks and the limits of Regulation (EC) 561/2006."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from engine.model import Activity, Violation
from engine.model.settings import Hours
from engine.model.week import MINUTE
from engine.review.route import Route
from engine.review.wording import duration, when

# All in minutes, but for the number of extended shifts.
MAX_STINT = 270
FULL_BREAK = 45
FIRST_PART_OF_BREAK = 15
SECOND_PART_OF_BREAK = 30
MAX_SHIFT_DRIVING = 9 * 60
MAX_EXTENDED_DRIVING = 10 * 60
EXTENDED_SHIFTS = 2
MAX_WEEK_DRIVING = 56 * 60


@dataclass(slots=True)
class Stint:
    """The work between two breaks."""

    start: datetime
    driving_minutes: int = 0
    first_part_at: datetime | None = None  # when the first part of a split break began


@dataclass(slots=True)
class Shift:
    """The work between two rests."""

    start: datetime
    end: datetime
    stints: list[Stint] = field(default_factory=list)

    @property
    def minutes(self) -> int:
        return round((self.end - self.start) / MINUTE)

    @property
    def driving_minutes(self) -> int:
        return sum(stint.driving_minutes for stint in self.stints)

    @property
    def longest_stint_minutes(self) -> int:
        return max(stint.driving_minutes for stint in self.stints)


@dataclass(frozen=True, slots=True)
class Breach:
    """A driving limit that a shift exceeds."""

    shift_index: int
    rule: str
    text: str


def shifts_of(work: Sequence[Activity], hours: Hours) -> list[Shift]:
    shifts: list[Shift] = []
    for row in work:
        idle = (row.start - shifts[-1].end) / MINUTE if shifts else float("inf")
        if idle >= hours.rest_hours * 60:
            shifts.append(Shift(row.start, row.start))
        shift = shifts[-1]
        half_taken = shift.stints and shift.stints[-1].first_part_at
        if idle >= (SECOND_PART_OF_BREAK if half_taken else FULL_BREAK):
            shift.stints.append(Stint(row.start))
        elif idle >= FIRST_PART_OF_BREAK and not half_taken:
            shift.stints[-1].first_part_at = shift.end
        if row.kind == "drive":
            shift.stints[-1].driving_minutes += row.minutes
        shift.end = row.end
    return shifts


def driving_allowances(shifts: Sequence[Shift]) -> list[int]:
    """The minutes that each shift may drive: the first two that need the tenth hour get it."""
    long = [index for index, shift in enumerate(shifts) if shift.driving_minutes > MAX_SHIFT_DRIVING]
    extended = long[:EXTENDED_SHIFTS]
    return [MAX_EXTENDED_DRIVING if index in extended else MAX_SHIFT_DRIVING for index in range(len(shifts))]


def driving_breaches(shifts: Sequence[Shift]) -> Iterator[Breach]:
    """The limits that these shifts exceed, whether or not the limits are switched on."""
    week_minutes = 0
    for index, (shift, allowed) in enumerate(zip(shifts, driving_allowances(shifts), strict=True)):
        for stint in shift.stints:
            if stint.driving_minutes > MAX_STINT:
                text = f"drives {duration(stint.driving_minutes)} without a break from {when(stint.start)}"
                yield Breach(index, "break", text + _excess(stint.driving_minutes, MAX_STINT))
        driven = shift.driving_minutes
        week_minutes += driven
        if driven > allowed:
            text = f"drives {duration(driven)} in the shift from {when(shift.start)}" + _excess(
                driven, allowed
            )
            used_up = "" if allowed == MAX_EXTENDED_DRIVING else " once the week's two longer shifts are used"
            yield Breach(index, "daily_driving", text + used_up)
        if driven and week_minutes > MAX_WEEK_DRIVING:
            text = f"has driven {duration(week_minutes)} this week by {when(shift.end)}"
            yield Breach(index, "weekly_driving", text + _excess(week_minutes, MAX_WEEK_DRIVING))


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
