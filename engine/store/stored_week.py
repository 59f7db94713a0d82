"""A week within something stored, and what keeps a stored plan's score when the bundled network changes."""

import io
import json
from collections.abc import Iterable
from dataclasses import replace
from importlib.resources.abc import Traversable

import numpy as np

from engine.files import read_uploads, week_to_zip
from engine.geo.distances import Distances, Trip
from engine.model import Plan, RoadTable, Week
from engine.review.reading import Reading

SAVED_SOURCE = "an estimate over main roads, as saved with the plan (© OpenStreetMap contributors)"


def week_members(week: Week, stem: str = "week") -> dict[str, bytes]:
    """Files by name. A distance table is kept as arrays: as text, one of 6,000 locations takes a gigabyte."""
    members = {f"{stem}.zip": week_to_zip(replace(week, roads=None), with_estimates=False)}
    if roads := week.roads:
        about, content = json.dumps([roads.source, roads.location_ids]), io.BytesIO()
        np.savez(content, about=about, km=roads.km, minutes=roads.minutes)
        members[f"{stem}-roads.npz"] = content.getvalue()
    return members


def read_stored_week(folder: Traversable, stem: str = "week") -> Week:
    """Format 1 has no arrays, and holds its table in the zip."""
    week = read_uploads({f"{stem}.zip": (folder / f"{stem}.zip").read_bytes()})
    if not (arrays := folder / f"{stem}-roads.npz").is_file():
        return week
    with np.load(io.BytesIO(arrays.read_bytes())) as file:
        source, location_ids = json.loads(file["about"].item())
        return replace(week, roads=RoadTable(tuple(location_ids), file["km"], file["minutes"], source))


def scored_trips(week: Week, plans: Iterable[Plan]) -> bytes:
    """The trips that the plans' scores rest on, with their countries, as JSON. Empty off the network."""
    trips: dict[tuple[str, str], Trip] = {}
    for plan in plans if week.settings.travel.network else ():
        reading = Reading(week, plan)
        for route in reading.routes.values():  # a load may be left on any depot where it was dropped
            for stop in route.stops:
                if stop.kind == "drop" and stop.location and stop.request_id:
                    reading.distances.trip(stop.location, week.requests[stop.request_id].delivery.location)
        trips |= reading.distances.measured()
    countries = Distances(week).countries
    return json.dumps([[*ends, *trip, *sorted(countries(*ends))] for ends, trip in trips.items()]).encode()


def with_scored_trips(week: Week, stored: bytes) -> Week:
    """The week, with a table of those `scored_trips` that today's network routes differently."""
    distances = Distances(week)
    saved = {(origin, to): Trip(km, minutes) for origin, to, km, minutes, *_ in json.loads(stored)}
    crossed = {(origin, to): frozenset(codes) for origin, to, _, _, *codes in json.loads(stored) if codes}
    changed = {ends: trip for ends, trip in saved.items() if distances.trip(*ends) != trip}
    changed |= {ends: saved[ends] for ends, codes in crossed.items() if distances.countries(*ends) != codes}
    if not changed:
        return week
    table = week.roads or RoadTable((), np.empty((0, 0)), np.empty((0, 0)), SAVED_SOURCE)
    ids = dict.fromkeys([*table.location_ids, *(id_ for ends in changed for id_ in ends)])
    rows, added = {id_: row for row, id_ in enumerate(ids)}, len(ids) - len(table.location_ids)
    km, minutes = (np.pad(matrix, (0, added), constant_values=np.nan) for matrix in (table.km, table.minutes))
    for (origin, destination), trip in changed.items():
        km[rows[origin], rows[destination]], minutes[rows[origin], rows[destination]] = trip
    return replace(week, roads=RoadTable(tuple(ids), km, minutes, table.source, crossed))
