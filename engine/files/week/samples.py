"""The synthetic weeks that come with the package."""

from collections.abc import Iterator
from pathlib import Path

from engine.files.sheets.table import find_table, known_titles, read_sheets
from engine.files.week.records import read_locations
from engine.files.week.week_reader import read_week
from engine.folders import data_folder
from engine.model import InputError, Location, Problem, Week
from engine.model.schema import LOCATIONS

FIRST_MET = "everyday"  # the sample that the dashboard opens on


def sample_names() -> list[str]:
    """In alphabetical order. The first is the default sample."""
    return sorted(path.parent.name for path in data_folder().glob("weeks/*/requests.csv"))


def sample_week(name: str | None = None) -> Week:
    return read_week(sample_folder(name))


def sample_folder(name: str | None = None) -> Path:
    names = sample_names()
    if not names:
        raise InputError(Problem("The sample weeks are missing.", "Install bulkplan again."))
    if name is not None and name not in names:
        raise InputError(Problem("There is no such sample.", f"Choose from {', '.join(names)}.", value=name))
    return data_folder() / "weeks" / (name or names[0])


def sample_locations() -> Iterator[Location]:
    """Of all samples, without the time that reading their weeks would take."""
    for path in data_folder().glob("weeks/*/locations.csv"):
        table = find_table(read_sheets(path.name, path.read_bytes()), known_titles(LOCATIONS.header))
        table.bind(LOCATIONS.header)
        yield from read_locations(table, Week({}, {}, {})).values()
