"""An order's stops: a row for each, folded into one row, and any more than a full load has."""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.files.sheets.cells import id_of, is_null
from engine.files.sheets.table import Table
from engine.model import Problem
from engine.model.errors import some
from engine.model.records import SIDES
from engine.orders.columns.contents import flag_in, says_something
from engine.orders.columns.fields import FURTHER, ORDERS
from engine.orders.columns.titles import SIDE_CODES, guess_title, named_side, title_key

_AT_DELIVERY = " (delivery)"
_COUNT = "nb|nbre|number|aantal|anz|anzahl|nombre|liczba|ilosc"
_STOPS = "stops|stopps|arrets"
_PLACES = "points|places|sites|addresses|adressen|plaatsen|stellen|orte|lieux|miejsc|punktow"
_VISITS = "drops|pickups|deliveries|collections|livraisons|enlevements|(de)?chargements|(za|roz)ladunkow"
_COUNTS_STOPS = re.compile(f"(no|nr|{_COUNT})?(of)?({_STOPS})|stopcount")
_COUNTS_VISITS = re.compile(f"(no|nr|{_COUNT})?(of|de|d)?({_VISITS})")
_COUNTS_PLACES = re.compile(f"({_COUNT})(?P<before>[a-z]*?)({_STOPS}|{_PLACES})(?P<after>[a-z]*)")


def usual_count(title: str) -> int | None:
    """How many a full load has of what this title counts, or None where it counts no stops."""
    key = title_key(title)
    if _COUNTS_STOPS.fullmatch(key):
        return len(SIDES)
    places = _COUNTS_PLACES.fullmatch(key)
    beside = places["before"] + places["after"] if places else ""
    if re.search("|".join(FURTHER.split()), beside):
        return 0
    return 1 if _COUNTS_VISITS.fullmatch(key) or named_side(beside) else None


def is_further_stop(title: str, cell: str) -> bool:
    usual = usual_count(title)
    if usual is not None and cell.isdecimal():
        return int(cell[:9]) > usual
    return says_something(cell) and flag_in(cell) is not False


def report_further_stops(table: Table) -> None:
    title = table.title("further_stops")
    for index, cell in enumerate(table.cells("further_stops")):
        if is_further_stop(title, cell):
            message = "This order has further stops, and a full load has one pickup and one delivery."
            remedy = "Give each leg a row of its own, or have this column ignored to plan without them."
            table.report(index, "further_stops", message, remedy)


def stop_sides(cells: Sequence[str], numbers: bool = True) -> dict[str, str]:
    """The side that each value stands for: a word such as Laden, or a pair of codes such as L and U."""
    keys = {cell: title_key(cell) for cell in set(cells) if not is_null(cell)}
    for pair in SIDE_CODES:
        if set(pair) == set(keys.values()) and (numbers or pair[0].isalpha()):
            return {cell: SIDES[pair.index(key)] for cell, key in keys.items()}
    guesses = {cell: guess_title(cell, ORDERS) for cell in keys}
    return {cell: guess.side for cell, guess in guesses.items() if guess and guess.side}


class FoldedStops:
    """`table` has each sided column twice. An order bears the row number of its pickup."""

    def __init__(self, stops: Table) -> None:
        self._stops = stops
        self._delivery_rows: dict[int | None, int] = {}
        self.problems: list[Problem] = []  # of rows that make no order
        width = len(stops.header)
        columns: dict[str, int] = {}
        shared = []
        for name, at in stops.columns.items():
            part = name.partition("_")[2] if name.startswith(SIDES) else name
            if part in ORDERS.sided and name != "category":
                columns |= {f"pickup_{part}": at, f"delivery_{part}": width + at}
            else:
                columns[name] = at
                shared.append(at)
        unused = set(range(width)).difference(stops.columns.values())
        header = [*stops.header, *(title + _AT_DELIVERY for title in stops.header)]
        self.table = replace(stops, header=header, columns=columns, rows=[], row_numbers=[], problems=[])
        for pickup, delivery in self._pairs():
            row = [*stops.rows[pickup], *stops.rows[delivery]]
            for at in shared:
                row[at] = row[width + at] if is_null(row[at]) else row[at]
            for at in unused:
                both = dict.fromkeys(cell for cell in (row[at], row[width + at]) if not is_null(cell))
                row[at] = " / ".join(both)
            self.table.rows.append(row)
            self.table.row_numbers.append(stops.row_numbers[pickup])
            self._delivery_rows[stops.row_numbers[pickup]] = stops.row_numbers[delivery]
        self.table.notices.append("The file has a row for each stop. Each pickup was joined to its delivery.")

    def located(self, problem: Problem) -> Problem:
        """In the row and the column where the planner finds it."""
        if not problem.column.endswith(_AT_DELIVERY):
            return problem
        return replace(
            problem, row=self._delivery_rows[problem.row], column=problem.column.removesuffix(_AT_DELIVERY)
        )

    def _pairs(self) -> list[tuple[int, int]]:
        stops, pairs = self._stops, []
        kinds = stops.cells("stop_kind")
        by_kind = stop_sides(kinds)
        sides = [by_kind.get(kind) for kind in kinds]
        faulty = stops.faulty_rows()
        for indices in self._orders(sides):
            pickups, deliveries = ([index for index in indices if sides[index] == side] for side in SIDES)
            rows = [stops.row_numbers[index] for index in indices]
            if len(pickups) == len(deliveries) == 1 and len(indices) == 2 and faulty.isdisjoint(rows):
                pairs.append((pickups[0], deliveries[0]))
                continue
            for index in indices:
                if sides[index] is None:
                    stops.report(
                        index,
                        "stop_kind",
                        "This is neither a pickup nor a delivery.",
                        "Write pickup or delivery, or delete the row.",
                    )
                elif len(pickups) != 1 or len(deliveries) != 1:
                    counts = f"pickups: {len(pickups)}, deliveries: {len(deliveries)}"
                    message = f"The order in row {some(rows)} has {counts}."
                    stops.report(
                        index, "stop_kind", message, "A full load has one of each. Keep those two rows."
                    )
                elif stops.row_numbers[index] not in faulty:
                    stops.report(
                        index,
                        "stop_kind",
                        f"Another stop of the order in row {some(rows)} has a problem.",
                        "Mend that one.",
                    )
        self.problems = stops.problems
        return pairs

    def _orders(self, sides: Sequence[str | None]) -> list[list[int]]:
        """A row without an order number belongs to the order above it, unless it is a pickup."""
        orders: dict[str | int, list[int]] = {}
        current: str | int = 0
        for index, id_ in enumerate(map(id_of, self._stops.cells("request_id"))):
            current = id_ or (index if sides[index] == SIDES[0] else current)
            orders.setdefault(current, []).append(index)
        return list(orders.values())
