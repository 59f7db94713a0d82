"""What a week must satisfy before it can be planned, however it was made."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from engine.model.errors import InputError, Problem
from engine.model.opening_hours import weekly_ranges
from engine.model.records import ANYWHERE, Location, Truck
from engine.model.schema import BASES, SCHEMAS, Column, Row, Schema
from engine.model.settings import DEFAULT_CATEGORY, MAX_WEEK_DAYS
from engine.model.week import Week

MAX_REQUESTS = 10_000
MAX_LOCATIONS = 6_000  # the search holds a dense matrix of trips
MAX_TRUCKS = 5_000
MOST_ROWS = {"requests": MAX_REQUESTS, "locations": MAX_LOCATIONS, "trucks": MAX_TRUCKS}
MAX_TRIP = 1_000_000  # in km and in minutes
YEARS = range(1970, 2200)


class Finding(NamedTuple):
    """A problem, with the id of its record (or else its position) so that a reader can add the row."""

    table: str
    key: str | int | None
    problem: Problem


def validate_week(week: Week) -> None:
    """Raise `InputError` with everything that is wrong with `week`."""
    problems = [
        replace(
            problem,
            file=table,
            message=f"{_label(table, key)}{problem.message}",
            label=_title(table, problem),
        )
        for table, key, problem in week_findings(week)
    ]
    if problems:
        raise InputError(problems)


def week_findings(week: Week) -> Iterator[Finding]:
    for name, limit in MOST_ROWS.items():
        if len(getattr(week, name)) > limit:
            yield Finding(name, None, too_many(name, limit))
    yield from (Finding("settings", None, problem) for problem in _settings_problems(week))
    for name, records in (
        ("locations", week.locations.items()),
        ("trucks", week.trucks.items()),
        ("requests", week.requests.items()),
        ("history", enumerate(week.history)),
        ("bans", enumerate(week.bans)),
    ):
        for key, record in records:
            yield from (Finding(name, key, each) for each in _record_problems(week, SCHEMAS[name], record))
    yield from (Finding("distances", None, problem) for problem in _road_problems(week))


def cell_problems(week: Week, column: Column, value: object) -> Iterator[Problem]:
    """Of a value that is meant for this column, but stands in no record yet."""
    if value is not None and (fault := _fault(week, column, value, {})):
        yield Problem(*fault, value=str(value))


def too_many(things: str, limit: int) -> Problem:
    return Problem(f"A week holds at most {limit:,} {things}.", "Split it by region or by week.")


def _label(table: str, key: str | int | None) -> str:
    if key is None:
        return ""
    thing = "Stop" if table == "history" else table[:-1].capitalize()
    return f"{thing} {key + 1 if isinstance(key, int) else key}: "


def _title(table: str, problem: Problem) -> str:
    """Of the problem's column, as the pages show it."""
    schema = SCHEMAS.get(table)
    return schema.column(problem.column).label if schema and problem.column in schema.header else ""


def _at(column: str, value: object, message: str, remedy: str) -> Problem:
    text = f"{value:%Y-%m-%d %H:%M}" if isinstance(value, datetime) else str(value)
    return Problem(message, remedy, column=column, value=None if value is None else text)


def _settings_problems(week: Week) -> Iterator[Problem]:
    period = week.settings.week
    if any(moment and moment.year not in YEARS for moment in (period.start, period.end)):
        yield Problem("The week's start or end has an impossible year.", "Correct it.")
    elif not 0 < (week.end - week.start).total_seconds() <= MAX_WEEK_DAYS * 86400:
        message = f"The week must end within {MAX_WEEK_DAYS} days after its start, {week.start:%Y-%m-%d}."
        yield _at("", week.end, message, "Give the week both a start and an end.")
    if DEFAULT_CATEGORY not in week.settings.categories:
        yield Problem(f"The default category {DEFAULT_CATEGORY} is missing.", "Add it to the settings.")


def _opening_problems(location: Location) -> Iterator[Problem]:
    if (location.opens is None) != (location.closes is None):
        column = "opens" if location.opens is None else "closes"
        yield _at(column, None, "Opening hours need both ends.", "Fill in opens and closes, or neither.")
    elif location.opens is not None and location.kind != "site":
        remedy = "Clear both. A cleaning station takes opening hours instead."
        yield _at("kind", location.kind, "Only sites have opens and closes.", remedy)
    if location.opening_hours and location.kind in BASES:
        message = f"A {location.kind} is always open."
        yield _at("opening_hours", location.opening_hours, message, "Clear its opening hours.")


