"""Headers of two rows: "Loading" over "Town", "Date", "From" and "Until"."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from engine.files.sheets.cells import tidy
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.table import HEADER_SEARCH_ROWS
from engine.orders.columns.contents import is_moment
from engine.orders.columns.fields import Vocabulary
from engine.orders.columns.titles import guess_title


def understood(row: Sequence[str], vocabulary: Vocabulary) -> int:
    """How many different titles of this row are known. Fewer than three are chance."""
    count = len({title for title in set(row) if guess_title(title, vocabulary)})
    return count if count > 2 else 0


def with_one_header(sheet: Sheet, vocabulary: Vocabulary) -> Sheet:
    """Two rows are joined where they say more together than any row alone. Row numbers stay."""
    rows = [[tidy(cell) for cell in row] for row in sheet.rows[:HEADER_SEARCH_ROWS]]
    best, most = sheet, max((understood(row, vocabulary) for row in rows), default=0)
    for at, (upper, lower) in enumerate(pairwise(rows)):
        titles = sum(bool(guess_title(cell, vocabulary)) for cell in lower)
        if (
            titles < 2
            or not any(guess_title(cell, vocabulary) for cell in upper)
            or any(map(is_moment, filter(None, lower)))
        ):
            continue
        joined = _joined(upper, lower, vocabulary)
        if (count := understood(joined, vocabulary)) >= max(most, 1):
            below = [[] if row in sheet.rows[at : at + 2] else row for row in sheet.rows[at + 2 :]]
            notice = f"{sheet.file}: rows {at + 1} and {at + 2} were read as one header."
            best = replace(
                sheet, rows=[*sheet.rows[:at], [], joined, *below], notices=(*sheet.notices, notice)
            )
            most = count + 1
    return best


def _joined(upper: Sequence[str], lower: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """A merged cell has its text in its first column only."""
    titles, group = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        group = top or group
        if not bottom:
            titles.append(top)
            group = ""
            continue
        forms = (f"{group} {bottom}".strip(), bottom)
        unknown = forms[0] if top else bottom
        titles.append(next((form for form in forms if guess_title(form, vocabulary)), unknown))
    return titles
