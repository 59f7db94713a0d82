"""What the checker says of a plan."""

from dataclasses import astuple, dataclass, field
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Violation:
    """A broken rule, in a planner's words."""

    rule: str  # a short key, such as "shift" or "window"
    message: str
    truck_id: str | None = None
    request_id: str | None = None
    period: tuple[datetime, datetime] | None = field(default=None, compare=False)  # of the work at fault

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, slots=True)
class CostParts:
    """The weighted parts that add up to a plan's cost."""

    trucks: float
    empty_km: float
    total_km: float
    early: float
    late: float
    unserved: float  # and chartered
    carried_over: float
    transfers: float = 0.0
    euros: float = 0.0

    @property
    def total(self) -> float:
        return float(sum(astuple(self)))


@dataclass(frozen=True, slots=True)
class Verdict:
    """A plan's cost, its main figures and the rules that it breaks."""

    parts: CostParts
    trucks: int
    unserved_ids: tuple[str, ...]
    carried_over_ids: tuple[str, ...]
    transfers: int
    cleanings: int
    empty_km: float
    total_km: float
    early_penalty: float  # hours times rates, before the weight on windows
    late_penalty: float
    early_hours: float
    late_hours: float
    stops: int
    early_stops: int
    late_stops: int
    violations: tuple[Violation, ...]
    km_ahead: float = 0.0  # that carried-over loads still have to go
    too_early_stops: int = 0  # the early stops at which that is not welcome
    chartered_ids: tuple[str, ...] = ()
    charter_percent: float = 0.0  # of the requests: those that are unserved and have a charter price
    trailers: int = 0  # the most in use at once

    @property
    def cost(self) -> float:
        return self.parts.total

    @property
    def legal(self) -> bool:
        return not self.violations

    @property
    def unserved(self) -> int:
        return len(self.unserved_ids)

    @property
    def chartered(self) -> int:
        return len(self.chartered_ids)

    @property
    def carried_over(self) -> int:
        return len(self.carried_over_ids)
