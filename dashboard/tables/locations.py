"""The list of locations. One column stands for `opening_hours` and for `opens` and `closes`."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import frame
from engine.carrier.row_reader import RowReader
from engine.files.week.notices import opening_notices, skill_notices
from engine.files.week.typed_rows import Texts, rows_as_text
from engine.model import InputError, Location, Week
from engine.model.clock import time_of_day
from engine.model.errors import some
from engine.model.removal import without_locations, without_trips
from engine.model.schema import LOCATIONS
from engine.model.validation import validate_week
from engine.sites.bases import sure_town
from engine.sites.moving import at_its_address, has_moved, match_town

LOCATION_GROUPS = {
    "Address": ("location_id", "name", "city", "country", "postcode", "street"),
    "Opening hours": ("location_id", "name", "category", "opening_hours"),
    "Kind and needs": ("location_id", "name", "kind", "needs", "docks"),
    "Coordinates": ("location_id", "name", "city", "lat", "lon"),
}
_FIRST = ("location_id", "name", "city", "country", "kind", "category", "opening_hours", "needs", "docks")


def location_table(edited: EditedWeek) -> pd.DataFrame:
    rows = rows_as_text(LOCATIONS, map(_as_shown, edited.week.locations.values()), edited.week)
    return frame(LOCATIONS, rows, _FIRST).drop(columns=["opens", "closes"])


def with_location_rows(edited: EditedWeek, rows: list[Texts]) -> EditedWeek:
    """The locations become exactly these rows. A new one, or one with a new town, lies in that town."""
    week, before = edited.week, edited.week.locations
    shown = {id_: _as_shown(place) for id_, place in before.items()}
    notices: list[str] = []
    places: dict[str, Location] = {}
    for place in RowReader(week).read(LOCATIONS, [_placed(row, notices) for row in rows], shown.values()):
        if place.id in shown and place.opening_hours == shown[place.id].opening_hours:
            own = before[place.id]
            place = replace(place, opening_hours=own.opening_hours, opens=own.opens, closes=own.closes)
        places[place.id] = _moved(before[place.id], place, notices) if place.id in before else place
    whole = week.with_requests([*week.requests.values(), *edited.left_out.values()])
    whole, effects = without_locations(whole, before.keys() - places.keys())
    week = replace(whole, locations=places, requests={id_: whole.requests[id_] for id_ in week.requests})
    week = _without_stale_trips(week, before, notices)
    validate_week(week)
    left_out = {id_: whole.requests[id_] for id_ in edited.left_out}
    return EditedWeek(week, left_out, (*notices, *effects, *opening_notices(week), *skill_notices(week)))


def _moved(before: Location, after: Location, notices: list[str]) -> Location:
    try:
        place, notice = at_its_address(before, after)
    except InputError as error:
        raise InputError(
            replace(each, file=f"Location {after.id}, Town") for each in error.problems
        ) from None
    if notice:
        notices.append(notice)
    return place


def _without_stale_trips(week: Week, before: Mapping[str, Location], notices: list[str]) -> Week:
    listed = week.roads.location_ids if week.roads else ()
    known = (id_ for id_ in listed if id_ in before and id_ in week.locations)
    moved = [id_ for id_ in known if has_moved(before[id_], week.locations[id_])]
    if not (week.roads and moved):
        return week
    names = some(week.locations[id_].label for id_ in moved)
    notices.append(f"The distance table no longer holds for {names}, whose trips are now estimated.")
    return replace(week, roads=without_trips(week.roads, moved))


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
        town = sure_town(match_town(row["city"], row["postcode"], row["country"]))
    except InputError as error:
        raise InputError(replace(problem, file=title) for problem in error.problems) from None
    notices.append(f"{title} has the coordinates of {town.label}.")
    return row | {
        "lat": f"{town.lat:.5f}",
        "lon": f"{town.lon:.5f}",
        "country": row["country"] or town.country,
        "city": town.name if "," in row["city"] else row["city"],
    }
