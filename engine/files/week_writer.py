"""Writing a week as a folder, a zip or a workbook."""

import io
import zipfile
from pathlib import Path

import tomli_w

from engine.files.atomic import write_atomically
from engine.files.csv_writer import rows_to_csv
from engine.files.week_tables import week_tables
from engine.model import Week


def write_week(week: Week, target: str | Path) -> None:
    target = Path(target)
    if target.suffix == ".zip":
        write_atomically(target, week_to_zip(week))
    else:
        for name, data in _clean_files(week).items():
            write_atomically(target / name, data)


def week_to_zip(week: Week) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in _clean_files(week).items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def template_workbook() -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        for name, rows in week_tables(Week({}, {}, {})).items():
            book.add_worksheet(name).write_row(0, 0, rows[0])
    return out.getvalue()


def _clean_files(week: Week) -> dict[str, bytes]:
    files = {f"{name}.csv": rows_to_csv(rows) for name, rows in week_tables(week).items()}
    about = {"format": 1, "name": week.name, "synthetic": week.synthetic}
    about |= {"distances": week.roads.source} if week.roads else {}
    settings = {"about": about, **week.settings.model_dump(exclude_none=True)}
    return files | {"settings.toml": tomli_w.dumps(settings).encode("utf-8")}
