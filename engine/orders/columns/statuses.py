"""Orders that an export lists although they are not to be driven."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from engine.files.sheets.cells import text_of
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.geo.spelling import fold
from engine.model.errors import some
from engine.orders.columns import contents, stages
from engine.orders.columns.claim import Claim
from engine.orders.columns.fields import CANCELLED, cancelling_words
from engine.orders.columns.titles import CLEAR, EXACT, title_key

MARKS = ("cancelled", "cancelled_at", "cancel_reason")
_INSTRUCTIONS = ("instructions", "pickup_instructions", "delivery_instructions")

_CANCEL_WORD = "|".join(CANCELLED.split())
# What may stand beside that word in a title. A fee or a deadline for cancelling cancels nothing.
_BESIDE = (
    "is|was|has|been|ist|est|czy|order|load|shipment|job|booking|transport|opdracht|rit|auftrag|commande"
    "|zlecenie|zlecenia|flag|ind|indicator|indicatie|kz|kennzeichen|vermerk|yn|jn|s|date|datum|data|dt|time"
    "|timestamp|on|at|op|am|le|reason|code|reden|grund|motif|powod|przyczyna"
)
_MARK_TITLE = re.compile(f"(?:{_BESIDE}){{0,3}}(?:{_CANCEL_WORD})(?:{_BESIDE}){{0,3}}")
_CALLED_OFF = re.compile(
    r"\b(cancel+ed|cancel|canc|cxl|canx|void(ed)?|deleted|rejected|withdrawn"
    r"|geannul\w*|annulering|gecanceld|vervallen|verwijderd|afgewezen|geweigerd|ingetrokken"
    r"|storn\w*|abgesagt|abgelehnt|geloscht|zuruckgezogen|widerrufen|annul+(e|ee|es|ation|iert)?|supprimee?"
    r"|refusee?|wycofan[aeoy]|anul|anulowan[aeoy]|anulacja|odwolan[aeoy]|odrzucon[aeoy]|usuniet[aeoy]"
    r"|(cancel|anul)ad[ao]|(annull|cancell)at[ao]|anulat[a]?|zrusen[aoy]?|torolve|annul+er(et|ad)|avbokad"
    r"|atsaukt\w*)\b"
)
_HELD = re.compile(
    r"hold|block|geblokk|gesperrt|bloque|wstrzym|postpon|uitgesteld|verschoben|reporte|draft|concept|entwurf"
    r"|quot|offerte|angebot|devis|ofert|inactive|inaktiv"
)
_DENIED = re.compile(r"\b(not|no|niet|geen|nicht|kein|non|pas|nie)\b")


def is_cancelled(cell: str) -> bool:
    key = fold(cell[:60])
    return bool(_CALLED_OFF.search(key)) and not _DENIED.search(key)


def only_says_cancelled(cell: str) -> bool:
    return bool(_CALLED_OFF.fullmatch(fold(cell[:60])))


def speaks_of_cancelling(title: str) -> bool:
    return bool(re.search(_CANCEL_WORD, title_key(title)))


def mark_field(cells: Sequence[str]) -> str:
    """The column of a cancellation holds a yes, or its date or reason."""
    if not cells or contents.hold_flags(cells):
        return "cancelled"
    return "cancelled_at" if contents.mostly(contents.is_date, cells) else "cancel_reason"


def is_marked(cell: str) -> bool:
    """The reason "no stock" marks an order, and "not cancelled" does not."""
    if not contents.says_something(cell):
        return False
    if (flag := contents.flag_in(cell)) is not None:
        return flag
    key = fold(cell[:60])
    return not (_DENIED.fullmatch(key) or (_DENIED.search(key) and _CALLED_OFF.search(key)))


def with_cancellations(table: Table, found: Sequence[Claim]) -> list[Claim]:
    """A column that says no more of an order than "cancelled" is its status, whatever its title."""
    kept = [claim for claim in found if claim.name != "cancelled"]
    taken = {claim.position for claim in kept if claim.name != "status"}
    for position in sorted(set(range(len(table.header))) - taken):
        kept += _claims_on(table, position)
    return kept


def _claims_on(table: Table, position: int) -> Iterator[Claim]:
    if _MARK_TITLE.fullmatch(title_key(table.header[position])):
        field = mark_field(contents.sample(table, position))
        beside_every_order = len(table) > 1 and all(is_marked(row[position]) for row in table.rows)
        if field == "cancelled" or not beside_every_order:  # such a date is one by which it would lapse
            yield Claim(CLEAR, position, "", field)
            yield from (Claim(2 * CLEAR, position, "", other) for other in MARKS if other != field)
    elif any(map(only_says_cancelled, words_in(table, position))):
        yield Claim(EXACT, position, "", "status")
        yield Claim(CLEAR, position, "", "second_status")


def words_in(table: Table, position: int) -> set[str]:
    """The different cells of a column that are words, and not numbers or codes."""
    return {cell for cell in {row[position] for row in table.rows} if cell.lstrip("*!( ")[:3].isalpha()}


def _status_fields(table: Table) -> list[str]:
    return [name for name in table.columns if name in ("status", "second_status") or cancelling_words(name)]


def _word_key(word: str) -> str:
    """A sign that folding would wipe out stands for itself."""
    return fold(word) or word


def _says_one_of(words: Iterable[str]) -> Callable[[str], bool]:
    """Or a word for cancelled that we know."""
    keys = set(map(_word_key, words))
    return lambda cell: _word_key(cell) in keys or is_cancelled(cell)


def cancelled_records(table: Table) -> set[int]:
    tests: dict[str, Callable[[str], bool]] = {
        **{name: _says_one_of(cancelling_words(name)) for name in _status_fields(table)},
        **dict.fromkeys(MARKS, is_marked),
        **dict.fromkeys(_INSTRUCTIONS, only_says_cancelled),
        "active": lambda cell: contents.flag_in(cell) is False,
    }
    indices: set[int] = set()
    for name in tests.keys() & table.columns.keys():
        cells = columns.texts(table, name)
        called_off = set(filter(tests[name], set(cells)))
        if name == "active" and set(map(contents.flag_in, filter(None, cells))) == {True}:
            called_off.add("")  # a column of ticks
        indices.update(index for index, cell in enumerate(cells) if cell in called_off)
    return indices


def status_notices(table: Table) -> Iterator[str]:
    """Of the orders that are planned."""
    for name in _status_fields(table):
        if statuses := sorted(set(columns.texts(table, name)) - {""}):
            yield f"Orders are planned whose {table.title(name)} is {some(statuses)}."


def cancellation_cautions(table: Table, spare: Iterable[int]) -> Iterator[str]:
    """Of orders that are planned, although a status, a remark or a `spare` column may mean otherwise."""
    for name in _status_fields(table):
        statuses = columns.texts(table, name)
        kinds = set(statuses)
        unclear = {
            each for each in kinds if _HELD.search(fold(each)) or (0 < len(each) < 3 and len(kinds) > 1)
        }
        position = table.columns[name]
        unknown = stages.unknown_stages(statuses) or stages.odd_words(table, position)
        yield from _may_hold_back(table, position, {*unclear, *unknown})
    for position in spare:
        yield from _may_hold_back(table, position, stages.odd_words(table, position))
    for name in (name for name in _INSTRUCTIONS if name in table):
        cells = zip(table.row_numbers, table.cells(name), strict=True)
        if rows := [row for row, cell in cells if is_cancelled(cell)]:
            yield f"{table.title(name)} speaks of cancelling, but these orders are planned: row {some(rows)}."


def _may_hold_back(table: Table, position: int, words: Collection[str]) -> Iterator[str]:
    if words:
        keys = set(map(_word_key, words))
        cells = zip(table.row_numbers, (text_of(row[position]) for row in table.rows), strict=True)
        rows = [number for number, cell in cells if _word_key(cell) in keys]
        title = table.header[position] or f"Column {position + 1}"
        said = f"{title} {some(sorted(words))}"
        yield f"{said} may hold an order back, but these are planned: row {some(rows)}."
