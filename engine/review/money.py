"""What a plan costs in euros. That is apart from its score, which is what the search lowers."""

from dataclasses import dataclass
from math import fsum

from engine.model import Plan, Week
from engine.model.settings import Rates
from engine.review.reading import Reading
from engine.review.wording import counted


@dataclass(frozen=True, slots=True)
class Money:
    """In euros. Lateness, and the rest of the way of a load that is carried over, have no price."""

    km: float
    hours: float
    trucks: float
    charters: float
    unpriced: int  # unserved requests without a charter price, which the total therefore lacks
    rates: Rates

    @property
    def total(self) -> float:
        return self.km + self.hours + self.trucks + self.charters

    @property
    def estimated(self) -> bool:
        return self.rates.estimated

    @property
    def basis(self) -> str:
        """What the total rests on, and what it lacks."""
        lacking = f" It leaves out {counted(self.unpriced, 'unserved request')} with no charter price."
        return rates_in_words(self.rates) + (lacking if self.unpriced else "")


def money(week: Week, plan: Plan) -> Money:
    """The plan's km, hours on duty and trucks at the week's rates, and its charters at their prices."""
    return money_of(Reading(week, plan))


def money_of(reading: Reading) -> Money:
    rates = reading.week.settings.rates
    prices = [each.request.charter_cost for each in reading.journeys.values() if each.outcome == "unserved"]
    duty_minutes = sum(shift.minutes for own in reading.shifts.values() for shift in own)
    return Money(
        km=rates.km * fsum(route.total_km for route in reading.routes.values()),
        hours=rates.hour * duty_minutes / 60,
        trucks=rates.truck * len(reading.routes),
        charters=fsum(price for price in prices if price is not None),
        unpriced=prices.count(None),
        rates=rates,
    )


def euros(amount: float, *, signed: bool = False) -> str:
    """Such as "€1,250" or "−€80"."""
    whole = round(amount)
    return f"{'−' if whole < 0 else '+' if signed and whole else ''}€{abs(whole):,}"


def money_label(rates: Rates) -> str:
    return "Euros (estimate)" if rates.estimated else "Euros"


def rates_in_words(rates: Rates) -> str:
    units = {"a km": rates.km, "an hour on duty": rates.hour, "a truck a week": rates.truck}
    listing = ", ".join(f"€{rate:,.10g} {unit}" for unit, rate in units.items())
    if rates.estimated:
        return f"Euros are an estimate until all three rates are your own: {listing}."
    return f"Euros are at your rates: {listing}."
