"""History against our plans over many weeks: beside a first draft, or step by step."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Self

import pandas as pd
from pydantic import Field, model_validator

from engine.model import InputError, Problem, SearchOptions, Week
from engine.review.history.unknown_trucks import with_recorded_trucks
from engine.studies.answering import Answering, Detail
from engine.studies.effect_words import variant_sentence
from engine.studies.measures import LEADING, NOTATIONS
from engine.studies.results import Results
from engine.studies.savings import waterfall
from engine.studies.savings.steps import HISTORY, step_variants
from engine.studies.study import Study, design_study
from engine.studies.variant import Variant
from engine.words.rounding import HOURS

_OPTIMISED = "Optimised"
_LISTED_PLACES = 15
_SHOWN = (
    *LEADING,
    *("cost", "trucks", "empty_km", "late_hours", "core_load_factor"),
    *("unserved", "carried_over", "transfers", "idle_hours"),
)


class Review(Answering):
    """Week after week, how do our plans compare with what was driven, and where does the saving come from?"""

    kind = "review"
    title = "Review of many weeks"
    measures = ("trucks", "empty_km", "late_hours", "unserved", "idle_hours", "cost")
    default_seeds = 3

    history: bool = Field(
        True, description="Compare with what was driven. Every week then needs its history."
    )
    steps: bool = Field(False, description="Show where the saving comes from, in five steps from history.")

    @model_validator(mode="after")
    def _steps_need_history(self) -> Self:
        if self.steps and not self.history:
            raise ValueError("the steps start from history, so switch that on too")
        return self

    @property
    def is_waterfall(self) -> bool:
        return self.steps

    def prepared(self, week: Week) -> Week:
        return with_recorded_trucks(week) if self.history else week

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        lacking = [each.name for each in weeks if not each.history]
        if self.history and lacking:
            remedy = (
                f"Leave the week out, or {'add its history.csv' if self.steps else 'review without history'}."
            )
            raise InputError(Problem(f"{name} has no history.", remedy) for name in lacking)
        if self.steps:
            return step_variants(week, weeks)
        return [
            *([HISTORY] if self.history else []),
            Variant("Construction", baseline=not self.history, source="construction"),
            Variant(_OPTIMISED),
        ]

    def assumptions(self, study: Study) -> list[str]:
        if self.steps:
            return list(waterfall.assumptions(study))
        draft = "Construction is the first draft of a plan, before any optimising."
        return [draft, waterfall.SAME_WORK] if self.history else [draft]

    def findings(self, results: Results) -> list[str]:
        if self.steps:
            return waterfall.sentences(results)
        return [variant_sentence(results, _OPTIMISED)] if _OPTIMISED in results.alternatives else []

    def details(self, results: Results) -> list[Detail]:
        by_week = results.runs.groupby(["week", "variant"], sort=False)[list(_SHOWN)].mean()
        if self.steps:
            weekly = [Detail("Week by week", _week_by_week(by_week))] if len(results.study.weeks) > 1 else []
            return [Detail("Step by step", waterfall.step_table(results)), *weekly]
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


def design_savings(
    weeks: Sequence[Week], options: SearchOptions | None = None, seeds: int | None = None
) -> Study:
    """The review in steps."""
    return design_study(
        Review(history=True, steps=True), weeks, options, seeds=seeds, name=savings_name(weeks)
    )


def savings_name(weeks: Sequence[Week]) -> str:
    which = f"{weeks[0].start:%Y-%m-%d}" if len(weeks) == 1 else f"{len(weeks)} weeks"
    return f"{waterfall.TITLE}, {which}"


def _spread(results: Results, by_week: pd.DataFrame) -> pd.DataFrame:
    table = {"Figure": [NOTATIONS[measure].label for measure in _SHOWN]}
    for variant in results.variants:
        weeks = by_week.xs(variant, level="variant")
        table[variant] = [
            NOTATIONS[m].text(weeks[m].mean())
            + (f" ± {NOTATIONS[m].text(weeks[m].std())}" if len(weeks) > 1 else "")
            for m in _SHOWN
        ]
    return pd.DataFrame(table)


def _week_by_week(by_week: pd.DataFrame) -> pd.DataFrame:
    table = by_week.assign(**{m: by_week[m].map(NOTATIONS[m].rounding.rounded) for m in _SHOWN}).reset_index()
    return table.rename(columns={"week": "Week", "variant": "Plan"} | {m: NOTATIONS[m].label for m in _SHOWN})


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
    return table.loc[worst].map(HOURS.rounded).rename_axis("Place").reset_index()


def _unused_trucks(results: Results) -> pd.DataFrame:
    trucks: dict[str, dict[str, float]] = {}
    for variant in results.variants:
        outcomes, unused = results.outcomes_of(variant), Counter[str]()
        for key, outcome in outcomes.items():
            week = results.study.weeks[key.week]
            for truck in week.trucks.values():
                unused[week.locations[truck.depot].label] += 0 if truck.id in outcome.used_truck_ids else 1
        trucks[variant] = {depot: round(count / len(outcomes), 1) for depot, count in unused.items()}
    return pd.DataFrame(trucks).fillna(0).rename_axis("Depot").reset_index()
