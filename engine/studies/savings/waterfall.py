"""What each step adds to the one before, in figures and in words."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from engine.model.limits import NO_WORSE_IN
from engine.studies.measures import NOTATIONS
from engine.studies.results import Results
from engine.studies.savings.caveats import caveats, missed_limits
from engine.studies.savings.steps import DAY_BY_DAY, HISTORY, MEANINGS, WHOLE_WEEK, late_orders
from engine.studies.statistics import Effect
from engine.studies.study import RunKey, Study
from engine.studies.wording import effect_text, effort_in_words
from engine.words.counting import counted
from engine.words.money import more_or_less

TITLE = "Where the saving comes from"
HOW_TO_READ = (
    "Each step is set against the one before. Figures are means over the repeats, ± is the 95% interval, and "
    "a hollow bar may be chance."
)
SAVED = ("trucks", "empty_km", "euros")


@dataclass(frozen=True)
class Step:
    name: str
    means: dict[str, float]  # of the measures in SAVED
    changes: dict[str, Effect]  # from the step before; history has none
    caveats: list[str]
    plan: RunKey  # one of its runs

    @property
    def meaning(self) -> str:
        return MEANINGS[self.name]

    @property
    def sentence(self) -> str:
        if not self.changes:
            trucks, km, money = (NOTATIONS[each].text(self.means[each]) for each in SAVED)
            return " ".join([f"{trucks} trucks, {km} empty km and €{money}.", *self.caveats])
        parts = [f"{NOTATIONS[each].phrase} {self.change_text(each)}" for each in SAVED]
        return " ".join([f"{', '.join(parts).capitalize()}.", *self.caveats])

    def change_text(self, measure: str) -> str:
        return effect_text(self.changes[measure], NOTATIONS[measure].decimals)


def waterfall(results: Results) -> list[Step]:
    """Nothing until every step has a plan."""
    names = results.variants
    if names != results.study.variant_names:
        return []
    return [
        Step(
            name,
            {each: results.mean(name, each) for each in SAVED},
            {each: results.effect(name, each, against=before) for each in SAVED if before},
            list(caveats(results, name)),
            next(iter(results.outcomes_of(name))),
        )
        for before, name in zip([None, *names], names, strict=False)
    ]


def headline(results: Results) -> str:
    """The saving that needs neither foresight nor concessions, beside the whole."""
    _, first, *_, last = results.variants
    trucks, km, money = (-results.effect(first, each).mean for each in SAVED)
    whole = more_or_less(results.effect(last, "euros").mean)
    how = "Planning day by day" if first == DAY_BY_DAY.name else "Planning with the whole week known"
    spent = more_or_less(-money, results.study.rates.estimated)
    doubts = [
        "" if results.effect(each, "euros").is_clear else ", which may be chance" for each in (first, last)
    ]
    in_all = f"With all steps it costs {whole}{doubts[1]}."
    if not any(round(each, 2) for each in (trucks, km, money)):
        return f"{how} found no saving over history. {in_all}"
    held = "worse than history in places" if any(missed_limits(results, first)) else "no worse than history"
    return (
        f"{how}, {held}, takes {_fewer(trucks, 'trucks')} trucks and "
        f"{_fewer(km, 'empty_km')} empty km a week, and costs {spent}{doubts[0]}. {in_all}"
    )


def sentences(results: Results) -> list[str]:
    steps = waterfall(results)
    lines = [f"{step.name} ({step.meaning}): {step.sentence}" for step in steps]
    return [headline(results), *lines] if steps else []


def meaning_table(results: Results) -> pd.DataFrame:
    """For under the chart, which has the figures."""
    rows = [
        (step.name, f"{step.meaning.capitalize()}. {' '.join(step.caveats)}") for step in waterfall(results)
    ]
    return pd.DataFrame(rows, columns=["Step", "What it is, and what to bear in mind"])


def step_table(results: Results) -> pd.DataFrame:
    """Each step's own figures, so that what a saving was bought with stands beside it."""
    table = pd.DataFrame({"Step": results.variants})
    for measure in dict.fromkeys((*SAVED, *NO_WORSE_IN)):
        table[label(results, measure)] = [
            NOTATIONS[measure].text(results.mean(name, measure)) for name in results.variants
        ]
    return table


def label(results: Results, measure: str) -> str:
    return NOTATIONS[results.money_measure if measure == "euros" else measure].label


def own_plans(study: Study) -> str:
    """For where the waterfall stands beside another plan."""
    effort = effort_in_words(study)
    return f"The review makes plans of its own ({effort}), so its last step may differ from this plan."


def assumptions(study: Study) -> Iterator[str]:
    yield f"{HISTORY.name} records stops only, so its hours on duty, and their euros, are estimated."
    requests = [request for week in study.weeks for request in week.requests.values()]
    if late := sum(map(late_orders, study.weeks)):
        undated = sum(request.received_at is None and not request.staged_at for request in requests)
        text = f"{late:,} of {counted(len(requests), 'order')} came in after the week had begun."
        yield text + (
            f" The {undated:,} with no time under Received count as known from the start." if undated else ""
        )
    else:
        yield (
            f"No order is known to have come in during its week, so there is no step {DAY_BY_DAY.name}, "
            f"and the step {WHOLE_WEEK.name} may owe some of its saving to hindsight."
        )


def _fewer(saved: float, measure: str) -> str:
    return f"{NOTATIONS[measure].text(abs(saved))} {'more' if saved < 0 else 'fewer'}"
