"""That a column could hold a field, and which of such claims win."""

from collections.abc import Iterable
from typing import NamedTuple

Matching = dict[str, int]  # from a field to the position of its column

TIMING = ("date", "last_date", "open", "close", "window", "time")


class Claim(NamedTuple):
    rank: int  # the lower, the surer
    position: int
    side: str  # empty for a field of the whole order
    name: str
    said: bool = True  # the title names the side

    @property
    def field(self) -> str:
        return f"{self.side}_{self.name}" if self.side else self.name


def granted(claims: Iterable[Claim]) -> Matching:
    """The surest first, with one column for a field and one field for a column."""
    matching: Matching = {}
    for claim in sorted(claims):
        if claim.field not in matching and claim.position not in matching.values():
            matching[claim.field] = claim.position
    return matching
