"""Finding a week's tables in a folder, a zip, a workbook or a set of uploads."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PureWindowsPath

from engine.files.disk.backups import is_backup
from engine.files.disk.file_sets import entries
from engine.files.disk.limits import (
    MAX_DISTANCES_BYTES,
    MAX_FILE_BYTES,
    check_size,
    open_zip,
    read_limited,
    unzip,
)
from engine.files.disk.locking import locked
from engine.files.sheets.cells import header_key
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.table import read_sheets
from engine.files.sheets.workbook_reader import is_workbook, read_workbook
from engine.files.week.exported_file import EXPORTED_FILE
from engine.model import InputError, Problem
from engine.model.schema import SCHEMAS

ROAD_PARTS = ("distances", "distances_km", "distances_minutes")

_PARTS = {header_key(name): name for name in (*SCHEMAS, *ROAD_PARTS, "settings")}
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_TABLES = (".csv", ".tsv", ".txt", *_WORKBOOKS)
_COPY_NUMBER = re.compile(r" ?\(\d+\)$")

Loader = Callable[[int], bytes]  # given a limit in bytes


@dataclass(frozen=True)
class Part:
    """One table or the settings: a file that is not read yet, or a sheet of the week's workbook."""

    file: str
    load: Loader | Sheet

    def data(self, limit: int = MAX_FILE_BYTES) -> bytes | None:
        return None if isinstance(self.load, Sheet) else self.load(limit)

    def sheets(self) -> list[Sheet]:
        if isinstance(self.load, Sheet):
            return [self.load]
        return read_sheets(self.file, self.load(MAX_FILE_BYTES))


@dataclass
class Source:
    name: str
    parts: dict[str, Part] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)

    def add(self, role: str, part: Part) -> None:
        if role in self.parts:
            message = f"The {role} are also in {self.parts[role].file}."
            raise InputError(Problem(message, "Keep one of the two.", part.file))
        self.parts[role] = part


def open_path(path: Path) -> Source:
    try:
        if path.is_dir():
            return _open_folder(path)
        if not path.exists():
            raise InputError(Problem("There is no such file or folder.", "Check the path.", str(path)))
    except OSError as error:
        raise InputError(Problem(f"This cannot be read: {error.strerror}.", "Check it.", str(path))) from None
    return _gather(Source(path.stem), {path.name: partial(read_limited, path)})


def _open_folder(folder: Path) -> Source:
    """Its parts are read at once while saves wait, so that all are of the same save."""
    with ExitStack() as undo:
        with suppress(OSError):  # where we may not lock, as on a read-only share in Windows
            undo.enter_context(locked(folder))
        files = {
            name: partial(read_limited, file) for name, file in entries(folder).items() if file.is_file()
        }
        source = _gather(Source(folder.resolve().name), files)
        for role, part in source.parts.items():
            if callable(part.load) and part.load is files.get(part.file):
                with suppress(
                    InputError
                ):  # it is raised again when the part is wanted, with the other faults
                    data = part.load(MAX_DISTANCES_BYTES if role in ROAD_PARTS else MAX_FILE_BYTES)
                    source.parts[role] = Part(part.file, upload_loader(part.file, data))
    return source


def open_uploads(files: Mapping[str, bytes]) -> Source:
    name = PureWindowsPath(next(iter(files))).stem if len(files) == 1 else "Uploaded week"
    return _gather(Source(name), {file: upload_loader(file, data) for file, data in files.items()})


def upload_loader(file: str, data: bytes) -> Loader:
    def load(limit: int) -> bytes:
        check_size(file, len(data), limit)
        return data

    return load


def role_of(file: str) -> str:
    """Which part of a week a file is by its name, if any."""
    path = PureWindowsPath(file)  # splits on either slash
    if path.name == EXPORTED_FILE:
        return "exported"
    role, suffix = _role(path.stem), path.suffix.lower()
    return role if suffix in _TABLES or (role, suffix) == ("settings", ".toml") else ""


def _gather(source: Source, files: Mapping[str, Loader], unzipping: bool = True) -> Source:
    files = {file: load for file, load in files.items() if not is_backup(file)} or files
    others: dict[str, Loader] = {}
    suffixes = (*_TABLES, ".toml", ".zip") if unzipping else (*_TABLES, ".toml")
    for file, load in files.items():
        if PureWindowsPath(file).name.startswith((".", "~$")):
            continue
        if len(files) > 1 and (role := role_of(file)):  # alone, requests.xlsx can only be a whole week
            source.add(role, Part(file, load))
        elif _named([file], suffixes):
            others[file] = load
    bundles = _named(others, (*_WORKBOOKS, ".zip"))
    if "requests" not in source.parts and len(bundles) == 1:
        _open_bundle(source, bundles[0], others.pop(bundles[0]))
    source.unused += others
    return source


def _open_bundle(source: Source, file: str, load: Loader) -> Source:
    data = load(MAX_DISTANCES_BYTES if _named([file], (".zip",)) else MAX_FILE_BYTES)
    if is_workbook(file, data):
        for sheet in read_workbook(file, data, lambda tab: bool(_role(tab))):
            source.add(_role(sheet.name), Part(sheet.file, sheet))
        return source
    if not _named([file], (".zip",)):
        raise InputError(Problem("This is not a workbook.", "Save it again as xlsx.", file))
    archive = open_zip(file, data)
    members = {each.filename: partial(unzip, each.filename, archive, each) for each in archive.infolist()}
    return _gather(source, members, unzipping=False)


def _role(stem: str) -> str:
    return _PARTS.get(header_key(_COPY_NUMBER.sub("", stem)), "")


def _named(files: Iterable[str], suffixes: tuple[str, ...]) -> list[str]:
    return [file for file in files if file.lower().endswith(suffixes)]
