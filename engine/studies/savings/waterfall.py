"""What each step adds to the one before, in figures and in words."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from engine.model.limits import NO_WORSE_IN
from engine.studies.effect_words import change_text, count_text, leading_phrases, trucks_apart
from engine.studies.measures import LEADING, NOTATIONS
from engine.studies.results import Results
from engine.studies.savings.caveats import caveats, missed_limits
from engine.studies.savings.steps import DAY_BY_DAY, HISTORY, MEANINGS, WHOLE_WEEK, late_orders
from engine.studies.statistics import Effect
from engine.studies.study import RunKey, Study
from engine.studies.wording import effort_in_words
from engine.words.counting import counted
from engine.words.money import FREED_TRUCKS

TITLE = "Where the saving comes from"
HOW_TO_READ = (
    "Each step is set against the one before. Figures are means over the repeats, ± is the 95% interval, and "
    f"a hollow bar may be chance or come from work left undone. Freed trucks are {FREED_TRUCKS}."
)
SAME_WORK = (
    "Where a plan and history leave out different requests, running costs, km and CO2 differ only by what "
    "both carry."
)
SAVED = (*LEADING, "trucks")


@dataclass(frozen=True)
class Step:
    name: str
    means: dict[str, float]  # of the measures in SAVED
    changes: dict[str, Effect]  # from the step before; history has none
    texts: dict[str, str]  # the changes, each with its doubt
    real: frozenset[str]  # the measures whose change is neither chance nor work left undone
    caveats: list[str]
    plan: RunKey  # one of its runs

    @property
    def meaning(self) -> str:
        return MEANINGS[self.name]

    @property
    def sentence(self) -> str:
        if not self.changes:
            money, km, co2, trucks = (NOTATIONS[each].text(self.means[each]) for each in SAVED)
            figures = f"€{money} in running costs, {km} km and {co2} kg CO2, with {trucks} trucks."
        else:
            figures = f"{', '.join(f'{NOTATIONS[each].label} {self.texts[each]}' for each in SAVED)}."
        return " ".join([figures, *self.caveats])


def waterfall(results: Results) -> list[Step]:
    """Nothing until every step has a plan."""
    names = results.variants
    if names != results.study.variant_names:
        return []
    return [_step(results, name, before) for before, name in zip([None, *names], names, strict=False)]


def _step(results: Results, name: str, before: str | None) -> Step:
    changes = {each: results.effect(name, each, against=before) for each in SAVED} if before else {}
    return Step(
        name,
        means={each: results.mean(name, each) for each in SAVED},
        changes=changes,
        texts={each: change_text(results, name, each, before) for each in changes},
        real=frozenset(
            each
            for each in changes
            if changes[each].is_clear and not results.is_flattered(name, each, before)
        ),
        caveats=list(caveats(results, name)),
        plan=next(iter(results.outcomes_of(name))),
    )


def headline(results: Results) -> str:
    """The saving that needs neither foresight nor concessions, beside the whole."""
    _, first, *_, last = results.variants
    how = "Planning day by day" if first == DAY_BY_DAY.name else "Planning with the whole week known"
    held = "worse than history in places" if any(missed_limits(results, first)) else "no worse than history"
    if any(round(results.effect(first, each).mean, 2) for each in SAVED):
        lead = f"{how}, {held}: {_against_history(results, first)}."
    else:
        lead = f"{how} found no saving over history."
    in_all = f"With all steps: {_against_history(results, last)}."
    more_trucks = trucks_apart(results, last) if results.effect(last, "trucks").mean > 0 else ""
    said = [_unlike_work(results), lead, trucks_apart(results, first), in_all, more_trucks]
    return " ".join(filter(None, said))


def _against_history(results: Results, name: str) -> str:
    return ", ".join(leading_phrases(results, name)) or "no saving is stated, as work is left undone"


def _unlike_work(results: Results) -> str:
    most = max(results.effect(name, "unserved").mean for name in results.alternatives)
    runs = [results.outcomes[key] for key in results.keys]
    if not any(run.for_unlike_work for run in runs) and most <= 0:
        return ""
    opening = (
        "Only what both sides carry is compared"
        if runs[0].for_unlike_work is not None
        else "The work differs"
    )
    if most <= 0:
        return f"{opening}: history and our plans leave out different requests."
    requests = count_text(results.mean(HISTORY.name, "requests"))
    return f"{opening}: of {requests} requests, a step leaves out up to {count_text(most)} more than history."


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
        table[NOTATIONS[measure].label] = [
            NOTATIONS[measure].text(results.mean(name, measure)) for name in results.variants
        ]
    return table


def own_plans(study: Study) -> str:
    """For where the waterfall stands beside another plan."""
    effort = effort_in_words(study)
    return f"The review makes plans of its own ({effort}), so its last step may differ from this plan."


def assumptions(study: Study) -> Iterator[str]:
    yield f"{HISTORY.name} records stops only, so its hours on duty, and their euros, are estimated."
    yield SAME_WORK
    requests = [request for week in study.weeks for request in week.requests.values()]
    late = sum(map(late_orders, study.weeks))
    if late:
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
