"""A file that appears whole or not at all. For a place that the user names, see output.py."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.files.disk.locking import locked

PENDING = ".bulkplan-draft"  # one name for a folder, so that a write clears what a killed one left


def write_atomically(path: str | Path, data: bytes, *, like: Path | None = None) -> None:
    """Write beside `path` and rename, making the folders that lead to it.

    The file gets the permissions of the one that it replaces, or those of `like`.
    """
    target = Path(path).resolve()
    pending = target.with_name(PENDING)
    with blaming(path), locked(target.parent):
        try:
            remove(pending)
            with pending.open("xb") as file:
                _copy_permissions(like or target, pending)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            put_in_place(pending, target)
        finally:
            remove(pending)


def check_replaceable(path: Path) -> None:
    """Raise OSError for what is no ordinary file, or one that Windows lets another program hold."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    if path.is_file():
        path.replace(path)
    elif path.exists():
        raise OSError(errno.EINVAL, "Not an ordinary file", str(path))


def put_in_place(pending: Path, target: Path) -> None:
    _allow_removal(target)
    pending.replace(target)


def remove(path: Path) -> None:
    _allow_removal(path)
    path.unlink(missing_ok=True)


@contextmanager
def blaming(path: str | Path) -> Iterator[None]:
    """Errors name `path`, and not a pending file of which the user has never heard."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, str(path)) from error


def _allow_removal(path: Path) -> None:
    if sys.platform == "win32" and path.is_file():  # it neither deletes nor replaces a read-only file
        path.chmod(stat.S_IWRITE)


def _copy_permissions(model: Path, pending: Path) -> None:
    if not model.is_file():
        return
    former = model.stat()
    if sys.platform != "win32":
        for owners in ((-1, former.st_gid), (former.st_uid, -1)):
            with suppress(OSError):  # only root may give a file away
                os.chown(pending, *owners)
    with suppress(OSError):  # a memory stick has no modes
        pending.chmod(stat.S_IMODE(former.st_mode))
