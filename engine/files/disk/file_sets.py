"""Several files of one folder, replaced all together or not at all.

They are written in a hidden folder inside it. Renaming that folder decides the save; then the files move
out of it. Whoever next reads or writes there finishes a save that was killed after that decision. The
folder itself is never replaced, so it keeps its permissions and may be a mount point or the current one.
"""

import json
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from pydantic import BaseModel

from engine.files.disk.atomic import (
    PENDING,
    blaming,
    check_replaceable,
    put_in_place,
    remove,
    write_atomically,
)
from engine.files.disk.backups import digest_of, keep_copy
from engine.files.disk.locking import LOCK_FILE, locked

_UNDECIDED, _DECIDED, _JOURNAL = ".bulkplan-drafts", ".bulkplan-saving", ".journal"
_WORKING_NAMES = frozenset({_UNDECIDED, _DECIDED, _JOURNAL, PENDING, LOCK_FILE})


class _Journal(BaseModel):
    removed: list[str] = []
    former: dict[str, str | None] = {}  # digests of what gives way, to notice an edit made after a kill


def replace_files(folder: Path, files: Mapping[str, bytes], removed: Iterable[str] = ()) -> None:
    """Write `files` in the folder and remove the names in `removed`. All else in it stays."""
    removed, pending = list(removed), folder / _UNDECIDED
    with locked(folder):
        _finish(folder)
        for name in (*files, *removed):
            check_replaceable(folder / name)
        former = {name: digest_of(folder / name) for name in (*files, *removed)}
        journal = json.dumps({"removed": removed, "former": former}).encode()
        try:
            with blaming(folder):
                shutil.rmtree(pending, ignore_errors=True)
                remove(folder / PENDING)
                for name, data in {**files, _JOURNAL: journal}.items():
                    write_atomically(pending / name, data, like=folder / name)
                pending.rename(folder / _DECIDED)
            _finish(folder)
        except KeyboardInterrupt:
            _finish(folder)
            raise
        finally:
            shutil.rmtree(pending, ignore_errors=True)


def entries(folder: Path) -> dict[str, Path]:
    """What a folder holds by name, as of its last decided save, even where we may not finish that."""
    if _is_saving(folder):
        with suppress(OSError), locked(folder):
            _finish(folder)
    found = _listed(folder)
    if _is_saving(folder):
        removed = _journal(folder).removed
        found = {name: path for name, path in found.items() if name not in removed}
        found |= _listed(folder / _DECIDED)
    return dict(sorted(found.items()))


def _finish(folder: Path) -> None:
    if not _is_saving(folder):
        return
    journal, waiting = _journal(folder), _listed(folder / _DECIDED)
    for name, path in _listed(folder).items():
        gives_way = name in waiting or name in journal.removed
        if gives_way and digest_of(path) not in (None, journal.former.get(name)):
            keep_copy(path, "it was changed after a save that had been cut short")
        if name in journal.removed:
            remove(path)
    for name, pending in waiting.items():
        with blaming(folder / name):
            put_in_place(pending, folder / name)
    shutil.rmtree(folder / _DECIDED)


def _is_saving(folder: Path) -> bool:
    return (folder / _DECIDED).is_dir() and not (folder / _DECIDED).is_symlink()


def _journal(folder: Path) -> _Journal:
    try:
        return _Journal.model_validate_json((folder / _DECIDED / _JOURNAL).read_bytes())
    except (FileNotFoundError, ValueError):
        return _Journal()


def _listed(folder: Path) -> dict[str, Path]:
    return {path.name: path for path in sorted(folder.iterdir()) if path.name not in _WORKING_NAMES}
