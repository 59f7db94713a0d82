"""The copy that stays beside a file when it is replaced or removed."""

import hashlib
import logging
import os
import re
from contextlib import suppress
from itertools import count
from pathlib import Path, PurePath

from engine.files.disk.atomic import write_atomically

_BACKUP_STEM = re.compile(r"\.backup-\d+$")

log = logging.getLogger("bulkplan.files")


def keep_copy(path: Path, why: str) -> None:
    """Copy trucks.csv to trucks.backup-1.csv or the next free number, unless one of those is the same."""
    data, times = path.read_bytes(), path.stat()
    for number in count(1):
        copy = path.with_name(f"{path.stem}.backup-{number}{path.suffix}")
        if not os.path.lexists(copy):
            write_atomically(copy, data, like=path)
            with suppress(OSError):
                os.utime(copy, ns=(times.st_atime_ns, times.st_mtime_ns))
            break
        if not copy.is_symlink() and digest_of(copy) == digest(data):
            break
    log.warning("Kept a copy of %s as %s, because %s.", path, copy.name, why)


def is_backup(name: str) -> bool:
    return bool(_BACKUP_STEM.search(PurePath(name).stem))


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def digest_of(path: Path) -> str | None:
    """None for anything but a file that can be read."""
    if path.is_file():
        with suppress(OSError), path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    return None
