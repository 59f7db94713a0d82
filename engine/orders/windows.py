"""An order's pickup and delivery windows, from whatever dates and times its row has."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from engine.files.dates.moments import DAY, Calendar, Written
from engine.files.sheets.cells import is_null
from engine.files.sheets.table import Table
from engine.geo.clocks import SiteClock
from engine.model.records import SIDES, End
from engine.model.week import monday_of

_ENDS = ("date", "open", "close", "last_date", "time")
_ALL_ENDS = (*_ENDS, "window_open", "window_close")
MOMENT_FIELDS = [*(f"{side}_{end}" for side in SIDES for end in _ALL_ENDS), "received_at"]

_FAR_APART = timedelta(days=150)


class Window(NamedTuple):
    open: datetime
    close: datetime


class Windows(NamedTuple):
    pickup: Window
    delivery: Window


class WindowReader:
    """Counts in `assumed` how often each gap in the rows was filled in."""

    def __init__(self, table: Table, calendar: Calendar, week_length: timedelta) -> None:
        """`week_length` runs from Monday 00:00 to the week's end."""
        self._table, self._calendar, self._week_length = table, calendar, week_length
        self._cells = {
            f"{side}_{end}": calendar.written(f"{side}_{end}", f"{side}_window_{end}")
            for side in SIDES
            for end in _ENDS
        }
        titles = {table.title(name) for name in table.columns if _is_timing(name)}
        self._unreadable = {problem.row for problem in table.problems if problem.column in titles}
        self._ready_time = self._has_only("pickup", "open")
        self._deadline = self._has_only("delivery", "close")
        self._clocks: dict[str, SiteClock] = {}  # by side, of the row that is being read
        self.assumed: dict[str, list[int]] = {}

    def read(self) -> list[Windows | None]:
        """None where a row gives no windows, which is then reported. So is a row with impossible ones."""
        rows = [self._row(index) for index in range(len(self._table))]
        for index, side, year in _wrong_years(rows):
            self._report(
                index, side, f"This lies far from the other dates. Is the year {year} wrong?", "date"
            )
            rows[index] = None
        return rows

    def on_clocks(self, index: int, clocks: Mapping[End, SiteClock]) -> Windows | None:
        """A row once more, now that its sites are known: a time without an offset is the site's own."""
        self._clocks = {str(side): clock for side, clock in clocks.items()}
        return self._row(index)

    def _ready(self, pickup: Window) -> datetime:
        """As the site sees it: its Monday may begin on the week's Sunday."""
        return self._clocks["pickup"].at_the_site(pickup.open) if "pickup" in self._clocks else pickup.open

    def _has_only(self, side: str, end: str) -> bool:
        return [name for name in self._table.columns if name.startswith(side) and _is_timing(name)] == [
            f"{side}_{end}"
        ]

    def _row(self, index: int) -> Windows | None:
        if self._table.row_numbers[index] in self._unreadable:
            return None
        pickup = self._window(index, "pickup", None)
        if not any(each.day or each.minute for each in self._written(index, "delivery")):
            return pickup and self._due_this_week(index, pickup)
        dated = any(f"delivery_{end}" in self._table for end in ("date", "last_date"))
        delivery = self._window(
            index, "delivery", None if dated or not pickup else self._ready(pickup).date()
        )
        if not (pickup and delivery):
            return None
        if delivery.close < pickup.open:
            message = f"The order is due before it is ready, on {pickup.open:%Y-%m-%d %H:%M}."
            self._report(index, "delivery", message, "close")
        elif self._ready_time and self._deadline:
            self._assume(
                index, "With only a ready time and a deadline, both windows run from one to the other"
            )
            pickup = delivery = Window(pickup.open, delivery.close)
        return Windows(pickup, delivery)

    def _due_this_week(self, index: int, pickup: Window) -> Windows:
        self._assume(index, "Without a delivery date, the order is due by the end of the week")
        monday = monday_of(self._ready(pickup))
        end = monday + (self._week_length if pickup.open < monday + self._week_length else 7 * DAY)
        return Windows(pickup, Window(pickup.open, max(end, pickup.close)))

    def _written(self, index: int, side: str) -> list[Written]:
        return [self._cells[f"{side}_{name}"][index] for name in _ENDS]

    def _window(self, index: int, side: str, fallback: date | None) -> Window | None:
        day, start, end, last, slot = self._written(index, side)
        on = start.day or day.day or slot.day or end.day or last.day
        if on is None and fallback and any(each.minute is not None for each in (start, end, slot)):
            self._assume(index, "Without a delivery date, the delivery is on the day of the pickup")
            on = fallback
        if on is None:
            self._report(index, side, f"The {side} has no date.", "date")
            return None
        no_length = end.minute == 0 and (
            start.minute == 0 if end.day == on else not (start.minute or end.day)
        )
        if no_length or (slot.minute == 0 and start.minute is None and end.minute is None):
            self._assume(index, "Times of 00:00 count as empty, which gives the whole day")
            start, end, slot = (each if each.minute else Written(each.day) for each in (start, end, slot))
        # A time in a column of dates is meant, unless it is the 00:00 that exports give to every date.
        slot = day if slot.minute is None and day.minute else slot
        end = last if end.minute is None and last.minute else end
        if slot.minute is not None and start.minute is None:
            start = slot
            if end.minute is None and not (end.day or last.day):
                self._assume(index, "A single time is an appointment")
                end = slot
        elif start.minute is None and not (side == "delivery" and self._deadline and self._ready_time):
            self._assume(index, 'Without a "from" time, the window opens at the start of the day')
        opens = self._at(side, on, start, 0)
        closes = self._closing(index, side, opens, end, end.day or last.day, on)
        if closes < opens:
            self._report(
                index, side, f"The window closes before it opens, on {opens:%Y-%m-%d %H:%M}.", "close"
            )
        return Window(opens, closes)

    def _closing(
        self, index: int, side: str, opens: datetime, end: Written, day: date | None, on: date
    ) -> datetime:
        closes = self._at(side, day or on, end, 1440)
        if end.minute is None and not (side == "pickup" and self._ready_time and self._deadline):
            self._assume(index, 'Without an "until" time, the window closes at the end of the day')
        elif closes < opens and end.minute == 0 and (day or on) == on:
            closes += DAY
        elif closes < opens and day is None:
            self._assume(index, "A window that ends before it starts runs over midnight")
            closes += DAY
        return closes

    def _at(self, side: str, day: date, written: Written, otherwise: int) -> datetime:
        minute = otherwise if written.minute is None else written.minute
        moment = self._calendar.local(day, minute, written.utc_offset_minutes)
        if written.utc_offset_minutes is None and side in self._clocks:
            return self._clocks[side].in_the_week(moment)
        return moment

    def _assume(self, index: int, assumption: str) -> None:
        self.assumed.setdefault(assumption, []).append(index)

    def _report(self, index: int, side: str, message: str, end: str) -> None:
        names = [f"{side}_{each}" for each in (end, *_ALL_ENDS)]
        present = [name for name in names if name in self._table] or names
        filled = (
            name for name in present if name in self._table and not is_null(self._table.cell(index, name))
        )
        self._table.report(index, next(filled, present[0]), message, "Correct the date or the time.")


def _is_timing(name: str) -> bool:
    side, _, end = name.partition("_")
    return side in SIDES and end in _ALL_ENDS


def _wrong_years(rows: Sequence[Windows | None]) -> Iterator[tuple[int, str, int]]:
    """Dates that a gap of months parts from most others, and that would fit in with another year."""
    days = Counter(moment.date() for row in rows if row for window in row for moment in window)
    ordered = sorted(days)
    clusters = [ordered[:1]]
    for before, day in pairwise(ordered):
        if day - before > _FAR_APART:
            clusters.append([])
        clusters[-1].append(day)
    main = max(reversed(clusters), key=lambda cluster: sum(days[day] for day in cluster))
    for index, row in enumerate(rows):
        for side, window in zip(SIDES, row or (), strict=False):
            if stray := next(
                (end for end in window if _fits_another_year(end.date(), main[0], main[-1])), None
            ):
                yield index, side, stray.year
                break


def _fits_another_year(day: date, first: date, last: date) -> bool:
    margin = 45
    return (
        not first <= day <= last
        and ((day - first).days + margin) % 365.25 <= (last - first).days + 2 * margin
    )
