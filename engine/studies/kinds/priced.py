"""The rates at which a study prices its plans."""

from pydantic import Field

from engine.model import Week
from engine.model.settings import Euros, Section
from engine.studies.answering import Answering


class StudyRates(Section):
    """Any that is given replaces all three of the week's: one left out is zero. Tolls and cleaning stay."""

    per_km: Euros = 0
    per_hour: Euros = 0
    per_truck: Euros = 0


class Priced(Answering):
    """A kind of study that may have rates of its own."""

    rates: StudyRates = Field(
        StudyRates(), description="Euros per_km, per_hour and per_truck, if not the week's."
    )

    def own_rates(self) -> dict[str, float]:
        given = self.rates.model_dump()
        return given if any(given.values()) else {}

    def prepared(self, week: Week) -> Week:
        """A search that aims at euros must lower the euros in which the study answers."""
        return week.with_settings({"rates": self.own_rates()}) if week.settings.weights.euros else week
