"""Settings, as settings.toml or as a sheet of dotted names and values."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import tomli_w

from engine.files.dates.moments import Calendar, parse_time_of_day, spans
from engine.files.disk.limits import MEGABYTE, read_limited
from engine.files.sheets.cells import is_null, readings, text_of
from engine.files.sheets.decoding import decode
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.table import Table, find_table, known_titles
from engine.files.values.columns import FLAG_WORDS, Unreadable
from engine.files.values.numbers import number_reader
from engine.model import InputError, Problem, Settings, Week
from engine.model.clock import time_of_day
from engine.model.countries import iso_country
from engine.model.settings import flattened

FORMAT = 1
MAX_SETTINGS_BYTES = MEGABYTE
SHEET_HEADER = ("setting", "value")
_FIRST_SETTINGS = {
    "weights": {"empty_km", "total_km", "windows", "truck", "unserved", "charter", "carried_km"},
    "travel": {"speed_kmh", "detour_factor"},
    "categories": set(Settings().categories),
    "hours": {"max_shift_hours", "rest_hours", "driving_limits"},
    "handling": {"transfers", "transfer_minutes", "cleaning_minutes", "cleaning"},
    "emissions": {"litres_per_km", "co2_kg_per_litre"},
}
LATER_DEFAULTS = flattened(Settings().model_dump(exclude=_FIRST_SETTINGS))  # of what release 1.0.0 lacked

_TEXT_SETTINGS = ("about.name", "about.distances", "week.time_zone", "rates.tolls_source")
_DEFAULTS = flattened(Settings().model_dump())
_FLAG_SETTINGS = ("about.synthetic", *(key for key, value in _DEFAULTS.items() if isinstance(value, bool)))
_CLOCK_SETTINGS = ("hours.night_from", "hours.night_until")
_MOMENT_SETTINGS = ("week.start", "week.end")
_MOST_NAME_PARTS = 20
_NAME_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_BEFORE_A_VALUE = re.compile(r"^[\w.\N{NO-BREAK SPACE} ]+=\s*", re.MULTILINE)  # as copied from a web page
_DEEP_NAME = re.compile(rf"(?:\.{_NAME_PART}){{{_MOST_NAME_PARTS}}}")


@dataclass(frozen=True)
class About:
    """What travels with a week's settings without being one."""

    name: str = ""
    synthetic: bool = False
    distances: str = ""


def read_settings(path: str | Path) -> dict[str, Any]:
    """The nested changes that a settings file makes, to lay over a week's own settings."""
    changes = parse_toml(Path(path).name, read_limited(path, MAX_SETTINGS_BYTES))
    take_about(Path(path).name, changes)
    return changes


def read_undated_settings(path: str | Path) -> dict[str, Any]:
    """Without the start and the end, for another week than the file was written for."""
    changes = read_settings(path)
    period = changes.get("week")
    if isinstance(period, dict):
        changes["week"] = {key: value for key, value in period.items() if key not in ("start", "end")}
    return changes


def load_toml(text: str) -> dict[str, Any]:
    """As `tomllib.loads`, whose memory grows with the square of the number of dots in a name."""
    if deep := _DEEP_NAME.search(text):
        line = text.count("\n", 0, deep.start()) + 1
        raise ValueError(f"a name has over {_MOST_NAME_PARTS} parts (at line {line})")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError("its brackets go too deep") from None


def parse_toml(file: str, data: bytes) -> dict[str, Any]:
    text = re.sub(r"\r\n?", "\n", decode(file, data)[0])
    text = _BEFORE_A_VALUE.sub(lambda found: found[0].replace("\N{NO-BREAK SPACE}", " "), text)
    try:
        changes = load_toml(text)
    except ValueError as error:
        line = re.search(r"line (\d+)", str(error))
        row = int(line[1]) if line else None
        remedy = (
            'Write name = value, with a decimal point, text in "quotes", and true or false in lower case.'
        )
        value = text.split("\n")[row - 1][:100] if row else None
        raise InputError(Problem(f"This is not TOML: {error}.", remedy, file, row, value=value)) from None
    if isinstance(period := changes.get("week"), dict):
        zone = Settings().changed({"week": {key: period[key] for key in period.keys() & {"time_zone"}}}, file)
        changes["week"] = {key: _local(value, zone.week.time_zone) for key, value in period.items()}
    _refuse_repeated_tolls(file, changes)
    return changes


