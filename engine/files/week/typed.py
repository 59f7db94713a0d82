"""One value as a planner types it: read as a cell of a file is, and written so that it reads back.

No other cell is taken as a hint, so what is typed later cannot change the meaning of what was typed before.
"""

from datetime import datetime
from typing import Any

from engine.files.dates.moments import Calendar, spans
from engine.files.sheets.cells import is_null, readings, tidy
from engine.files.sheets.table import Table
from engine.files.week.records import read_column
from engine.files.week.typed_times import duration_in, with_its_date
from engine.files.week.week_tables import clean_cell
from engine.model import InputError, Problem, Week
from engine.model.schema import Column

_NO_WEEK = Week({}, {}, {})
_DURATION_REMEDY = "Write a number, or add units like 2h or 90 min."


def read_typed(
    column: Column,
    text: str,
    week: Week = _NO_WEEK,
    start: datetime | None = None,
    shown: datetime | None = None,
) -> Any:
    """The value, or None for nothing.

    A time without a date follows the `start` of its span, or else keeps the day of `shown`.
    """
    text = tidy(text)
    if column.holds in ("id", "text") and text:
        return text
    if not text or (is_null(text) and column.required):
        if column.required:
            raise InputError(Problem("This may not be empty.", "Fill it in.", file=column.label))
        return None
    table = _one_row(column, _written_out(column, text, week, None if start else shown), start)
    value = _moment(table, column, week) if column.holds == "moment" else read_column(table, column, week)[0]
    if table.problems:
        fault = table.problems[0]
        remedy = _DURATION_REMEDY if _unit(column) and value is None else fault.remedy
        raise InputError(Problem(fault.message, remedy, file=column.label, value=text))
    allowed = column.allowed
    if allowed and isinstance(value, int | float) and not allowed.low <= value <= allowed.high:
        raise InputError(Problem(allowed.complaint, allowed.remedy, file=column.label, value=text))
    return value


def typed_text(column: Column, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, float):
        return number_text(value, column.allowed.high if column.allowed else float("inf"))
    cell = clean_cell(column, value)
    return "" if cell is None else str(cell)


def number_text(value: float, most: float = float("inf")) -> str:
    """With a fourth decimal where three would look like a thousands separator."""
    text = f"{value:.10g}"
    meanings = {each for each in readings(text).values() if abs(each) <= most}
    return f"{text}0" if len(meanings) > 1 else text


def outside_of(week: Week, moment: datetime) -> str:
    """A warning for a moment that is not in the week, which also shows how it was read."""
    if week.start <= moment <= week.end:
        return ""
    side = "before" if moment < week.start else "after"
    return f"{moment:%A} {moment.day} {moment:%B %Y, %H:%M} is {side} this week."


def _written_out(column: Column, text: str, week: Week, shown: datetime | None) -> str:
    if column.holds == "moment":
        return with_its_date(column, text, week, shown)
    unit = _unit(column)
    amount = duration_in(unit, text) if unit else None
    return text if amount is None else f"{amount:.10f}"


def _unit(column: Column) -> str:
    """Of a duration. A plain number is one if its label says so, like "Time limit (seconds)"."""
    if column.holds in ("hours", "minutes"):
        return column.holds
    named = (unit for unit in ("hours", "minutes", "seconds") if unit in column.label.lower())
    return next(named, "") if column.holds in ("number", "count") else ""


def _one_row(column: Column, text: str, start: datetime | None) -> Table:
    cells = {"start": f"{start:%Y-%m-%d %H:%M}" if start else "", column.name: text}
    table = Table("", list(cells), rows=[list(cells.values())], row_numbers=[0], delimiter="\t")
    table.bind(cells)
    return table


def _moment(table: Table, column: Column, week: Week) -> datetime | None:
    """A date without a time that ends a span includes that day."""
    calendar = Calendar(table, table.header, week.settings.week.time_zone, week.start.date())
    if column.after or column.whole_day:
        return spans(table, calendar, "start", column.name, required=[column.name], whole_day=True)[0][1]
    return spans(table, calendar, column.name, required=[column.name])[0][0]
