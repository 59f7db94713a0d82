"""The rates at which a study prices its plans."""

from typing import TYPE_CHECKING

from engine.model.settings import Euros, Rates, Section

if TYPE_CHECKING:
    from engine.studies.study import Study


class StudyRates(Section):
    """Where any is given, they replace all of the week's, and one that is left out is zero."""

    per_km: Euros = 0
    per_hour: Euros = 0
    per_truck: Euros = 0

    def or_those_of(self, study: "Study") -> Rates:
        own = self.model_dump()
        return Rates(**own) if any(own.values()) else study.weeks[0].settings.rates


def by_measure(rates: Rates) -> dict[str, float]:
    """As `Results.effect` takes them."""
    return {"total_km": rates.km, "duty_hours": rates.hour, "trucks": rates.truck}
