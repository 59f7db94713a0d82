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
        return (
            isinstance(other, RoadTable)
            and (self.location_ids, self.source) == (other.location_ids, other.source)
            and np.array_equal(self.km, other.km, equal_nan=True)
            and np.array_equal(self.minutes, other.minutes, equal_nan=True)
        )
