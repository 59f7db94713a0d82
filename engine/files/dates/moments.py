"""Columns of moments and windows: whole, or with the date and the time in separate columns."""

from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from engine.files.dates.date_order import DateOrder, settle_order
from engine.files.dates.six_digits import NO_MARK, parsers_for
from engine.files.dates.timestamps import Stamp, parse_stamp
from engine.files.sheets.table import Table
from engine.files.values.columns import Unreadable, parse_column, report_empty

DAY = timedelta(days=1)

Span = tuple[datetime | None, datetime | None]


class Written(NamedTuple):
    """What a row says of one moment. Either part may be lacking."""

    day: date | None = None
    minute: int | None = None
    utc_offset_minutes: int | None = None
    unreadable: bool = False


class Calendar:
    """Reads the date columns of one table, all in one order of day and month, into local time."""

    def __init__(
        self,
        table: Table,
        names: Iterable[str],
        time_zone: str,
        near: date | None = None,
        order: DateOrder | None = None,
    ) -> None:
        self._table, self._zone = table, ZoneInfo(time_zone)
        self._stamps: dict[str, list[Stamp | None]] = {}
        before = len(table.problems)
        for name, parse in parsers_for({name: table.cells(name) for name in names}).items():
            self._stamps[name] = parse_column(table, name, parse)
        self._unreadable = {(problem.row, problem.column) for problem in table.problems[before:]}
        stamps = [stamp for column in self._stamps.values() for stamp in column if stamp]
        self.order = order or settle_order(stamps, near)
        self.order_matters = self.order == "year-first" or any(
            stamp.day_first != stamp.month_first or stamp.mark == NO_MARK for stamp in stamps
        )
        self._written = {name: self._settle(name) for name in self._stamps}

    def written(self, *names: str) -> list[Written]:
        """For each row, the first date and the first time of day that these columns give.

        A column of dates often bears a time of 00:00, which yields to a column of times.
        """
        columns = [self._written[name] for name in names if name in self._table]
        if len(columns) < 2:
            return columns[0] if columns else [Written()] * len(self._table)
        return [_joined(parts) for parts in zip(*columns, strict=True)]

    def local(self, day: date, minute: int, utc_offset_minutes: int | None = None) -> datetime:
        moment = datetime.combine(day, time()) + timedelta(minutes=minute)
        if utc_offset_minutes is None:
            return moment
        instant = (moment - timedelta(minutes=utc_offset_minutes)).replace(tzinfo=UTC)
        return instant.astimezone(self._zone).replace(tzinfo=None, fold=0)

    def _settle(self, name: str) -> list[Written]:
        table, title = self._table, self._table.title(name)
        column = []
        for index, stamp in enumerate(self._stamps[name]):
            if stamp is None:
                column.append(Written(unreadable=(table.row_numbers[index], title) in self._unreadable))
                continue
            try:
                column.append(Written(self._day(stamp), stamp.minute, stamp.utc_offset_minutes))
            except Unreadable as error:
                table.report(index, name, *error.args)
                column.append(Written(unreadable=True))
        return column

    def _day(self, stamp: Stamp) -> date | None:
        readings = {
            "day-first": stamp.day_first,
            "month-first": stamp.month_first,
            "year-first": stamp.year_first,
        }
        days = [day for day in dict.fromkeys(readings.values()) if day]
        if self.order is None and stamp.mark == NO_MARK and len(days) > 1:
            message = f"This could be {' or '.join(f'{day:%d %B %Y}' for day in days)}."
            raise Unreadable(message, "Write dates year first, like 2025-03-04.")
        if self.order is None and stamp.day_first and stamp.month_first not in (None, stamp.day_first):
            message = f"This could be {stamp.day_first:%d %B} or {stamp.month_first:%d %B}."
            raise Unreadable(message, "Write dates year first, like 2025-03-04.")
        day = readings[self.order] if self.order else stamp.day_first or stamp.month_first
        if stamp.dated and day is None:
            raise Unreadable(f"The dates are read {self.order}, and this one is not.", "Write all alike.")
        return day


