"""What each km, minute and truck adds to a plan's score: its own weight, and its euros at theirs."""

from typing import NamedTuple

from engine.model import Request, Week

BELOW_UNSERVED = 0.9  # a charter stays cheaper than a request without a price, or that is left out instead


class Tariff(NamedTuple):
    km: float
    empty_km: float  # on top of `km`
    minute: float  # on duty: working, waiting or on a break
    toll: float  # for each euro
    truck: float
    cleaning: float  # on top of its minutes
    transfer: float
    carried_km: float  # in place of `km`, for the way that a carried-over load still has to go


def tariff_of(week: Week) -> Tariff:
    weights, rates = week.settings.weights, week.settings.rates
    return Tariff(
        km=weights.total_km + weights.euros * rates.km,
        empty_km=weights.empty_km,
        minute=weights.euros * rates.hour / 60,
        toll=weights.euros,
        truck=weights.truck + weights.euros * rates.truck,
        cleaning=weights.euros * rates.per_cleaning,
        transfer=weights.transfer,
        carried_km=weights.carried_km + weights.euros * rates.km,
    )


def cost_of_leaving_out(week: Week, request: Request) -> float:
    """All that an unserved request adds to the score: a charter's price is money too."""
    return week.unserved_cost(request) + week.settings.weights.euros * (request.charter_cost or 0)
