"""Reading a week, with every problem in it reported at once."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from engine.files import records
from engine.files.moments import Calendar, split_names
from engine.files.notices import some, week_notices
from engine.files.plan_file import activity_table, read_stops
from engine.files.road_file import read_roads
from engine.files.settings_file import (
    MAX_SETTINGS_BYTES,
    About,
    parse_sheet,
    parse_toml,
    read_settings,
    take_about,
)
from engine.files.sources import Source, open_path, open_uploads
from engine.files.table import Table, find_table, known_titles
from engine.files.week_tables import ESSENTIAL_TABLES, header
from engine.model import InputError, Problem, Settings, Week
from engine.model.validation import MAX_LOCATIONS, MAX_REQUESTS, MAX_TRUCKS, too_many, week_findings

MAX_LIKE_PROBLEMS = 1000

_MOST_ROWS = {"locations": MAX_LOCATIONS, "requests": MAX_REQUESTS, "trucks": MAX_TRUCKS}
_ALIASES = {
    "locations": {"id": "location_id", "latitude": "lat", "longitude": "lon", "lng": "lon", "long": "lon"},
    "requests": {"id": "request_id"},
    "trucks": {"id": "truck_id", "truck": "truck_id"},
}
_REFERENCES = {  # a table's own id column, and the columns that refer to it
    ("locations", "location_id"): {
        "pickup",
        "delivery",
        "cleaning_station",
        "staged_at",
        "depot",
        "end_depot",
        "location",
    },
    ("trucks", "truck_id"): {"truck_id"},
}


def read_week(source: str | Path, settings: str | Path | None = None) -> Week:
    """Read a folder, a zip or a workbook. A `settings` file overrides the week's own, key by key."""
    return _Reading(open_path(Path(source))).week(Path(settings) if settings else None)


def read_uploads(files: Mapping[str, bytes]) -> Week:
    """Read a week from files by name: its tables and settings, a zip or a workbook."""
    return _Reading(open_uploads(files)).week(None)


