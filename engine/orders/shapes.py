"""From the shapes that exports have to one: a row for each order that is to be driven."""

import re
from collections.abc import Collection, Iterable

from engine.files.dates.ranges import split_lane
from engine.files.dates.timestamps import WEEKDAY
from engine.files.sheets.cells import is_null
from engine.files.sheets.error_cells import is_error
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.model import Problem
from engine.model.errors import some
from engine.model.records import SIDES
from engine.orders.carried import CARRIED_FIELDS
from engine.orders.columns.statuses import cancelled_records
from engine.orders.columns.stops import FoldedStops, report_further_stops
from engine.orders.outcome import narrowed
from engine.sites.order_sites import PLACE_PARTS

_MANY_CELLS = re.compile(r"(?:[^;,\t|]*[;,\t|]){3}")  # a row with another delimiter is no heading


class OrderTable:
    """`table` is a matched export without its headings, cancelled orders and rows that cannot be read."""

    def __init__(self, table: Table) -> None:
        skipped = _headings(table)
        skipped |= _blanks(table, skipped)
        table = narrowed(table, (index for index in range(len(table)) if index not in skipped))
        cancelled = cancelled_records(table)
        if "stop_kind" in table:  # one stop's status counts for its order
            ids = table.cells("request_id")
            called_off = {ids[index] for index in cancelled} - {""}
            cancelled |= {index for index, id_ in enumerate(ids) if id_ in called_off}
        self.cancelled = _names(table, sorted(cancelled))
        if self.cancelled:
            table.notices.append(f"Left out as cancelled: order {some(self.cancelled, 30)}.")
        table = narrowed(table, (index for index in range(len(table)) if index not in cancelled))
        _report_errors(table)
        report_further_stops(table)
        if "lane" in table:
            _spread_lanes(table)
        self._stops = FoldedStops(table) if "stop_kind" in table else None
        self._set_aside = self._stops.problems if self._stops else table.problems
        faulty = {problem.row for problem in self._set_aside}
        table = self._stops.table if self._stops else table
        self.table = narrowed(
            table, (index for index, row in enumerate(table.row_numbers) if row not in faulty)
        )

    def problems(self, found: Iterable[Problem]) -> list[Problem]:
        """Those `found` in the table, and those of the rows that never got into it."""
        return [*self._set_aside, *(map(self._stops.located, found) if self._stops else found)]


def sides_without_a_place(matching: Collection[str]) -> list[str]:
    sides = SIDES[:1] if "stop_kind" in matching else SIDES
    lacking = (side for side in sides if not any(f"{side}_{part}" in matching for part in PLACE_PARTS))
    return [] if "lane" in matching else list(lacking)


def give_place(table: Table, side: str, place: str) -> None:
    """To each row that names none for this side, in the table's own copy of its rows."""
    positions = [table.columns[name] for part in PLACE_PARTS if (name := f"{side}_{part}") in table]
    if (name := f"{side}_town") not in table:
        table.columns[name] = len(table.header)
        table.header = [*table.header, f"{side} place"]
        table.rows = [[*row, ""] for row in table.rows]
    for row in table.rows:
        if all(is_null(row[position]) for position in positions):
            row[table.columns[name]] = place


def _names(table: Table, indices: Iterable[int]) -> tuple[str, ...]:
    ids = columns.texts(table, "request_id")
    return tuple(dict.fromkeys(ids[index] or f"in row {table.row_numbers[index]}" for index in indices))


def _planned_with(table: Table) -> dict[str, int]:
    return {name: position for name, position in table.columns.items() if name not in CARRIED_FIELDS}


def _headings(table: Table) -> set[int]:
    """Rows of one cell, such as "Monday 17 March" or a page's title."""
    indices = set()
    for index, row in enumerate(table.rows if len(table.columns) > 2 else ()):
        text, *others = [cell for cell in row if not is_null(cell)] or [""]
        worded = re.search(r"[^\W\d]{3}.* |^[^\W\d]+ .*[^\W\d]{3}", text) or (
            text.isalpha() and WEEKDAY.match(f"{text.lower()} ")
        )
        if worded and not others and not _MANY_CELLS.match(text):
            indices.add(index)
    _note_skipped(table, indices, "a heading")
    return indices


def _blanks(table: Table, headings: set[int]) -> set[int]:
    """Rows with nothing in any column that is read, as where a formula was filled down too far."""
    positions = _planned_with(table).values()
    indices = {
        index
        for index, row in enumerate(table.rows)
        if index not in headings and not any(row[at] or is_error(row[at]) for at in positions)
    }
    _note_skipped(table, indices, "empty in every column that is read")
    return indices


def _note_skipped(table: Table, indices: set[int], kind: str) -> None:
    if indices:
        rows = sorted(table.row_numbers[index] for index in indices)
        table.notices.append(f"{table.file}: skipped as {kind}: row {some(rows)}.")


def _report_errors(table: Table) -> None:
    read = _planned_with(table)
    for index, row in enumerate(table.rows):
        if failed := [name for name, at in read.items() if is_error(row[at])]:
            where = f"in {len(failed)} cells of this row" if len(failed) > 1 else "here"
            table.report(
                index,
                failed[0],
                f"The spreadsheet shows an error {where}.",
                "Mend the formula, or type the value.",
            )


def _spread_lanes(table: Table) -> None:
    faulty = table.faulty_rows()
    ends = [split_lane(cell) for cell in table.cells("lane")]
    for index, places in enumerate(ends):
        if not places and table.row_numbers[index] not in faulty:
            table.report(
                index, "lane", "This is not one origin and one destination.", "Write it like Breda -> Gent."
            )
    table.columns |= {f"{side}_town": len(table.header) + at for at, side in enumerate(SIDES)}
    table.rows = [[*row, *(places or ("", ""))] for row, places in zip(table.rows, ends, strict=True)]
    table.header = [*table.header, *[table.title("lane")] * 2]
