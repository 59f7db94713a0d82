"""What a group of loads adds to the network, for each load: a tender's, or a customer's."""

from dataclasses import replace
from typing import Any

import pandas as pd

from engine.model import Request, Week
from engine.studies.answering import Detail
from engine.studies.effect_words import change_phrase, effect_text
from engine.studies.measures import LEADING
from engine.studies.results import Results
from engine.studies.statistics import Effect
from engine.studies.variant import Variant
from engine.words.rounding import EUROS, KG, KM, Rounding

NO_CHARTERS = "No charters are used on either side."
_FIRM = 0.2  # of a price: the widest margin at which it can be quoted; our choice
_COLUMNS = {
    "running_euros": ("Running costs per load", EUROS),
    "all_km": ("Km per load", KM),
    "all_co2_kg": ("CO2 per load (kg)", KG),
    "empty_km": ("Empty km per load", KM),
    "trucks": ("Trucks per load", Rounding(2)),
}


def without_charters(week: Week, variants: list[Variant]) -> list[Variant]:
    """So that no variant looks cheap because it gave other work away."""
    own: dict[str, Request | None] = {
        id_: replace(request, charter_cost=None)
        for id_, request in week.requests.items()
        if request.charter_cost is not None and not request.chartered_to
    }
    return [replace(variant, requests=own | variant.requests) for variant in variants]


def added_loads(results: Results, variant: str) -> float:
    """In a week, on average. Negative where the variant takes loads away."""
    return results.effect(variant, "requests").mean


def price_per_load(results: Results, variant: str) -> Effect | None:
    """None if the fleet cannot carry these loads on top of the rest: the price would then be too low."""
    loads = added_loads(results, variant)
    if not loads or results.effect(variant, "unserved").mean * loads > 0:
        return None
    # Loads that seem to free a truck do not pay for it.
    takes_trucks = results.effect(variant, "trucks").mean * loads > 0
    rates = {"running_euros": 1, "trucks": results.study.rates.truck if takes_trucks else 0}
    return results.effect(variant, rates).divided_by(loads)


def each_load(results: Results, variant: str) -> str:
    """Such as "running costs up €310 ± 20, all km up 180 ± 9, CO2 up 167 ± 8 kg"."""
    loads = added_loads(results, variant)
    effects = {measure: results.effect(variant, measure).divided_by(loads) for measure in LEADING}
    return ", ".join(change_phrase(results, measure, effect) for measure, effect in effects.items())


def firmness(price: Effect) -> str:
    if price.call in ("too few runs", "inside the noise"):
        return price.call
    if price.mean < 0:
        return "below zero"
    return "rough" if price.margin > _FIRM * abs(price.mean) else "firm"


def per_load_detail(
    results: Results, title: str, note: str, *, labels: tuple[str, str], prefix: str = ""
) -> Detail:
    """A row for each variant. `labels` head the names, from which `prefix` is dropped, and the prices."""
    rows, numbers = [], []
    for variant in results.alternatives:
        loads = added_loads(results, variant)
        row: dict[str, Any] = {labels[0]: variant.removeprefix(prefix), "Loads a week": round(abs(loads), 1)}
        price = price_per_load(results, variant)
        row[labels[1] + (" (estimate)" if results.study.rates.estimated else "")] = (
            EUROS.rounded(price.mean) if price else None
        )
        row["Give or take"] = EUROS.rounded(price.margin) if price else None
        row["That is"] = firmness(price) if price else ""
        plain = dict(row)
        for measure, (label, rounding) in _COLUMNS.items():
            effect = results.effect(variant, measure).divided_by(loads)
            row[label] = effect_text(effect, rounding)
            plain |= {label: effect.mean, f"{label}, give or take": effect.margin}
        rows.append(row)
        numbers.append(plain)
    return Detail(title, pd.DataFrame(rows), note, pd.DataFrame(numbers))
