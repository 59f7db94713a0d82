"""The one table reader: finds the header and the records in a sheet, and collects what is wrong."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from engine.files.disk.limits import check_cells, check_size
from engine.files.sheets.cells import header_key, is_null, readings, tidy
from engine.files.sheets.csv_reader import read_csv
from engine.files.sheets.error_cells import ErrorCell, is_error
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.workbook_reader import ZIP_MARK, is_workbook, read_workbook
from engine.model import InputError, Problem
from engine.model.errors import some

HEADER_SEARCH_ROWS = 50
FOOTER_ROWS = 10

_TOTAL = re.compile(
    r"(grand |sub[- ]?|sous[- ]|eind|dag|week|end|zwischen|gesamt|tages|teil)?"
    r"(totals?|totaal|totalen|totaux|sum|summe|som|somme|suma|gesamt|ergebnis|aantal|anzahl"
    r"|razem|łącznie|ogółem|podsumowanie)\b",
    re.IGNORECASE,
)
_ENDS_IN_TOTAL = re.compile(rf"\s{_TOTAL.pattern}:?$", re.IGNORECASE)
_TALLY = re.compile(r"-?[€\d\s.,]*|[\d.,]+ \w+")


@dataclass
class Table:
    """Records under a header. Columns are asked for by field, once `bind` has said which is which."""

    file: str
    header: list[str] = field(default_factory=list)
    header_row: int | None = None
    rows: list[list[str]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    delimiter: str = ""
    columns: dict[str, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    dates_are_days: bool = False  # as in a list that people keep, where nobody types a midnight

    @property
    def hides_midnights(self) -> bool:
        """Whether a date may be one with the time 00:00, which a workbook does not tell apart."""
        return not self.delimiter and not self.dates_are_days

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, name: str) -> list[str]:
        """One for each record, and all empty if the table lacks the column."""
        if name not in self.columns:
            return [""] * len(self.rows)
        position = self.columns[name]
        return [row[position] for row in self.rows]

    def cell(self, index: int, name: str) -> str:
        return self.rows[index][self.columns[name]]

    def title(self, name: str) -> str:
        """The column as the user's file calls it."""
        return self.header[self.columns[name]] if name in self.columns else name

    def report(self, index: int, name: str, message: str, remedy: str) -> None:
        value = str(self.cell(index, name)) if name in self.columns else None
        self.problems.append(
            Problem(message, remedy, self.file, self.row_numbers[index], self.title(name), value)
        )

    def bind(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        """Find these columns in any case, spacing and punctuation, or else under their aliases."""
        keys = [header_key(title) for title in self.header]
        for spelling, name in [*((name, name) for name in names), *(aliases or {}).items()]:
            positions = [position for position, key in enumerate(keys) if key == header_key(spelling)]
            if not positions or name in self.columns:
                continue
            self.columns[name] = positions[0]
            if any(row[other] != row[positions[0]] for other in positions[1:] for row in self.rows):
                remedy = "Delete or rename all but one."
                self.problems.append(
                    Problem("This column is repeated.", remedy, self.file, self.header_row, name)
                )

    def require(self, names: Iterable[str]) -> None:
        found = ", ".join(filter(None, self.header))[:200]
        remedy = f"Add it, or rename one of: {found}." if found else "Add a header row."
        self.problems += [
            Problem("This column is missing.", remedy, self.file, self.header_row, name)
            for name in names
            if name not in self.columns
        ]

    def faulty_rows(self) -> set[int | None]:
        return {problem.row for problem in self.problems}

    def unused_titles(self) -> list[str]:
        used = set(self.columns.values())
        return [title for position, title in enumerate(self.header) if title and position not in used]


def read_sheets(name: str, data: bytes, encoding: str | None = None) -> list[Sheet]:
    """The visible sheets of a workbook, or the one of a text file."""
    check_size(name, len(data))
    if is_workbook(name, data):
        return read_workbook(name, data, None) or [Sheet(name, name, [])]
    if data.startswith(ZIP_MARK):
        raise InputError(Problem("This is a zip, not a table.", "Unzip it first.", name))
    return [read_csv(name, data, encoding)]


def known_titles(names: Iterable[str]) -> Callable[[Sequence[str]], int]:
    """Scores a row by how many of these column names it holds."""
    keys = set(map(header_key, names))
    return lambda row: len(keys.intersection(map(header_key, row)))


def find_table(sheets: Sequence[Sheet], score: Callable[[Sequence[str]], int]) -> Table:
    """The table under the row that scores highest as a header. With no score, under the fullest row."""

    def rank(cells: list[str]) -> tuple[int, int]:
        points = score(cells)
        return points, 0 if points else sum(map(bool, cells))

    candidates = [
        (rank(cells), sheet, position)
        for sheet in sheets
        for position, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS])
        if any(cells := [tidy(cell) for cell in row])
    ]
    if not candidates:
        return Table(sheets[0].file)
    _, sheet, position = max(candidates, key=lambda candidate: candidate[0])
    header = [str(tidy(cell)) for cell in sheet.rows[position]]
    table = Table(sheet.file, header, position + 1, delimiter=sheet.delimiter, notices=list(sheet.notices))
    check_cells(sheet.file, len(header) * (len(sheet.rows) - position))
    _take_records(table, sheet.rows[position + 1 :], position + 2)
    return table


