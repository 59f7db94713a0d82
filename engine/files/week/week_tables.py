"""A week as rows of plain values: the clean form of each table, header first."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from engine.files.disk.limits import MAX_DISTANCES_BYTES, check_size
from engine.model import RoadTable, Week
from engine.model.clock import time_of_day
from engine.model.schema import ESSENTIAL, SCHEMAS, Changeover, Column, Schema

Rows = list[Sequence[object]]

_SHORTEST_TRIP_BYTES = 20


def week_tables(week: Week) -> dict[str, Rows]:
    """The tables that the week needs: the optional ones only where they have rows."""
    records = {schema.name: getattr(week, schema.name).values() for schema in ESSENTIAL}
    records["history"] = week.history
    records["bans"] = week.bans
    records["changeovers"] = [Changeover(*pair, needed) for pair, needed in week.changeovers.items()]
    bodies = {name: _clean_rows(SCHEMAS[name], each) for name, each in records.items()}
    bodies["distances"] = list(_trips(week.roads)) if week.roads else []
    return {
        name: [each.header, *bodies[name]]
        for name, each in SCHEMAS.items()
        if bodies[name] or each in ESSENTIAL
    }


def _clean_rows(schema: Schema[Any], records: Iterable[object]) -> Rows:
    return [list(map(clean_cell, schema.columns, schema.row(record).values())) for record in records]


def clean_cell(column: Column, value: Any) -> object:
    if column.holds == "flag":
        return "yes" if value else "no" if column.required else None
    if column.holds == "time of day" and value is not None:
        return time_of_day(value)
    return " ".join(sorted(value)) if column.holds == "words" else value


def _trips(roads: RoadTable) -> Iterator[Sequence[object]]:
    ids = np.array(roads.location_ids, dtype=object)
    given = origins, destinations = np.nonzero(~np.isnan(roads.km))
    check_size("distances.csv", len(origins) * _SHORTEST_TRIP_BYTES, MAX_DISTANCES_BYTES)
    km, minutes = roads.km[given].tolist(), roads.minutes[given].tolist()
    return zip(ids[origins], ids[destinations], km, minutes, strict=True)
