"""The sheets of an xlsx, xls or ods workbook."""

import io
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from engine.files.disk.limits import MAX_FILE_BYTES, MEGABYTE, check_cells, check_size, open_zip, unzip
from engine.files.sheets.cells import Number
from engine.files.sheets.error_cells import restore_errors
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.workbook_trial import fits_in_memory
from engine.model import InputError, Problem
from engine.model.clock import time_of_day

ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_DAY_ZERO = datetime(1899, 12, 31)
_DAY_ZERO_ON_A_MAC = datetime(1904, 1, 1)

_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>""")
_ODS_ROW_OR_CELL = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([\s/][^<>]*)?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,18})""")


def is_workbook(name: str, data: bytes) -> bool:
    """Told by content, as exports often bear the wrong extension."""
    if not data.startswith(ZIP_MARK):
        return data.startswith(_XLS_MARK)
    return not {"[Content_Types].xml", "content.xml"}.isdisjoint(open_zip(name, data).namelist())


def read_workbook(name: str, data: bytes, wanted: Callable[[str], bool] | None = None) -> list[Sheet]:
    """The sheets with a `wanted` name, or else all that are visible."""
    if data.startswith(ZIP_MARK):
        _check_extent(name, data)
    if not fits_in_memory(data, MAX_FILE_BYTES):
        message = f"Written out cell by cell, this is over the limit of {MAX_FILE_BYTES // MEGABYTE} MB."
        raise InputError(
            Problem(message, "Delete the rows, columns and long texts that are not needed.", name)
        )
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [
            _sheet(name, book, tab.name)
            for tab in book.sheets_metadata
            if tab.typ == SheetTypeEnum.WorkSheet
            and (wanted(tab.name) if wanted else tab.visible == SheetVisibleEnum.Visible)
        ]
        for sheet in sheets:
            restore_errors(data, sheet.name, sheet.rows)
        return sheets
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine is no Exception
        message = "This workbook is damaged or has a password."
        raise InputError(Problem(message, "Save it again as xlsx, without one.", name)) from None


def _sheet(file: str, book: CalamineWorkbook, tab: str) -> Sheet:
    sheet = book.get_sheet_by_name(tab)
    last_row, last_column = sheet.end or (0, 0)
    check_cells(file, (last_row + 1) * (last_column + 1))
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    return Sheet(f"{file}, sheet {tab}", tab, rows)


def _text(value: object) -> str:
    match value:
        case str():
            return value
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return Number(repr(value).removesuffix(".0"))
        case datetime() if value.year <= 1900:  # how a time of 24:00 or more is stored
            return _text(value - _DAY_ZERO)
        case datetime() if value.year == 1904:
            return _text(value - _DAY_ZERO_ON_A_MAC)
        case date() if value.year <= 1900 or value.year == 1904:
            return _text(datetime.combine(value, time()))
        case timedelta():
            return time_of_day(round(value.total_seconds() / 60))
        case datetime():
            return value.isoformat(" ", "seconds" if value.second else "minutes")
        case time():
            return value.isoformat("seconds" if value.second else "minutes")
    return str(value)


def _check_extent(name: str, data: bytes) -> None:
    """calamine lays a sheet out in full, so that one cell in its far corner would take all memory."""
    archive = open_zip(name, data)
    check_size(f"{name}, unzipped", sum(member.file_size for member in archive.infolist()))
    if "xl/workbook.bin" in archive.namelist():
        raise InputError(Problem("Binary workbooks (xlsb) are not read.", "Save it as xlsx.", name))
    cells = 0
    for member in archive.infolist():
        extent = _ods_extent if member.filename == "content.xml" else _xlsx_extent
        cells += extent(unzip(name, archive, member))
        check_cells(name, cells)


def _xlsx_extent(xml: bytes) -> int:
    columns, last_row = set(), 0
    for cell in _XLSX_CELL.finditer(xml):
        columns.add(cell[1].upper())
        last_row = max(last_row, int(cell[2]))
    numbers = (sum((letter - 64) * 26**at for at, letter in enumerate(name[::-1])) for name in columns)
    return last_row * int(max(numbers, default=0))


def _ods_extent(xml: bytes) -> int:
    row = column = width = extent = earlier_sheets = 0
    for tag in _ODS_ROW_OR_CELL.finditer(xml):
        attributes = tag[2] or b""
        count = int(repeat[1]) if (repeat := _ODS_REPEAT.search(attributes)) else 1
        if tag[1] == b"table":
            row, width, earlier_sheets = 0, 0, extent
        elif tag[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes:
                width = max(width, column)
                extent = earlier_sheets + row * width
    return extent
