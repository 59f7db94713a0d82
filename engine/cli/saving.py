"""How commands write their results."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import typer

from engine.folders import check_writable
from engine.model import InputError, Problem

_OTHER_NAMES = range(2, 100)


def save(path: Path, data: bytes) -> Path:
    """Write a result, under another name if Excel or the like holds on to `path`. Says where it went."""
    from engine.files.disk.output import reason_to_keep, write_output

    try:
        write_output(path, data)
    except OSError as error:
        if not path.exists():
            raise
        for other in (path.with_stem(f"{path.stem}-{number}") for number in _OTHER_NAMES):
            with suppress(OSError):
                if not reason_to_keep(other):
                    write_output(other, data)
                    why = f"Cannot replace {path}: {error.strerror or error}. Is it open in another program?"
                    typer.echo(f"{why} Saved as {other} instead.", err=True)
                    return other
        raise
    return path


def check_folder(out: Path) -> None:
    """Find out before the search, and not after it, that the plan cannot be written."""
    existing = next((folder for folder in (out, *out.parents) if folder.exists()), out)
    try:
        check_writable(existing)
    except OSError as error:
        message = f"Cannot write in {existing}: {error.strerror}."
        raise InputError(Problem(message, "Choose another folder for --out.")) from None


@contextmanager
def guarding_files() -> Iterator[None]:
    """For the length of a command: its inputs get a copy before they are replaced, and each copy a line."""
    from engine.files.disk.provenance import noting_inputs

    log, lines = logging.getLogger("bulkplan"), logging.StreamHandler()
    log.addHandler(lines)
    try:
        with noting_inputs():
            yield
    finally:
        log.removeHandler(lines)
