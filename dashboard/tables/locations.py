"""The list of locations, with their categories and opening hours."""

import re
from dataclasses import replace

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import configs, frame
from engine.model import InputError, Location, Problem, Week
from engine.model.schema import LOCATIONS, Row
from engine.review.wording import time_of_day

_FIRST = ("location_id", "name", "city", "country", "kind", "category", "hours")
_SHOWN = [
    name for name in dict.fromkeys(_FIRST + LOCATIONS.header) if name not in ("opens", "closes", "postcode")
]
_CLOCK = r"([01]?\d|2[0-4])(?:[:.]([0-5]\d))?"
_HOURS = re.compile(rf"\s*{_CLOCK}\s*(?:-|–|to)\s*{_CLOCK}\s*")


def location_table(edited: EditedWeek) -> pd.DataFrame:
    rows = [LOCATIONS.row(place) | {"hours": _hours_text(place)} for place in edited.week.locations.values()]
    return frame(LOCATIONS, rows, _SHOWN)


def with_location_rows(edited: EditedWeek, rows: list[Row]) -> EditedWeek:
    places = {row["location_id"]: _edited(edited.week.locations[row["location_id"]], row) for row in rows}
    return edited._replace(week=replace(edited.week, locations=places))


def location_columns(week: Week) -> dict[str, ColumnConfig]:
    meaning = "When service may start each day, such as 06:00-22:00. If empty, always."
    hours = st.column_config.TextColumn("Opening hours", help=meaning)
    return configs(LOCATIONS, week, read_only=["location_id", "city", "country"]) | {"hours": hours}


def _hours_text(place: Location) -> str:
    if place.opens is None or place.closes is None:
        return ""
    return f"{time_of_day(place.opens)}-{time_of_day(place.closes)}"


def _edited(place: Location, row: Row) -> Location:
    opens = closes = None
    if text := row["hours"]:
        if not (match := _HOURS.fullmatch(text)):
            message = f"The opening hours of {place.label} cannot be read."
            raise InputError(Problem(message, "Write them as 06:00-22:00.", value=text))
        parts = [int(part or 0) for part in match.groups()]
        opens, closes = parts[0] * 60 + parts[1], parts[2] * 60 + parts[3]
    return LOCATIONS.record(LOCATIONS.row(place) | row | {"opens": opens, "closes": closes})