def _take_records(table: Table, rows: list[list[str]], first_number: int) -> None:
    width, titled = len(table.header), sum(map(bool, table.header))
    skipped: list[int] = []
    says_something, opens_remark = cache(_says_something), cache(_opens_remark)
    for number, row in enumerate(rows, first_number):
        row[:] = map(str.strip if table.delimiter and "".join(row).isascii() else _tidy, row)
        first = next(filter(says_something, row), None) or next(filter(is_error, row), None)
        if first is None or row == table.header:
            continue
        if opens_remark(first) and _is_remark(row, titled):
            skipped.append(number)
            continue
        if len(row) > width and any(row[width:]):
            remedy = f"Put quotation marks around cells that hold {table.delimiter!r}, or save as xlsx."
            message = f"This row has {len(row)} cells, and the header has {width}."
            table.problems.append(Problem(message, remedy, table.file, number))
        table.rows.append(row if len(row) == width else (row + [""] * width)[:width])
        table.row_numbers.append(number)
    most = len(skipped) + FOOTER_ROWS
    while len(table.rows) > 1 and len(skipped) < most and _is_footer(table.rows, titled):
        table.rows.pop()
        skipped.append(table.row_numbers.pop())
    if skipped:
        table.notices.append(f"{table.file}: skipped as a total or a remark: row {some(sorted(skipped))}.")


def _tidy(cell: str) -> str:
    return cell if isinstance(cell, ErrorCell) else tidy(cell)


def _says_something(cell: str) -> bool:
    return not is_null(cell) and bool(cell.strip("-=_+` "))


def _opens_remark(cell: str) -> bool:
    return bool(_TOTAL.match(cell) or _ENDS_IN_TOTAL.search(cell[-30:])) or cell.startswith(("# ", "*"))


def _is_remark(row: list[str], titled: int) -> bool:
    """A customer called Total has more beside it than sums."""
    label, *others = (cell for cell in row if not is_null(cell))
    if label.startswith("*"):  # SAP marks its sums with stars, and repeats what they are grouped by
        return not label.strip("* ") and titled > 5 and len(others) < titled / 3
    if label.startswith("# "):
        return len(others) + 1 < titled
    bare = bool(_TOTAL.fullmatch(label.rstrip(": ")))
    if not _TOTAL.match(label) and titled < 5:  # "Tuesday total", or a narrow table's "Depot Total"
        return False
    sparse = len(others) < min(titled - 1, max(3, titled / 2))
    return all(map(_TALLY.fullmatch, others)) and (sparse or (bare and titled == 2))


def _is_footer(rows: list[list[str]], titled: int) -> bool:
    """Whether the last row is like "Printed on 3 March by JV", or holds only the sums of the rows above."""
    *above, last = rows
    filled = {position: cell for position, cell in enumerate(last) if cell}
    if any(map(is_error, last)):
        return False
    if len(filled) == 1 and titled > 1 and "".join(last).count(" ") > above[0][0].count(" "):
        return True

    def is_sum(position: int, mark: str, total: float) -> bool:
        parts = [readings(row[position]).get(mark, 0) for row in above]
        return sum(map(bool, parts)) > 1 and abs(sum(parts) - total) < 0.01

    return len(filled) * 2 < titled and all(
        any(is_sum(position, *reading) for reading in readings(cell).items())
        for position, cell in filled.items()
    )
