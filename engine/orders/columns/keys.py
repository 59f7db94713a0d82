"""The column that tells one order from another."""

import re
from collections.abc import Iterable, Sequence

from engine.files.sheets.cells import is_null
from engine.files.sheets.table import Table
from engine.orders.columns import contents
from engine.orders.columns.claim import Claim, Matching, granted
from engine.orders.columns.titles import EXACT, is_reference, title_key, title_words
from engine.orders.columns.topics import is_about

_NUMBER_TITLE = re.compile(r"(?:nr|nummer|number|numero|numer|\bno|\bn|\bid|\bkey)\b")
_ID = re.compile(r"(?=.*\d)[\w/#-]{1,30}")
_TRIED_ROWS = 2000


def with_order_number(table: Table, found: list[Claim]) -> list[Claim]:
    """The only key of a file is its order number, if no column is or only a second choice would be."""
    matching = granted(found)
    taken = matching.get("request_id")
    if taken is not None and not is_second_choice(table, taken):
        return found
    keys = spare_keys(table, matching)
    if len(keys) == 1 and (is_titled_as_number(table.header[keys[0]]) or is_reference(table.header[keys[0]])):
        return [*found, Claim(EXACT, keys[0], "", "request_id")]
    return found


def spare_keys(table: Table, matching: Matching) -> list[int]:
    """Unused columns that could number the orders, where the column that does so fails to."""
    taken = matching.get("request_id")
    records = _records(table, matching.values())
    if "stop_kind" in matching or (taken is not None and _is_key([row[taken] for row in records])):
        return []
    used = [at for field, at in matching.items() if field != "reference" or not _is_empty(table, taken)]
    keys = [
        at
        for at, title in enumerate(table.header)
        if at not in used
        and not is_about(title, "office", "fleet", "amount", "goods")
        and _is_key(cells := [row[at] for row in records])
        and all(_ID.fullmatch(cell) and not contents.is_moment(cell) for cell in cells)
        and (is_titled_as_number(title) or is_reference(title) or _look_numbered(cells))
    ]
    return [at for at in keys if is_titled_as_number(table.header[at])] or keys


def is_second_choice(table: Table, position: int) -> bool:
    """Several orders may share a customer's reference or a truck's tour."""
    title = table.header[position]
    return is_reference(title) or title_key(title).startswith(("tour", "rit")) or _is_empty(table, position)


def _is_empty(table: Table, position: int | None) -> bool:
    return position is not None and not contents.sample(table, position)


def is_titled_as_number(title: str) -> bool:
    return bool(_NUMBER_TITLE.search(" ".join(title_words(title.replace("#", " no ")))))


def _records(table: Table, used: Iterable[int]) -> list[list[str]]:
    """Without headings and other rows that are no orders."""
    positions = list(used)
    return [row for row in table.rows[:_TRIED_ROWS] if sum(not is_null(row[at]) for at in positions) > 1]


def _is_key(cells: Sequence[str]) -> bool:
    return bool(cells) and len(set(cells)) == len(cells) and not any(map(is_null, cells))


def _look_numbered(cells: Sequence[str]) -> bool:
    """Codes of one length, or numbers that count up. Weights and prices differ too, but do neither."""
    if len(cells) < 2:
        return False
    if all(cell.isdecimal() for cell in cells):
        numbers = sorted(map(int, cells))
        return numbers[-1] - numbers[0] < 5 * len(numbers) or numbers[0] >= 100_000
    return len(set(map(len, cells))) == 1
