"""Columns of text, ids, choices and yes or no."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

from engine.files.sheets.cells import header_key, id_key, id_of, is_null, text_of
from engine.files.sheets.table import Table

T = TypeVar("T")

FLAG_WORDS = dict.fromkeys(("yes", "y", "true", "t", "1", "x", "on", "ja", "j", "waar", "wahr", "oui"), True)
FLAG_WORDS |= dict.fromkeys(
    ("no", "n", "false", "f", "0", "off", "nee", "nein", "onwaar", "falsch", "non"), False
)
_EMPTY = "This may not be empty.", "Fill it in, or delete the row."
_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")


class Unreadable(ValueError):
    """What is wrong with one cell, and what to do about it."""

    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(message, remedy)


def parse_column(
    table: Table, name: str, parse: Callable[[str], T], required: bool = False
) -> list[T | None]:
    """None where a cell is empty or unreadable; the latter is reported on the table."""
    complaints: dict[str, tuple[str, str]] = {}

    @lru_cache(maxsize=None, typed=True)  # long columns repeat themselves
    def value_of(cell: str) -> T | None:
        try:
            if not is_null(cell):
                return parse(cell)
            if required and name in table:
                complaints[cell] = _EMPTY
        except Unreadable as error:
            complaints[cell] = error.args
        return None

    cells = table.cells(name)
    values = list(map(value_of, cells))
    for index, cell in enumerate(cells if complaints else ()):
        if values[index] is None and cell in complaints:
            table.report(index, name, *complaints[cell])
    return values


def report_empty(table: Table, index: int, name: str) -> None:
    table.report(index, name, *_EMPTY)


def texts(table: Table, name: str) -> list[str]:
    return [text_of(cell) for cell in table.cells(name)]


def ids(table: Table, name: str) -> list[str | None]:
    """Each record's own id. None, and reported, where it is missing or repeats an earlier one."""
    first_rows: dict[str, int] = {}
    values: list[str | None] = [None] * len(table)
    for index, id_ in enumerate(map(id_of, table.cells(name) if name in table else ())):
        if not id_:
            report_empty(table, index, name)
        elif _ROUNDED_ID.fullmatch(id_):
            table.report(index, name, "A spreadsheet has rounded this id.", "Export the column as text.")
        elif id_ in first_rows:
            table.report(index, name, f"Row {first_rows[id_]} has the same id.", "Give each row its own.")
        else:
            first_rows[id_] = table.row_numbers[index]
            values[index] = id_
    return values


def resolver(known: Collection[str]) -> Callable[[str], str]:
    """Finds the one known id that a cell means, despite case and lost zeros. Leaves any other as it is."""
    alike: dict[str, list[str]] = {}
    for id_ in known:
        alike.setdefault(id_key(id_), []).append(id_)

    def resolve(cell: str) -> str:
        id_ = id_of(cell) if id_of(cell) in known else text_of(cell)
        if not id_ or id_ in known:
            return id_
        matches = alike.get(id_key(id_), [])
        return matches[0] if len(matches) == 1 else id_

    return resolve


def references(table: Table, name: str, known: Collection[str], required: bool = False) -> list[str | None]:
    return resolved_column(table, name, resolver(known), required)


def resolved_column(
    table: Table, name: str, resolve: Callable[[str], str], required: bool
) -> list[str | None]:
    cells = table.cells(name)
    resolved = {cell: resolve(cell) or None for cell in set(cells)}
    values = [resolved[cell] for cell in cells]
    if required and name in table:
        for index in (index for index, value in enumerate(values) if value is None):
            report_empty(table, index, name)
    return values


def choices(table: Table, name: str, words: Mapping[str, T], required: bool = False) -> list[T | None]:
    by_key = {header_key(word): value for word, value in words.items()}

    def choose(cell: str) -> T:
        if header_key(cell) not in by_key:
            raise Unreadable("This is not a known value.", f"Use {_either(dict.fromkeys(words.values()))}.")
        return by_key[header_key(cell)]

    return parse_column(table, name, choose, required)


def flags(table: Table, name: str) -> list[bool]:
    return [bool(value) for value in parse_column(table, name, _flag)]


def _flag(cell: str) -> bool:
    if (word := id_key(cell)) not in FLAG_WORDS:
        raise Unreadable("This is neither yes nor no.", "Write yes or no.")
    return FLAG_WORDS[word]


def _either(values: Iterable[object]) -> str:
    *others, last = map(str, values)
    return f"{', '.join(others)} or {last}"
