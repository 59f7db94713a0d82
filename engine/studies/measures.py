"""The figures that studies compare, by their names in `Figures`, and how a mean of each is written."""

from dataclasses import dataclass

from engine.words.rounding import (
    EUROS,
    FEW_PER_REQUEST,
    HOURS,
    KG,
    KM,
    MANY_PER_REQUEST,
    SCORE,
    SHARE,
    Rounding,
)


@dataclass(frozen=True, slots=True)
class Notation:
    label: str
    rounding: Rounding
    whole_numbers: bool = False

    def text(self, value: float) -> str:
        return self.rounding.text(value)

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
_MEAN_COUNT = Rounding(1)
NOTATIONS = {
    "running_euros": Notation("Running costs (€)", EUROS),
    "all_km": Notation("All km", KM),
    "all_co2_kg": Notation("All CO2 (kg)", KG),
    "trucks": Notation("Trucks", _MEAN_COUNT, whole_numbers=True),
    "empty_km": Notation("Empty km", KM),
    "total_km": Notation("Total km", KM),
    "late_hours": Notation("Hours late", HOURS),
    "late_stops": Notation("Late stops", _MEAN_COUNT, whole_numbers=True),
    "early_hours": Notation("Hours early", HOURS),
    "too_early_stops": Notation("Stops too early", _MEAN_COUNT, whole_numbers=True),
    "on_time_share": Notation("Share of stops on time", SHARE),
    "unserved": Notation("Unserved requests", _MEAN_COUNT, whole_numbers=True),
    "requests": Notation("Requests", _MEAN_COUNT),
    "served": Notation("Served requests", _MEAN_COUNT, whole_numbers=True),
    "carried_over": Notation("Carried over", _MEAN_COUNT, whole_numbers=True),
    "transfers": Notation("Transfers", _MEAN_COUNT, whole_numbers=True),
    "core_load_factor": Notation("Load factor without depot trips", SHARE),
    "duty_hours": Notation("Hours on duty", HOURS),
    "idle_hours": Notation("Idle hours", HOURS),
    "co2_kg": Notation("CO2 (kg)", KG),
    "running_euros_per_request": Notation("Running costs per request (€)", EUROS),
    "all_km_per_request": Notation("All km per request", MANY_PER_REQUEST),
    "trucks_per_request": Notation("Trucks per request", FEW_PER_REQUEST),
    "empty_km_per_request": Notation("Empty km per request", MANY_PER_REQUEST),
    "total_km_per_request": Notation("Total km per request", MANY_PER_REQUEST),
    "late_hours_per_request": Notation("Hours late per request", FEW_PER_REQUEST),
    "early_hours_per_request": Notation("Hours early per request", FEW_PER_REQUEST),
    "cost": Notation("Score", SCORE),
    "scaled_cost": Notation("Scaled score", Rounding(2)),
    "euros": Notation("Euros", EUROS),
    "estimated_euros": Notation("Euros (estimate)", EUROS),
    "chartered": Notation("Chartered requests", _MEAN_COUNT, whole_numbers=True),
    "stranded": Notation("Unserved, no charter", _MEAN_COUNT, whole_numbers=True),
    "charter_bill": Notation("Charter bill (euros)", EUROS),
}
