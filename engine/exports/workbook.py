"""Tables as an Excel workbook, in which text is never taken for a formula, a link or a number."""

import io
import math
import re
from collections.abc import Collection, Mapping
from datetime import datetime
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xlsxwriter

from engine.files.sheets.workbook_writer import write_text

_MAX_SHEET_NAME = 31
_MAX_COLUMN_WIDTH = 70


class Percent(NamedTuple):
    """A cell that holds a share from 0 to 1."""

    share: float


def tables_to_workbook(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """One sheet a table, with a frozen header and filters."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        formats = {
            "header": book.add_format({"bold": True, "bg_color": "#E8ECF1", "bottom": 1}),
            "time": book.add_format({"num_format": "ddd yyyy-mm-dd hh:mm", "align": "left"}),
            "whole": book.add_format({"num_format": "#,##0"}),
            "decimal": book.add_format({"num_format": "#,##0.00"}),
            "percent": book.add_format({"num_format": "0.0%"}),
        }
        for name, table in sheets.items():
            _fill(book.add_worksheet(_sheet_name(name, book.sheetnames)), table, formats)
    return content.getvalue()


def _sheet_name(wanted: str, taken: Collection[str]) -> str:
    """Excel refuses some characters, long names, repeated ones, and "History"."""
    unavailable = {"history", *(name.lower() for name in taken)}
    name = stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:_MAX_SHEET_NAME].strip("' ") or "Sheet"
    number = 1
    while name.lower() in unavailable:
        number += 1
        name = f"{stem[: _MAX_SHEET_NAME - len(str(number)) - 1]} {number}"
    return name


def _fill(sheet: Any, table: pd.DataFrame, formats: Mapping[str, Any]) -> None:
    for column, (header, cells) in enumerate(table.items()):
        write_text(sheet, 0, column, str(header), formats["header"])
        widths = [_write(sheet, row, column, cell, formats) for row, cell in enumerate(cells.tolist(), 1)]
        sheet.set_column(column, column, min(_MAX_COLUMN_WIDTH, max([len(str(header)) + 2, *widths]) + 2))
    if not table.empty:
        sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _write(sheet: Any, row: int, column: int, cell: Any, formats: Mapping[str, Any]) -> int:
    """Returns about how many characters wide the cell shows."""
    if cell is None or cell is pd.NaT or cell is pd.NA:
        return 0
    if isinstance(cell, (bool, np.bool_)):
        cell = "yes" if cell else "no"
    if isinstance(cell, str):  # as most cells are
        if cell:
            write_text(sheet, row, column, cell)
        return len(cell)
    if isinstance(cell, datetime):
        sheet.write_datetime(row, column, cell.replace(tzinfo=None), formats["time"])
        return 20
    if isinstance(cell, Percent):
        sheet.write_number(row, column, cell.share, formats["percent"])
        return 7
    if isinstance(cell, (float, int, Real)):
        if math.isfinite(cell):
            sheet.write_number(row, column, cell, formats["decimal" if isinstance(cell, float) else "whole"])
        return len(f"{float(cell):,.2f}")
    return _write(sheet, row, column, str(cell), formats)
