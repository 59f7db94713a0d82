"""Reading a week from clean files."""

import csv
import io
import tomllib
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from engine.files.settings_file import read_settings
from engine.model import (
    InputError,
    Location,
    Problem,
    RecordedStop,
    Request,
    RoadTable,
    Settings,
    Truck,
    Visit,
    Week,
)
from engine.model.validation import validate_week


def read_week(source: str | Path, settings: str | Path | None = None) -> Week:
    source = Path(source)
    if not source.exists():
        raise InputError(Problem("There is no such file or folder.", "Check the path.", str(source)))
    paths = [path for path in source.iterdir() if path.is_file()] if source.is_dir() else [source]
    week = _read({path.name: path.read_bytes() for path in paths}, source.stem)
    return week.with_settings(read_settings(settings)) if settings else week


def read_uploads(files: Mapping[str, bytes]) -> Week:
    return _read(files, "Uploaded week")


def _read(files: Mapping[str, bytes], name: str) -> Week:
    for file, data in files.items():
        if file.endswith(".zip") and "requests.csv" not in files:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return _read({Path(n).name: archive.read(n) for n in archive.namelist()}, name)

    def rows(table: str) -> list[Any]:
        text = files.get(f"{table}.csv", b"").decode("utf-8-sig")
        return [defaultdict(str, row) for row in csv.DictReader(io.StringIO(text))]

    def at(text: str) -> Any:
        return datetime.fromisoformat(text) if text else None

    def clock(text: str) -> int | None:
        return int(text[:2]) * 60 + int(text[3:]) if text else None

    def visit(r: Any, s: str) -> Visit:
        return Visit(
            r[s], at(r[f"{s}_open"]), at(r[f"{s}_close"]), int(r[f"{s}_minutes"]), r[f"{s}_category"] or None
        )

    changes = tomllib.loads(files.get("settings.toml", b"").decode("utf-8-sig"))
    about = changes.pop("about", {})
    locations = {
        r["location_id"]: Location(
            r["location_id"],
            float(r["lat"]),
            float(r["lon"]),
            r["name"],
            r["kind"] or "site",
            r["category"] or None,
            clock(r["opens"]),
            clock(r["closes"]),
            r["country"],
            r["postcode"],
            r["city"],
        )
        for r in rows("locations")
    }
    requests = {
        r["request_id"]: Request(
            r["request_id"],
            visit(r, "pickup"),
            visit(r, "delivery"),
            r["customer"],
            r["product"],
            r["cleaning_station"] or None,
            r["clean_before"] == "yes",
            r["staged_at"] or None,
            at(r["received_at"]),
            float(r["charter_cost"]) if r["charter_cost"] else None,
            r["must_serve"] == "yes",
            r["truck_id"] or None,
        )
        for r in rows("requests")
    }
    trucks = {
        r["truck_id"]: Truck(
            r["truck_id"],
            r["depot"],
            r["end_depot"] or None,
            at(r["available_from"]),
            at(r["available_until"]),
        )
        for r in rows("trucks")
    }
    history = tuple(
        RecordedStop(
            r["truck_id"],
            r["activity"],
            at(r["start"]),
            at(r["end"]),
            r["location"] or None,
            r["request_id"] or None,
        )
        for r in rows("history")
    )
    roads = None
    if trips := rows("distances"):
        index = {id_: position for position, id_ in enumerate(locations)}
        km, minutes = np.full((2, len(index), len(index)), np.nan)
        for r in trips:
            cell = index[r["from"]], index[r["to"]]
            km[cell], minutes[cell] = float(r["km"]), float(r["minutes"])
        roads = RoadTable(tuple(index), km, minutes, about.get("distances", "distance table"))
    changeovers = {(r["previous"], r["next"]): r["cleaning"] == "yes" for r in rows("changeovers")}
    week = Week(
        locations,
        requests,
        trucks,
        Settings().changed(changes, "settings.toml"),
        roads,
        changeovers,
        history,
        about.get("name") or name,
        about.get("synthetic", False),
    )
    validate_week(week)
    return week
