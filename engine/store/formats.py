"""What all stored things share: a format version, and names that are safe on any disk."""

import hashlib
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from engine.model import InputError, Problem
from engine.model.refusals import key_of

FORMAT = 3  # keeps a planner's decisions, and a draft's plan

Stored = TypeVar("Stored")


def check_format(version: object, what: str) -> None:
    if not isinstance(version, int) or version < 1:
        raise ValueError("it has no format version")
    if version > FORMAT:
        message = f"This {what} was saved by a newer bulkplan, in format {version}."
        raise InputError(Problem(message, "Upgrade bulkplan to open it."))


def damaged(what: str, error: Exception) -> InputError:
    """The refusal for something stored that cannot be read."""
    if isinstance(error, InputError):
        return error
    reason = str(error).partition("\n")[0]
    if isinstance(error, ValidationError):
        reason = f"{key_of(error.errors()[0]) or 'a part of it'} cannot be read"
    return InputError(
        Problem(f"This {what} is damaged ({reason}).", "Restore it from a backup, or delete it.")
    )


def read_all(paths: Iterable[Path], read: Callable[[Path], Stored]) -> tuple[list[Stored], dict[Path, str]]:
    """What can be read, and why the rest cannot: it is damaged, or of a newer format."""
    found, reasons = [], {}
    for path in sorted(paths):
        try:
            found.append(read(path))
        except InputError as error:
            reasons[path] = str(error)
    return found, reasons


def clean_name(name: str) -> str:
    if not name.strip():
        raise InputError(Problem("The name is empty.", "Give a name."))
    return name.strip()


def file_stem(name: str) -> str:
    """Recognisable, distinct for names that differ in more than case, and never a path."""
    key = name.strip().casefold()
    readable = re.sub(r"[^a-z0-9]+", "-", key).strip("-")[:40]
    return f"{readable or 'saved'}-{hashlib.sha256(key.encode()).hexdigest()[:10]}"
