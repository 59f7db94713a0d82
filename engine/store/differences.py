"""How the weeks and settings of two runs differ."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from engine.files.week.settings_file import LATER_DEFAULTS
from engine.model import RoadTable, Settings, Week
from engine.model.settings import Section, Weights, flattened
from engine.store.stored_week import SAVED_SOURCE

# What format 1 had. Any later field or setting stays out of a fingerprint while it has its default, so that
# stored runs keep theirs.
_FIRST_FIELDS = {"Location": 11, "Visit": 5, "Request": 12, "Truck": 5}


class SettingDifference(NamedTuple):
    key: str  # such as "weights.truck"
    first: Any  # none where that side lacks the setting
    second: Any


def settings_differences(first: Section, second: Section) -> list[SettingDifference]:
    """The values that differ between two `Settings`, or two `SearchOptions`."""
    a, b = flattened(first.model_dump()), flattened(second.model_dump())
    return [SettingDifference(key, a.get(key), b.get(key)) for key in a | b if a.get(key) != b.get(key)]


def fingerprint(week: Week) -> str:
    """Changes with anything that a plan rests on, and not with a name, history, row order or revenue.

    A plan rests on the rates only if it aims at euros.
    """
    requests = [request.as_planned for request in week.requests.values()]
    tables = [
        sorted(json.dumps(record, default=_plain) for record in table)
        for table in (week.locations.values(), requests, week.trucks.values())
    ]
    left_out = {"week"} if week.settings.weights.euros else {"week", "rates"}
    settings = flattened(week.settings.model_dump(exclude=left_out))
    rules = sorted(
        (key, float(value) if type(value) is int else value)
        for key, value in settings.items()
        if key not in LATER_DEFAULTS or value != LATER_DEFAULTS[key]
    )
    content: list[object] = [tables, rules, week.start, week.end, sorted(week.changeovers.items())]
    content += sorted({(ban.country, ban.start, ban.end) for ban in week.bans})
    digest = hashlib.sha256(json.dumps(content, default=_plain).encode())
    # Trips that a saved plan brings along stand in for the network of its day, and make no other week.
    for part in _road_bytes(week, week.roads) if week.roads and week.roads.source != SAVED_SOURCE else ():
        digest.update(part)
    return digest.hexdigest()[:16]


def work_fingerprint(week: Week) -> str:
    """The same for weeks whose plans can be compared in euros: the same tables, distances and rates."""
    own = week.settings
    priced = Settings(week=own.week, travel=own.travel, rates=own.rates, weights=Weights(euros=1))
    return fingerprint(replace(week, settings=priced, bans=()))


def _plain(value: Any) -> Any:
    """For JSON. Numbers become floats, so that a price of 900 equals one of 900.0."""
    if is_dataclass(value):
        cells = [(field, getattr(value, field.name)) for field in fields(value)]
        cells = [(field, float(cell) if isinstance(cell, int) else cell) for field, cell in cells]
        first = _FIRST_FIELDS[type(value).__name__]
        later = [{field.name: cell} for field, cell in cells[first:] if cell != field.default]
        return [*(cell for _, cell in cells[:first]), *later]
    if isinstance(value, frozenset):
        return sorted(value)
    return value.isoformat() if isinstance(value, datetime) else float(value)


def _road_bytes(week: Week, roads: RoadTable) -> Iterator[bytes]:
    order = np.argsort(roads.location_ids)
    yield json.dumps(sorted(roads.location_ids)).encode()
    has_tolls = week.settings.weights.euros and week.listed_tolls is not None
    for matrix in roads.matrices if has_tolls else (roads.km, roads.minutes):
        ordered = np.nan_to_num(matrix[np.ix_(order, order)], nan=-1).astype("<f8")
        np.fill_diagonal(ordered, 0)
        yield ordered.tobytes()
