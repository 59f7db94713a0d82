"""Writing a week as a folder, a zip or a workbook, such that it reads back equal."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

from engine.files.disk.limits import MAX_DISTANCES_BYTES, check_size
from engine.files.disk.output import write_output, write_outputs
from engine.files.sheets.csv_writer import rows_to_csv
from engine.files.sheets.workbook_writer import rows_to_workbook
from engine.files.week.exported_file import EXPORTED_FILE, exported_to_json
from engine.files.week.settings_file import settings_to_rows, settings_to_toml
from engine.files.week.sources import role_of
from engine.files.week.week_tables import week_tables
from engine.geo.distances import network_table
from engine.model import InputError, Problem, Week
from engine.model.schema import SCHEMAS

MOST_LOCATIONS_WITH_ESTIMATES = 1_000
_CLEAN_NAMES = frozenset({"settings.toml", EXPORTED_FILE, *(f"{name}.csv" for name in SCHEMAS)})


def write_week(week: Week, target: str | Path) -> None:
    """Write a .zip, an .xlsx, or else a folder. A week that is there is replaced; other files stay.

    A file that bulkplan did not write, or that was changed since, first gets a copy beside it.
    """
    target = Path(target)
    if target.suffix.lower() == ".zip":
        write_output(target, week_to_zip(week))
    elif target.suffix.lower() == ".xlsx":
        write_output(target, week_to_workbook(week))
    elif target.is_file():
        raise InputError(Problem("This is a file.", "Name a folder, a .zip or an .xlsx.", str(target)))
    else:
        _write_folder(_clean_files(_with_estimates(week)), target)


def week_to_zip(week: Week, *, with_estimates: bool = True) -> bytes:
    files, out = _clean_files(_with_estimates(week) if with_estimates else week, brief=True), io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)  # undated, so that the same week gives the same bytes
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED, compresslevel=3)
    return out.getvalue()


def week_to_workbook(week: Week) -> bytes:
    return rows_to_workbook(week_tables(week) | {"settings": settings_to_rows(week)})


def _with_estimates(week: Week) -> Week:
    """The network's figures as a table, for programs that do not have the network. Reading drops it again."""
    wanted = week.settings.travel.network and 1 < len(week.locations) <= MOST_LOCATIONS_WITH_ESTIMATES
    return replace(week, roads=network_table(week)) if wanted and week.roads is None else week


def _clean_files(week: Week, brief: bool = False) -> dict[str, bytes]:
    files = {f"{name}.csv": rows_to_csv(rows) for name, rows in week_tables(week).items()}
    check_size("distances.csv", len(files.get("distances.csv", b"")), MAX_DISTANCES_BYTES)
    if week.exported is not None:
        files[EXPORTED_FILE] = exported_to_json(week.exported)
    return files | {"settings.toml": settings_to_toml(week, brief=brief)}


def _write_folder(files: dict[str, bytes], folder: Path) -> None:
    present = {path.name for path in folder.iterdir()} if folder.exists() else set()
    if rivals := [name for name in sorted(present - _CLEAN_NAMES) if role_of(name)]:
        message = f"This folder holds {', '.join(rivals)}, which would be read as a part of the week."
        raise InputError(Problem(message, "Choose another folder.", str(folder)))
    write_outputs(folder, files, superseded=sorted(_CLEAN_NAMES))
