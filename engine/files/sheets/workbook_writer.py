"""Rows as a workbook that reads back exactly."""

import io
from collections.abc import Mapping, Sequence
from datetime import datetime, time
from typing import Any

import xlsxwriter

from engine.files.disk.limits import check_size, open_zip
from engine.files.sheets.cells import guard, text_of
from engine.model import InputError, Problem

_MAX_ROWS = 200_000


def rows_to_workbook(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """Each sheet has its header first."""
    if any(len(rows) > _MAX_ROWS for rows in sheets.values()):
        raise InputError(Problem("This week is too large for a workbook.", "Write a folder or a zip."))
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        bold, as_text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, (header, *rows) in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for position, title in enumerate(header):
                write_text(sheet, 0, position, str(title), bold)
                cells = [row[position] for row in rows]
                width = max(len(str(cell or "")) for cell in [title, *cells[:200]])
                keeps_zeros = str(title).endswith(("_id", "postcode"))
                sheet.set_column(position, position, min(width + 2, 90), as_text if keeps_zeros else None)
                _write_column(sheet, position, cells)
    check_size(
        "The workbook, unzipped", sum(each.file_size for each in open_zip("", out.getvalue()).infolist())
    )
    return out.getvalue()


def write_text(sheet: Any, row: int, column: int, text: str, cell_format: Any = None) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # older XlsxWriters pass this on as XML
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [cell_format]))
    else:
        sheet.write_string(row, column, text, cell_format)


def _write_column(sheet: Any, position: int, cells: Sequence[object]) -> None:
    # A column of nothing but midnights would read back as dates without a time.
    timed = any(isinstance(cell, datetime) and cell.time() != time() for cell in cells)
    for row, cell in enumerate(cells, 1):
        if isinstance(cell, datetime) and not timed:
            sheet.write_string(row, position, cell.isoformat(" ", "minutes"))
        elif isinstance(cell, float) and float(f"{cell:.16G}") != cell:  # more digits than a cell keeps
            sheet.write_string(row, position, str(cell))
        elif isinstance(cell, str) and cell:
            write_text(sheet, row, position, cell if text_of(cell) == cell else guard(cell))
        elif cell is not None and cell != "":
            sheet.write(row, position, cell)
