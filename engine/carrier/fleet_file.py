"""Reading a fleet: a list of trucks, or a week with or without its requests."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from engine.carrier.truck_list import with_truck_list
from engine.files.disk.limits import read_limited
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.table import read_sheets
from engine.files.week.notices import week_notices
from engine.files.week.sources import Part, Source, open_path, open_uploads
from engine.files.week.week_reader import read_source
from engine.model import Week
from engine.model.schema import REQUESTS


def read_fleet(path: Path, present: Week) -> Week:
    """What the file or folder does not say, such as the settings, is taken from the `present` fleet."""
    source = open_path(path)
    alone = path.is_file() and path.suffix.lower() != ".zip"
    return _fleet(source, present, (lambda: read_sheets(path.name, read_limited(path))) if alone else None)


def read_uploaded_fleet(name: str, data: bytes, present: Week) -> Week:
    alone = not name.lower().endswith(".zip")
    return _fleet(open_uploads({name: data}), present, (lambda: read_sheets(name, data)) if alone else None)


def _fleet(source: Source, present: Week, own_sheets: Callable[[], list[Sheet]] | None) -> Week:
    parts = source.parts
    if "locations" not in parts and "trucks" in parts:
        return with_truck_list(present, parts["trucks"].sheets())
    if "locations" not in parts and own_sheets:
        return with_truck_list(present, own_sheets())
    is_week = "requests" in parts or not parts
    if not is_week:
        required = [column.name for column in REQUESTS.columns if column.required]
        source.add("requests", Part("requests", Sheet("requests", "requests", [required])))
    week = read_source(source)
    of_the_week = set(week_notices(week))
    week = replace(week, notices=tuple(notice for notice in week.notices if notice not in of_the_week))
    return week if is_week or "settings" in parts else replace(week, settings=present.settings)
