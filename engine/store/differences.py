"""How the weeks and settings of two runs differ."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from engine.model import RoadTable, Week
from engine.model.settings import Section, flattened


class SettingDifference(NamedTuple):
    key: str  # such as "weights.truck"
    first: Any  # none where that side lacks the setting
    second: Any


def settings_differences(first: Section, second: Section) -> list[SettingDifference]:
    """The values that differ between two `Settings`, or two `SearchOptions`."""
    a, b = flattened(first.model_dump()), flattened(second.model_dump())
    return [SettingDifference(key, a.get(key), b.get(key)) for key in a | b if a.get(key) != b.get(key)]


def fingerprint(week: Week) -> str:
    """Changes with anything that a plan rests on, and not with the week's name, history or row order."""
    tables = [
        sorted(json.dumps(record, default=_plain) for record in table.values())
        for table in (week.locations, week.requests, week.trucks)
    ]
    settings = flattened(week.settings.model_dump(exclude={"week"}))
    if not week.settings.travel.network:
        del settings["travel.network"]  # runs that were stored without it keep their fingerprint
    rules = sorted((key, float(value) if type(value) is int else value) for key, value in settings.items())
    content = [tables, rules, week.start, week.end, sorted(week.changeovers.items())]
    digest = hashlib.sha256(json.dumps(content, default=_plain).encode())
    for part in _road_bytes(week.roads) if week.roads else ():
        digest.update(part)
    return digest.hexdigest()[:16]


def _plain(value: Any) -> Any:
    """For JSON. Numbers become floats, so that a price of 900 equals one of 900.0."""
    if is_dataclass(value):
        cells = (getattr(value, field.name) for field in fields(value))
        return [float(cell) if isinstance(cell, int) else cell for cell in cells]
    return value.isoformat() if isinstance(value, datetime) else float(value)


def _road_bytes(roads: RoadTable) -> Iterator[bytes]:
    order = np.argsort(roads.location_ids)
    yield json.dumps(sorted(roads.location_ids)).encode()
    for matrix in (roads.km, roads.minutes):
        ordered = np.nan_to_num(matrix[np.ix_(order, order)], nan=-1).astype("<f8")
        np.fill_diagonal(ordered, 0)
        yield ordered.tobytes()