def parse_sheet(sheets: Sequence[Sheet]) -> dict[str, Any]:
    table = find_table(sheets, known_titles(SHEET_HEADER))
    table.bind(SHEET_HEADER)
    if table.header:
        table.require(SHEET_HEADER)
    changes: dict[str, Any] = {}
    for index, (name, cell) in enumerate(zip(table.cells("setting"), table.cells("value"), strict=True)):
        section, _, remainder = name.partition(".")
        category, _, key = remainder.rpartition(".")
        try:
            if not key:
                raise Unreadable(f"There is no setting {name}.", "Name it like weights.truck.")
            group = changes.setdefault(section.lower(), {})
            category = category if section.lower() == "categories" else category.lower()
            group = group.setdefault(category, {}) if category else group
            if not isinstance(group, dict) or key.lower() in group:
                raise Unreadable(f"The setting {name} is repeated.", "Keep one.")
            if not is_null(cell):
                group[key.lower()] = _sheet_value(table, table.row_numbers[index], name.lower(), cell)
        except Unreadable as error:
            table.report(index, "value", *error.args)
    if table.problems:
        raise InputError(table.problems)
    _refuse_repeated_tolls(table.file, changes)
    return changes


def _refuse_repeated_tolls(file: str, changes: dict[str, Any]) -> None:
    rates = changes.get("rates")
    tolls = rates.get("tolls") if isinstance(rates, dict) else None
    names: dict[str, str] = {}
    for name in tolls if isinstance(tolls, dict) else ():
        first = names.setdefault(iso_country(name), name)
        if first != name:
            raise InputError(
                Problem(f"The tolls of {first} and {name} are for one country.", "Keep one.", file)
            )


def take_about(file: str, changes: dict[str, Any]) -> About:
    """Remove the table `about` from the changes, and refuse a format that is newer than ours."""
    about = changes.pop("about", {})
    version = about.get("format", FORMAT) if isinstance(about, dict) else None
    if not isinstance(version, int | float) or not isinstance(about.get("synthetic", False), bool):
        remedy = "Give format as a number and synthetic as true or false, or remove them."
        raise InputError(Problem("The table [about] cannot be read.", remedy, file))
    if version > FORMAT:
        message = f"This week has format {version:g}, and this bulkplan reads up to format {FORMAT}."
        raise InputError(Problem(message, "Install a newer bulkplan.", file))
    return About(str(about.get("name", "")), about.get("synthetic", False), str(about.get("distances", "")))


def settings_to_toml(week: Week, *, brief: bool = False) -> bytes:
    """If `brief`, without the later settings that are at their defaults: an older release refuses those."""
    sections = _with_about(week)
    if brief:
        sections = {name: _in_use(name, values) for name, values in sections.items()}
    return tomli_w.dumps({name: values for name, values in sections.items() if values or not brief}).encode()


def _in_use(section: str, values: dict[str, Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in values.items()
        if value not in ({}, LATER_DEFAULTS.get(f"{section}.{key}"))
    }


def settings_to_rows(week: Week) -> list[Sequence[object]]:
    return [SHEET_HEADER, *flattened(_with_about(week)).items()]


def _with_about(week: Week) -> dict[str, Any]:
    about = {"format": FORMAT, "name": week.name, "synthetic": week.synthetic}
    about |= {"distances": week.roads.source} if week.roads else {}
    return {"about": about, **week.settings.model_dump(exclude_none=True)}


def _local(value: object, time_zone: str) -> object:
    if isinstance(value, datetime) and value.tzinfo and 1 < value.year < 9999:
        return value.astimezone(ZoneInfo(time_zone)).replace(tzinfo=None)
    return value


def _sheet_value(table: Table, row: int, name: str, cell: str) -> object:
    if name in _TEXT_SETTINGS:
        return text_of(cell)
    if name in _FLAG_SETTINGS:
        return FLAG_WORDS.get(cell.lower(), cell)
    if name in _CLOCK_SETTINGS:
        return time_of_day(parse_time_of_day(cell))
    if name in _MOMENT_SETTINGS:
        one = replace(table, header=[name], columns={name: 0}, rows=[[cell]], row_numbers=[row], delimiter="")
        return spans(one, Calendar(one, [name], Settings().week.time_zone), name)[0][0]
    return number_reader(table, "value")(cell) if readings(cell) else cell.lower()
