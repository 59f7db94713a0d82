"""Cells in which a spreadsheet's formula failed."""

import io
import re
import zipfile
from collections.abc import Iterator
from html import unescape
from pathlib import PurePosixPath

_TEXT = re.compile(
    r"#{3,}|#(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|VERW|WAARDE|DEEL/0|GETAL|LEEG|BEZUG|WERT|ZAHL|VALEUR|NOMBRE"
    r"|NUL|ADR|ARG|DZIEL/0|LICZBA|ZERO)!|#(?:NAME|NAAM|NOM|NAZWA)\?|Err:5\d\d"
)
_TAG = re.compile(rb"<(?:\w+:)?(sheet|Relationship)\s([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""(\w+)=(?:"([^"]*)"|'([^']*)')""")
_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=\s)(?=[^<>]*?\st=["']e["'])[^<>]*?\sr=["']([A-Z]{1,3})(\d{1,7})["'][^<>]*(?<!/)>"""
    rb"(?:<(?:\w+:)?f\b[^<>]*>(?:[^<>]*</(?:\w+:)?f>)?)?<(?:\w+:)?v>([^<>]{1,20})<"
)


class ErrorCell(str):
    """One that its workbook marks as an error. As mere text, #N/A says that there is no value."""

    __slots__ = ()


def is_error(cell: str) -> bool:
    return isinstance(cell, ErrorCell) or bool(cell[:1] in "#E" and _TEXT.fullmatch(cell))


def restore_errors(data: bytes, tab: str, rows: list[list[str]]) -> None:
    """Put back the errors of an xlsx sheet, which calamine reads as empty cells."""
    for row, column, text in _errors(data, tab):
        if 0 <= row < len(rows) and column < len(rows[row]):
            rows[row][column] = ErrorCell(text)


def _errors(data: bytes, tab: str) -> Iterator[tuple[int, int, str]]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        index = archive.read("xl/workbook.xml") + archive.read("xl/_rels/workbook.xml.rels")
        tags = [_attributes(tag[2]) for tag in _TAG.finditer(index)]
        link = next(tag["id"] for tag in tags if tag.get("name") == tab)
        target = next(tag["Target"] for tag in tags if tag.get("Id") == link)
        xml = archive.read(str(PurePosixPath("/xl", target)).lstrip("/"))
    except (zipfile.BadZipFile, KeyError, StopIteration):  # another kind of workbook
        return
    for cell in _CELL.finditer(xml) if b"v>#" in xml else ():
        column = sum((letter - 64) * 26**at for at, letter in enumerate(cell[1][::-1]))
        yield int(cell[2]) - 1, column - 1, cell[3].decode(errors="replace")


def _attributes(tag: bytes) -> dict[str, str]:
    return {
        name.decode(): unescape((double or single).decode(errors="replace"))
        for name, double, single in _ATTRIBUTE.findall(tag)
    }
