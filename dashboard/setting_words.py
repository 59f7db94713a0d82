"""Every setting and search option in the planner's words, by its dotted key."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from engine.model import Problem, Settings
from engine.model.settings import flattened
from engine.words.times import when
from engine.words.weights import euros_per_point

_REFUSED_KEY = re.compile(r"categories\..+?\.\w+(?=: )|[a-z][\w.]*(?=: |, item | is empty| is a list)")

LABELS = {
    "week.start": "Week starts",
    "week.end": "Week ends",
    "week.time_zone": "Time zone",
    "weights.truck": "Each truck used",
    "weights.empty_km": "Each empty km",
    "weights.total_km": "Each km, loaded or empty",
    "weights.windows": "Each window point",
    "weights.unserved": "Each unserved request",
    "weights.charter": "Each euro to a charter",
    "weights.carried_km": "Each km left for next week",
    "weights.transfer": "Each transfer",
    "weights.euros": "Each euro of cost",
    "travel.speed_kmh": "Average speed (km/h)",
    "travel.detour_factor": "Detour factor",
    "travel.network": "Road network",
    "early_per_hour": "Points for each hour early",
    "late_per_hour": "Points for each hour late",
    "max_early_hours": "At most early (hours)",
    "max_early_window_hours": "At most early for a window (hours)",
    "max_late_hours": "At most late (hours)",
    "hours.max_shift_hours": "Longest shift (hours)",
    "hours.rest_hours": "Rest between shifts (hours)",
    "hours.driving_limits": "EU driving limits",
    "hours.working_time": "EU working time",
    "hours.night_work": "Allow night work",
    "hours.night_from": "Night from",
    "hours.night_until": "Night until",
    "hours.average_weeks": "Weeks in a driver's average",
    "delays.margin": "Margin for delays",
    "delays.drive_spread": "Spread of driving times",
    "delays.stop_spread": "Spread of stop times",
    "handling.trailers": "Trailers owned",
    "handling.heed_docks": "Heed the docks",
    "handling.transfers": "Allow transfers at depots",
    "handling.transfer_minutes": "Each drop or hook (minutes)",
    "handling.cleaning_minutes": "Each cleaning (minutes)",
    "handling.cleaning": "When to clean",
    "emissions.litres_per_km": "Diesel (litres a km)",
    "emissions.co2_kg_per_litre": "CO2 (kg a litre)",
    "rates.per_km": "Euros a km",
    "rates.per_hour": "Euros an hour on duty",
    "rates.per_truck": "Euros a truck a week",
    "rates.per_cleaning": "Euros a cleaning",
    "rates.guessed_per_cleaning": "Our guess at a cleaning",
    "rates.tolls_source": "Source of the tolls",
    "handling.max_charter_percent": "Charter cap (%)",
    "handling.strict_percent": "Strict sites (%)",
    "method": "Method",
    "seconds": "Time limit (seconds)",
    "iterations": "Iterations",
    "seed": "Seed",
    "threads": "Threads",
    "construction.order": "Order of the construction",
    "construction.transfer_probability": "Chance of trying a transfer",
    "published.start_temperature": "Start temperature",
    "published.end_temperature": "End temperature",
    "published.cooling": "Cooling factor",
    "published.segment": "Iterations at each temperature",
    "published.destruction": "Share of requests removed",
    "published.reaction": "Reaction of operator weights",
    "tuning.temperature": "Temperature factor",
    "tuning.removed_requests": "Requests removed at a time",
    "tuning.recombine": "Recombine routes",
}
WEIGHTS_IN_EUROS = {
    "windows": "An hour late (€)",
    "transfer": "A transfer (€)",
    "truck": "A truck, extra (€)",
    "empty_km": "Empty km, extra (€)",
    "total_km": "Any km, extra (€)",
    "charter": "A euro to a charter, extra (€)",
    "unserved": "An unserved request (€)",
    "carried_km": "A km left for next week, extra (€)",
}
CHOICES = {
    "fixed": "At each request's own station",
    "by_product": "Only when the next product needs it",
    "default": "Default",
    "published": "Published",
    "exact": "Exact",
    "delivery_open": "By delivery time",
    "pickup_open": "By pickup time",
    "least_slack": "Least slack first",
}


def label_of(key: str) -> str:
    if key.startswith("categories."):
        name, _, field = key.removeprefix("categories.").rpartition(".")
        return f"Category {name}: {LABELS[field].lower()}"
    if key.startswith("rates.tolls."):
        return f"Toll a km in {key.rpartition('.')[2]}"
    return LABELS[key]


def side_by_side(key: str, sides: Sequence[Settings]) -> list[str]:
    """A setting's label, and its value on each side. A weight is in euros if all sides aim at those."""
    section, _, name = key.partition(".")
    if section == "weights" and name in WEIGHTS_IN_EUROS:
        amounts = [(getattr(side.weights, name), euros_per_point(side, name)) for side in sides]
        if all(worth for _, worth in amounts):
            return [WEIGHTS_IN_EUROS[name], *(value_in_words(weight * worth) for weight, worth in amounts)]
    return [label_of(key), *(value_in_words(flattened(side.model_dump()).get(key)) for side in sides)]


def with_labels(problem: Problem) -> Problem:
    """The refusal of a setting or of a study's parameter, by its label. A file's keeps the file's key."""
    found = _REFUSED_KEY.match(problem.message)
    if not found or problem.file:
        return problem
    key = found[0]
    try:
        label = label_of(key)
    except KeyError:
        label = key.replace("_", " ").replace(".", ", ")
    return replace(problem, message=label[:1].upper() + label[1:] + problem.message.removeprefix(key))


def value_in_words(value: object) -> str:
    match value:
        case None:
            return "Not set"
        case bool():
            return "On" if value else "Off"
        case datetime():
            return f"{when(value)}, {value.year}"
        case int() | float():
            return f"{value:,.10g}"
    return CHOICES.get(str(value), str(value))
