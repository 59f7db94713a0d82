"""The rates at which a study prices its plans."""

from pydantic import Field

from engine.model.settings import Euros, Rates, Section
from engine.studies.answering import Answering


class StudyRates(Section):
    """Where any is given, they replace all of the week's, and one that is left out is zero."""

    per_km: Euros = 0
    per_hour: Euros = 0
    per_truck: Euros = 0


class Priced(Answering):
    """A kind of study that may have rates of its own."""

    rates: StudyRates = Field(
        StudyRates(), description="Euros per_km, per_hour and per_truck, if not the week's."
    )

    def own_rates(self) -> Rates | None:
        given = self.rates.model_dump()
        return Rates(**given) if any(given.values()) else None
