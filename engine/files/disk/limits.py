"""How much is read, and refusing more before the memory is spent."""

import io
import zipfile
import zlib
from pathlib import Path

from engine.files.disk.provenance import note_input
from engine.model import InputError, Problem

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE  # also unzipped
MAX_DISTANCES_BYTES = 250 * MEGABYTE  # a clean distances.csv is read straight into arrays
MAX_CELLS = 5_000_000
MAX_ZIP_ENTRIES = 2_000

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)


def check_size(name: str, size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        message = f"This holds {size / MEGABYTE:,.1f} MB, and the limit is {limit // MEGABYTE} MB."
        raise InputError(Problem(message, "Leave out the rows and columns that are not needed.", name))


def check_cells(name: str, cells: int) -> None:
    if cells > MAX_CELLS:
        message = f"This spans {cells:,} cells, and the limit is {MAX_CELLS:,}."
        raise InputError(Problem(message, "Delete the rows and columns that are not needed.", name))


def read_limited(path: str | Path, limit: int = MAX_FILE_BYTES) -> bytes:
    path = Path(path)
    try:
        check_size(path.name, path.stat().st_size, limit)
        with path.open("rb") as file:
            data = file.read(limit + 1)  # a pipe does not tell its size
    except FileNotFoundError:
        raise InputError(Problem("There is no such file.", "Check the path.", str(path))) from None
    except OSError as error:
        remedy = "Name a file that you may read, and close it in other programs."
        raise InputError(Problem(f"This cannot be read: {error.strerror}.", remedy, str(path))) from None
    check_size(path.name, len(data), limit)
    note_input(path)
    return data


def open_zip(name: str, data: bytes) -> zipfile.ZipFile:
    """Members are only ever read into memory, so their paths can lead nowhere."""
    if data.count(b"PK\x01\x02") > MAX_ZIP_ENTRIES:
        raise InputError(Problem(f"This holds over {MAX_ZIP_ENTRIES:,} files.", "Zip one week only.", name))
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except _ZIP_FAULTS:
        raise _damaged(name) from None


def unzip(name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo, limit: int = MAX_FILE_BYTES) -> bytes:
    check_size(name, member.file_size, limit)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others inflate unbounded
        raise InputError(Problem("This is compressed in an unusual way.", "Make an ordinary zip.", name))
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except _ZIP_FAULTS:
        raise _damaged(name) from None


def _damaged(name: str) -> InputError:
    return InputError(Problem("This file is damaged or has a password.", "Save it again, without one.", name))
