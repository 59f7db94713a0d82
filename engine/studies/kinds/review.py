"""History, the construction and the optimised plan, over many weeks."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import pandas as pd
from pydantic import Field

from engine.model import InputError, Problem, Week
from engine.studies.definition import Definition, Detail
from engine.studies.measures import MEASURES
from engine.studies.results import Results
from engine.studies.variant import Variant

_LISTED_PLACES = 15
_SHOWN = (
    *("cost", "trucks", "empty_km", "total_km", "late_hours", "core_load_factor"),
    *("unserved", "carried_over", "transfers", "idle_hours"),
)


class Review(Definition):
    """Week after week, how do the driven plan, a first draft and the optimised plan compare?"""

    kind = "review"
    title = "Review of many weeks"
    measures = ("trucks", "empty_km", "total_km", "late_hours", "unserved", "idle_hours", "cost")
    default_seeds = 3

    history: bool = Field(
        True, description="Compare with what was driven. Every week then needs its history."
    )

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        if self.history and (lacking := [each.name for each in weeks if not each.history]):
            remedy = "Leave the week out, or review without history."
            raise InputError(Problem(f"{name} has no history.", remedy) for name in lacking)
        return [
            *([Variant("History", baseline=True, source="history")] if self.history else []),
            Variant("Construction", baseline=not self.history, source="construction"),
            Variant("Optimised"),
        ]

    def details(self, results: Results) -> list[Detail]:
        by_week = results.runs.groupby(["week", "variant"], sort=False)[list(_SHOWN)].mean()
        waiting = (
            "Hours a week that trucks waited on duty, or stood still beyond the driver's rest. "
            "The idle hours in the other tables count only the waiting."
        )
        spread = "± is the standard deviation between weeks." if len(results.study.weeks) > 1 else ""
        return [
            Detail("Mean and spread", _spread(results, by_week), spread),
            Detail("Week by week", _week_by_week(by_week)),
            Detail("Where trucks stood idle", _idle_places(results), waiting),
            Detail("Trucks that stayed home", _unused_trucks(results), "In a week, on average."),
        ]


def _spread(results: Results, by_week: pd.DataFrame) -> pd.DataFrame:
    table = {"Figure": [MEASURES[measure].label for measure in _SHOWN]}
    for variant in results.variants:
        weeks = by_week.xs(variant, level="variant")
        table[variant] = [
            MEASURES[m].text(weeks[m].mean())
            + (f" ± {MEASURES[m].text(weeks[m].std())}" if len(weeks) > 1 else "")
            for m in _SHOWN
        ]
    return pd.DataFrame(table)


def _week_by_week(by_week: pd.DataFrame) -> pd.DataFrame:
    table = by_week.round({measure: MEASURES[measure].decimals for measure in _SHOWN}).reset_index()
    return table.rename(columns={"week": "Week", "variant": "Plan"} | {m: MEASURES[m].label for m in _SHOWN})


def _idle_places(results: Results) -> pd.DataFrame:
    hours: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for variant in results.variants:
        outcomes = results.outcomes_of(variant)
        for key, outcome in outcomes.items():
            locations = results.study.weeks[key.week].locations
            for what, places in (("waiting", outcome.waiting_hours), ("standing", outcome.standing_hours)):
                for id_, idle in places.items():
                    place = locations[id_].label if id_ else "Along the road"
                    hours[f"{variant}, {what}"][place] += idle / len(outcomes)
    table = pd.DataFrame(hours, dtype=float).fillna(0)
    worst = table.sum(axis="columns").nlargest(_LISTED_PLACES).index
    return table.loc[worst].round(1).rename_axis("Place").reset_index()


def _unused_trucks(results: Results) -> pd.DataFrame:
    trucks: dict[str, dict[str, float]] = {}
    for variant in results.variants:
        outcomes, unused = results.outcomes_of(variant), Counter[str]()
        for key, outcome in outcomes.items():
            week = results.study.weeks[key.week]
            for truck in week.trucks.values():
                unused[week.locations[truck.depot].label] += truck.id not in outcome.used_truck_ids
        trucks[variant] = {depot: round(count / len(outcomes), 1) for depot, count in unused.items()}
    return pd.DataFrame(trucks).fillna(0).rename_axis("Depot").reset_index()
