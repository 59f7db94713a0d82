"""One writer, or reader of several files, at a time in a folder, across threads and processes."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

LOCK_FILE = ".bulkplan-lock"

_held: ContextVar[frozenset[Path]] = ContextVar("held", default=frozenset())


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes the folder if need be. Its holder may take it again, and a killed holder lets go of it."""
    folder = folder.resolve()
    with ExitStack() as undo:
        if folder not in _held.get():
            folder.mkdir(parents=True, exist_ok=True)
            if not _lock_folder_itself(folder, undo):
                from filelock import FileLock

                undo.enter_context(FileLock(folder / LOCK_FILE))
            undo.callback(_held.reset, _held.set(_held.get() | {folder}))
        yield


@contextmanager
def locked_if_free(lock_file: Path) -> Iterator[bool]:
    """Whether the lock was had. Another holder is not waited for."""
    from filelock import FileLock, Timeout

    lock_file.parent.mkdir(parents=True, exist_ok=True)
    with ExitStack() as undo:
        try:
            undo.enter_context(FileLock(lock_file, timeout=0))
            is_free = True
        except Timeout:
            is_free = False
        yield is_free


def _lock_folder_itself(folder: Path, undo: ExitStack) -> bool:
    """This leaves no lock file among the user's own, but Windows and some network drives cannot do it."""
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            undo.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            return True
    return False