def _working_day_problems(truck: Truck) -> Iterator[Problem]:
    day = truck.works_from, truck.works_until
    if day.count(None) == 1:
        column = "works_from" if truck.works_from is None else "works_until"
        yield _at(column, None, "A driver's day needs both ends.", "Fill in both times, or neither.")
    elif None not in day and (day[0] == day[1] or day == (1440, 0)):
        yield _at("works_until", None, "This driver's day has no length.", "Clear both times for any hour.")


def _week_before_problems(truck: Truck) -> Iterator[Problem]:
    since, last = truck.worked_since, truck.last_worked
    if since and last and _on_the_minute(since) and _on_the_minute(last) and since > last:
        message = f"This weekly rest ended after the driver's last work, {last:%Y-%m-%d %H:%M}."
        yield _at("worked_since", since, message, "Give the end of the weekly rest before that, or clear it.")


def _record_problems(week: Week, schema: Schema[Any], record: object) -> Iterator[Problem]:
    row = schema.row(record)
    for column in schema.columns:
        if (value := row[column.name]) is not None and (fault := _fault(week, column, value, row)):
            yield _at(column.name, value, *fault)
    if isinstance(record, Location):
        yield from _opening_problems(record)
    elif isinstance(record, Truck):
        yield from _working_day_problems(record)
        yield from _week_before_problems(record)


def _fault(week: Week, column: Column, value: Any, row: Row) -> tuple[str, str] | None:
    """What is wrong with a cell that is not empty, and the remedy."""
    if (allowed := column.allowed) and not allowed.low <= value <= allowed.high:
        return allowed.complaint, allowed.remedy
    match column.holds:
        case "moment" if not _on_the_minute(value):
            return "Times are local and in whole minutes.", "Drop the zone and seconds."
        case "moment" if (first := row.get(column.after)) and _on_the_minute(first) and value < first:
            return f"This ends before it begins, at {first:%Y-%m-%d %H:%M}.", "Correct the start or the end."
        case "words" if not isinstance(value, frozenset) or any(word.split() != [word] for word in value):
            return "This is not a set of words.", 'Give it like frozenset({"food", "adr"}).'
        case "list of hours" if not isinstance(value, tuple) or not all(0 <= each <= 168 for each in value):
            return "These are not the hours of weeks.", "Give 0 to 168 for each, like 52 0 47.5."
        case "country" if not re.fullmatch("[A-Z]{2}", value):
            return "This country is not known.", "Give its ISO code of two letters, like DE."
        case "opening hours":
            try:
                weekly_ranges(value)
            except InputError as error:
                return error.problems[0].message, error.problems[0].remedy
        case "category" if value not in (names := column.known(week)):
            remedy = f"Use {', '.join(names)}, or define it in the settings."
            return "There is no such window category.", remedy
        case "location" if (column.name, value) == ("end_depot", ANYWHERE):
            return None
        case "location" | "truck" as thing if value not in column.known(week):
            return f"There is no such {thing}.", f"Correct the id, or add it to the {thing}s."
        case "location" if column.options and (kind := week.locations[value].kind) not in column.options:
            remedy = f"Name a location of kind {' or '.join(column.options)}, or change this one's kind."
            return f"This location is of kind {kind}.", remedy
    return None


def _on_the_minute(moment: datetime) -> bool:
    return not (moment.tzinfo or moment.second or moment.microsecond)


def _road_problems(week: Week) -> Iterator[Problem]:
    if (roads := week.roads) is None:
        return
    size = len(roads.location_ids)
    if any(matrix.shape != (size, size) for matrix in roads.matrices):
        yield Problem("The table needs one row and one column for each location.", "Make it square.")
    elif (np.isnan(roads.km) != np.isnan(roads.minutes)).any():
        yield Problem("Some trips have only km or only minutes.", "Give both, or neither.")
    elif any(((matrix < 0) | (matrix > MAX_TRIP)).any() for matrix in roads.matrices):
        yield Problem("Some trips are negative or endless.", f"Give 0 to {MAX_TRIP:,} km, minutes and euros.")
