"""Servers' answers, kept on disk. A cache that cannot be used only makes things slower."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, suppress

from engine.folders import cache_folder

KEPT_DAYS = 180  # roads and addresses change
_FILE = "answers-1.sqlite"  # another format takes another name
_SCHEMA = """CREATE TABLE IF NOT EXISTS answers
    (service TEXT, question TEXT, asked_at REAL, answer BLOB, PRIMARY KEY (service, question))"""


class AnswerCache:
    def __init__(self, service_address: str) -> None:
        self._service = service_address

    def get(self, question: str) -> bytes | None:
        found = list(self._run("SELECT answer FROM answers WHERE service = ? AND question = ?", question))
        return found[0] if found else None

    def all(self) -> Iterator[bytes]:
        return self._run("SELECT answer FROM answers WHERE service = ? ORDER BY asked_at")

    def keep(self, question: str, answer: bytes) -> None:
        list(self._run("REPLACE INTO answers VALUES (?, ?, ?, ?)", question, time.time(), answer))

    def clear(self) -> None:
        list(self._run("DELETE FROM answers WHERE service = ?"))

    def _run(self, statement: str, *values: object) -> Iterator[bytes]:
        with suppress(OSError, sqlite3.Error):
            cache_folder().mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(cache_folder() / _FILE, isolation_level=None)) as database:
                database.execute(_SCHEMA)
                database.execute("DELETE FROM answers WHERE asked_at < ?", [time.time() - KEPT_DAYS * 86400])
                yield from (answer for (answer,) in database.execute(statement, [self._service, *values]))
