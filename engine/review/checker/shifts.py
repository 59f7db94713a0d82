"""A truck's work, read as shifts with their breaks."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from engine import rules
from engine.model import Activity
from engine.model.settings import Hours
from engine.model.week import MINUTE, monday_of
from engine.review.checker.calendar import minutes_by_week
from engine.words.times import duration


@dataclass(slots=True)
class Stint:
    """The work between two breaks from driving."""

    start: datetime
    end: datetime
    driving_minutes: int = 0
    halts: list[datetime] = field(default_factory=list)  # when each part of the break that ends it begins

    @property
    def break_minutes_due(self) -> int:
        return rules.SECOND_PART_OF_BREAK if self.halts else rules.FULL_BREAK


@dataclass(slots=True)
class Spell:
    """The work between two breaks from work, which may be shorter than those from driving."""

    start: datetime
    end: datetime
    work_minutes: int = 0
    break_before: int = 0


@dataclass(slots=True)
class Shift:
    """The work between two rests."""

    start: datetime
    end: datetime
    stints: list[Stint]
    spells: list[Spell]
    rows: list[Activity]

    @classmethod
    def beginning(cls, start: datetime) -> "Shift":
        return cls(start, start, [Stint(start, start)], [Spell(start, start)], [])

    @property
    def minutes(self) -> int:
        return round((self.end - self.start) / MINUTE)

    @property
    def driving_minutes(self) -> int:
        return sum(stint.driving_minutes for stint in self.stints)

    @property
    def longest_stint_minutes(self) -> int:
        return max(stint.driving_minutes for stint in self.stints)

    @property
    def work_minutes(self) -> int:
        return sum(spell.work_minutes for spell in self.spells)

    @property
    def break_minutes(self) -> int:
        return sum(spell.break_before for spell in self.spells)


@dataclass(frozen=True, slots=True)
class Breach:
    """A limit that a shift exceeds, and the part of the shift that does."""

    shift_index: int
    rule: str
    text: str
    part: Shift | Stint | Spell | Activity


def shifts_of(work: Sequence[Activity], hours: Hours) -> list[Shift]:
    shifts: list[Shift] = []
    for row in work:
        _add_work(shifts, row, hours)
    return shifts


def _add_work(shifts: list[Shift], row: Activity, hours: Hours) -> None:
    """Extend `shifts` with the next work row. The gap before it may be a rest, a break or half of one."""
    idle = (row.start - shifts[-1].end) // MINUTE if shifts else 0
    if not shifts or idle >= hours.rest_hours * 60:
        shifts.append(Shift.beginning(row.start))
    else:
        _add_halt(shifts[-1], idle, row.start)
    shift, minutes = shifts[-1], row.minutes
    shift.stints[-1].driving_minutes += minutes if row.kind == "drive" else 0
    shift.spells[-1].work_minutes += minutes
    shift.end = shift.stints[-1].end = shift.spells[-1].end = row.end
    shift.rows.append(row)


def _add_halt(shift: Shift, minutes: int, until: datetime) -> None:
    stint = shift.stints[-1]
    if minutes >= stint.break_minutes_due:
        stint.halts.append(shift.end)
        shift.stints.append(Stint(until, until))
    elif minutes >= rules.FIRST_PART_OF_BREAK and not stint.halts:
        stint.halts.append(shift.end)
    if minutes >= rules.LEAST_WORK_BREAK:
        shift.spells.append(Spell(until, until, break_before=minutes))


def week_work(shifts: Iterable[Shift]) -> list[int]:
    """The work of each shift's calendar week, up to its end. Of two weeks, the fuller counts."""
    so_far: Counter[datetime] = Counter()
    totals = []
    for shift in shifts:
        own = minutes_by_week(shift.rows)
        so_far.update(own)
        totals.append(max(so_far[monday] for monday in own or [monday_of(shift.start)]))
    return totals


def shifts_in_breach(breaches: Iterable[Breach]) -> int:
    """Of one truck."""
    return len({breach.shift_index for breach in breaches})


def beyond(minutes: int, limit: float) -> str:
    return f", {duration(minutes - limit)} more than the {duration(limit)} allowed"
