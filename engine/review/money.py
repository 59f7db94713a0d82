"""What a plan costs in euros. The search lowers it as far as `weights.euros` says."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from engine.model import Plan, Week
from engine.model.settings import Rates
from engine.review.checker.journey import Journey
from engine.review.reading import Reading
from engine.words.counting import counted, listed
from engine.words.money import euros, priced

_PARTS = ("km", "hours", "tolls", "cleaning", "trucks", "charters")


class Ahead(NamedTuple):
    """What it takes next week to hook carried-over loads, drive them to their deliveries and unload them."""

    km: float
    hours: float
    tolls: float

    def euros(self, rates: Rates) -> float:
        return rates.km * self.km + rates.hour * self.hours + self.tolls


@dataclass(frozen=True, slots=True)
class Money:
    """In euros. Lateness has no price."""

    km: float
    hours: float
    trucks: float
    charters: float
    unpriced: int  # unserved or chartered requests without a charter price, which the total therefore lacks
    rates: Rates
    tolls: float = 0.0
    cleaning: float = 0.0
    ahead: float = 0.0  # to deliver the carried-over loads next week; no part of the total

    @property
    def own_fleet(self) -> float:
        return self.km + self.hours + self.trucks + self.tolls + self.cleaning

    @property
    def total(self) -> float:
        return self.own_fleet + self.charters

    @property
    def running(self) -> float:
        """With next week's share, and without the trucks, which cost as much when they stand."""
        return self.km + self.hours + self.tolls + self.cleaning + self.charters + self.ahead

    @property
    def estimated(self) -> bool:
        return self.rates.estimated

    @property
    def parts(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in _PARTS}

    def summary(self) -> dict[str, float | bool]:
        """For summary.json and `bulkplan check --json`."""
        amounts = {"total": self.total, **self.parts, "ahead": self.ahead, "running": self.running}
        return {name: round(amount, 2) for name, amount in amounts.items()} | {
            "unpriced": self.unpriced,
            "estimated": self.estimated,
        }

    @property
    def in_words(self) -> str:
        spent = listed([f"{euros(amount)} for {name}" for name, amount in self.parts.items() if amount])
        total = priced(self.total, self.estimated) + (f": {spent}" if spent else "")
        requests = counted(self.unpriced, "request")
        lacking = f" That leaves out {requests} with no charter price." if self.unpriced else ""
        ahead = f" It leaves {euros(self.ahead)} of work to next week." if self.ahead else ""
        return f"The plan costs {total}.{ahead}{lacking}"


def money(week: Week, plan: Plan) -> Money:
    """The plan's own work at the week's rates, and its charters at their prices."""
    return money_of(Reading(week, plan))


def money_of(reading: Reading) -> Money:
    rates = reading.week.settings.rates
    trips = [trip for route in reading.routes.values() for trip in route.trips]
    prices = [request.charter_cost for request in (*reading.unserved, *reading.chartered)]
    return Money(
        km=rates.km * fsum(route.total_km for route in reading.routes.values()),
        hours=rates.hour * sum(reading.duty_minutes.values()) / 60,
        trucks=rates.truck * len(reading.routes),
        charters=fsum(price for price in prices if price is not None),
        unpriced=prices.count(None),
        rates=rates,
        tolls=fsum(reading.distances.toll(trip.origin, trip.destination) for trip in trips),
        cleaning=rates.per_cleaning * reading.cleanings,
        ahead=ahead_of(reading, reading.carried_over).euros(rates),
    )


def ahead_of(reading: Reading, carried_over: Sequence[Journey]) -> Ahead:
    hooking = reading.week.settings.handling.transfer_minutes
    km = minutes = tolls = 0.0
    for journey in carried_over:
        delivery = journey.request.delivery
        trip = reading.distances.trip(journey.last_place, delivery.location)
        km += trip.km
        minutes += hooking + trip.minutes + delivery.minutes
        tolls += reading.distances.toll(journey.last_place, delivery.location)
    return Ahead(km, minutes / 60, tolls)
