"""Writing where the user says, without losing what was there.

What bulkplan did not write, an input of the running command and a read-only file first get a copy beside
them. That is told as a warning to the logger `bulkplan.files`, which by default prints on standard error.
"""

import stat
from collections.abc import Iterable, Mapping
from pathlib import Path

from engine.files.disk.atomic import blaming, check_replaceable, remove, write_atomically
from engine.files.disk.backups import digest, digest_of, keep_copy
from engine.files.disk.file_sets import entries, replace_files
from engine.files.disk.locking import locked
from engine.files.disk.provenance import is_input, note_written, was_written


def write_output(path: str | Path, data: bytes) -> None:
    """Write one file, whole or not at all."""
    path = Path(path)
    with blaming(path), locked(path.resolve().parent):
        if digest_of(path) != digest(data):
            _make_way(path.resolve() if path.is_symlink() else path)
            note_written(path, digest(data))
        write_atomically(path, data)


def write_outputs(folder: Path, files: Mapping[str, bytes], superseded: Iterable[str] = ()) -> None:
    """Write files that belong together, all or none, and remove those in `superseded` that are not new."""
    with locked(folder):
        present = entries(folder)
        removed = [name for name in superseded if name in present and name not in files]
        changed = {name: data for name, data in files.items() if digest_of(folder / name) != digest(data)}
        for name in (*changed, *removed):
            with blaming(folder / name):
                _make_way(folder / name)
        for name, data in changed.items():
            note_written(folder / name, digest(data))
        replace_files(folder, changed, removed)


def remove_output(path: Path) -> None:
    if path.exists():
        with locked(path.parent):
            _make_way(path)
            remove(path)


def reason_to_keep(path: Path) -> str | None:
    """Why the file that is there must not be lost, if so."""
    if not path.is_file():
        return None
    if is_input(path):
        return "it is an input"
    if not path.stat().st_mode & stat.S_IWUSR:
        return "it is read-only"
    return None if was_written(path, digest_of(path)) else "it may hold work of your own"


def _make_way(path: Path) -> None:
    check_replaceable(path)
    if why := reason_to_keep(path):
        keep_copy(path, why)
