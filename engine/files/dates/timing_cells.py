"""Brings an export's dates and times into forms that the calendar reads: one moment a cell."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from statistics import median_low

from engine.files.dates.ranges import split_range
from engine.files.dates.time_words import (
    is_bare_date,
    monday_named,
    open_ended,
    plain_clock,
    with_year,
    without_zero_date,
)
from engine.files.dates.timestamps import parse_stamp
from engine.files.sheets.cells import is_null
from engine.files.sheets.table import Table
from engine.files.values.columns import Unreadable
from engine.model.clock import time_of_day
from engine.model.records import SIDES

_DATES = ("date", "last_date")
_CLOCKS = ("open", "close", "time", "window")
_DECIMAL = re.compile(r"\d\d?[.,]\d+")
_LIKE_MINUTES = re.compile(r"0[.,](?:00|15|30|45)")  # 0.30 is half past midnight
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")

Assumed = dict[str, list[int]]  # from an assumption to the records that it was made for


def plain_timing(table: Table, week_of: date | None) -> Assumed:
    """Rewrites the table's own copy of its rows."""
    table.rows = [list(row) for row in table.rows]
    assumed: Assumed = {}
    near = week_of or _middle_date(table) or date.today()
    clocks = [name for name in _names(table, _CLOCKS) if not name.endswith("window")]
    as_fractions = _hold_fractions([cell for name in clocks for cell in table.cells(name)])

    @cache
    def rewritten(cell: str, dated: bool) -> tuple[str, str]:
        if meaning := open_ended(cell):
            return "", meaning
        if (bare := without_zero_date(cell)) != cell:
            return bare, "" if bare else "A date of zeros counts as empty"
        if monday := monday_named(cell, near):
            return f"{monday} - {monday + timedelta(days=6)}", "A week's number stands for that whole week"
        if dated or re.search(r"[-./]\d\d?\.? +\d\d?:|^[^\W\d]{2}\S* \d\d?[-/]\d\d?$", cell):
            if full := with_year(cell, near):
                return full, f"A date without a year lies in the one nearest to {near}"
            return cell, ""
        if as_fractions and (_DECIMAL.fullmatch(cell) or cell in ("0", "1")):
            minutes = round(float(cell.replace(",", ".")) * 1440)
            return time_of_day(minutes), "Times are parts of a day, so that 0.25 is 06:00"
        return plain_clock(cell), ""

    for name in _names(table, (*_DATES, *_CLOCKS)):
        position = table.columns[name]
        for index, row in enumerate(table.rows):
            text, assumption = rewritten(row[position], name.endswith("date"))
            if text != row[position]:  # an unchanged number of a workbook keeps its type
                row[position] = text
            if assumption:
                assumed.setdefault(assumption, []).append(index)
    if "received_at" in table:
        for row in table.rows:
            row[table.columns["received_at"]] = without_zero_date(row[table.columns["received_at"]])
    for side in SIDES:
        _spread_ranges(table, side)
    return assumed


def _spread_ranges(table: Table, side: str) -> None:
    """Give each end of a range a column of its own, under the same title."""
    name = f"{side}_window"
    if name not in table and any(
        split_range(cell) != (cell, cell) for cell in set(table.cells(f"{side}_time"))
    ):
        table.columns[name] = table.columns.pop(f"{side}_time")
    if name in table:
        opens, closes = zip(*map(split_range, table.cells(name)), strict=True) if table.rows else ((), ())
        _add_column(table, f"{name}_open", table.title(name), list(opens))
        _add_column(table, f"{name}_close", table.title(name), list(closes))
    if (name := f"{side}_date") not in table:
        return
    ranges = {
        index: ends
        for index, ends in enumerate(map(cache(split_range), table.cells(name)))
        if ends[0] != ends[1] and all(map(is_bare_date, ends))
    }
    if ranges and f"{side}_last_date" not in table:
        _add_column(table, f"{side}_last_date", table.title(name), [""] * len(table))
    for index, (first, last) in ranges.items():
        row, at = table.rows[index], table.columns[f"{side}_last_date"]
        row[table.columns[name]], row[at] = first, last if is_null(row[at]) else row[at]


def _add_column(table: Table, name: str, title: str, cells: list[str]) -> None:
    table.columns[name] = len(table.header)
    table.header = [*table.header, title]
    for row, cell in zip(table.rows, cells, strict=True):
        row.append(cell)


def _names(table: Table, ends: tuple[str, ...]) -> list[str]:
    return [name for side in SIDES for end in ends if (name := f"{side}_{end}") in table]


def _hold_fractions(cells: list[str]) -> bool:
    decimals = [cell for cell in set(cells) if _DECIMAL.fullmatch(cell)]
    return all(float(cell.replace(",", ".")) <= 1 for cell in decimals) and not all(
        map(_LIKE_MINUTES.fullmatch, decimals)
    )


def _middle_date(table: Table) -> date | None:
    """Of the export's full dates, or else the middle of a year that its name gives."""

    def days() -> Iterator[date]:
        for name in [*_names(table, (*_DATES, *_CLOCKS)), "received_at"]:
            for cell in table.cells(name)[:200]:
                with suppress(Unreadable):
                    if day := parse_stamp(cell).day_first:
                        yield day

    if ordinals := [day.toordinal() for day in days()]:
        return date.fromordinal(median_low(ordinals))
    return date(int(year[0]), 7, 1) if (year := _YEAR.search(table.file)) else None
