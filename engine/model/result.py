"""What a search reports, while it runs and when it is done."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine.model.limits import Limits
from engine.model.options import SearchOptions
from engine.model.plan import Plan
from engine.model.verdict import Verdict


@dataclass(frozen=True, slots=True)
class Progress:
    """The best plan so far. While compiling there is none, and the figures are zero."""

    phase: Literal["compiling", "constructing", "searching"]
    fraction: float = 0.0  # of the effort, from 0 to 1
    seconds: float = 0.0
    iterations: int = 0
    cost: float = 0.0
    trucks: int = 0
    empty_km: float = 0.0
    unserved: int = 0


@dataclass(frozen=True, slots=True)
class OperatorStats:
    name: str
    role: Literal["destroy", "repair", "move"]
    uses: int
    accepted: int
    improved: int
    new_best: int
    weight: float


@dataclass(frozen=True)
class Result:
    """A checked plan and how it was found.

    The only rule that the plan can break is that a pinned or must-serve request found no place.
    """

    plan: Plan
    verdict: Verdict
    options: SearchOptions
    seconds: float = 0.0
    iterations: int = 0  # over all threads
    cancelled: bool = False
    construction: Plan | None = None  # the published construction's plan
    trace: tuple[Progress, ...] = ()
    operators: tuple[OperatorStats, ...] = ()
    lower_bound: float | None = None  # proven, by the exact method only
    limits: Limits | None = None  # that the plan was to stay within
    pressures: Mapping[str, float] = field(default_factory=dict)  # how hard each limit was priced; 1 is free

    @property
    def gap(self) -> float | None:
        """The share of the cost by which this plan may exceed the exact model's optimum."""
        if self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.verdict.cost) if self.verdict.cost else 0.0
