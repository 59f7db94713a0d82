"""From a table to the records that its schema describes.

A cell that cannot be read is reported and given a stand-in, so that the rest of its row is still checked.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, TypeVar

from engine.files.dates.moments import Calendar, parse_time_of_day, require_moments, spans, split_names
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.files.values.numbers import counts, hours, lists_of_hours, numbers, whole_minutes
from engine.files.values.place_ids import place_references
from engine.model import Location, Week
from engine.model.countries import country_code
from engine.model.records import SIDES
from engine.model.schema import CHANGEOVERS, LOCATIONS, Column, Schema

R = TypeVar("R")

_DAY_COLUMNS = {f"{side}_open": f"{side}_date" for side in SIDES}  # for windows that are bare times


def moment_titles(schema: Schema[Any]) -> list[str]:
    """Every column that may hold a date or a time of this table."""
    names = [column.name for column in schema.columns if column.holds == "moment"]
    return [*split_names(*names), *(_DAY_COLUMNS[name] for name in names if name in _DAY_COLUMNS)]


def read_records(table: Table, schema: Schema[R], week: Week) -> dict[int, R]:
    """By index in the table, without the rows that lack an id. References are looked up in `week`."""
    plain = [column for column in schema.columns if column.holds != "moment"]
    table.require(column.name for column in plain if column.required)
    cells = dict(_moments(table, schema, week))
    for column in plain:
        stand_in = (0 if column.allowed else "") if column.required else None
        cells[column.name] = [stand_in if each is None else each for each in read_column(table, column, week)]
    ids = [column.name for column in plain if column.holds == "id"]
    rows = (dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True))
    return {index: schema.record(row) for index, row in enumerate(rows) if all(row[name] for name in ids)}


def read_locations(table: Table, week: Week) -> dict[int, Location]:
    return {
        index: replace(place, postcode=full_postcode(place.postcode, place.country))
        for index, place in read_records(table, LOCATIONS, week).items()
    }


def full_postcode(postcode: str, country: str) -> str:
    """With the zero that a spreadsheet dropped: Dresden's 1067 is 01067.

    More countries would change the fingerprints of stored weeks.
    """
    lost_one = postcode.isdigit() and len(postcode) == 4
    return f"0{postcode}" if lost_one and country_code(country) in ("DE", "FR", "PL") else postcode


def read_changeovers(table: Table, week: Week) -> dict[tuple[str, str], bool]:
    changeovers: dict[tuple[str, str], bool] = {}
    for index, row in read_records(table, CHANGEOVERS, week).items():
        if changeovers.setdefault((row.previous, row.next), row.cleaning) != row.cleaning:
            table.report(
                index, "cleaning", "An earlier row says otherwise of this pair.", "Keep one of them."
            )
    return changeovers


def read_column(table: Table, column: Column, week: Week) -> Sequence[Any]:
    """Any but a column of moments."""
    name, required, most = column.name, column.required, column.allowed.high if column.allowed else 0
    match column.holds:
        case "id":
            return columns.ids(table, name)
        case "text" | "opening hours":
            return columns.texts(table, name)
        case "words":
            return [frozenset(re.findall(r"[^\s,;]+", text)) for text in columns.texts(table, name)]
        case "country":
            return columns.parse_column(
                table, name, lambda cell: country_code(cell) or cell.upper(), required
            )
        case "flag":
            return columns.flags(table, name)
        case "choice":
            return columns.choices(table, name, {option: option for option in column.options}, required)
        case "number" | "money":
            return numbers(table, name, most, required=required, money=column.holds == "money")
        case "minutes":
            return whole_minutes(table, name, most, required=required)
        case "hours":
            return hours(table, name, most)
        case "list of hours":
            return lists_of_hours(table, name)
        case "count":
            return counts(table, name, most)
        case "time of day":
            return columns.parse_column(table, name, parse_time_of_day)
        case "location":
            return place_references(table, name, week.locations, column.options, required)
    may_be_empty = column.holds == "product" or not required  # a request need not name its product
    return columns.references(table, name, column.known(week), not may_be_empty)


def _moments(table: Table, schema: Schema[Any], week: Week) -> Iterator[tuple[str, Sequence[object]]]:
    """The two ends of a span are read together, as the end may take its date from the start."""
    moments, period = [column for column in schema.columns if column.holds == "moment"], week.settings.week
    required = [column.name for column in moments if column.required]
    calendar = Calendar(table, moment_titles(schema), period.time_zone, period.start and period.start.date())
    require_moments(table, *required)
    for name in (column.name for column in moments if column.whole_day and not column.after):
        yield name, [end for _, end in spans(table, calendar, "", name, whole_day=True)]
    for first in (column.name for column in moments if not (column.after or column.whole_day)):
        last = next((column.name for column in moments if column.after == first), "")
        whole_day = bool(last) and schema.column(last).whole_day
        read = spans(table, calendar, first, last, _DAY_COLUMNS.get(first, ""), required, whole_day=whole_day)
        if first in required:
            stand_in = next((start for start, _ in read if start), period.start or datetime(2001, 1, 1))
            read = [(start or end or stand_in, end or start or stand_in) for start, end in read]
        yield first, [start for start, _ in read]
        if last:
            yield last, [end for _, end in read]
