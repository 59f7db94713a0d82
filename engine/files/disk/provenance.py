"""Which files bulkplan wrote, and which ones the running command has read.

The record of what was written is a cache: without it, a file of ours only gets a copy that it did not need.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from engine.folders import cache_folder

_KEPT_DAYS = 400
_FILE = "written-1.sqlite"  # another format takes another name
_SCHEMA = "CREATE TABLE IF NOT EXISTS written (path BLOB, digest TEXT, at REAL, PRIMARY KEY (path, digest))"

_inputs: ContextVar[list[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def noting_inputs() -> Iterator[None]:
    """Within this block, a file that has been read is an input."""
    token = _inputs.set([])
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(path: Path) -> None:
    if (inputs := _inputs.get()) is not None:
        inputs.append(path)


def is_input(path: Path) -> bool:
    return any(each.exists() and path.samefile(each) for each in _inputs.get() or ())


def note_written(path: Path, digest: str) -> None:
    with suppress(OSError, sqlite3.Error), _record() as record, record:
        record.execute("DELETE FROM written WHERE at < ?", [time.time() - _KEPT_DAYS * 86400])
        record.execute("REPLACE INTO written VALUES (?, ?, ?)", [_key(path), digest, time.time()])


def was_written(path: Path, digest: str | None) -> bool:
    """Whether bulkplan has put exactly this content in this place."""
    with suppress(OSError, sqlite3.Error), _record() as record:
        query = "SELECT 1 FROM written WHERE path = ? AND digest = ?"
        return bool(record.execute(query, [_key(path), digest]).fetchall())
    return False


@contextmanager
def _record() -> Iterator[sqlite3.Connection]:
    cache_folder().mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(cache_folder() / _FILE)) as record:
        record.execute(_SCHEMA)
        yield record


def _key(path: Path) -> bytes:
    return os.fsencode(os.path.normcase(path.resolve()))
