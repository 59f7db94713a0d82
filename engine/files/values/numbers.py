"""Columns of numbers, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Callable, Iterable

from engine.files.sheets.cells import Number, readings
from engine.files.sheets.table import Table
from engine.files.values.columns import Unreadable, parse_column

_USUAL_MARK = {",": ".", ";": ","}
_HOURS_AND_MINUTES = re.compile(r"(\d{1,3}):([0-5]\d)(?::00)?")
_PLAIN = re.compile(r"-?\d{1,15}(?:[.,](?:\d{1,2}|\d{4,20}))?")  # reads the same in every locale

_BETWEEN_WEEKS = r"\s*[;/|]\s*|,?\s+"
_HOURS_OF_A_WEEK = re.compile(r"[0-9]{1,3}(?:[.,][0-9]+|:[0-5][0-9](?::00)?)?")
_WEEK = r"(?:0|[1-9][0-9])"  # a single digit after a comma is rather a decimal
_ONE_WEEK_OR_TWO = re.compile(rf"[0-9][0-9]?,{_WEEK}")
_PARTED_BY_COMMAS = re.compile(rf"(?!{_ONE_WEEK_OR_TWO.pattern}$)[0-9.:]+(?:, ?{_WEEK}(?:[.:][0-9]+)?)+")


def numbers(
    table: Table, name: str, most: float, *, required: bool = False, money: bool = False
) -> list[float | None]:
    """`most` is the largest sensible value: a latitude of 51.340 is not fifty-one thousand."""
    column = _Column(table, name, most, money)
    return parse_column(table, name, column.number, required)


def minutes(table: Table, name: str, most: float, *, required: bool = False) -> list[float | None]:
    """Durations, written as 90 or as 1:30."""
    column = _Column(table, name, most, money=False)

    def duration(cell: str) -> float:
        clock = _HOURS_AND_MINUTES.fullmatch(cell)
        return int(clock[1]) * 60 + int(clock[2]) if clock else column.number(cell)

    return parse_column(table, name, duration, required)


def whole_minutes(table: Table, name: str, most: float, *, required: bool = False) -> list[int | None]:
    values = minutes(table, name, most, required=required)
    for index, value in enumerate(values):
        if value is not None and value != round(value):
            table.report(index, name, "This is not a whole number of minutes.", "Write 90 or 1:30.")
    return [None if value is None else round(value) for value in values]


def hours(table: Table, name: str, most: float) -> list[float | None]:
    """Durations, written as 9.5 or as 9:30."""
    values = zip(table.cells(name), minutes(table, name, most), strict=True)
    return [value / 60 if value and ":" in cell else value for cell, value in values]


def lists_of_hours(table: Table, name: str) -> list[tuple[float, ...] | None]:
    """Written as 52 0 47.5, as 52; 0; 47,5, as 52,0,47.5 or as 52 0 47:30.

    Whether 52,48 is one week or two, the column's other cells must show.
    """
    cells = {cell.strip() for cell in table.cells(name)}
    commas_part = any(_PARTED_BY_COMMAS.fullmatch(cell) for cell in cells)
    commas_are_decimal = any(map(_has_decimal_comma, cells))

    def several(cell: str) -> tuple[float, ...]:
        cell = cell.strip()
        by_commas = bool(_PARTED_BY_COMMAS.fullmatch(cell))
        if _ONE_WEEK_OR_TWO.fullmatch(cell):
            if commas_part == commas_are_decimal:
                one, two = cell.replace(",", "."), cell.replace(",", " ")
                raise Unreadable("This could be one week or two.", f"Write {one} for one, or {two} for two.")
            by_commas = commas_part
        parts = re.split(r",\s*" if by_commas else _BETWEEN_WEEKS, cell)
        if not all(map(_HOURS_OF_A_WEEK.fullmatch, parts)):
            raise Unreadable("These are not hours.", "Put spaces between them, like 52 0 47.5.")
        return tuple(map(_hours_in, parts))

    for number, cell in zip(table.row_numbers, table.cells(name), strict=True):
        if isinstance(cell, Number) and not (float(cell) * 4).is_integer():
            table.notices.append(
                f"{table.file}, row {number}: {table.title(name)} is read as one week of {cell} hours. "
                "If a spreadsheet made that of two weeks, put a space between them."
            )
    return parse_column(table, name, several)


def _has_decimal_comma(cell: str) -> bool:
    """As in 47,5, or between weeks that something else parts."""
    if "," not in cell or _ONE_WEEK_OR_TWO.fullmatch(cell) or _PARTED_BY_COMMAS.fullmatch(cell):
        return False
    return any("," in part and _HOURS_OF_A_WEEK.fullmatch(part) for part in re.split(_BETWEEN_WEEKS, cell))


def _hours_in(text: str) -> float:
    if clock := _HOURS_AND_MINUTES.fullmatch(text):
        return int(clock[1]) + int(clock[2]) / 60
    return float(text.replace(",", "."))


def counts(table: Table, name: str, most: float) -> list[int | None]:
    column = _Column(table, name, most, money=False)

    def count(cell: str) -> int:
        if not (value := column.number(cell)).is_integer():
            raise Unreadable("This is not a whole number.", "Write it like 2.")
        return int(value)

    return parse_column(table, name, count)


def number_reader(table: Table, name: str) -> Callable[[str], float]:
    """For single cells of a column that also holds other things."""
    return _Column(table, name, math.inf, money=False).number


class _Column:
    """Reads 1.234 and 1,234 by what the other cells show, and refuses them where nothing does."""

    def __init__(self, table: Table, name: str, most: float, money: bool) -> None:
        self._table, self._name, self._most, self._money = table, name, most, money
        self._marks: list[str] | None = None

    def number(self, cell: str) -> float:
        if isinstance(cell, Number) or _PLAIN.fullmatch(cell):
            return float(cell.replace(",", "."))
        options = readings(cell)
        small, large = min(options.values(), key=abs, default=None), max(options.values(), key=abs, default=0)
        if small is None:
            raise Unreadable("This is not a number.", "Write it like 1234.5 or 1234,5.")
        if small == large or abs(large) > self._most:
            return small
        if self._marks is None:
            self._marks = self._possible_marks()
        if len(self._marks) == 1:
            return options[self._marks[0]]
        if self._money:
            return large
        message = f"This could be {small:g} or {large:g}."
        raise Unreadable(message, "Write it without a thousands separator, or add a fourth decimal.")

    def _possible_marks(self) -> list[str]:
        table, cells = self._table, self._table.cells(self._name)
        if shown := _shown_marks(cells, self._most):
            return shown
        usual = _USUAL_MARK.get(table.delimiter)
        if usual and any(usual in cell for cell in cells):
            return [usual]
        neighbours = (cell for name in table.columns for cell in table.cells(name)[:1000])
        return [] if self._money else _shown_marks(neighbours, math.inf)


def _shown_marks(cells: Iterable[str], most: float) -> list[str]:
    marks: set[str] = set()
    for cell in {cell for cell in cells if not isinstance(cell, Number)}:
        options = readings(cell)
        sensible = [mark for mark, value in options.items() if abs(value) <= most]
        marks.update(sensible if len(sensible) == 1 else ())
    return sorted(marks)
