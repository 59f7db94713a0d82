"""The most that a plan may have of each figure."""

from collections.abc import Mapping
from typing import Annotated, NamedTuple, Self

from pydantic import Field

from engine.model.settings import Percent, Section
from engine.model.verdict import Verdict
from engine.model.week import Week

Count = Annotated[int, Field(ge=0, le=10**9)]
Amount = Annotated[float, Field(ge=0, le=1e9)]

_ROUNDING = 1e-6


class Excess(NamedTuple):
    """A limit that a plan does not meet."""

    figure: str  # a field of `Limits`
    limit: float
    value: float

    @property
    def amount(self) -> float:
        return self.value - self.limit


class Limits(Section):
    """Each has the name of a figure in `Verdict`. None sets no limit."""

    trucks: Count | None = None
    empty_km: Amount | None = None
    late_hours: Amount | None = None
    late_stops: Count | None = None
    early_hours: Amount | None = None
    transfers: Count | None = None
    unserved: Count | None = None
    too_early_stops: Count | None = None  # with `late_stops`, this holds the stops on time
    charter_percent: Percent | None = None
    trailers: Count | None = None  # in use at once

    @classmethod
    def no_worse_than(cls, verdict: Verdict) -> Self:
        return cls.model_validate({figure: getattr(verdict, figure) for figure in NO_WORSE_IN})

    def with_charter_cap(self, week: Week) -> Self:
        """With the week's own cap, unless one is given here or too few requests have a price to reach it."""
        cap = week.settings.handling.max_charter_percent
        priced = sum(request.charter_cost is not None for request in week.requests.values())
        if cap is None or self.charter_percent is not None or 100 * priced <= cap * len(week.requests):
            return self
        return self.changed({"charter_percent": cap})

    def with_own_trailers(self, week: Week) -> Self:
        """With the number that the carrier owns, unless one is given here."""
        owned = week.settings.handling.trailers
        return self if owned is None or self.trailers is not None else self.changed({"trailers": owned})

    @property
    def given(self) -> dict[str, float]:
        return self.model_dump(exclude_none=True)

    def exceeded_by(self, verdict: Verdict) -> list[Excess]:
        return excesses(self.given, figures_to_limit(verdict))


# What "no worse than" holds. Its limit on unserved requests covers those that go to charters, and
# trailers are owned whether they are used or not.
NO_WORSE_IN = tuple(figure for figure in Limits.model_fields if figure not in ("charter_percent", "trailers"))


def figures_to_limit(verdict: Verdict) -> dict[str, float]:
    return {figure: getattr(verdict, figure) for figure in Limits.model_fields}


def excesses(limits: Mapping[str, float], figures: Mapping[str, float]) -> list[Excess]:
    pairs = (Excess(figure, limit, figures[figure]) for figure, limit in limits.items())
    return [each for each in pairs if each.amount > _ROUNDING]
