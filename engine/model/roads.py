"""A table of road distances."""

from collections.abc import Mapping, Sequence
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
    toll: NDArray[np.float64] | None = None  # in euros; NaN leaves a trip's toll to the week's rates
    priced_at: Mapping[str, float] | None = None  # the rates that `toll` follows from, unless a user gave it

    @property
    def matrices(self) -> tuple[NDArray[np.float64], ...]:
        return (self.km, self.minutes) if self.toll is None else (self.km, self.minutes, self.toll)

    def __eq__(self, other: object) -> bool:
        """The same trips from the same source, in whatever order the locations stand."""
        if not isinstance(other, RoadTable) or self.source != other.source:
            return False
        mine, theirs = self._in_id_order(), other._in_id_order()
        return (
            mine.location_ids == theirs.location_ids
            and len(mine.matrices) == len(theirs.matrices)
            and all(
                np.array_equal(own, other, equal_nan=True)
                for own, other in zip(mine.matrices, theirs.matrices, strict=True)
            )
        )

    def between(self, rows: Sequence[int]) -> "RoadTable":
        """With only the locations in these rows, in this order."""
        cells = np.ix_(rows, rows)
        return replace(
            self,
            location_ids=tuple(self.location_ids[row] for row in rows),
            km=self.km[cells],
            minutes=self.minutes[cells],
            toll=None if self.toll is None else self.toll[cells],
        )

    def with_twin(self, location_id: str, twin_id: str) -> "RoadTable":
        """With one more location, on the same spot as this one."""
        if location_id not in self.location_ids or twin_id in self.location_ids:
            return self
        row = self.location_ids.index(location_id)
        larger = self.between([*range(len(self.location_ids)), row])
        for matrix in larger.matrices:
            matrix[row, -1] = matrix[-1, row] = 0
        return replace(larger, location_ids=(*self.location_ids, twin_id))

    def _in_id_order(self) -> "RoadTable":
        given = ~np.isnan(self.km)
        rows = np.flatnonzero(given.any(axis=0) | given.any(axis=1)).tolist()
        return self.between(sorted(rows, key=self.location_ids.__getitem__))
