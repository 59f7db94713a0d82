"""The columns that stay with an order although no plan rests on them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from engine.files.sheets.cells import text_of
from engine.files.sheets.table import Table
from engine.files.values.numbers import numbers
from engine.model.details import packed
from engine.model.errors import some
from engine.model.records import CARRIED, SIDES
from engine.model.schema import MOST_EUROS, Row

CARRIED_FIELDS = frozenset({*CARRIED, "reference", "instructions"})

_LEAST_FREIGHT = 100  # euros: a column that never reaches this holds rates by the tonne or the km
_OTHER_MONEY = frozenset(
    {"PLN", "ZŁ", "GBP", "£", "USD", "$", "CHF", "CZK", "HUF", "DKK", "SEK", "NOK", "RON"}
)


def carried_cells(table: Table, spare: Iterable[int]) -> list[Row]:
    """For each record. `spare` are the positions of the export's columns that hold no field."""
    titles = _distinct_titles(table, spare)
    rows: list[Row] = []
    for index, (cells, revenue) in enumerate(zip(table.rows, _revenues(table), strict=True)):
        details = {title: _text(cells[position]) for position, title in titles.items()}
        if revenue is None and "revenue" in table:
            details[table.title("revenue")] = _text(table.cell(index, "revenue"))
        for_the_driver = {
            f"{side}_{name}": _for_a_stop(table, index, side, name)
            for side in SIDES
            for name in ("reference", "instructions")
        }
        rows.append({**for_the_driver, "revenue": revenue, "details": packed(details)})
    return rows


def _for_a_stop(table: Table, index: int, side: str, name: str) -> str:
    """Its own, and that of the whole order."""
    cells = (_text(table.cell(index, field)) for field in (f"{side}_{name}", name) if field in table)
    return " / ".join(dict.fromkeys(filter(None, cells)))


def _revenues(table: Table) -> list[float | None]:
    """What is no price in euros refuses no order, and gives no margin either."""
    values = numbers(replace(table, problems=[]), "revenue", MOST_EUROS, money=True)
    are_rates = max(filter(None, values), default=0) < _LEAST_FREIGHT
    revenues, doubtful = [], []
    for row, number, cell, value in zip(
        table.rows, table.row_numbers, table.cells("revenue"), values, strict=True
    ):
        foreign = any(each.upper() in _OTHER_MONEY for each in (*row, cell[:1]))
        is_price = value is not None and 0 < value <= MOST_EUROS and not are_rates and not foreign
        revenues.append(value if is_price else None)
        if text_of(cell) and not is_price:
            doubtful.append(number)
    if doubtful:
        table.notices.append(
            f"{table.title('revenue')} is not read as a load's price in euros, and gives no margin, "
            f"in row {some(doubtful)}."
        )
    return revenues


def _distinct_titles(table: Table, positions: Iterable[int]) -> dict[int, str]:
    seen: Counter[str] = Counter()
    titles = {}
    for position in positions:
        title = _text(table.header[position]) or f"Column {position + 1}"
        seen[title] += 1
        titles[position] = title if seen[title] == 1 else f"{title} ({seen[title]})"
    return titles


def _text(cell: str) -> str:
    return " ".join(text_of(cell).split())
