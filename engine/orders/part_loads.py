"""Orders that fill only a part of a trailer, and are planned on a whole one all the same."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.files.sheets.cells import Number, readings
from engine.files.sheets.table import Table
from engine.model.errors import some
from engine.orders.columns.contents import says_part_load
from engine.orders.columns.titles import title_words


class _Measure(NamedTuple):
    title: re.Pattern[str]
    half_a_trailer: float


# The most telling first. Light goods fill a trailer too, so a weight must be well under half.
_METRES = _Measure(re.compile(r"\b(ldm|lm|mpl|ml|mb)\b|(load(ing)?|laad|lade) ?met|metres? (lin|pla)"), 6.8)
_PALLETS = _Measure(re.compile(r"pal+et|\bpal\b|stellpl"), 16)
_TONNES = _Measure(re.compile(r"weight|gewicht|poids|waga|masa|\bkgs?\b|\bton"), 5)
_MOST_TONNES = 60  # a column with more holds kilograms
_NO_AMOUNT = re.compile(
    r"price|prijs|preis|prix|cena|rate|tarie?f|exchange|ruil|tausch|echange|type?\b|art\b"
)


def part_load_cautions(table: Table, spare: Iterable[int]) -> Iterator[str]:
    """`spare` are the positions of the columns that hold no field."""
    small: dict[int, str] = {}
    judged: set[int] = set()
    titles = {at: " ".join(title_words(table.header[at])) for at in spare}
    for measure in _METRES, _PALLETS, _TONNES:
        for at in (at for at, title in titles.items() if measure.title.search(title)):
            amounts = {} if _NO_AMOUNT.search(titles[at]) else _amounts(table, at, measure is _TONNES)
            for index in amounts.keys() - judged:
                if amounts[index] < measure.half_a_trailer:
                    small[index] = table.header[at]
            judged.update(amounts)
    for at in titles:
        words = {cell for cell in {row[at] for row in table.rows} if says_part_load(cell)}
        small |= {index: table.header[at] for index, row in enumerate(table.rows) if row[at] in words}
    if small:
        rows = some(table.row_numbers[index] for index in sorted(small))
        yield (
            f"By {some(dict.fromkeys(small.values()))}, these are part loads: row {rows}. Each takes a whole "
            "truck, as loads are never combined. To carry several together, make them one order."
        )


def _amounts(table: Table, position: int, is_weight: bool) -> dict[int, float]:
    """By index. A weight of 24.000 is in kilograms, and 2.400 loading metres are not in thousands."""
    amounts = {}
    for index, row in enumerate(table.rows):
        cell = row[position]
        options = readings(re.sub(r"\s*[a-zA-Z]+\.?$", "", cell)).values()
        if any(options):
            amounts[index] = max(options) if is_weight and not isinstance(cell, Number) else min(options)
    if is_weight and max(amounts.values(), default=0) > _MOST_TONNES:
        return {index: kg / 1000 if kg > _MOST_TONNES else kg for index, kg in amounts.items()}
    return amounts
