"""Transfers on and off."""

from collections.abc import Sequence

from engine.model import Week
from engine.studies.definition import Definition
from engine.studies.variant import Variant


class Transfers(Definition):
    """What is it worth, in money, km and lateness, to hand loaded trailers over at depots?"""

    kind = "transfers"
    title = "Transfers"
    measures = ("trucks", "empty_km", "late_hours", "unserved", "transfers")

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        return [
            Variant("Without transfers", baseline=True, settings={"handling": {"transfers": False}}),
            Variant("With transfers", settings={"handling": {"transfers": True}}),
        ]
