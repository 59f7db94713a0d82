"""Plans and histories: rows of what a truck does, when and where."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from engine.files.dates.moments import Calendar, require_moments, spans, split_names
from engine.files.disk.limits import read_limited
from engine.files.disk.output import write_output
from engine.files.sheets.csv_writer import rows_to_csv
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.table import Table, find_table, known_titles, read_sheets
from engine.files.values import columns
from engine.files.values.place_ids import place_references
from engine.model import Activity, ActivityKind, InputError, Plan, RecordedStop, Week
from engine.model.records import StopKind
from engine.model.schema import HISTORY, Row

HEADER = HISTORY.header  # a plan has the columns of a history

_MOMENT_COLUMNS = [*split_names("start", "end"), "date"]
_OTHER_WORDS: dict[ActivityKind, str] = {
    "load": "loading pickup laden beladen beladung",
    "unload": "unloading delivery lossen entladen entladung",
    "clean": "cleaning reinigen reiniging spoelen reinigung",
    "drop": "afkoppelen absatteln abkoppeln",
    "hook": "aankoppelen aufsatteln ankoppeln",
    "drive": "driving rijden fahren fahrt",
    "wait": "waiting wachten warten",
    "break": "pauze pause",
    "rest": "rust rusten ruhe ruhezeit",
}
ACTIVITY_WORDS = {
    word: kind for kind in get_args(ActivityKind) for word in (kind, *_OTHER_WORDS.get(kind, "").split())
}


def read_plan(path: str | Path, week: Week) -> Plan:
    """Ids that the week lacks are kept, for the checker to report."""
    name = Path(path).name
    table = find_activities(read_sheets(name, read_limited(path)))
    table.require(["location"])
    require_moments(table, "end")
    activities = [
        Activity(kind=row.pop("activity"), **row)
        for row in _rows(table, week, _calendar(table, week), required=("start", "end"))
        if all(row[name] for name in ("truck_id", "activity", "start", "end"))
    ]
    if table.problems:
        raise InputError(sorted(table.problems, key=lambda problem: problem.row or 0))
    return Plan(tuple(activities))


def plan_to_csv(plan: Plan) -> bytes:
    rows = (
        (row.truck_id, row.kind, row.start, row.end, row.location, row.request_id) for row in plan.activities
    )
    return rows_to_csv([HEADER, *rows])


def write_plan(plan: Plan, path: str | Path) -> None:
    write_output(path, plan_to_csv(plan))


def find_activities(sheets: Sequence[Sheet]) -> Table:
    table = find_table(sheets, known_titles([*HEADER, *_MOMENT_COLUMNS]))
    table.bind(
        [*HEADER, *_MOMENT_COLUMNS], {"truck": "truck_id", "request": "request_id", "location_id": "location"}
    )
    return table


def read_stops(table: Table, week: Week, calendar: Calendar | None = None) -> dict[int, RecordedStop]:
    """A history, by index in the table. Drives and idle rows are passed over, so that a plan is one too."""
    rows = _rows(table, week, calendar or _calendar(table, week), required=("start",))
    return {
        index: HISTORY.record(row)
        for index, row in enumerate(rows)
        if row["truck_id"] and row["start"] and row["activity"] in get_args(StopKind)
    }


def _calendar(table: Table, week: Week) -> Calendar:
    return Calendar(table, _MOMENT_COLUMNS, week.settings.week.time_zone, week.start.date())


def _rows(table: Table, week: Week, calendar: Calendar, required: Sequence[str]) -> Iterator[Row]:
    table.require(["truck_id", "activity"])
    require_moments(table, "start")
    cells: dict[str, Sequence[object]] = {
        "truck_id": columns.references(table, "truck_id", week.trucks, required=True),
        "activity": columns.choices(table, "activity", ACTIVITY_WORDS, required=True),
    }
    times = spans(table, calendar, "start", "end", day="date", required=required, timed=True)
    cells |= {"start": [start for start, _ in times], "end": [end for _, end in times]}
    cells["location"] = place_references(table, "location", week.locations)
    cells["request_id"] = columns.references(table, "request_id", week.requests)
    return ({name: column[index] for name, column in cells.items()} for index in range(len(table)))
