"""The carrier's own rates. They price a plan afterwards, and never enter its score."""

from typing import Annotated

from pydantic import Field

from engine.model.settings import Section

Money = Annotated[float, Field(ge=0, le=1e9)]


class Rates(Section):
    per_km: Money = 0
    per_hour: Money = 0  # on duty: working or waiting, but not resting
    per_truck: Money = 0  # for each truck that works in the week

    @property
    def given(self) -> bool:
        return any(self.by_measure.values())

    @property
    def by_measure(self) -> dict[str, float]:
        return {"total_km": self.per_km, "duty_hours": self.per_hour, "trucks": self.per_truck}

    @property
    def in_words(self) -> list[str]:
        """A sentence, if any rate is given."""
        rates = {"a km": self.per_km, "an hour on duty": self.per_hour, "a truck a week": self.per_truck}
        parts = [f"{rate:,.10g} {unit}" for unit, rate in rates.items()]
        return [f"Rates: {', '.join(parts)}."] if self.given else []
