"""What a week must satisfy before it can be planned, however it was made."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from engine.model.errors import InputError, Problem
from engine.model.records import ANYWHERE, Location, RecordedStop, Request, Truck, Visit
from engine.model.settings import DEFAULT_CATEGORY, MAX_WEEK_DAYS
from engine.model.week import Week

MAX_REQUESTS = 10_000
MAX_LOCATIONS = 6_000  # the search holds a dense matrix of trips
MAX_TRUCKS = 5_000
MAX_SERVICE_MINUTES = 1440
MAX_TRIP = 1_000_000  # in km and in minutes
YEARS = range(1970, 2200)

_BASES = ("depot", "parking")


class Finding(NamedTuple):
    """A problem, with the id of its record (the position, for history) so that a reader can add the row."""

    table: str
    key: str | int | None
    problem: Problem


def validate_week(week: Week) -> None:
    """Raise `InputError` with everything that is wrong with `week`."""
    problems = [
        replace(problem, file=table, message=f"{_label(table, key)}{problem.message}")
        for table, key, problem in week_findings(week)
    ]
    if problems:
        raise InputError(problems)


def week_findings(week: Week) -> Iterator[Finding]:
    for table, count, limit in (
        ("requests", len(week.requests), MAX_REQUESTS),
        ("locations", len(week.locations), MAX_LOCATIONS),
        ("trucks", len(week.trucks), MAX_TRUCKS),
    ):
        if count > limit:
            yield Finding(table, None, too_many(table, limit))
    yield from (Finding("settings", None, problem) for problem in _settings_problems(week))
    for id_, location in week.locations.items():
        yield from (Finding("locations", id_, problem) for problem in _location_problems(week, location))
    for id_, truck in week.trucks.items():
        yield from (Finding("trucks", id_, problem) for problem in _truck_problems(week, truck))
    for id_, request in week.requests.items():
        yield from (Finding("requests", id_, problem) for problem in _request_problems(week, request))
    for position, stop in enumerate(week.history):
        yield from (Finding("history", position, problem) for problem in _stop_problems(week, stop))
    yield from (Finding("distances", None, problem) for problem in _road_problems(week))


def too_many(things: str, limit: int) -> Problem:
    return Problem(f"A week holds at most {limit:,} {things}.", "Split it by region or by week.")


def _label(table: str, key: str | int | None) -> str:
    if key is None:
        return ""
    return f"Stop {key + 1}: " if isinstance(key, int) else f"{table[:-1].capitalize()} {key}: "


def _at(column: str, value: object, message: str, remedy: str) -> Problem:
    text = f"{value:%Y-%m-%d %H:%M}" if isinstance(value, datetime) else str(value)
    return Problem(message, remedy, column=column, value=None if value is None else text)


def _settings_problems(week: Week) -> Iterator[Problem]:
    period = week.settings.week
    if any(moment and moment.year not in YEARS for moment in (period.start, period.end)):
        yield Problem("The week's start or end has an impossible year.", "Correct [week].")
    elif not 0 < (week.end - week.start).total_seconds() <= MAX_WEEK_DAYS * 86400:
        message = f"The week must end within {MAX_WEEK_DAYS} days after its start, {week.start:%Y-%m-%d}."
        yield _at("", week.end, message, "Set both week.start and week.end.")
    if DEFAULT_CATEGORY not in week.settings.categories:
        yield Problem(f"The default category {DEFAULT_CATEGORY} is missing.", "Add it to the settings.")


def _location_problems(week: Week, location: Location) -> Iterator[Problem]:
    for column, degrees, limit in (("lat", location.lat, 90), ("lon", location.lon, 180)):
        if not abs(degrees) <= limit:
            yield _at(column, degrees, "This is not on the globe.", f"Give degrees from -{limit} to {limit}.")
    yield from _category_problems(week, "category", location.category)
    if (location.opens is None) != (location.closes is None):
        column = "opens" if location.opens is None else "closes"
        yield _at(column, None, "Opening hours need both ends.", "Fill in opens and closes, or neither.")
    elif location.opens is not None and location.kind != "site":
        yield _at("kind", location.kind, "Only sites have opening hours.", "Clear opens and closes.")
    for column, minute in (("opens", location.opens), ("closes", location.closes)):
        if minute is not None and not 0 <= minute <= 1440:
            yield _at(column, minute, "This is not a time of day.", "Use 00:00 to 24:00.")


def _truck_problems(week: Week, truck: Truck) -> Iterator[Problem]:
    yield from _place_problems(week, "depot", truck.depot, _BASES)
    if truck.end_depot != ANYWHERE:
        yield from _place_problems(week, "end_depot", truck.end_depot, _BASES)
    yield from _span_problems(
        "available_from", truck.available_from, "available_until", truck.available_until
    )


def _request_problems(week: Week, request: Request) -> Iterator[Problem]:
    yield from _visit_problems(week, "pickup", request.pickup)
    yield from _visit_problems(week, "delivery", request.delivery)
    yield from _place_problems(week, "cleaning_station", request.cleaning_station, ("cleaning",))
    yield from _place_problems(week, "staged_at", request.staged_at, ("depot",))
    yield from _reference_problems("truck_id", request.truck_id, week.trucks, "truck")
    cost = request.charter_cost
    if cost is not None and not (math.isfinite(cost) and 0 <= cost <= 1e9):
        yield _at("charter_cost", cost, "This is not a price.", "Give 0 to 1,000,000,000, or leave it empty.")


def _visit_problems(week: Week, side: str, visit: Visit) -> Iterator[Problem]:
    yield from _place_problems(week, side, visit.location)
    yield from _span_problems(f"{side}_open", visit.open, f"{side}_close", visit.close)
    yield from _category_problems(week, f"{side}_category", visit.category)
    if not 0 <= visit.minutes <= MAX_SERVICE_MINUTES:
        remedy = f"Give 0 to {MAX_SERVICE_MINUTES} minutes."
        yield _at(f"{side}_minutes", visit.minutes, "This is not a possible service time.", remedy)


def _stop_problems(week: Week, stop: RecordedStop) -> Iterator[Problem]:
    """History may name trucks and requests that the planner has since left out."""
    yield from _place_problems(week, "location", stop.location)
    yield from _span_problems("start", stop.start, "end", stop.end)


def _road_problems(week: Week) -> Iterator[Problem]:
    if (roads := week.roads) is None:
        return
    size = len(roads.location_ids)
    if not roads.km.shape == roads.minutes.shape == (size, size):
        yield Problem("The table needs one row and one column for each location.", "Make it square.")
    elif (np.isnan(roads.km) != np.isnan(roads.minutes)).any():
        yield Problem("Some trips have only km or only minutes.", "Give both, or neither.")
    elif any(((matrix < 0) | (matrix > MAX_TRIP)).any() for matrix in (roads.km, roads.minutes)):
        yield Problem("Some trips are negative or endless.", f"Give 0 to {MAX_TRIP:,} km and minutes.")


def _place_problems(week: Week, column: str, id_: str | None, kinds: Sequence[str] = ()) -> Iterator[Problem]:
    yield from _reference_problems(column, id_, week.locations, "location")
    if id_ and id_ in week.locations and kinds and (kind := week.locations[id_].kind) not in kinds:
        remedy = f"Name a location of kind {' or '.join(kinds)}, or change this one's kind."
        yield _at(column, id_, f"This location is of kind {kind}.", remedy)


def _reference_problems(
    column: str, id_: str | None, known: Mapping[str, object], thing: str
) -> Iterator[Problem]:
    if id_ is not None and id_ not in known:
        yield _at(column, id_, f"There is no such {thing}.", f"Correct the id, or add it to the {thing}s.")


def _category_problems(week: Week, column: str, name: str | None) -> Iterator[Problem]:
    names: Collection[str] = week.settings.categories
    if name is not None and name not in names:
        remedy = f"Use {', '.join(names)}, or define it in the settings."
        yield _at(column, name, "There is no such window category.", remedy)


def _span_problems(
    first_column: str, first: datetime | None, last_column: str, last: datetime | None
) -> Iterator[Problem]:
    for column, moment in ((first_column, first), (last_column, last)):
        if moment and (moment.tzinfo or moment.second or moment.microsecond):
            yield _at(column, moment, "Times are local and in whole minutes.", "Drop the zone and seconds.")
            return
    if first and last and last < first:
        message = f"This is before {first_column}, {first:%Y-%m-%d %H:%M}."
        yield _at(last_column, last, message, "Correct one of the two.")
