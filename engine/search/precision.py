"""How many ways to time a route the label search keeps."""

from typing import NamedTuple

from engine.search.kernels.records import MAX_LABELS, Record, fill


class Precision(NamedTuple):
    """These are fields of the kernels' rules."""

    tolerance: float
    time_tolerance: int
    max_labels: int
    rest_cost: float = 0.0

    @classmethod
    def of(cls, rules: Record) -> "Precision":
        return cls(*(rules[name].item() for name in cls._fields))

    def apply_to(self, rules: Record) -> "Precision":
        """Returns what this replaces."""
        earlier = Precision.of(rules)
        fill(rules, **self._asdict())
        return earlier


EXACT = Precision(0.0, 0, MAX_LABELS)
