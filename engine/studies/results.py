"""What a study's finished runs say, as figures and tables."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from engine.model import Request
from engine.model.settings import Rates
from engine.review.money import Ahead
from engine.studies.fleets import fleet_is_no_cause
from engine.studies.measures import (
    CHARTERING,
    LEADING,
    MONEY,
    NOTATIONS,
    PER_REQUEST,
    SCORES,
    SPENT_BY_TRUCKS,
    SPENT_IN_EUROS,
)
from engine.studies.run import RunSummary
from engine.studies.statistics import Effect, paired_effect
from engine.studies.study import RunKey, Study


@dataclass(frozen=True)
class Results:
    study: Study
    outcomes: Mapping[RunKey, RunSummary]
    failures: Mapping[RunKey, str] = field(default_factory=dict)

    @cached_property
    def keys(self) -> list[RunKey]:
        """The runs behind the rows of `runs`. Starting plans are not among them."""
        return [key for key in self.outcomes if key.variant is not None]

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each finished run: variant, week, seed and every measure."""
        study = self.study
        rows = [
            {"variant": study.variant(key).name, "week": study.weeks[key.week].name, "seed": key.seed}
            | self.outcomes[key].measures
            | self._chartering(key)
            | self._priced(key)
            for key in self.keys
        ]
        runs = pd.DataFrame(rows, columns=["variant", "week", "seed", *NOTATIONS])
        runs = runs.astype(dict.fromkeys(NOTATIONS, float))
        for measure in PER_REQUEST:
            runs[f"{measure}_per_request"] = runs[measure] / runs["served"].where(runs["served"] > 0)
        scores = runs.groupby("week")["cost"]
        best, span = scores.transform("min"), scores.transform("max") - scores.transform("min")
        runs["scaled_cost"] = (runs["cost"] - best) / span.where(span > 0, 1.0)
        return runs

    def chartered(self, key: RunKey) -> list[Request]:
        """The requests that this run left out and that have a charter price."""
        changed, own = self.study.variant(key).requests, self.study.weeks[key.week].requests
        left_out = (changed.get(id_) or own[id_] for id_ in self.outcomes[key].unserved_ids)
        return [request for request in left_out if request.charter_cost is not None]

    def _chartering(self, key: RunKey) -> dict[str, float]:
        prices = [request.charter_cost or 0 for request in self.chartered(key)]
        stranded = len(self.outcomes[key].unserved_ids) - len(prices)
        # With what was given to a carrier beforehand, which runs of earlier releases did not know.
        bill = self.outcomes[key].measures.get("charter_euros", sum(prices))
        return {"chartered": len(prices), "stranded": stranded, "charter_bill": bill}

    def _priced(self, key: RunKey) -> dict[str, float]:
        """The leading measures and the euros, at the study's rates or at those that the variant sets."""
        outcome, changes = self.outcomes[key], self.study.variant(key).settings
        own = defaultdict(float, outcome.measures | self._chartering(key))
        rates = self._rates.changed(changes["rates"]) if "rates" in changes else self._rates
        emissions = self.study.weeks[key.week].settings.emissions.changed(changes.get("emissions", {}))
        this_week = (
            rates.km * own["total_km"]
            + rates.hour * own["duty_hours"]
            + rates.per_cleaning * own["cleanings"]
            + own["tolls"]
            + own["charter_bill"]
        )
        ahead = Ahead(own["km_ahead"], own["hours_ahead"], own["tolls_ahead"])
        all_km = own["total_km"] + ahead.km
        priced = {
            "running_euros": this_week + ahead.euros(rates),
            "all_km": all_km,
            "all_co2_kg": emissions.co2_kg(all_km),
        }
        for measure, amount in (outcome.for_unlike_work or {}).items():
            priced[measure] += amount
        return priced | dict.fromkeys(MONEY, this_week + rates.truck * own["trucks"])

    @cached_property
    def _rates(self) -> Rates:
        return self.study.rates

    @property
    def baseline(self) -> str:
        return self.study.baseline().name

    @cached_property
    def variants(self) -> list[str]:
        """Those with a finished run, in the study's order."""
        finished = set(self.runs["variant"])
        return [name for name in self.study.variant_names if name in finished]

    @property
    def alternatives(self) -> list[str]:
        return [name for name in self.variants if name != self.baseline]

    @property
    def can_compare(self) -> bool:
        return self.baseline in self.variants and bool(self.alternatives)

    @cached_property
    def scores_compare(self) -> bool:
        """Whether all variants are scored alike."""
        return self.study.definition.compares_scores and not any(
            {"weights", "categories", "rates"} & variant.settings.keys()
            for variants in self.study.variants
            for variant in variants
        )

    @property
    def measures(self) -> list[str]:
        """All that may be compared between these variants."""
        hidden = set(MONEY) - {self.money_measure}
        if not self.scores_compare:
            hidden.update(SCORES)
        if not self._has_charters:
            hidden.update(CHARTERING)
        return [measure for measure in NOTATIONS if measure not in hidden]

    @property
    def money_measure(self) -> str:
        return "estimated_euros" if self.study.rates.estimated else "euros"

    @property
    def main_measures(self) -> list[str]:
        """The leading ones, the study's own, and unserved requests if any: they flatter all else."""
        own = [*LEADING, *(each for each in self.study.definition.measures if each in self.measures)]
        if "unserved" not in own and self.runs["unserved"].any():
            own.append("unserved")
        apart = {"unserved": ["chartered", "stranded"]} if self._has_charters else {}
        return [part for measure in own for part in apart.get(measure, [measure])]

    @cached_property
    def _has_charters(self) -> bool:
        return bool(self.runs["chartered"].any())

    @cached_property
    def means(self) -> pd.DataFrame:
        """By variant and measure. Every week counts the same, however many of its runs are in."""
        by_week = self.runs.groupby(["variant", "week"])[list(NOTATIONS)].mean()
        return by_week.groupby("variant").mean().loc[self.variants]

    def mean(self, variant: str, measure: str) -> float:
        return float(self.means[measure][variant])

    def outcomes_of(self, variant: str) -> dict[RunKey, RunSummary]:
        return {key: self.outcomes[key] for key in self.keys if self.study.variant(key).name == variant}

    def effect(self, variant: str, measure: str | Mapping[str, float], against: str | None = None) -> Effect:
        """`variant` less the baseline, or less `against`, in one measure or in a weighted sum of several."""
        weights = {measure: 1.0} if isinstance(measure, str) else measure
        values = np.sum([weight * self.runs[each].to_numpy() for each, weight in weights.items()], axis=0)
        theirs, ours = self._rows.get(against or self.baseline, {}), self._rows.get(variant, {})
        weeks: dict[int, list[tuple[float, float]]] = {}
        for (week, seed), row in ours.items():
            if (week, seed) in theirs and not np.isnan(values[[theirs[week, seed], row]]).any():
                weeks.setdefault(week, []).append((values[theirs[week, seed]], values[row]))
        whole = isinstance(measure, str) and NOTATIONS[measure].whole_numbers
        effect = paired_effect([np.array(pairs) for pairs in weeks.values()], whole_numbers=whole)
        if effect.is_clear and self.differ_by_luck(variant, against):
            return replace(effect, margin=abs(effect.mean))
        return effect

    def is_flattered(self, variant: str, measure: str, against: str | None = None) -> bool:
        """Whether `variant` is lower in this measure while it leaves more work undone."""
        if measure not in (*SPENT_IN_EUROS, *SPENT_BY_TRUCKS):
            return False
        runs = self.outcomes_of(variant).values()
        if measure in LEADING and all(run.for_unlike_work is not None for run in runs):
            return False
        undone = "stranded" if measure in SPENT_IN_EUROS else "unserved"
        return (
            self.effect(variant, undone, against).mean > 0 and self.effect(variant, measure, against).mean < 0
        )

    def differ_by_luck(self, variant: str, against: str | None = None) -> bool:
        """Whether two variants differ in their fleets alone, and in no pair of runs did that matter."""
        names = variant, against or self.baseline
        if names not in self._luck:
            ours, theirs = (self._rows.get(name, {}) for name in names)
            pairs = [
                (self.keys[row], self.keys[theirs[pair]]) for pair, row in ours.items() if pair in theirs
            ]
            self._luck[names] = bool(pairs) and all(
                fleet_is_no_cause(self.study, {key: self.outcomes[key] for key in pair}) for pair in pairs
            )
        return self._luck[names]

    @cached_property
    def _luck(self) -> dict[tuple[str, str], bool]:
        return {}

    def gaps(self, variant: str, measure: str) -> dict[RunKey, float]:
        """Each run of `variant` less the baseline's run of the same week and seed."""
        values, theirs = self.runs[measure].to_numpy(), self._rows.get(self.baseline, {})
        return {
            self.keys[row]: float(values[row] - values[theirs[pair]])
            for pair, row in self._rows[variant].items()
            if pair in theirs
        }

    @cached_property
    def _rows(self) -> dict[str, dict[tuple[int, int], int]]:
        """For each variant, the row of `runs` by week and seed."""
        rows: dict[str, dict[tuple[int, int], int]] = {}
        for row, key in enumerate(self.keys):
            rows.setdefault(self.study.variant(key).name, {})[key.week, key.seed] = row
        return rows
