"""The trips in a distance table: long, with a row for each, or square."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from engine.files.sheets.cells import tidy
from engine.files.sheets.sheet import Sheet
from engine.files.sheets.table import Table, find_table, known_titles
from engine.files.values import columns, numbers
from engine.model import Problem, Week
from engine.model.schema import DISTANCES
from engine.model.validation import MAX_TRIP

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Figures = tuple[Indices, Indices, Floats]  # origins, destinations, and km, minutes or tolls

_ALIASES = {
    **dict.fromkeys(("origin", "from_id", "from_location", "van", "von"), "from"),
    **dict.fromkeys(("destination", "to_id", "to_location", "naar", "nach"), "to"),
    **dict.fromkeys(
        ("distance_km", "kilometres", "kilometers", "kilometer", "afstand_km", "entfernung_km"), "km"
    ),
    **dict.fromkeys(
        ("min", "minuten", "duration_min", "duration_minutes", "time_min", "travel_minutes"), "minutes"
    ),
    **dict.fromkeys(("tolls", "toll_eur", "toll_euros", "toll_cost", "tol", "maut", "peage"), "toll"),
}
_CLEAN_HEADER = re.compile(rb"from,to,km,minutes(,toll)?\r?\n")
_UNITS = ("km", "minutes", "toll")
_LARGE_BYTES = 500_000
_LONGEST_TRIP = 20_000  # in km and in minutes: tells 123.456 from a hundred thousand


@dataclass
class Trips:
    """Origins and destinations are positions among the week's locations."""

    week: Week
    given: dict[str, Figures] = field(default_factory=dict)  # by "km", "minutes" and "toll"
    unknown_ids: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def take_clean(self, data: bytes | None) -> bool:
        """A large table in the clean form goes straight into arrays. Any doubt leaves it to `take`."""
        if data is None or len(data) < _LARGE_BYTES or not _CLEAN_HEADER.match(data):
            return False
        import pandas as pd  # slow to import, and small weeks do without

        kinds = {"from": "category", "to": "category", **dict.fromkeys(_UNITS, "float64")}
        try:
            frame = pd.read_csv(io.BytesIO(data), dtype=kinds, na_filter=False)
        except ValueError:
            return False
        units = [unit for unit in _UNITS if unit in frame]
        resolve, values = columns.resolver(self.week.locations), frame[units].to_numpy()
        ends = [frame[end].cat for end in ("from", "to")]
        ids = [[resolve(tidy(id_)) for id_ in end.categories] for end in ends]
        places = [self._positions(each) for each in ids]
        origins, destinations = (at[end.codes.to_numpy()] for at, end in zip(places, ends, strict=True))
        whole = isinstance(frame.index, pd.RangeIndex) and ((values >= 0) & (values <= MAX_TRIP)).all()
        if not (whole and all(map(all, ids))) or len(self._clashes(origins, destinations, values)):
            self.unknown_ids.clear()
            return False
        self.given = {unit: (origins, destinations, values[:, at]) for at, unit in enumerate(units)}
        return True

    def take(self, sheets: Sequence[Sheet], unit: str) -> None:
        as_long = known_titles([*DISTANCES.header, *_ALIASES])
        resolve = columns.resolver(self.week.locations)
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
        table.bind(DISTANCES.header, _ALIASES)
        table.require(["from", "to", "km"])
        origins, destinations = (
            self._positions(columns.references(table, end, self.week.locations, required=True))
            for end in ("from", "to")
        )
        values = {unit: _values(table, unit, unit) for unit in ("km", "minutes") if unit in table}
        for unit, other in (("km", "minutes"), ("minutes", "km")) if len(values) == 2 else ():
            reported = table.faulty_rows()
            for index in np.flatnonzero(np.isnan(values[unit]) & ~np.isnan(values[other])).tolist():
                if table.row_numbers[index] not in reported:
                    table.report(index, unit, f"This trip has only {other}.", "Give both, or neither.")
        figures = list(values.values())
        if "km" in values and "toll" in table:
            values["toll"] = _values(table, "toll", "toll")
            figures.append(np.nan_to_num(values["toll"], nan=-1))
            reported = table.faulty_rows()
            for index in np.flatnonzero(np.isnan(values["km"]) & ~np.isnan(values["toll"])).tolist():
                if table.row_numbers[index] not in reported:
                    table.report(index, "km", "This trip has only a toll.", "Give its km and minutes too.")
        if figures:
            for index in self._clashes(origins, destinations, np.column_stack(figures)).tolist():
                table.report(index, "to", "An earlier row gives this trip other figures.", "Keep one.")
        self.given |= {unit: (origins, destinations, column) for unit, column in values.items()}

    def _take_square(self, table: Table, unit: str) -> None:
        resolve = columns.resolver(self.week.locations)
        known = [resolve(title) in self.week.locations for title in table.header]

        def ids_under(position: int) -> int:
            return sum(resolve(row[position]) in self.week.locations for row in table.rows[:50])

        labels = max((at for at in range(len(known)) if not known[at]), key=ids_under, default=0)
        titled = {str(at): at for at in range(len(known)) if known[at] and at != labels}
        table.columns = {"from": labels}
        self.unknown_ids |= {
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
        """-1 for an id that the week lacks."""
        known = {id_: position for position, id_ in enumerate(self.week.locations)}
        self.unknown_ids |= {id_ for id_ in set(ids) if id_ and id_ not in known}
        return np.array([known.get(id_ or "", -1) for id_ in ids], dtype=np.intp)

    def _clashes(self, origins: Indices, destinations: Indices, values: Floats) -> Indices:
        rows = np.flatnonzero((origins >= 0) & (destinations >= 0) & ~np.isnan(values).any(axis=1))
        trips = origins[rows] * len(self.week.locations) + destinations[rows]
        order = np.argsort(trips, kind="stable")
        repeats = np.flatnonzero(np.diff(trips[order]) == 0)
        earlier, later = rows[order[repeats]], rows[order[repeats + 1]]
        return np.sort(later[(values[earlier] != values[later]).any(axis=1)])


def _values(table: Table, name: str, unit: str) -> Floats:
    read = numbers.minutes if unit == "minutes" else numbers.numbers
    values = np.array(read(table, name, _LONGEST_TRIP), dtype=np.float64)
    for index in np.flatnonzero((values < 0) | (values > MAX_TRIP)).tolist():
        table.report(index, name, "No trip is like this.", f"Give 0 to {MAX_TRIP:,}, or leave it empty.")
    return values
