"""Whether a difference between two variants is more than the luck of the search."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

CONFIDENCE = 0.95
FEWEST_PAIRS = 3
_ROUNDING_VARIANCE = 1 / 6  # of the difference between two numbers that were each rounded to a whole one

Call = Literal["higher", "lower", "no difference", "inside the noise", "too few runs"]
Pairs = NDArray[np.float64]  # one row a seed: the baseline's figure, then the variant's


@dataclass(frozen=True, slots=True)
class Effect:
    """A variant's figure less the baseline's: `mean`, give or take `margin` at 95% confidence."""

    mean: float
    margin: float  # NaN with too few runs
    pairs: int

    @property
    def call(self) -> Call:
        if math.isnan(self.margin):
            return "too few runs"
        if abs(self.mean) > self.margin:
            return "higher" if self.mean > 0 else "lower"
        return "inside the noise" if self.margin else "no difference"

    @property
    def is_clear(self) -> bool:
        return self.call in ("higher", "lower")

    def divided_by(self, divisor: float) -> "Effect":
        if not divisor:
            return Effect(math.nan, math.nan, self.pairs)
        return Effect(self.mean / divisor, self.margin / abs(divisor), self.pairs)


def paired_effect(weeks: Sequence[Pairs], *, whole_numbers: bool = False) -> Effect:
    """Student's interval over runs that share a week and a seed. Every week counts the same.

    The noise is the spread between the seeds of a week. Where no week has two seeds, the spread between
    weeks stands in for it.
    """
    if not weeks:
        return Effect(math.nan, math.nan, 0)
    gaps = [np.round(pairs[:, 1] - pairs[:, 0], 9) for pairs in weeks]
    mean = float(np.mean([week.mean() for week in gaps]))
    count = sum(map(len, gaps))
    groups = gaps if count > len(gaps) else [np.concatenate(gaps)]
    freedom = count - len(groups)
    if freedom < FEWEST_PAIRS - 1:
        return Effect(mean, math.nan, count)
    variance = sum(float(np.var(group - group[0])) * len(group) for group in groups) / freedom
    if whole_numbers and any(np.ptp(pairs, axis=0).any() for pairs in weeks):
        # Three seeds that each end one truck up are no proof that every seed would.
        variance = max(variance, _ROUNDING_VARIANCE)
    error = math.sqrt(variance * sum(1 / len(week) for week in gaps)) / len(gaps)
    return Effect(mean, float(stdtrit(freedom, (1 + CONFIDENCE) / 2)) * error, count)
