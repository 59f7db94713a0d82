"""Weeks that the planner keeps, by name."""

import zipfile
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from pydantic import TypeAdapter

from engine.folders import home_folder
from engine.model import Week
from engine.model.validation import validate_week
from engine.store.archive import open_archive, write_archive
from engine.store.formats import clean_name, file_stem, read_all
from engine.store.stored_week import read_stored_week, week_members


@dataclass(frozen=True)
class SavedWeek:
    name: str
    saved: datetime  # in local time
    start: datetime
    requests: int
    trucks: int
    synthetic: bool

    @staticmethod
    def of(week: Week) -> "SavedWeek":
        sizes = {"requests": len(week.requests), "trucks": len(week.trucks)}
        return SavedWeek(
            name=week.name, saved=datetime.now(), start=week.start, synthetic=week.synthetic, **sizes
        )


_SAVED = TypeAdapter(SavedWeek)


class WeekStore:
    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = Path(folder) if folder else home_folder() / "weeks"

    def save(self, week: Week, name: str | None = None) -> SavedWeek:
        """Keep `week` under `name` or its own, in place of a saved week of that name."""
        validate_week(week)  # or it could never be opened again
        week = replace(week, name=clean_name(week.name if name is None else name))
        saved = SavedWeek.of(week)
        write_archive(self.path_of(week.name), _SAVED.dump_python(saved, mode="json"), week_members(week))
        return saved

    def list(self) -> list[SavedWeek]:
        """Those that can be read, the last saved first."""
        weeks, _ = read_all(self.folder.glob("*.zip"), _about)
        return sorted(weeks, key=lambda week: week.saved, reverse=True)

    def unreadable(self) -> dict[Path, str]:
        return read_all(self.folder.glob("*.zip"), _about)[1]

    def named(self, name: str) -> SavedWeek | None:
        """The readable week that a save under `name` would replace. Case does not tell names apart."""
        weeks, _ = read_all([self.path_of(name)], _about)
        return weeks[0] if weeks else None

    def open(self, name: str) -> Week:
        with open_archive(self.path_of(name), "saved week") as (_, archive):
            return read_stored_week(zipfile.Path(archive))

    def delete(self, name: str) -> None:
        self.path_of(name).unlink(missing_ok=True)

    def path_of(self, name: str) -> Path:
        return self.folder / f"{file_stem(name)}.zip"


def _about(path: Path) -> SavedWeek:
    with open_archive(path, "saved week") as (about, _):
        return _SAVED.validate_python(about)
