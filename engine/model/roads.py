"""A table of road distances."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class RoadTable:
    """Kilometres and minutes from each of `location_ids` (rows) to each (columns). NaN means not given."""

    location_ids: tuple[str, ...]
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    source: str = "distance table"  # shown wherever figures rest on this table
    # The countries on the way, for trips of a saved plan that the network now routes otherwise.
    crossed: Mapping[tuple[str, str], frozenset[str]] = field(default_factory=dict)

    def __eq__(self, other: object) -> bool:
        """The same trips from the same source, in whatever order the locations stand."""
        if not isinstance(other, RoadTable) or self.source != other.source:
            return False
        mine, theirs = self._in_id_order(), other._in_id_order()
        return (
            mine.location_ids == theirs.location_ids
            and np.array_equal(mine.km, theirs.km, equal_nan=True)
            and np.array_equal(mine.minutes, theirs.minutes, equal_nan=True)
        )

    def with_twin(self, location_id: str, twin_id: str) -> "RoadTable":
        """With one more location, on the same spot as this one."""
        if location_id not in self.location_ids or twin_id in self.location_ids:
            return self
        rows = [*range(len(self.location_ids)), self.location_ids.index(location_id)]
        km, minutes = self.km[np.ix_(rows, rows)], self.minutes[np.ix_(rows, rows)]
        for matrix in (km, minutes):
            matrix[rows[-1], -1] = matrix[-1, rows[-1]] = 0
        return replace(self, location_ids=(*self.location_ids, twin_id), km=km, minutes=minutes)

    def _in_id_order(self) -> "RoadTable":
        given = ~np.isnan(self.km)
        rows = np.flatnonzero(given.any(axis=0) | given.any(axis=1)).tolist()
        rows.sort(key=self.location_ids.__getitem__)
        cells = np.ix_(rows, rows)
        return RoadTable(tuple(self.location_ids[row] for row in rows), self.km[cells], self.minutes[cells])
