"""A table of road distances."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class RoadTable:
    """Kilometres and minutes from each of `location_ids` (rows) to each (columns). NaN means not given."""

    location_ids: tuple[str, ...]
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    source: str = "distance table"  # shown wherever figures rest on this table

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

    def _in_id_order(self) -> "RoadTable":
        given = ~np.isnan(self.km)
        rows = np.flatnonzero(given.any(axis=0) | given.any(axis=1)).tolist()
        rows.sort(key=self.location_ids.__getitem__)
        cells = np.ix_(rows, rows)
        return RoadTable(tuple(self.location_ids[row] for row in rows), self.km[cells], self.minutes[cells])
