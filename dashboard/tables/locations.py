"""The list of locations, with their categories and opening hours."""

import re
from dataclasses import asdict, replace
from typing import get_args

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.tables.editor import EditedWeek, Row
from engine.model import InputError, Location, Problem, Week
from engine.model.records import LocationKind
from engine.review.wording import time_of_day

_TYPES = dict.fromkeys(["id", "name", "city", "country", "kind", "category", "hours"], "str")
_TYPES |= {"lat": "float64", "lon": "float64"}
_CLOCK = r"([01]?\d|2[0-4])(?:[:.]([0-5]\d))?"
_HOURS = re.compile(rf"\s*{_CLOCK}\s*(?:-|–|to)\s*{_CLOCK}\s*")


def location_table(edited: EditedWeek) -> pd.DataFrame:
    rows = [asdict(place) | {"hours": _hours_text(place)} for place in edited.week.locations.values()]
    return pd.DataFrame(rows, columns=list(_TYPES)).astype(_TYPES)


def with_location_rows(edited: EditedWeek, rows: list[Row]) -> EditedWeek:
    locations = dict(edited.week.locations)
    problems: list[Problem] = []
    for row in rows:
        try:
            locations[row["id"]] = _edited(locations[row["id"]], row)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return edited._replace(week=replace(edited.week, locations=locations))


def location_columns(week: Week) -> dict[str, ColumnConfig]:
    config = st.column_config
    return {
        "id": config.TextColumn("Location", disabled=True),
        "name": config.TextColumn("Name"),
        "city": config.TextColumn("Town", disabled=True),
        "country": config.TextColumn("Country", disabled=True),
        "kind": config.SelectboxColumn(
            "Kind", options=get_args(LocationKind), format_func=lambda kind: str(kind).title(), required=True
        ),
        "category": config.SelectboxColumn(
            "Window category", help="If empty, A.", options=list(week.settings.categories)
        ),
        "hours": config.TextColumn(
            "Opening hours", help="When service may start each day, such as 06:00-22:00. If empty, always."
        ),
        "lat": config.NumberColumn("Latitude", min_value=-90, max_value=90, format="%.4f", required=True),
        "lon": config.NumberColumn("Longitude", min_value=-180, max_value=180, format="%.4f", required=True),
    }


def _hours_text(place: Location) -> str:
    if place.opens is None or place.closes is None:
        return ""
    return f"{time_of_day(place.opens)}-{time_of_day(place.closes)}"


def _edited(place: Location, row: Row) -> Location:
    opens = closes = None
    if text := (row["hours"] or "").strip():
        if not (match := _HOURS.fullmatch(text)):
            message = f"The opening hours of {place.label} cannot be read."
            raise InputError(Problem(message, "Write them as 06:00-22:00.", value=text))
        parts = [int(part or 0) for part in match.groups()]
        opens, closes = parts[0] * 60 + parts[1], parts[2] * 60 + parts[3]
    return replace(
        place,
        name=(row["name"] or "").strip(),
        kind=row["kind"],
        category=row["category"] or None,
        opens=opens,
        closes=closes,
        lat=row["lat"],
        lon=row["lon"],
    )
