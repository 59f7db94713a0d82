"""Clean CSV: UTF-8, commas, ISO times, and no cell that a spreadsheet would run."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime

# What a spreadsheet would run, behind any apostrophes, so that guarding can be undone exactly.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def rows_to_csv(rows: Iterable[Sequence[object]]) -> bytes:
    out = io.StringIO()
    csv.writer(out).writerows([_text(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8")


def _text(cell: object) -> object:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    return guard(cell) if isinstance(cell, str) else cell