@dataclass
class _Reading:
    source: Source
    tables: dict[str, Table] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    unsettled: bool = False  # the settings have a problem, so the categories are not known

    def week(self, override: Path | None) -> Week:
        settings, about = self._settings(override)
        self.unsettled = bool(self.problems)
        self._require_tables()
        locations = records.read_locations(self._table("locations"), settings)
        requests_table, trucks_table = self._table("requests"), self._table("trucks")
        zone, near = settings.week.time_zone, settings.week.start.date() if settings.week.start else None
        trucks_calendar = Calendar(trucks_table, records.MOMENT_COLUMNS["trucks"], zone, near)
        trucks = records.read_trucks(trucks_table, trucks_calendar, locations.by_id)
        calendar = Calendar(requests_table, records.MOMENT_COLUMNS["requests"], zone, near)
        requests = records.read_requests(requests_table, calendar, settings, locations.by_id, trucks.by_id)
        name = about.name or self.source.name
        week = Week(
            locations.by_id, requests.by_id, trucks.by_id, settings, name=name, synthetic=about.synthetic
        )
        week, stop_indices = self._with_optional_tables(week, about)
        self._validate(
            week,
            {"locations": locations.indices, "requests": requests.indices, "trucks": trucks.indices},
            stop_indices,
        )
        return replace(week, notices=(*self._notices(), *week_notices(week)))

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def _settings(self, override: Path | None) -> tuple[Settings, About]:
        settings, about = Settings(), About()
        if part := self.source.parts.get("settings"):
            changes = {}
            with self._collecting():
                data = part.data(MAX_SETTINGS_BYTES) if part.file.lower().endswith(".toml") else None
                changes = parse_sheet(part.sheets()) if data is None else parse_toml(part.file, data)
            about = take_about(part.file, changes)  # nothing else can be said of a newer format
            with self._collecting():
                settings = settings.changed(changes, part.file)
        if override:
            with self._collecting():
                settings = settings.changed(read_settings(override), override.name)
        return settings, about

    def _require_tables(self) -> None:
        missing = [name for name in ESSENTIAL_TABLES if name not in self.source.parts]
        if len(missing) == len(ESSENTIAL_TABLES):
            message = "This is not a week: one has the files or sheets locations, requests and trucks."
            remedy = "Give its whole folder, zip or workbook. A flat list of orders needs the import."
            raise InputError([Problem(message, remedy, self.source.name), *self.problems])
        for name in missing:
            remedy = f"Add {name}.csv, or a sheet called {name}."
            self.problems.append(Problem(f"The week has no {name}.", remedy, self.source.name))

    def _table(self, name: str) -> Table:
        """Where it cannot be read at all, an empty table whose problems nobody hears."""
        names = [*header(name), *records.MOMENT_COLUMNS.get(name, ())]
        with self._collecting():
            if part := self.source.parts.get(name):
                sheets = part.sheets()
                table = (
                    activity_table(sheets) if name == "history" else find_table(sheets, known_titles(names))
                )
                if len(table) > _MOST_ROWS.get(name, len(table)):
                    raise InputError(replace(too_many(name, _MOST_ROWS[name]), file=table.file))
                if table.header or name in ESSENTIAL_TABLES:
                    table.bind(names, _ALIASES.get(name))
                    self.tables[name] = table
        return self.tables.get(name, Table(name))

    def _with_optional_tables(self, week: Week, about: About) -> tuple[Week, Sequence[int]]:
        changeovers = records.read_changeovers(self._table("changeovers"), week.requests)
        stops = read_stops(self._table("history"), week)
        week = replace(week, changeovers=changeovers, history=tuple(stops.values()))
        parts = self.source.parts
        mains = [parts[role] for role in ("distances", "distances_km") if role in parts]
        if len(mains) > 1 or (not mains and "distances_minutes" in parts):
            remedy = "Give distances, or else distances_km with distances_minutes."
            self.problems.append(
                Problem("The kilometres must be in exactly one table.", remedy, self.source.name)
            )
        elif mains and week.locations:
            with self._collecting():
                roads, notices = read_roads(mains[0], parts.get("distances_minutes"), week, about.distances)
                week = replace(week, roads=roads)
                self.notices += notices
        return week, list(stops)

    def _validate(self, week: Week, indices: Mapping[str, Mapping[str, int]], stops: Sequence[int]) -> None:
        """Add the model's findings at their rows, but for those that only follow from another problem."""
        reported = {(each.file, each.row, each.column) for t in self.tables.values() for each in t.problems}
        unknowable = {
            column
            for (name, id_column), naming in _REFERENCES.items()
            if id_column not in self.tables.get(name, Table(name))
            for column in naming
        }
        if self.unsettled:
            unknowable |= {"category", "pickup_category", "delivery_category"}
        for name, key, problem in week_findings(week):
            if key is None:
                part = self.source.parts.get(name)
                self.problems.append(replace(problem, file=part.file if part else self.source.name))
                continue
            table = self.tables[name]
            index = stops[key] if isinstance(key, int) else indices[name][key]
            column = next((each for each in split_names(problem.column) if each in table), problem.column)
            seen = {
                (table.file, row, table.title(column)) for row in (table.row_numbers[index], table.header_row)
            }
            if reported.isdisjoint(seen) and column not in unknowable:
                table.report(index, column, problem.message, problem.remedy)
        for table in self.tables.values():
            self.problems += sorted(table.problems, key=lambda problem: problem.row or 0)
        if self.problems:
            raise InputError(_abridged(self.problems))

    def _notices(self) -> Iterator[str]:
        if unread := [file for file in self.source.unused if "plan" not in file.lower()]:
            yield f"Not part of a week, and not read: {some(unread)}."
        for table in self.tables.values():
            yield from table.notices
            if unused := table.unused_titles():
                yield f"{table.file}: ignored the columns {', '.join(unused)}."
        yield from self.notices


def _abridged(problems: Sequence[Problem]) -> Iterator[Problem]:
    counts: Counter[tuple[str, str]] = Counter()
    for problem in problems:
        kind = problem.file, problem.remedy
        counts[kind] += 1
        if counts[kind] <= MAX_LIKE_PROBLEMS:
            yield problem
    for (file, remedy), count in counts.items():
        if count > MAX_LIKE_PROBLEMS:
            yield Problem(f"There are {count - MAX_LIKE_PROBLEMS:,} more like these.", remedy, file)
