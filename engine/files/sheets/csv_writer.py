"""Clean CSV: UTF-8, commas, ISO times, and no cell that a spreadsheet would run."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache

from engine.files.sheets.cells import guard


def rows_to_csv(rows: Iterable[Sequence[object]]) -> bytes:
    guarded = cache(guard)

    def text(cell: object) -> object:
        if isinstance(cell, str):
            return guarded(cell)
        return cell.isoformat(" ", "minutes") if isinstance(cell, datetime) else cell

    out = io.StringIO()
    csv.writer(out).writerows(map(text, row) for row in rows)
    return out.getvalue().encode("utf-8")
