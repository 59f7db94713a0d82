"""A week within something stored, and what keeps a stored plan's score when the bundled network changes."""

import io
import json
from collections.abc import Iterable
from dataclasses import replace
from importlib.resources.abc import Traversable
from typing import Any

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
        arrays: dict[str, Any] = {"about": about, "km": roads.km, "minutes": roads.minutes}
        if week.listed_tolls is not None:
            arrays |= {"toll": week.listed_tolls, "follows_rates": roads.priced_at is not None}
        np.savez(content, **arrays)
        members[f"{stem}-roads.npz"] = content.getvalue()
    return members


def read_stored_week(folder: Traversable, stem: str = "week") -> Week:
    """Format 1 has no arrays, and holds its table in the zip."""
    week = read_uploads({f"{stem}.zip": (folder / f"{stem}.zip").read_bytes()})
    if not (arrays := folder / f"{stem}-roads.npz").is_file():
        return week
    with np.load(io.BytesIO(arrays.read_bytes())) as file:
        source, location_ids = json.loads(file["about"].item())
        roads = RoadTable(tuple(location_ids), file["km"], file["minutes"], source)
        if "toll" in file:
            rates = week.settings.rates.tolls if file["follows_rates"] else None
            roads = replace(roads, toll=file["toll"], priced_at=rates)
        return replace(week, roads=roads)


def scored_trips(week: Week, plans: Iterable[Plan]) -> bytes:
    """The trips that the plans' scores rest on, with tolls and countries, as JSON. Empty off the network."""
    trips: dict[tuple[str, str], Trip] = {}
    for plan in plans if week.settings.travel.network else ():
        reading = Reading(week, plan)
        for route in reading.routes.values():  # a load may be left on any depot where it was dropped
            for stop in route.stops:
                if stop.kind == "drop" and stop.location and stop.request_id:
                    reading.distances.trip(stop.location, week.requests[stop.request_id].delivery.location)
        trips |= reading.distances.measured()
    distances, rows = Distances(week), []
    for ends, trip in trips.items():
        toll = [distances.toll(*ends)] if week.settings.rates.tolls else []
        rows.append([*ends, *trip, *toll, *sorted(distances.countries(*ends))])
    return json.dumps(rows).encode()


def with_scored_trips(week: Week, stored: bytes) -> Week:
    """The week, with a table of those `scored_trips` that today's network routes or prices differently."""
    distances = Distances(week)
    saved, tolls, crossed = {}, {}, {}
    for origin, destination, km, minutes, *others in json.loads(stored):
        saved[origin, destination] = Trip(km, minutes)
        if others and not isinstance(others[0], str):
            tolls[origin, destination] = others.pop(0)
        if others:
            crossed[origin, destination] = frozenset(others)
    changed = {ends: trip for ends, trip in saved.items() if distances.trip(*ends) != trip}
    changed |= {ends: saved[ends] for ends, codes in crossed.items() if distances.countries(*ends) != codes}
    changed |= {ends: saved[ends] for ends, toll in tolls.items() if distances.toll(*ends) != toll}
    if not changed:
        return week
    table = week.roads or RoadTable((), np.empty((0, 0)), np.empty((0, 0)), SAVED_SOURCE)
    ids = dict.fromkeys([*table.location_ids, *(id_ for ends in changed for id_ in ends)])
    rows, added = {id_: row for row, id_ in enumerate(ids)}, len(ids) - len(table.location_ids)
    listed = week.listed_tolls
    before = table.km, table.minutes, np.full_like(table.km, np.nan) if listed is None else listed
    km, minutes, toll = (np.pad(matrix, (0, added), constant_values=np.nan) for matrix in before)
    for ends, trip in changed.items():
        cell = rows[ends[0]], rows[ends[1]]
        km[cell], minutes[cell] = trip
        toll[cell] = tolls.get(ends, toll[cell])
    roads = RoadTable(tuple(ids), km, minutes, table.source, crossed)
    if not np.isnan(toll).all():
        rates = week.settings.rates.tolls if listed is None else table.priced_at
        roads = replace(roads, toll=toll, priced_at=rates)
    return replace(week, roads=roads)
