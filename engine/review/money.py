"""What a plan costs in euros. That is apart from its score, which is what the search lowers."""

from dataclasses import dataclass
from math import fsum

from engine.model import Plan, Week
from engine.model.settings import Rates
from engine.review.reading import Reading
from engine.words.counting import counted, listed
from engine.words.money import euros, priced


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
    def own_fleet(self) -> float:
        return self.km + self.hours + self.trucks

    @property
    def total(self) -> float:
        return self.own_fleet + self.charters

    @property
    def estimated(self) -> bool:
        return self.rates.estimated

    @property
    def parts(self) -> dict[str, float]:
        return {"km": self.km, "hours": self.hours, "trucks": self.trucks, "charters": self.charters}

    def summary(self) -> dict[str, float | bool]:
        """For summary.json and `bulkplan check --json`."""
        amounts = {name: round(amount, 2) for name, amount in {"total": self.total, **self.parts}.items()}
        return amounts | {"unpriced": self.unpriced, "estimated": self.estimated}

    @property
    def in_words(self) -> str:
        spent = listed([f"{euros(amount)} for {name}" for name, amount in self.parts.items() if amount])
        total = priced(self.total, self.estimated) + (f": {spent}" if spent else "")
        requests = counted(self.unpriced, "unserved request")
        lacking = f" That leaves out {requests} with no charter price." if self.unpriced else ""
        return f"The plan costs {total}.{lacking}"


def money(week: Week, plan: Plan) -> Money:
    """The plan's km, hours on duty and trucks at the week's rates, and its charters at their prices."""
    return money_of(Reading(week, plan))


def money_of(reading: Reading) -> Money:
    rates = reading.week.settings.rates
    prices = [request.charter_cost for request in reading.unserved]
    return Money(
        km=rates.km * fsum(route.total_km for route in reading.routes.values()),
        hours=rates.hour * sum(reading.duty_minutes.values()) / 60,
        trucks=rates.truck * len(reading.routes),
        charters=fsum(price for price in prices if price is not None),
        unpriced=prices.count(None),
        rates=rates,
    )
