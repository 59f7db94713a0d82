"""The parameters of the construction and of the search."""

import random
from collections.abc import Sequence
from typing import Any, Literal

from pydantic import Field

from engine.model import Week
from engine.model.options import Construction
from engine.model.settings import flattened
from engine.studies.answering import Answering, Detail
from engine.studies.effect_words import change_phrase
from engine.studies.results import Results
from engine.studies.tables import ranking_table
from engine.studies.variant import Variant

_ORDERS = {"delivery_open": "By delivery", "pickup_open": "By pickup", "least_slack": "By slack"}
_SCALED = "Scores are scaled within each week, from 0 for its best run to 1 for its worst."


class ConstructionTuning(Answering):
    """Which order of requests and which chance of a transfer make the best first plan?"""

    kind = "construction-tuning"
    title = "Tuning the construction"
    measures = ("scaled_cost", "trucks", "empty_km", "unserved")

    transfer_probabilities: tuple[float, ...] = Field(
        (0, 0.05, 0.1, 0.25, 0.5), min_length=1, description="Each is tried with all three orders."
    )

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        usual = Construction()
        tried = {(order, chance) for order in _ORDERS for chance in self.transfer_probabilities}
        return [
            Variant(
                f"{_ORDERS[order]}, {100 * chance:g}% transfers",
                baseline=(order, chance) == (usual.order, usual.transfer_probability),
                search={"construction": {"order": order, "transfer_probability": chance}},
                source="construction",
            )
            for order, chance in sorted({*tried, (usual.order, usual.transfer_probability)})
        ]

    def details(self, results: Results) -> list[Detail]:
        return [Detail("Ranking", ranking_table(results, "scaled_cost"), _SCALED)]

    def findings(self, results: Results) -> list[str]:
        return [_winner(results)]


class SearchTuning(Answering):
    """Do other search parameters, drawn at random, find better plans than the usual ones?"""

    kind = "search-tuning"
    title = "Tuning the search"
    measures = ("scaled_cost", "trucks", "empty_km", "unserved")
    default_seeds = 3

    method: Literal["default", "published"] = Field("default", description="The search that is tuned.")
    samples: int = Field(10, ge=1, le=1000, description="How many sets of parameters are drawn.")

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        draw = random.Random(0)
        return [
            Variant("Usual parameters", baseline=True, search={"method": self.method}),
            *(
                Variant(f"Sample {number + 1}", search={"method": self.method, **self._drawn(draw)})
                for number in range(self.samples)
            ),
        ]

    def details(self, results: Results) -> list[Detail]:
        table, study = ranking_table(results, "scaled_cost"), results.study
        section = "tuning" if self.method == "default" else "published"
        used = {v.name: study.options.changed(v.search).model_dump()[section] for v in study.variants[0]}
        for parameter in flattened(study.variants[0][-1].search[section]):
            table[parameter.replace("_", " ").capitalize()] = [used[v][parameter] for v in table["Variant"]]
        advice = "The best of many samples is partly lucky: confirm it in a sweep with other seeds."
        return [Detail("Ranking", table, f"{_SCALED} {advice}")]

    def findings(self, results: Results) -> list[str]:
        return [_winner(results)]

    def _drawn(self, draw: random.Random) -> dict[str, Any]:
        if self.method == "default":
            temperature = round(4 ** draw.uniform(-1, 1), 2)
            return {"tuning": {"temperature": temperature, "removed_requests": draw.randint(4, 20)}}
        annealing = {
            "start_temperature": round(draw.uniform(1000, 10_000), -2),
            "end_temperature": round(draw.uniform(10, 200)),
            "cooling": round(draw.uniform(0.85, 0.98), 2),
            "segment": draw.randint(5, 30),
            "destruction": round(draw.uniform(0.03, 0.3), 2),
            "reaction": round(draw.uniform(0.1, 0.9), 2),
        }
        return {"published": annealing}


def _winner(results: Results) -> str:
    best = min([results.baseline, *results.alternatives], key=lambda name: results.mean(name, "scaled_cost"))
    if best == results.baseline:
        return f"Nothing that was tried scores better than the baseline: {best}."
    lead = change_phrase(results, "scaled_cost", results.effect(best, "scaled_cost"))
    return f"The best score is that of {best}. Against the baseline: {lead}."
