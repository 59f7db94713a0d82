"""Distance tables: long, with a row for each trip, or square, with a row and a column for each location."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.files import columns, numbers
from engine.files.cells import header_key, tidy
from engine.files.limits import MAX_DISTANCES_BYTES
from engine.files.notices import some
from engine.files.sheet import Sheet
from engine.files.sources import Part, upload_loader
from engine.files.table import Table, find_table, known_titles
from engine.files.week_tables import REQUIRED
from engine.geo.distances import great_circle_km
from engine.model import InputError, Problem, RoadTable, Week
from engine.model.validation import MAX_TRIP

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_ALIASES = {
    **dict.fromkeys(("origin", "from_id", "from_location", "van", "von"), "from"),
    **dict.fromkeys(("destination", "to_id", "to_location", "naar", "nach"), "to"),
    **dict.fromkeys(
        ("distance_km", "kilometres", "kilometers", "kilometer", "afstand_km", "entfernung_km"), "km"
    ),
    **dict.fromkeys(
        ("min", "minuten", "duration_min", "duration_minutes", "time_min", "travel_minutes"), "minutes"
    ),
}
_CLEAN_HEADER = re.compile(rb"from,to,km,minutes\r?\n")
_LARGE_BYTES = 500_000
_LONGEST_TRIP = 20_000  # in km and in minutes: tells 123.456 from a hundred thousand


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
    trips = _Trips(week, main.file)
    if not trips.take_clean(main.data(MAX_DISTANCES_BYTES)):
        trips.take(main.sheets(), "km")
    if square_minutes:
        trips.take(square_minutes.sheets(), "minutes")
    return trips.finish(source or RoadTable.source)


def _names_minutes(name: str) -> bool:
    return bool(re.search("min|time|duration|tijd|zeit|dauer", header_key(name)))


@dataclass
class _Trips:
    week: Week
    file: str
    given: dict[str, tuple[Indices, Indices, Floats]] = field(default_factory=dict)  # by "km" and "minutes"
    strangers: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def take_clean(self, data: bytes | None) -> bool:
        """A large table in the clean form goes straight into arrays. Any doubt leaves it to `take`."""
        if data is None or len(data) < _LARGE_BYTES or not _CLEAN_HEADER.match(data):
            return False
        import pandas as pd  # slow to import, and small weeks do without

        kinds = {"from": "category", "to": "category", "km": "float64", "minutes": "float64"}
        try:
            frame = pd.read_csv(io.BytesIO(data), dtype=kinds, na_filter=False)
        except ValueError:
            return False
        resolve, values = columns.resolver(self.week.locations), frame[["km", "minutes"]].to_numpy()
        ends = [frame[end].cat for end in ("from", "to")]
        ids = [[resolve(tidy(id_)) for id_ in end.categories] for end in ends]
        places = [self._positions(each) for each in ids]
        origins, destinations = (at[end.codes.to_numpy()] for at, end in zip(places, ends, strict=True))
        whole = isinstance(frame.index, pd.RangeIndex) and ((values >= 0) & (values <= MAX_TRIP)).all()
        if not (whole and all(map(all, ids))) or len(self._clashes(origins, destinations, values)):
            self.strangers.clear()
            return False
        self.given = {
            unit: (origins, destinations, values[:, at]) for at, unit in enumerate(("km", "minutes"))
        }
        return True

    def take(self, sheets: Sequence[Sheet], unit: str) -> None:
        as_long, resolve = (
            known_titles([*REQUIRED["distances"], *_ALIASES]),
            columns.resolver(self.week.locations),
        )
        table = find_table(sheets, as_long)
        if as_long(table.header) < 2:
            square = find_table(sheets, lambda row: sum(resolve(cell) in self.week.locations for cell in row))
            if sum(resolve(title) in self.week.locations for title in square.header) > 1:
                table = square
                self._take_square(table, unit)
        if not table.columns:
            self._take_long(table)
        self.problems += table.problems
        self.notices += table.notices

    def _take_long(self, table: Table) -> None:
        table.bind(REQUIRED["distances"], _ALIASES)
        table.require(["from", "to", "km"])
        origins, destinations = (
            self._positions(columns.references(table, end, self.week.locations, required=True))
            for end in ("from", "to")
        )
        values = {unit: _values(table, unit, unit) for unit in ("km", "minutes") if unit in table}
        for unit, other in (("km", "minutes"), ("minutes", "km")) if len(values) == 2 else ():
            reported = {problem.row for problem in table.problems}
            for index in np.flatnonzero(np.isnan(values[unit]) & ~np.isnan(values[other])).tolist():
                if table.row_numbers[index] not in reported:
                    table.report(index, unit, f"This trip has only {other}.", "Give both, or neither.")
        if values:
            for index in self._clashes(
                origins, destinations, np.column_stack(list(values.values()))
            ).tolist():
                table.report(
                    index, "to", "An earlier row gives this trip other figures.", "Keep one of them."
                )
        self.given |= {unit: (origins, destinations, column) for unit, column in values.items()}

    def _take_square(self, table: Table, unit: str) -> None:
        resolve = columns.resolver(self.week.locations)
        known = [resolve(title) in self.week.locations for title in table.header]

        def ids_under(position: int) -> int:
            return sum(resolve(row[position]) in self.week.locations for row in table.rows[:50])

        labels = max((at for at in range(len(known)) if not known[at]), key=ids_under, default=0)
        titled = {str(at): at for at in range(len(known)) if known[at] and at != labels}
        table.columns = {"from": labels}
        self.strangers |= {
            title for at, title in enumerate(table.header) if title and not known[at] and at != labels
        }
        table.columns |= titled
        rows = self._positions(columns.references(table, "from", self.week.locations, required=True))
        heads = self._positions([resolve(table.title(name)) for name in titled])
        values = np.column_stack([_values(table, name, unit) for name in titled]).ravel()
        origins, destinations = np.repeat(rows, len(heads)), np.tile(heads, len(rows))
        for cell in self._clashes(origins, destinations, values[:, None]).tolist():
            index, column = divmod(cell, len(heads))
            table.report(index, list(titled)[column], "This trip is given twice.", "List each location once.")
        self.given[unit] = origins, destinations, values

    def _positions(self, ids: Sequence[str | None]) -> Indices:
        """Among the week's locations, and -1 for an id that it lacks."""
        known = {id_: position for position, id_ in enumerate(self.week.locations)}
        self.strangers |= {id_ for id_ in set(ids) if id_ and id_ not in known}
        return np.array([known.get(id_ or "", -1) for id_ in ids], dtype=np.intp)

    def _clashes(self, origins: Indices, destinations: Indices, values: Floats) -> Indices:
        rows = np.flatnonzero((origins >= 0) & (destinations >= 0) & ~np.isnan(values).any(axis=1))
        trips = origins[rows] * len(self.week.locations) + destinations[rows]
        order = np.argsort(trips, kind="stable")
        repeats = np.flatnonzero(np.diff(trips[order]) == 0)
        earlier, later = rows[order[repeats]], rows[order[repeats + 1]]
        return np.sort(later[(values[earlier] != values[later]).any(axis=1)])

    def finish(self, source: str) -> RoadReading:
        if self.problems:
            raise InputError(self.problems)
        km, minutes = self._matrix("km"), self._matrix("minutes")
        strangers = some(sorted(self.strangers), 5)
        if np.isnan(km).all():
            if strangers:
                remedy = "Use the ids of the week's locations."
                raise InputError(
                    Problem("No trip is between two known locations.", remedy, self.file, value=strangers)
                )
            return RoadReading(None, self.notices)
        if strangers:
            self.notices.append(f"{self.file}: trips were skipped, as the week has no location {strangers}.")
        if "minutes" not in self.given:
            speed = self.week.settings.travel.speed_kmh
            minutes = km / speed * 60
            self.notices.append(
                f"{self.file} has no column minutes, so its trips are timed at {speed:g} km/h."
            )
        elif (lone := np.argwhere(np.isnan(km) != np.isnan(minutes))).size:
            origin, destination = np.array(list(self.week.locations))[lone[0]]
            message = f"{len(lone)} trips have only km or only minutes, such as {origin} to {destination}."
            raise InputError(Problem(message, "Give both, or neither.", self.file))
        return RoadReading(
            RoadTable(tuple(self.week.locations), km, minutes, source), self.notices + self._doubts()
        )

    def _matrix(self, unit: str) -> Floats:
        matrix = np.full((len(self.week.locations),) * 2, np.nan)
        if unit in self.given:
            origins, destinations, values = self.given[unit]
            known = (origins >= 0) & (destinations >= 0) & ~np.isnan(values)
            matrix[origins[known], destinations[known]] = values[known]
        return matrix

    def _doubts(self) -> list[str]:
        """Compare with straight lines, which shows metres, miles and zeros that stand for "no route"."""
        origins, destinations, km = self.given["km"]
        sample = np.flatnonzero((origins >= 0) & (destinations >= 0) & ~np.isnan(km))
        sample = sample[:: 1 + len(sample) // 500_000]
        points = np.array([(place.lat, place.lon) for place in self.week.locations.values()])
        straight = great_circle_km(*points[origins[sample]].T, *points[destinations[sample]].T)
        ratios = km[sample][straight > 10] / straight[straight > 10]
        doubts = []
        if (ratios == 0).any():
            doubts.append("some trips between distant places are 0 km. Leave a trip empty if it has no route")
        if ratios.size and not 0.95 <= (typical := float(np.median(ratios))) <= 3:
            doubts.append(f"a typical trip is {typical:.3g} times its straight line. Check that these are km")
        return [f"{self.file}: {doubt}." for doubt in doubts]


def _values(table: Table, name: str, unit: str) -> Floats:
    read = numbers.minutes if unit == "minutes" else numbers.numbers
    values = np.array(read(table, name, _LONGEST_TRIP), dtype=np.float64)
    for index in np.flatnonzero((values < 0) | (values > MAX_TRIP)).tolist():
        table.report(index, name, "No trip is like this.", f"Give 0 to {MAX_TRIP:,}, or leave it empty.")
    return values
