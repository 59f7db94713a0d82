"""Reading a week, with every problem in it reported at once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from engine.files.dates.moments import split_names
from engine.files.sheets.table import Table, find_table, known_titles
from engine.files.week import records
from engine.files.week.exported_file import parse_exported
from engine.files.week.notices import week_notices
from engine.files.week.plan_file import find_activities, read_stops
from engine.files.week.road_file import read_roads
from engine.files.week.settings_file import (
    MAX_SETTINGS_BYTES,
    About,
    parse_sheet,
    parse_toml,
    read_settings,
    read_undated_settings,
    take_about,
)
from engine.files.week.sources import Source, open_path, open_uploads
from engine.model import InputError, Location, Problem, Request, Settings, Truck, Week
from engine.model.errors import first_of_each_kind, some
from engine.model.schema import BANS, ESSENTIAL, REQUESTS, SCHEMAS, TRUCKS
from engine.model.validation import MOST_ROWS, too_many, week_findings

T = TypeVar("T")
R = TypeVar("R", Location, Request, Truck)

MAX_LIKE_PROBLEMS = 1000

_ALIASES = {
    "locations": {"id": "location_id", "latitude": "lat", "longitude": "lon", "lng": "lon", "long": "lon"},
    "requests": {"id": "request_id"},
    "trucks": {"id": "truck_id", "truck": "truck_id"},
    "bans": {"start": "from", "end": "until", "to": "until"},
}


def read_week(source: str | Path, settings: str | Path | None = None) -> Week:
    """Read a folder, a zip or a workbook. A `settings` file overrides the week's own, key by key."""
    return _Reading(open_path(Path(source))).week(Path(settings) if settings else None)


def read_following_week(source: str | Path, settings: str | Path | None = None) -> Week:
    """As `read_week`, but it keeps its own dates: those in `settings` are of the week before."""
    return _Reading(open_path(Path(source))).week(Path(settings) if settings else None, own_dates=True)


def read_uploads(files: Mapping[str, bytes]) -> Week:
    """Read a week from files by name: its tables and settings, a zip or a workbook."""
    return read_source(open_uploads(files))


def read_source(source: Source) -> Week:
    return _Reading(source).week(None)


@dataclass
class _Reading:
    source: Source
    tables: dict[str, Table] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    indices: dict[tuple[str, str | int], int] = field(default_factory=dict)  # of each record in its table
    unsettled: bool = False  # the settings have a problem, so the categories are not known

    def week(self, override: Path | None, own_dates: bool = False) -> Week:
        settings, about = self._settings(override, own_dates)
        self.unsettled = bool(self.problems)
        self._require_tables()
        week = Week({}, {}, {}, settings, name=about.name or self.source.name, synthetic=about.synthetic)
        locations = records.read_locations(self._table("locations"), week)
        week = replace(week, locations=self._by_id("locations", locations))
        requests_table, trucks_table = self._table("requests"), self._table("trucks")
        week = replace(week, trucks=self._by_id("trucks", records.read_records(trucks_table, TRUCKS, week)))
        requests = records.read_records(requests_table, REQUESTS, week)
        week = self._with_optional_tables(replace(week, requests=self._by_id("requests", requests)), about)
        week = replace(week, exported=self._exported())
        self._validate(week)
        return replace(week, notices=(*self._notices(), *week_notices(week)))

    def _by_id(self, name: str, read: Mapping[int, R]) -> dict[str, R]:
        self.indices |= {(name, record.id): index for index, record in read.items()}
        return {record.id: record for record in read.values()}

    def _in_order(self, name: str, read: Mapping[int, T]) -> tuple[T, ...]:
        self.indices |= {(name, position): index for position, index in enumerate(read)}
        return tuple(read.values())

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def _settings(self, override: Path | None, own_dates: bool) -> tuple[Settings, About]:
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
                changes = read_undated_settings(override) if own_dates else read_settings(override)
                settings = settings.changed(changes, override.name)
        return settings, about

    def _require_tables(self) -> None:
        missing = [each.name for each in ESSENTIAL if each.name not in self.source.parts]
        if len(missing) == len(ESSENTIAL):
            message = "This is not a week: one has the files or sheets locations, requests and trucks."
            remedy = "Give its whole folder, zip or workbook. A flat list of orders needs the import."
            raise InputError([Problem(message, remedy, self.source.name), *self.problems])
        for name in missing:
            remedy = f"Add {name}.csv, or a sheet called {name}."
            self.problems.append(Problem(f"The week has no {name}.", remedy, self.source.name))

    def _table(self, name: str) -> Table:
        """Where it cannot be read at all, an empty table whose problems nobody hears."""
        names = [*SCHEMAS[name].header, *records.moment_titles(SCHEMAS[name])]
        with self._collecting():
            if part := self.source.parts.get(name):
                sheets = part.sheets()
                table = (
                    find_activities(sheets) if name == "history" else find_table(sheets, known_titles(names))
                )
                if len(table) > MOST_ROWS.get(name, len(table)):
                    raise InputError(replace(too_many(name, MOST_ROWS[name]), file=table.file))
                if table.header or SCHEMAS[name] in ESSENTIAL:
                    table.bind(names, _ALIASES.get(name))
                    self.tables[name] = table
        return self.tables.get(name, Table(name))

    def _with_optional_tables(self, week: Week, about: About) -> Week:
        changeovers = records.read_changeovers(self._table("changeovers"), week)
        history = self._in_order("history", read_stops(self._table("history"), week))
        bans = self._in_order("bans", records.read_records(self._table("bans"), BANS, week))
        week = replace(week, changeovers=changeovers, history=history, bans=bans)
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
        return week

    def _exported(self) -> dict[str, Request] | None:
        if not (part := self.source.parts.get("exported")):
            return None
        exported = parse_exported(part.data() or b"")
        if exported is None:
            self.notices.append(f"{part.file} is damaged, so an update cannot tell what you have edited.")
        return exported

    def _validate(self, week: Week) -> None:
        """Add the model's findings at their rows, but for those that only follow from another problem."""
        reported = {(each.file, each.row, each.column) for t in self.tables.values() for each in t.problems}
        unknown = {"category"} if self.unsettled else set()
        unknown |= {
            thing for thing in ("location", "truck") if f"{thing}_id" not in self.tables.get(f"{thing}s", ())
        }
        unknowable = {
            (name, each.name) for name in SCHEMAS for each in SCHEMAS[name].columns if each.holds in unknown
        }
        for name, key, problem in week_findings(week):
            if key is None:
                part = self.source.parts.get(name)
                self.problems.append(replace(problem, file=part.file if part else self.source.name))
                continue
            table = self.tables[name]
            index = self.indices[name, key]
            column = next((each for each in split_names(problem.column) if each in table), problem.column)
            seen = {
                (table.file, row, table.title(column)) for row in (table.row_numbers[index], table.header_row)
            }
            if reported.isdisjoint(seen) and (name, column) not in unknowable:
                table.report(index, column, problem.message, problem.remedy)
        for table in self.tables.values():
            self.problems += sorted(table.problems, key=lambda problem: problem.row or 0)
        if self.problems:
            raise InputError(first_of_each_kind(self.problems, MAX_LIKE_PROBLEMS))

    def _notices(self) -> Iterator[str]:
        if unread := [file for file in self.source.unused if "plan" not in file.lower()]:
            yield f"Not part of a week, and not read: {some(unread)}."
        for table in self.tables.values():
            yield from table.notices
            if unused := table.unused_titles():
                yield f"{table.file}: ignored the columns {some(unused, 30)}."
        yield from self.notices
