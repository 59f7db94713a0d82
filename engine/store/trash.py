"""What was deleted or replaced in the planner's home folder, kept for a while so that it can be put back."""

import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from pydantic import TypeAdapter

from engine.files.disk.atomic import write_atomically
from engine.files.disk.locking import locked
from engine.folders import home_folder
from engine.store.archive import open_archive, write_archive
from engine.store.formats import read_all

KEPT_DAYS = 30


@dataclass(frozen=True)
class Deletion:
    id: str
    action: str  # such as "Deleted the run “Plan 3”"
    at: datetime  # in local time
    files: tuple[str, ...]  # from the home folder, in the order in which they are put back


_DELETION = TypeAdapter(Deletion)
_WHAT = "deleted item"


class Trash:
    """Each deletion is one zip of the files as they were before it."""

    def __init__(self) -> None:
        self.home = home_folder()
        self.folder = self.home / "trash"

    def keep_before(
        self,
        action: str,
        paths: Iterable[Path],
        act: Callable[[], object],
        meaning: Callable[[], object] | None = None,
    ) -> Deletion | None:
        """Keep these files, and then `act`. None if nothing was lost by that, as on a second click.

        Whether something was is told by the files' `meaning` before and after, or else by their bytes.
        """
        paths = list(paths)
        meaning = meaning or (lambda: self._contents(paths))
        with locked(self.home):
            contents, before = self._contents(paths), meaning()
            deletion = self._keep(action, contents) if contents else None
            try:
                act()
            finally:  # an act that failed halfway has taken something too
                if deletion and meaning() == before:
                    self._path(deletion.id).unlink()
                    deletion = None
        return deletion

    def restore(self, deletion_id: str) -> Deletion | None:
        """Put the files back. What has taken their place is kept in turn, and that is returned.

        Restoring twice does nothing.
        """
        with locked(self.home):
            if not self._path(deletion_id).exists():
                return None
            with open_archive(self._path(deletion_id), _WHAT) as (about, archive):
                deletion = _DELETION.validate_python(about)
                contents = {self._within_home(name): archive.read(f"files/{name}") for name in deletion.files}

            def put_back() -> None:
                for path, data in contents.items():
                    write_atomically(path, data)

            in_the_way = [path for path in contents if path.is_file() and path.read_bytes() != contents[path]]
            displaced = self.keep_before(f"Undid: {deletion.action}", in_the_way, put_back)
            self._path(deletion_id).unlink(missing_ok=True)
        return displaced

    def deletions(self) -> list[Deletion]:
        """The latest first."""
        found, _ = read_all(self.folder.glob("*.zip"), _about)
        return sorted(found, key=lambda deletion: deletion.at, reverse=True)

    def has(self, deletion_id: str) -> bool:
        return self._path(deletion_id).exists()

    def _keep(self, action: str, contents: Mapping[str, bytes]) -> Deletion:
        deletion = Deletion(secrets.token_hex(4), action, datetime.now(), tuple(contents))
        for old in self.deletions():
            if deletion.at - old.at > timedelta(KEPT_DAYS):
                self._path(old.id).unlink(missing_ok=True)
        members = {f"files/{name}": data for name, data in contents.items()}
        write_archive(self._path(deletion.id), _DELETION.dump_python(deletion, mode="json"), members)
        return deletion

    def _contents(self, paths: Iterable[Path]) -> dict[str, bytes]:
        return {path.relative_to(self.home).as_posix(): path.read_bytes() for path in paths if path.is_file()}

    def _within_home(self, name: str) -> Path:
        if Path(name).anchor or ".." in Path(name).parts:
            raise ValueError("it names a file outside the home folder")
        return self.home / name

    def _path(self, deletion_id: str) -> Path:
        return self.folder / f"{Path(deletion_id).name}.zip"


def _about(path: Path) -> Deletion:
    with open_archive(path, _WHAT) as (about, _):
        return _DELETION.validate_python(about | {"id": path.stem})
