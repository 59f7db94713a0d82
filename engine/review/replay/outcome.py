"""What a replay finds."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from engine.model import Activity

GRACE = 15  # minutes by which a stop may be late before anyone minds
REDUCED_REST = 120  # minutes by which a shift may overrun, if the next rest is cut short
SUMMARY_KEYS = ("stops", "late_stops", "late_hours", "missed_stops", "hooks_held_up", "shifts", "shifts_over")


@dataclass(frozen=True, slots=True)
class StopRisk:
    """A loading or unloading under delays. Chances run from 0 to 1."""

    row: Activity
    slack_minutes: int  # how much later the truck may get there; negative if it is planned late
    late_chance: float
    missed_chance: float  # past its category's limit, or the site has closed
    late_hours: float  # on average


@dataclass(frozen=True)
class Replay:
    """Means over the simulated weeks."""

    risks: tuple[StopRisk, ...]  # in time order
    hooks_held_up: float
    shifts: int
    shifts_over: float

    @property
    def stops(self) -> int:
        return len(self.risks)

    @property
    def late_stops(self) -> float:
        return sum(risk.late_chance for risk in self.risks)

    @property
    def missed_stops(self) -> float:
        return sum(risk.missed_chance for risk in self.risks)

    @property
    def late_hours(self) -> float:
        return sum(risk.late_hours for risk in self.risks)

    @cached_property
    def by_stop(self) -> Mapping[tuple[str | None, str], StopRisk]:
        """By request id, and "load" or "unload"."""
        return {(risk.row.request_id, risk.row.kind): risk for risk in self.risks}

    def summary(self) -> dict[str, float]:
        return {key: round(getattr(self, key), 1) for key in SUMMARY_KEYS}
