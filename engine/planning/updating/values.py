"""A request as the values that an export or a planner changes one at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from engine.model import Request, Week
from engine.model.records import CARRIED, SIDES
from engine.model.schema import REQUESTS
from engine.words.times import when
from engine.words.work import place

_WINDOWS = {"pickup": "Loading window", "delivery": "Unloading window"}
_SETTLED_BY_LOADING = ("staged_at", "product", "clean_before", "truck_id", "chartered_to")


@dataclass(frozen=True)
class Value:
    label: str
    columns: tuple[str, ...]  # a window's two ends go together

    @property
    def name(self) -> str:
        return self.columns[0]

    @property
    def is_carried(self) -> bool:
        return self.name in CARRIED or self.name == "received_at"

    @property
    def is_settled_by_loading(self) -> bool:
        return not self.is_carried and (self.name.startswith("pickup") or self.name in _SETTLED_BY_LOADING)

    def of(self, request: Request) -> tuple[Any, ...]:
        row = REQUESTS.row(request)
        return tuple(row[column] for column in self.columns)

    def taken_from(self, other: Request, request: Request) -> Request:
        return REQUESTS.record(REQUESTS.row(request) | dict(zip(self.columns, self.of(other), strict=True)))

    def text(self, week: Week, request: Request) -> str:
        holds = REQUESTS.column(self.name).holds
        return " – ".join(dict.fromkeys(_in_words(week, holds, cell) for cell in self.of(request)))


def _in_words(week: Week, holds: str, cell: Any) -> str:
    if holds == "flag":
        return "yes" if cell else "no"
    if cell in (None, "", frozenset()):
        return "empty"
    if isinstance(cell, datetime):
        return when(cell)
    if holds == "location" and cell in week.locations:
        return place(week, cell)
    if holds == "money":
        return f"€{cell:,.2f}".removesuffix(".00")
    return " ".join(sorted(cell)) if holds == "words" else str(cell)


def _values() -> Iterator[Value]:
    windows = {f"{side}_open": Value(_WINDOWS[side], (f"{side}_open", f"{side}_close")) for side in SIDES}
    for column in REQUESTS.columns:
        if column.holds != "id" and not column.after:
            yield windows.get(column.name, Value(column.label, (column.name,)))


VALUES = tuple(_values())
