"""How a figure differs between two plans."""

from dataclasses import dataclass, replace
from typing import Literal

from engine.review.key_figures import Measure


@dataclass(frozen=True, slots=True)
class Difference:
    """One figure of both plans. `change` and `outcome` say how the second differs from the first."""

    measure: Measure
    first: float
    second: float

    @property
    def change(self) -> float:
        return self.second - self.first

    @property
    def outcome(self) -> Literal["better", "worse", "same", "neutral"]:
        """A change too small to show is none."""
        if format(abs(self.change), self.measure.spec) == format(0, self.measure.spec):
            return "same"
        if self.measure.better is None:
            return "neutral"
        return "better" if (self.change < 0) == (self.measure.better == "lower") else "worse"

    @property
    def texts(self) -> tuple[str, str, str, str]:
        """The label, both values and the change, ready to show."""
        spec = self.measure.spec
        change = "" if self.outcome == "same" else format(self.change, f"+{spec}").replace("%", " pt")
        return self.measure.label, format(self.first, spec), format(self.second, spec), change

    def unjudged(self) -> "Difference":
        """Neither better nor worse, as where the plans do not do the same work."""
        return replace(self, measure=self.measure._replace(better=None))
