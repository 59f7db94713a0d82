"""What a group of loads adds to the network, for each load: a tender's, or a customer's."""

from dataclasses import replace
from typing import Any

from engine.model import Request, Week
from engine.studies.money import Rates
from engine.studies.results import Results
from engine.studies.statistics import Effect
from engine.studies.variant import Variant
from engine.studies.wording import effect_text

NO_CHARTERS = "No charters are used on either side."
_COLUMNS = {
    "trucks": ("Trucks per load", 2),
    "total_km": ("Km per load", 0),
    "empty_km": ("Empty km per load", 0),
    "co2_kg": ("CO2 per load (kg)", 0),
}


def without_charters(week: Week, variants: list[Variant]) -> list[Variant]:
    """So that no variant looks cheap because it gave other work away."""
    own: dict[str, Request | None] = {
        id_: replace(request, charter_cost=None)
        for id_, request in week.requests.items()
        if request.charter_cost is not None
    }
    return [replace(variant, requests=own | variant.requests) for variant in variants]


def added_loads(results: Results, variant: str) -> float:
    """In a week, on average. Negative where the variant takes loads away."""
    return results.effect(variant, "requests").mean


def price_per_load(results: Results, variant: str, rates: Rates) -> Effect | None:
    """None if the fleet cannot carry these loads on top of the rest: the price would then be too low."""
    loads = added_loads(results, variant)
    if not rates.given or not loads or results.effect(variant, "unserved").mean * loads > 0:
        return None
    return results.effect(variant, rates.by_measure).divided_by(loads)


def per_load_row(results: Results, variant: str, rates: Rates, price_label: str) -> dict[str, Any]:
    loads = added_loads(results, variant)
    row: dict[str, Any] = {"Loads a week": round(abs(loads), 1)}
    if rates.given:
        price = price_per_load(results, variant, rates)
        row[price_label] = round(price.mean, 0) if price else None
        row["Give or take"] = round(price.margin, 0) if price else None
    for measure, (label, decimals) in _COLUMNS.items():
        row[label] = effect_text(results.effect(variant, measure).divided_by(loads), decimals)
    return row
