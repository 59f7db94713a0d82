"""Rows that a planner has typed or pasted, as records."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, TypeVar

from engine.files.sheets.cells import text_of, tidy
from engine.files.values.columns import resolver
from engine.files.week.typed import outside_of, read_typed
from engine.files.week.typed_rows import Texts, means_anywhere, place_names, rows_as_text
from engine.files.week.typed_times import BEFORE_THE_WEEK, is_bare_time
from engine.geo.spelling import fold
from engine.model import ANYWHERE, InputError, Problem, Week
from engine.model.errors import some
from engine.model.schema import Column, Row, Schema
from engine.sites.bases import location_named
from engine.words.times import when

R = TypeVar("R")


class RowReader:
    """Its `week` gains the towns that the rows name, and `notices` say what was added or looks odd."""

    def __init__(self, week: Week) -> None:
        self.week = week
        self.notices: list[str] = []
        self._named = {f"{place.label} ({id_})": id_ for id_, place in week.locations.items()}
        self._named |= {name: id_ for id_, name in place_names(week).items()}

    def read(self, schema: Schema[R], rows: Iterable[Texts], before: Collection[R] = ()) -> list[R]:
        """A record for each row that is not blank, or an error that names every cell at fault."""
        return [schema.record(row) for row in self.values(schema, rows, before)]

    def values(
        self,
        schema: Schema[R],
        rows: Iterable[Texts],
        before: Collection[R] = (),
        optional: Collection[str] = (),
    ) -> list[Row]:
        """As `read`, by column. The `optional` columns may be empty, for the caller to fill in.

        A cell that still shows what it did for a record of `before` keeps its exact value.
        """
        key = next((column for column in schema.columns if column.holds == "id"), None)
        columns = [
            replace(each, required=False) if each.name in optional else each for each in schema.columns
        ]
        shown: dict[tuple[str, str, str], Any] = {}
        former: dict[str, Row] = {}
        for number, (record, texts) in enumerate(
            zip(before, rows_as_text(schema, before, self.week), strict=True), 1
        ):
            id_, values = texts[key.name] if key else "", schema.row(record)
            shown |= {(id_, name, texts[name]): value for name, value in values.items()}
            former[id_ or str(number)] = values
        read: list[Row] = []
        problems: list[Problem] = []
        for number, texts in enumerate(rows, 1):
            if is_blank(schema, texts):
                continue
            id_, row = texts[key.name] if key else "", Row()
            title = f"{key.label} {id_}" if key and id_ else f"Row {number}"
            was = former.get(id_ or str(number), {})
            for column in columns:
                cell = id_, column.name, texts.get(column.name, "")
                try:
                    row[column.name] = (
                        shown[cell] if cell in shown else self._value(column, cell[2], row, was, title)
                    )
                except InputError as error:
                    problems += [replace(each, file=f"{title}, {column.label}") for each in error.problems]
            read.append(row)
        if key and not problems:
            problems = list(_repeats(key, read))
        if problems:
            raise InputError(problems)
        return read

    def _value(self, column: Column, text: str, row: Row, was: Row, title: str) -> Any:
        """`row` has the cells to its left, and `was` the row before the edit."""
        if column.holds == "moment":
            return self._moment(column, text, row, was, f"{title}, {column.label}")
        if column.holds == "location" and (name := text_of(tidy(text))):
            return self._location(column, name)
        return read_typed(column, "" if column.holds == "location" else text, self.week)

    def _moment(self, column: Column, text: str, row: Row, was: Row, cell: str) -> datetime | None:
        start, shown = row.get(column.after), was.get(column.name)
        if start and shown and start == was[column.after] and shown - start >= timedelta(days=1):
            start = None  # a span of days keeps its last day
        moment: datetime | None = read_typed(
            column, text, self.week, start, shown or self._day_for(column, row)
        )
        if moment is None:
            return None
        if column.name not in BEFORE_THE_WEEK and (warning := outside_of(self.week, moment)):
            self.notices.append(f"{cell}: {warning}")
        elif is_bare_time(text) and not (start or shown):
            self.notices.append(f"{cell}: {text} has no day, and is taken as {when(moment)}.")
        return moment

    def _day_for(self, column: Column, row: Row) -> datetime:
        """For a bare time in a cell that was empty."""
        if column.name in BEFORE_THE_WEEK:
            return self.week.start - timedelta(days=1)
        if column.whole_day:
            return self.week.end
        return row.get("pickup_open") or self.week.start

    def _location(self, column: Column, text: str) -> str:
        """By id, name, town or a part of its name. Else it is a town that the week has yet to get."""
        locations, words = self.week.locations, fold(text)
        if column.name == "end_depot" and means_anywhere(text):
            return ANYWHERE
        fitting = [each for each in locations.values() if not column.options or each.kind in column.options]
        id_ = self._named.get(text) or resolver(locations)(text)
        if id_ in locations and (locations[id_] in fitting or fold(locations[id_].city) != words):
            return id_
        found = (
            [each for each in fitting if fold(each.name) == words]
            or [each for each in fitting if fold(each.city) == words]
            or [each for each in fitting if f" {words} " in f" {fold(each.name)} "]
        )
        if len(found) > 1:
            remedy = (
                f"Write the name or the id of one: {some(f'{each.label} ({each.id})' for each in found)}."
            )
            raise InputError(Problem(f"{len(found)} locations fit.", remedy, value=text))
        return found[0].id if found else self._new_location(column, text)

    def _new_location(self, column: Column, text: str) -> str:
        kind: Any = column.options[0] if column.options else "site"
        try:
            place = location_named(self.week.locations, text, kind)
        except InputError as error:
            (problem,) = error.problems
            raise InputError(
                replace(problem, message=f"There is no such location. {problem.message}")
            ) from None
        if place.id not in self.week.locations:
            self.week = replace(self.week, locations={**self.week.locations, place.id: place})
            self.notices.append(f"Added {place.label}, {place.country} to the locations, of kind {kind}.")
        return place.id


def is_blank(schema: Schema[Any], texts: Texts) -> bool:
    return not any(texts.get(name) for name in schema.header)


def _repeats(key: Column, rows: Iterable[Row]) -> Iterator[Problem]:
    for id_, times in Counter(row[key.name] for row in rows).items():
        if times > 1:
            yield Problem(f"There are {times} {key.label.lower()}s called {id_}.", "Give each its own name.")
