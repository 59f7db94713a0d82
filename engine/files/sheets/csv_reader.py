"""Delimited text, whatever its encoding and delimiter."""

import csv
import io
import re
from pathlib import PurePath

from engine.files.disk.limits import check_cells
from engine.files.sheets.decoding import decode
from engine.files.sheets.sheet import Sheet
from engine.model import InputError, Problem

_DELIMITERS = "\t;|,"  # the earlier, the rarer inside a cell
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*(?:\r\n?|\n)', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(<[?!]|<html|<table|%PDF)", re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_FIGURES = re.compile(r"\d[:.,]\d")  # a time, a date or a decimal, which no header has
_MOST_LINES_ABOVE_A_HEADER = 10


def read_csv(name: str, data: bytes, encoding: str | None = None) -> Sheet:
    text, assumed = decode(name, data, encoding)
    if _MARKUP.match(text):
        raise InputError(Problem("This is a web page, XML or a PDF.", "Save it as xlsx or CSV.", name))
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    lines = max(text.count("\n"), text.count("\r"))
    check_cells(name, text.count(delimiter) + lines)
    return Sheet(name, PurePath(name).stem, _rows(name, text, delimiter), delimiter, _notices(name, assumed))


def _notices(name: str, pages: list[str]) -> tuple[str, ...]:
    if not pages:
        return ()
    doubt = "".join(f", but may be {page}" for page in pages[1:])
    return (f"{name} was read as {pages[0]}{doubt}. If letters look wrong, save it as CSV UTF-8.",)


def _delimiter(text: str) -> str:
    """The header's. Without a clear header, the one that makes the most cells that hold no rarer one."""
    lines = [line for line in _QUOTED.sub("", text[:100_000]).splitlines()[:100] if line.strip()]
    for index, line in enumerate(lines[:_MOST_LINES_ABOVE_A_HEADER]):
        if _FIGURES.search(line):
            continue
        for delimiter in sorted(_DELIMITERS, key=line.count, reverse=True):
            if _is_header(line, lines[index + 1 :], delimiter):
                return delimiter

    def clean_cells(delimiter: str) -> int:
        rarer = set(_DELIMITERS.partition(delimiter)[0])
        cells = (cell for line in lines if delimiter in line for cell in line.split(delimiter))
        return sum(rarer.isdisjoint(cell.strip()) for cell in cells)

    return max(_DELIMITERS, key=clean_cells)


def _is_header(line: str, below: list[str], delimiter: str) -> bool:
    """Whether the lines below are cut as this one is. Rows may leave out their last cells."""
    titles, counts = line.count(delimiter), [row.count(delimiter) for row in below]
    if not (titles and counts and counts[0]):
        return False
    if line.count(f"{delimiter} ") == titles:  # it may be a heading, such as "Orders, week 10"
        return titles > 1 and all(count == titles for count in counts)
    return sum(0 < count <= titles for count in counts) >= 0.8 * len(counts)


def _rows(name: str, text: str, delimiter: str) -> list[list[str]]:
    def parse(into: list[list[str]], strict: bool) -> bool:
        lines = io.StringIO(text, newline="")
        try:
            into.extend(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict))
        except (csv.Error, ValueError):
            return False
        return True

    rows: list[list[str]] = []
    if parse(rows, strict=True):
        return rows
    # Text after a closing quote is harmless, unless a stray quote has swallowed a line end.
    lenient: list[list[str]] = []
    if parse(lenient, strict=False) and not any({"\n", "\r"} & set(cell) for row in lenient for cell in row):
        return lenient
    message = "A quotation mark is not closed, or a cell is far too long."
    raise InputError(Problem(message, "Remove the stray mark, or save as xlsx.", name, len(rows) + 1))
