"""Stored zips. Each is replaced whole, and has a small `about.json` from which it is listed."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from engine.files.disk.atomic import write_atomically
from engine.model import InputError, Problem
from engine.store.formats import FORMAT, check_format, damaged

ABOUT = "about.json"
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    LookupError,
    TypeError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
)


def write_archive(path: Path, about: Mapping[str, Any], members: Mapping[str, bytes]) -> None:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(ABOUT, json.dumps({**about, "format": FORMAT}, indent=2))
        for name, data in members.items():
            archive.writestr(name, data)
    write_atomically(path, content.getvalue())


@contextmanager
def open_archive(path: Path, what: str) -> Iterator[tuple[dict[str, Any], zipfile.ZipFile]]:
    """Whatever goes wrong while the block reads the archive becomes an `InputError`."""
    if not path.is_file():
        raise InputError(Problem(f"There is no such {what}.", "It may have been deleted.", value=path.stem))
    try:
        with zipfile.ZipFile(path) as archive:
            about = dict(json.loads(archive.read(ABOUT)))
            check_format(about.get("format"), what)
            yield about, archive
    except _DAMAGE as error:
        raise damaged(what, error) from None
