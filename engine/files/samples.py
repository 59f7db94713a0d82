"""The synthetic weeks that come with the package."""

from pathlib import Path

from engine.files.week_reader import read_week
from engine.folders import data_folder
from engine.model import InputError, Problem, Week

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
