"""What the planner has told the import before: which column holds what, and where places lie."""

import json
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel

from engine.files.disk.atomic import write_atomically
from engine.files.disk.locking import locked
from engine.files.sheets.cells import header_key
from engine.files.sheets.table import Table
from engine.folders import home_folder
from engine.geo.places import Place
from engine.model import InputError, Problem
from engine.orders.columns.doubts import ColumnQuestion, column_questions
from engine.orders.columns.fields import ORDERS, Vocabulary
from engine.orders.columns.matching import Matching, match_columns

FORMAT = 1
SAME_LAYOUT = 0.7  # the share of titles that an export has in common with one seen before
_UNDECIDED = "?"  # in place of a field


class _Layout(BaseModel):
    kind: str
    columns: dict[str, str]  # from a title's key to its field, which is empty where it is ignored
    places: dict[str, str] = {}  # by side, where no column gives it


class _Stored(BaseModel):
    format: int = FORMAT
    layouts: list[_Layout] = []  # the latest first
    places: dict[str, Place] = {}


class Answer(NamedTuple):
    """One thing that is remembered, in words."""

    name: str
    text: str
    key: str | _Layout


class ImportMemory:
    def __init__(self, path: Path | None = None) -> None:
        self.path = path or home_folder() / "import.json"

    def matching(self, table: Table, vocabulary: Vocabulary = ORDERS) -> Matching:
        """As it was corrected for a like export, with a guess for any column that is new."""
        keys, guessed = _keys(table.header), match_columns(table, vocabulary)
        if (best := self._layout(keys, vocabulary)) is None:
            return guessed
        known = {
            best.columns[key]: at
            for at, key in enumerate(keys)
            if vocabulary.label(best.columns.get(key, ""))
        }
        undecided = [at for at, key in enumerate(keys) if best.columns.get(key, _UNDECIDED) == _UNDECIDED]
        return {name: at for name, at in guessed.items() if at in undecided} | known

    def questions(self, table: Table) -> list[ColumnQuestion]:
        """About the columns of an order list on which the planner has yet to decide."""
        keys = _keys(table.header)
        layout = self._layout(keys, ORDERS)
        settled = [
            position
            for position, key in enumerate(keys)
            if layout and layout.columns.get(key, _UNDECIDED) != _UNDECIDED
        ]
        return column_questions(table, self.matching(table), settled)

    def keep_matching(
        self, table: Table, matching: Matching, vocabulary: Vocabulary = ORDERS, decided: Collection[int] = ()
    ) -> None:
        """An unused column is ignored for good only if the planner has `decided` so, or took its field away.

        Any other may be empty today, and hold a cancellation next week.
        """
        keys = _keys(table.header)
        earlier = self._layout(keys, vocabulary) or _Layout(kind=vocabulary.name, columns={})
        ignored = {*decided, *self.matching(table, vocabulary).values()}
        columns = {
            key: "" if position in ignored or earlier.columns.get(key) == "" else _UNDECIDED
            for position, key in enumerate(keys)
        }
        columns |= {keys[position]: name for name, position in matching.items()}
        self._keep(_Layout(kind=vocabulary.name, columns=columns, places=earlier.places))

    def whole_file_places(self, table: Table) -> dict[str, str]:
        """By side: the place that was last given for a like export, which has no column for it."""
        layout = self._layout(_keys(table.header), ORDERS)
        return layout.places if layout else {}

    def keep_whole_file_places(self, table: Table, places: Mapping[str, str]) -> None:
        self.keep_matching(table, self.matching(table))
        if layout := self._layout(_keys(table.header), ORDERS):
            self._keep(layout.model_copy(update={"places": dict(places)}))

    def places(self) -> dict[str, Place]:
        """By `Address.key`."""
        return self._read().places

    def keep_places(self, answers: Mapping[str, Place | None]) -> None:
        """None forgets an answer."""
        with locked(self.path.parent):
            stored = self._read()
            stored.places = {key: place for key, place in {**stored.places, **answers}.items() if place}
            self._write(stored)

    def answers(self) -> list[Answer]:
        stored, answers = self._read(), []
        for key, place in stored.places.items():
            name = ", ".join(filter(None, key.split("|")))
            position = f"{place.lat:g}, {place.lon:g}"
            answers.append(Answer(name, position if place.name == position else place.offer, key))
        for number, layout in enumerate(stored.layouts, 1):
            fields = (f"{title}={field}" for title, field in layout.columns.items() if field != _UNDECIDED)
            answers.append(Answer(f"layout {number}", f"{layout.kind} with {', '.join(fields)}", layout))
        return answers

    def forget(self, answers: Collection[Answer]) -> None:
        if not (keys := [answer.key for answer in answers]):
            return
        with locked(self.path.parent):
            stored = self._read()
            stored.places = {key: place for key, place in stored.places.items() if key not in keys}
            stored.layouts = [layout for layout in stored.layouts if layout not in keys]
            self._write(stored)

    def _keep(self, layout: _Layout) -> None:
        with locked(self.path.parent):
            stored = self._read()
            same = layout.kind, set(layout.columns)
            others = [old for old in stored.layouts if (old.kind, set(old.columns)) != same]
            stored.layouts = [layout, *others]
            self._write(stored)

    def _layout(self, keys: Sequence[str], vocabulary: Vocabulary) -> _Layout | None:
        layouts = [layout for layout in self._read().layouts if layout.kind == vocabulary.name]
        best = max(layouts, key=lambda layout: _likeness(keys, layout), default=None)
        return best if best and _likeness(keys, best) >= SAME_LAYOUT else None

    def _read(self) -> _Stored:
        try:
            content = json.loads(self.path.read_bytes())
            newer = content["format"] > FORMAT
            if not newer:
                return _Stored.model_validate(content)
        except FileNotFoundError:
            return _Stored()
        except (ValueError, KeyError, TypeError):
            remedy = "Restore it, or delete it to forget the corrected columns and settled places."
            raise InputError(Problem("This file is damaged.", remedy, str(self.path))) from None
        raise InputError(Problem("A newer bulkplan wrote this.", "Install that version.", str(self.path)))

    def _write(self, stored: _Stored) -> None:
        write_atomically(self.path, stored.model_dump_json(indent=1).encode("utf-8"))


def _keys(header: Sequence[str]) -> list[str]:
    """Titles that repeat, such as Postcode, are numbered."""
    seen: Counter[str] = Counter()
    keys = []
    for key in map(header_key, header):
        seen[key] += 1
        keys.append(key if seen[key] == 1 else f"{key} {seen[key]}")
    return keys


def _likeness(keys: Sequence[str], layout: _Layout) -> float:
    return len(layout.columns.keys() & keys) / len(layout.columns.keys() | keys)
