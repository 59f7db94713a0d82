"""A week's tables written again as spreadsheets and transport systems save them."""

import csv
import io
import zipfile
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from xml.sax.saxutils import escape
from zoneinfo import ZoneInfo

import xlsxwriter
import xlwt

from engine.files.sheets.cells import guard
from engine.files.week.settings_file import settings_to_toml
from engine.files.week.week_tables import week_tables


def _serial(moment):
    return f"{(moment - datetime(1899, 12, 30)) / timedelta(days=1):.6f}"


def _with_24(moment):
    return (
        f"{moment - timedelta(days=1):%Y-%m-%d} 24:00"
        if f"{moment:%H%M}" == "0000"
        else f"{moment:%Y-%m-%d %H:%M}"
    )


def _zoned(moment):
    return moment.replace(tzinfo=ZoneInfo("Europe/Amsterdam"))


DATES = {
    "iso": lambda at: at.isoformat(),
    "dutch": lambda at: f"{at.day}-{at.month}-{at.year} {at.hour}:{at:%M}",
    "german": lambda at: f"{at:%d.%m.%y %H:%M:%S}",
    "british": lambda at: f"{at:%d/%m/%Y %H:%M}",
    "american": lambda at: f"{at.month}/{at.day}/{at.year} {at:%I:%M} {'PM' if at.hour >= 12 else 'AM'}",
    "named": lambda at: f"{at:%a %d %b %Y %H:%M}",
    "serial": _serial,
    "24:00": _with_24,
    "offset": lambda at: _zoned(at).isoformat(),
    "utc": lambda at: f"{_zoned(at).astimezone(UTC):%Y-%m-%dT%H:%M:%S}.000Z",
}


@dataclass(frozen=True)
class Form:
    suffix: str = "csv"
    encoding: str = "utf-8"
    delimiter: str = ","
    line_end: str = "\r\n"
    decimal: str = "."
    dates: str = "iso"
    null: str = ""
    split_times: bool = False
    framed: bool = False  # a title, blank rows and a total
    shouting: bool = False  # a header in capitals, and stray spaces
    backwards: bool = False  # the columns


def week_files(week, form):
    files = {f"{name}.{form.suffix}": table_bytes(rows, form) for name, rows in week_tables(week).items()}
    return files | {"settings.toml": settings_to_toml(week)}


def table_bytes(rows, form):
    columns = [list(column) for column in zip(*rows, strict=True)]
    if form.split_times:
        columns = [part for column in columns for part in _split(column)]
    header, *body = (list(row) for row in zip(*columns[:: -1 if form.backwards else 1], strict=True))
    if form.shouting:
        header = [f" {title.upper().replace('_', ' ')} " for title in header]
    body = [[_cell(cell, form) for cell in row] for row in body]
    rows = [header, *body]
    if form.framed:
        rows = [["Export, week 10"], [], header, *body[:1], [], *body[1:], [f"Totaal: {len(body)} regels"]]
    return {"xlsx": xlsx, "xls": xls, "ods": ods}.get(form.suffix, lambda rows: _csv(rows, form))(rows)


def _split(column):
    title, *cells = column
    if not any(isinstance(cell, datetime) for cell in cells):
        return [column]
    return [
        [f"{title}_date", *(cell and f"{cell:%d.%m.%Y}" for cell in cells)],
        [f"{title}_time", *(cell and f"{cell:%H:%M}" for cell in cells)],
    ]


def _cell(cell, form):
    typed = form.suffix in ("xlsx", "xls", "ods")
    if cell is None or cell == "":
        return form.null
    if isinstance(cell, datetime):
        return cell if typed and (cell.hour or cell.minute) else DATES[form.dates](cell)
    if isinstance(cell, str):
        return f" {guard(cell)}\u00a0" if form.shouting else guard(cell)
    return cell if typed else str(cell).replace(".", form.decimal)


def _csv(rows, form):
    out = io.StringIO()
    csv.writer(out, delimiter=form.delimiter, lineterminator=form.line_end).writerows(rows)
    return out.getvalue().encode(form.encoding)


def xlsx(rows, **more_sheets):
    out = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "d-m-yyyy h:mm", "strings_to_formulas": False}
    with xlsxwriter.Workbook(out, options) as book:
        for name, content in {"Blad1": rows, **more_sheets}.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(content):
                sheet.write_row(number, 0, row)
    return out.getvalue()


def xls(rows):
    out, book = io.BytesIO(), xlwt.Workbook()
    sheet, dated = book.add_sheet("Tabelle1"), xlwt.easyxf(num_format_str="DD.MM.YYYY hh:mm")
    for number, row in enumerate(rows):
        for position, cell in enumerate(row):
            sheet.write(number, position, cell, *[dated] * isinstance(cell, datetime))
    book.save(out)
    return out.getvalue()


def ods(rows, row_attributes=""):
    def cell(value):
        if isinstance(value, datetime):
            return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    body = "".join(
        f"<table:table-row{row_attributes}>{''.join(map(cell, row))}</table:table-row>" for row in rows
    )
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sheet1">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()
