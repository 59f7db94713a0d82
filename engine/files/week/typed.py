"""One value as a planner types it: read as a cell of a file is, and written so that it reads back.

No other cell is taken as a hint, so what is typed later cannot change the meaning of what was typed before.
"""

import re
from datetime import datetime, timedelta
from typing import Any

from engine.files.dates.moments import Calendar, spans
from engine.files.sheets.cells import readings, tidy
from engine.files.sheets.table import Table
from engine.files.week.records import read_column
from engine.files.week.week_tables import clean_cell
from engine.model import InputError, Problem, Week
from engine.model.day_words import WEEKDAYS
from engine.model.schema import Column

_NO_WEEK = Week({}, {}, {})
_DAY_AND_TIME = re.compile(r"([a-z]+)\.?,? (\d\d?(?:[:.]\d\d)?)")


def read_typed(column: Column, text: str, week: Week = _NO_WEEK, start: datetime | None = None) -> Any:
    """The value, or None for nothing. `start` begins the span that a moment ends."""
    if not (text := tidy(text)):
        if column.required:
            raise InputError(Problem("This may not be empty.", "Fill it in.", file=column.label))
        return None
    if column.holds in ("id", "text"):
        return text
    cells = {"start": f"{start:%Y-%m-%d %H:%M}" if start else "", column.name: text}
    table = Table("", list(cells), rows=[list(cells.values())], row_numbers=[0], delimiter="\t")
    table.bind(cells)
    value = _moment(table, column, week) if column.holds == "moment" else read_column(table, column, week)[0]
    faults = [(problem.message, problem.remedy) for problem in table.problems]
    if (
        (allowed := column.allowed)
        and isinstance(value, int | float)
        and not allowed.low <= value <= allowed.high
    ):
        faults.append((allowed.complaint, allowed.remedy))
    if faults:
        raise InputError(Problem(*faults[0], file=column.label, value=text))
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


def _moment(table: Table, column: Column, week: Week) -> datetime | None:
    """Tue 8:00 is the first Tuesday of the week."""
    short = _DAY_AND_TIME.fullmatch(table.cell(0, column.name).lower())
    if short and short[1] in WEEKDAYS:
        day = week.start + timedelta((WEEKDAYS[short[1]] - week.start.weekday()) % 7)
        table.rows[0][-1] = f"{day:%Y-%m-%d} {short[2]}"
    calendar = Calendar(table, table.header, week.settings.week.time_zone, week.start.date())
    if column.after:
        return spans(
            table, calendar, "start", column.name, required=[column.name], whole_day=column.whole_day
        )[0][1]
    return spans(table, calendar, column.name, required=[column.name])[0][0]
