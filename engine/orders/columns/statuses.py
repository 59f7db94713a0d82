"""Orders that an export lists although they are not to be driven."""

import re

from engine.files.sheets.cells import id_key
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.geo.spelling import fold
from engine.model.errors import some

_CALLED_OFF = re.compile(
    r"\b(cancel+ed|cancel|cxl|canx|void(ed)?|deleted|rejected|geannuleerd|annulering|gecanceld|vervallen|verwijderd"
    r"|afgewezen|geweigerd|storn\w*|abgesagt|abgelehnt|geloscht|annul+(e|ee|es|ation|iert)|supprimee?|refusee?"
    r"|anulowan[aeoy]|anulacja|odwolan[aeoy]|odrzucon[aeoy]|usuniet[aeoy])\b"
)
_DENIED = re.compile(r"\b(not|no|niet|geen|nicht|kein|non|pas|nie)\b")


def is_cancelled(cell: str) -> bool:
    key = fold(cell[:60])
    return bool(_CALLED_OFF.search(key)) and not _DENIED.search(key)


def only_says_cancelled(cell: str) -> bool:
    return bool(_CALLED_OFF.fullmatch(fold(cell[:60])))


def cancelled_records(table: Table) -> set[int]:
    """Says in the table's notices which they are, and which other statuses were seen."""
    statuses = columns.texts(table, "status")
    called_off = set(filter(is_cancelled, set(statuses)))
    # The column of a cancellation holds a yes, or its date or reason.
    marks = [
        mark and columns.FLAG_WORDS.get(id_key(mark), not _DENIED.search(fold(mark)))
        for mark in columns.texts(table, "cancelled")
    ]
    indices = [index for index, status in enumerate(statuses) if status in called_off or marks[index]]
    if indices:
        ids = columns.texts(table, "request_id")
        names = dict.fromkeys(ids[index] or f"in row {table.row_numbers[index]}" for index in indices)
        table.notices.append(f"Left out as cancelled: order {some(names)}.")
    if others := sorted(set(statuses) - called_off - {""}):
        table.notices.append(f"Orders are planned whose {table.title('status')} is {some(others)}.")
    return set(indices)