def _joined(parts: Sequence[Written]) -> Written:
    timed = [part for part in parts if part.minute is not None]
    clock = next((part for part in timed if part.minute or not part.day), timed[0] if timed else Written())
    day = next((part.day for part in parts if part.day), None)
    return Written(day, clock.minute, clock.utc_offset_minutes, any(part.unreadable for part in parts))


def split_names(*names: str) -> list[str]:
    """The columns that may hold these moments: `start`, or `start_date` and `start_time`."""
    return [name + suffix for name in names for suffix in ("", "_time", "_date")]


def spans(
    table: Table,
    calendar: Calendar,
    first: str,
    last: str = "",
    day: str = "",
    required: Sequence[str] = (),
    timed: bool = False,
    whole_day: bool = False,
) -> list[Span]:
    """A start and an end for each row. A bare time takes its date from the column `day` or from the start,
    and a bare end before the start falls on the next day. A bare date as a start is midnight, unless
    the start must be `timed`. As an end it needs a time, unless it stands for the `whole_day`."""
    starts = calendar.written(*split_names(first))
    ends = calendar.written(*split_names(last)) if last else [Written()] * len(table)
    days = calendar.written(day)
    # Where a date may be a midnight, the other cells must tell.
    starts_at_midnight, ends_at_midnight = (
        table.hides_midnights and any(each.minute is not None for each in column) for column in (starts, ends)
    )
    if whole_day and not ends_at_midnight:
        ends = [each._replace(minute=24 * 60) if each.day and each.minute is None else each for each in ends]

    def moment(index: int, name: str, written: Written, on: date | None, midnight: bool) -> datetime | None:
        column = next((each for each in split_names(name) if each in table), None)
        if column is None or written.unreadable or days[index].unreadable:
            return None
        day = written.day or on
        if written.day is None and written.minute is None:
            if name in required:
                report_empty(table, index, column)
        elif day is None:
            table.report(index, column, "This time has no date.", "Write it like 2025-03-03 08:00.")
        elif written.minute is None and not midnight:
            table.report(index, column, "This date has no time.", "Add one: 24:00 is the end of the day.")
        else:
            return calendar.local(day, written.minute or 0, written.utc_offset_minutes)
        return None

    result: list[Span] = []
    for index, (start, end, shared) in enumerate(zip(starts, ends, days, strict=True)):
        opens = moment(index, first, start, shared.day, starts_at_midnight or not timed)
        skip = not last or (start.unreadable and end.day is None)
        closes = None if skip else moment(index, last, end, start.day or shared.day, ends_at_midnight)
        if opens and closes and closes < opens:
            if not end.day:
                closes += DAY
            elif _in_order_by_offset(start, end):
                table.notices.append(
                    f"{table.file}, row {table.row_numbers[index]}: the clocks go back between {first} and "
                    f"{last}, so both are taken as {opens:%H:%M}."
                )
                closes = opens
        result.append((opens, closes))
    return result


def _in_order_by_offset(*ends: Written) -> bool:
    """In the hour that autumn repeats, 02:30+02:00 comes before 02:15+01:00."""
    instants = [
        end.day.toordinal() * 1440 + (end.minute or 0) - end.utc_offset_minutes
        for end in ends
        if end.day and end.utc_offset_minutes is not None
    ]
    return len(instants) == 2 and instants[0] <= instants[1]


def require_moments(table: Table, *names: str) -> None:
    table.require(name for name in names if not any(each in table for each in split_names(name)))


def parse_time_of_day(cell: str) -> int:
    stamp = parse_stamp(cell)
    if stamp.dated or stamp.minute is None or stamp.utc_offset_minutes is not None:
        raise Unreadable("This is not a local time of day.", "Write it like 08:00.")
    return stamp.minute
