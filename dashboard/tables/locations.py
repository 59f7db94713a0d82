"""The list of locations. One column stands for `opening_hours` and for `opens` and `closes`."""

from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.carrier.row_reader import RowReader, find_town
from engine.files.week.notices import opening_notices, skill_notices
from engine.files.week.typed_rows import Texts, rows_as_text
from engine.model import InputError, Location
from engine.model.clock import time_of_day
from engine.model.removal import without_locations
from engine.model.schema import LOCATIONS
from engine.model.validation import validate_week

_FIRST = ("location_id", "name", "city", "country", "kind", "category", "opening_hours", "needs", "docks")


def location_table(edited: EditedWeek) -> pd.DataFrame:
    rows = rows_as_text(LOCATIONS, map(_as_shown, edited.week.locations.values()), edited.week)
    return frame(LOCATIONS, rows, _FIRST).drop(columns=["opens", "closes"])


def with_location_rows(edited: EditedWeek, rows: list[Texts]) -> EditedWeek:
    """The locations become exactly these rows. One without coordinates gets those of its town."""
    week, before = edited.week, edited.week.locations
    shown = {id_: _as_shown(place) for id_, place in before.items()}
    notices: list[str] = []
    places: dict[str, Location] = {}
    for place in RowReader(week).read(LOCATIONS, [_placed(row, notices) for row in rows], shown.values()):
        if place.id in shown and place.opening_hours == shown[place.id].opening_hours:
            own = before[place.id]
            place = replace(place, opening_hours=own.opening_hours, opens=own.opens, closes=own.closes)
        places[place.id] = place
    whole = week.with_requests([*week.requests.values(), *edited.left_out.values()])
    whole, effects = without_locations(whole, before.keys() - places.keys())
    week = replace(whole, locations=places, requests={id_: whole.requests[id_] for id_ in week.requests})
    validate_week(week)
    left_out = {id_: whole.requests[id_] for id_ in edited.left_out}
    return EditedWeek(week, left_out, (*notices, *effects, *opening_notices(week), *skill_notices(week)))


def _as_shown(place: Location) -> Location:
    if place.opens is None or place.closes is None:
        return place
    daily = f"{time_of_day(place.opens)}-{time_of_day(place.closes)}"
    return replace(place, opening_hours=place.opening_hours or daily, opens=None, closes=None)


def _placed(row: Texts, notices: list[str]) -> Texts:
    if row["lat"] or row["lon"] or not (row["city"] or row["postcode"]):
        return row
    title = f"Location {row['location_id']}"
    try:
        town = find_town(row["city"], row["postcode"], row["country"])
    except InputError as error:
        raise InputError(replace(problem, file=title) for problem in error.problems) from None
    notices.append(f"{title} has the coordinates of {town.label}.")
    return row | {
        "lat": f"{town.lat:.5f}",
        "lon": f"{town.lon:.5f}",
        "country": row["country"] or town.country,
    }
