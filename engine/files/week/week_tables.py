"""A week as rows of plain values: the clean form of each table, header first."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
    bodies["distances"] = list(_trips(week.roads, week.listed_tolls)) if week.roads else []
    headers = {name: each.header for name, each in SCHEMAS.items()}
    if week.listed_tolls is None:  # an empty cell for each trip would only make a large file larger
        headers["distances"] = tuple(title for title in headers["distances"] if title != "toll")
    return {
        name: [headers[name], *bodies[name]]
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
    if column.holds == "list of hours":
        return " ".join(f"{hours:.10g}" for hours in value) or None
    return " ".join(sorted(value)) if column.holds == "words" else value


def _trips(roads: RoadTable, tolls: NDArray[np.float64] | None) -> Iterator[Sequence[object]]:
    ids = np.array(roads.location_ids, dtype=object)
    given = origins, destinations = np.nonzero(~np.isnan(roads.km))
    check_size("distances.csv", len(origins) * _SHORTEST_TRIP_BYTES, MAX_DISTANCES_BYTES)
    figures = [roads.km[given].tolist(), roads.minutes[given].tolist()]
    if tolls is not None:
        figures.append([None if math.isnan(toll) else toll for toll in tolls[given].tolist()])
    return zip(ids[origins], ids[destinations], *figures, strict=True)
