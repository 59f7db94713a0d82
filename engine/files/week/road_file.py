"""From distance tables to a week's road table."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from engine.files.disk.limits import MAX_DISTANCES_BYTES
from engine.files.week.sources import Part, upload_loader
from engine.files.week.table_doubts import table_doubts
from engine.files.week.trips import Figures, Floats, Indices, Trips
from engine.geo.distances import NETWORK_SOURCE, network_table
from engine.model import InputError, Problem, RoadTable, Week
from engine.model.errors import some


class RoadReading(NamedTuple):
    roads: RoadTable | None
    notices: list[str]


def read_road_table(files: Mapping[str, bytes], week: Week) -> RoadReading:
    """Read uploads of any name: one table, or two square ones of which one is named for minutes."""
    parts = [Part(file, upload_loader(file, data)) for file, data in files.items()]
    if len(parts) == 1 and parts[0].file.lower().endswith((".xlsx", ".xls", ".ods")):
        sheets = [sheet for sheet in parts[0].sheets() if sheet.rows]
        if len(sheets) == 2 and sum(_names_minutes(sheet.name) for sheet in sheets) == 1:
            parts = [Part(sheet.name, sheet) for sheet in sheets]
    timed = [part for part in parts if len(parts) > 1 and _names_minutes(part.file)]
    if len(parts) - len(timed) != 1 or len(timed) > 1:
        remedy = "Give one table, or two square ones with 'minutes' in the name of one."
        raise InputError(Problem("It is not clear which file holds the kilometres.", remedy))
    (main,) = (part for part in parts if part not in timed)
    reading = read_roads(main, timed[0] if timed else None, week, f"distance table {main.file}")
    if reading.roads is None:
        raise InputError(Problem("This table holds no trips.", "Choose another file.", main.file))
    return reading


def read_roads(main: Part, square_minutes: Part | None, week: Week, source: str = "") -> RoadReading:
    trips, file = Trips(week), main.file
    if not trips.take_clean(main.data(MAX_DISTANCES_BYTES)):
        trips.take(main.sheets(), "km")
    if square_minutes:
        trips.take(square_minutes.sheets(), "minutes")
    if trips.problems:
        raise InputError(trips.problems)
    given = {unit: _known(*arrays) for unit, arrays in trips.given.items()}
    notices, unknown_ids = trips.notices, some(sorted(trips.unknown_ids), 5)
    if "km" not in given or not given["km"][0].size:
        if unknown_ids:
            remedy = "Use the ids of the week's locations."
            raise InputError(
                Problem("No trip is between two known locations.", remedy, file, value=unknown_ids)
            )
        return RoadReading(None, notices)
    if unknown_ids:
        notices.append(f"{file}: trips were skipped, as the week has no location {unknown_ids}.")
    if "minutes" not in given:
        speed = week.settings.travel.speed_kmh
        given["minutes"] = *given["km"][:2], given["km"][2] / speed * 60
        notices.append(f"{file} has no column minutes, so its trips are timed at {speed:g} km/h.")
    roads = _road_table(week, given, source or RoadTable.source)
    if (lone := np.argwhere(np.isnan(roads.km) != np.isnan(roads.minutes))).size:
        example = " to ".join(roads.location_ids[at] for at in lone[0])
        message = f"Some trips have only km or only minutes, such as {example}."
        raise InputError(Problem(message, "Give both, or neither.", file))
    if source == NETWORK_SOURCE:
        # A copy for other programs. Without it, trips go on following the locations and the speed.
        if week.settings.travel.network and _repeats_the_network(week, roads):
            return RoadReading(None, notices)
        roads = replace(roads, priced_at=week.settings.rates.tolls)
        notices.append(
            f"{file} was written from the road network, and the week's locations or settings now give other "
            "figures. The table wins: remove it to estimate afresh."
        )
    return RoadReading(roads, notices + [f"{file}: {doubt}." for doubt in table_doubts(week, roads)])


def _names_minutes(name: str) -> bool:
    return bool(re.search("minut|(?<![a-z])min|time|duration|tijd|zeit|dauer", name.lower()))


def _known(origins: Indices, destinations: Indices, values: Floats) -> Figures:
    known = (origins >= 0) & (destinations >= 0) & ~np.isnan(values)
    return origins[known], destinations[known], values[known]


def _road_table(week: Week, given: Mapping[str, Figures], source: str) -> RoadTable:
    """Over only the locations that the trips name, as a few trips should not cost a full matrix."""
    named = np.zeros(len(week.locations), dtype=bool)
    for origins, destinations, _ in given.values():
        named[origins] = named[destinations] = True
    rows, matrices = np.cumsum(named) - 1, {}
    for unit, (origins, destinations, values) in given.items():
        if values.size or unit != "toll":
            matrices[unit] = np.full((named.sum(), named.sum()), np.nan)
            matrices[unit][rows[origins], rows[destinations]] = values
    ids = tuple(compress(week.locations, named))
    return RoadTable(ids, matrices["km"], matrices["minutes"], source, toll=matrices.get("toll"))


def _repeats_the_network(week: Week, roads: RoadTable) -> bool:
    places = {id_: week.locations[id_] for id_ in roads.location_ids}
    afresh = network_table(replace(week, locations=places))
    if roads.toll is not None and afresh.toll is None:
        return False
    for stored, fresh in zip(roads.matrices, afresh.matrices, strict=False):
        given = ~np.isnan(stored)
        if not np.array_equal(stored[given], fresh[given]):
            return False
    return True
