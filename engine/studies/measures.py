"""The figures that studies compare, by their names in `Figures`, and how a mean of each is written."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Notation:
    label: str
    decimals: int = 0
    whole_numbers: bool = False

    def text(self, value: float) -> str:
        return number(value, self.decimals)

    @property
    def phrase(self) -> str:
        """The label in the middle of a sentence."""
        return self.label if self.label[:2].isupper() else self.label[0].lower() + self.label[1:]


LEADING = ("running_euros", "all_km", "all_co2_kg")  # each with next week's share
PER_REQUEST = ("running_euros", "all_km", "trucks", "empty_km", "total_km", "late_hours", "early_hours")
SCORES = ("cost", "scaled_cost")  # comparable only under the same weights
MONEY = ("euros", "estimated_euros")  # the same figure; which is shown depends on whose rates they are
# What falls when a request is left out. At a charter's price it is still in the euros, but in no other.
SPENT_IN_EUROS = ("running_euros", *MONEY)
SPENT_BY_TRUCKS = (
    *("all_km", "all_co2_kg", "total_km", "empty_km", "co2_kg", "trucks", "transfers"),
    *("duty_hours", "idle_hours", "late_hours", "late_stops", "early_hours"),
)
CHARTERING = ("chartered", "stranded", "charter_bill")  # the first two add up to the unserved
NOTATIONS = {
    "running_euros": Notation("Running costs (€)"),
    "all_km": Notation("All km"),
    "all_co2_kg": Notation("All CO2 (kg)"),
    "trucks": Notation("Trucks", 1, whole_numbers=True),
    "empty_km": Notation("Empty km"),
    "total_km": Notation("Total km"),
    "late_hours": Notation("Hours late", 1),
    "late_stops": Notation("Late stops", 1, whole_numbers=True),
    "early_hours": Notation("Hours early", 1),
    "too_early_stops": Notation("Stops too early", 1, whole_numbers=True),
    "on_time_share": Notation("Share of stops on time", 3),
    "unserved": Notation("Unserved requests", 1, whole_numbers=True),
    "requests": Notation("Requests", 1),
    "served": Notation("Served requests", 1, whole_numbers=True),
    "carried_over": Notation("Carried over", 1, whole_numbers=True),
    "transfers": Notation("Transfers", 1, whole_numbers=True),
    "core_load_factor": Notation("Load factor without depot trips", 3),
    "duty_hours": Notation("Hours on duty"),
    "idle_hours": Notation("Idle hours", 1),
    "co2_kg": Notation("CO2 (kg)"),
    "running_euros_per_request": Notation("Running costs per request (€)"),
    "all_km_per_request": Notation("All km per request", 1),
    "trucks_per_request": Notation("Trucks per request", 3),
    "empty_km_per_request": Notation("Empty km per request", 1),
    "total_km_per_request": Notation("Total km per request", 1),
    "late_hours_per_request": Notation("Hours late per request", 2),
    "early_hours_per_request": Notation("Hours early per request", 2),
    "cost": Notation("Score"),
    "scaled_cost": Notation("Scaled score", 2),
    "euros": Notation("Euros"),
    "estimated_euros": Notation("Euros (estimate)"),
    "chartered": Notation("Chartered requests", 1, whole_numbers=True),
    "stranded": Notation("Unserved, no charter", 1, whole_numbers=True),
    "charter_bill": Notation("Charter bill (euros)"),
}


def number(value: float, decimals: int = 0, *, signed: bool = False) -> str:
    if math.isnan(value):
        return "–"
    rounded = round(value, decimals) + 0.0
    return f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}".replace("-", "−")
