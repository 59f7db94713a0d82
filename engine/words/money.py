"""Euros in a sentence."""

from engine.model.settings import Rates
from engine.words.rounding import EUROS

RUNNING_COSTS = (
    "Running costs are km, hours on duty, tolls, cleanings and charters, and not the trucks themselves. "
    "Like all km and CO2, they include what carried-over loads will take next week."
)
FREED_TRUCKS = "capacity, worth money only if sold or filled"


def euros(amount: float, *, signed: bool = False) -> str:
    """Such as "€1,250" or "−€80"."""
    text = EUROS.text(amount, signed=signed)
    return f"{text[0]}€{text[1:]}" if text[0] in "+−" else f"€{text}"


def priced(amount: float, estimated: bool) -> str:
    """For a sentence."""
    return f"{'an estimated ' if estimated else ''}{euros(amount)}"


def more_or_less(change: float, estimated: bool = False) -> str:
    """Such as "an estimated €80 less"."""
    return f"{priced(abs(change), estimated)} {'more' if change > 0 else 'less'}"


def in_short(amount: float, rates: Rates, *, signed: bool = False) -> str:
    """Such as "+€80 (est.)", where there is little room."""
    return euros(amount, signed=signed) + (" (est.)" if rates.estimated else "")


def money_label(rates: Rates) -> str:
    return "Euros (estimate)" if rates.estimated else "Euros"


def running_label(rates: Rates) -> str:
    return "Running costs (€, est.)" if rates.estimated else "Running costs (€)"


def rates_in_words(rates: Rates) -> str:
    units = {"a km": rates.km, "an hour on duty": rates.hour, "a truck a week": rates.truck}
    units |= {"a cleaning": rates.per_cleaning} if rates.per_cleaning else {}
    listing = ", ".join(f"€{rate:,.10g} {unit}" for unit, rate in units.items())
    if rates.tolls:
        listing += ", and tolls by country" + (f" ({rates.tolls_source})" if rates.tolls_source else "")
    if rates.estimated:
        return f"Euros are an estimate until all rates are your own. Now: {listing}."
    return f"Euros are at your rates: {listing}."
