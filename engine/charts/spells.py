"""A truck's rows as the bars of a timeline: one by one for a day, and joined into few kinds for a week."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from engine.charts.activities import kind_of
from engine.model import Activity

_IN_OUTLINE = {"load": "stop", "unload": "stop", "clean": "stop", "drop": "transfer", "hook": "transfer"}


class Spell(NamedTuple):
    kind: str  # a key of `BARS`
    rows: tuple[Activity, ...]

    @property
    def start(self) -> datetime:
        return self.rows[0].start

    @property
    def end(self) -> datetime:
        return self.rows[-1].end

    @property
    def main(self) -> Activity:
        """The row that it is named after."""
        return next((row for row in self.rows if row.is_work), self.rows[0])


def in_detail(rows: Sequence[Activity]) -> list[Spell]:
    return [Spell("holdup" if row.cause else kind_of(row), (row,)) for row in rows]


def in_outline(rows: Sequence[Activity]) -> list[Spell]:
    """Driving, stops, transfers, rests and holdups. A break or a wait joins the work that it leads to."""
    spells: list[Spell] = []
    pauses: list[Activity] = []
    for is_pause, run in groupby(rows, _is_pause):
        if is_pause:
            pauses = list(run)
            continue
        for row in run:
            _add(spells, pauses, row)
            pauses = []
    return [*spells, Spell("stop", tuple(pauses))] if pauses else spells


def _is_pause(row: Activity) -> bool:
    return not (row.is_work or row.cause or row.kind == "rest")


def _add(spells: list[Spell], pauses: Sequence[Activity], row: Activity) -> None:
    kind = "holdup" if row.cause else _IN_OUTLINE.get(row.kind, kind_of(row))
    only_breaks = all(pause.kind == "break" for pause in pauses)
    if pauses and not (kind in _IN_OUTLINE.values() or (row.kind == "drive" and only_breaks)):
        spells.append(Spell("stop", tuple(pauses)))  # it would pass for driving or for rest
        pauses = []
    if spells and row.kind == "drive" and _is_same_trip(spells[-1].main, row):
        spells[-1] = Spell(kind, (*spells[-1].rows, *pauses, row))
    else:
        spells.append(Spell(kind, (*pauses, row)))


def _is_same_trip(first: Activity, then: Activity) -> bool:
    return (first.kind, first.location, first.request_id) == (then.kind, then.location, then.request_id)
