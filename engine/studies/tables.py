"""A study's results as tables with a planner's headings."""

from collections.abc import Sequence

import pandas as pd

from engine.studies.answering import Detail, own_details
from engine.studies.effect_words import LESS_WORK, change_text
from engine.studies.measures import NOTATIONS
from engine.studies.results import Results


def mean_table(results: Results) -> pd.DataFrame:
    means = results.means.reset_index()
    table = pd.DataFrame({"Variant": means["variant"]})
    table["Runs"] = table["Variant"].map(results.runs["variant"].value_counts())
    return table.join(_labelled(means, results.measures))


def overview_table(results: Results) -> pd.DataFrame:
    """The baseline's figures, and under them what each variant changes."""
    measures = results.main_measures
    rows = []
    if results.baseline in results.variants:
        rows.append(
            [results.baseline, *(NOTATIONS[m].text(results.mean(results.baseline, m)) for m in measures)]
        )
    rows += [[name, *(change_text(results, name, m) for m in measures)] for name in results.alternatives]
    return pd.DataFrame(rows, columns=["Variant", *(NOTATIONS[measure].label for measure in measures)])


def ranking_table(results: Results, measure: str, others: Sequence[str] = ()) -> pd.DataFrame:
    """The variants from the lowest `measure` to the highest, each with its change in that and `others`."""
    names = sorted(results.variants, key=lambda name: results.mean(name, measure))
    means = [NOTATIONS[measure].rounding.rounded(results.mean(name, measure)) for name in names]
    table = pd.DataFrame({"Variant": names, NOTATIONS[measure].label: means})
    for each in (measure, *others):
        changes = ["baseline" if n == results.baseline else change_text(results, n, each) for n in names]
        table[f"Change in {NOTATIONS[each].phrase}"] = changes
    return table


def difference_table(results: Results) -> pd.DataFrame:
    """Every variant against the baseline in every measure, as plain numbers."""
    rows = [
        _difference_row(results, name, measure)
        for name in results.alternatives
        for measure in results.measures
    ]
    columns = ["Variant", "Against", "Figure", "Difference", "Give or take (95%)", "Pairs of runs", "Call"]
    return pd.DataFrame(rows, columns=columns)


def run_table(results: Results) -> pd.DataFrame:
    runs = results.runs
    table = runs[["variant", "week", "seed"]].rename(columns=str.capitalize)
    table = table.join(_labelled(runs, results.measures))
    table["Broken rules"] = [int(results.outcomes[key].measures["violations"]) for key in results.keys]
    return table


def failure_table(results: Results) -> pd.DataFrame:
    rows = [(results.study.label(key), reason) for key, reason in results.failures.items()]
    return pd.DataFrame(rows, columns=["Run", "Why it failed"])


def details(results: Results) -> list[Detail]:
    """The tables of this kind of study, once there is something to compare."""
    return own_details(results) if results.can_compare else []


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """For a reader: each measure's column as its figure is written everywhere, such as 95.3% for 0.953."""
    notations = (each for each in NOTATIONS.values() if each.label in table.select_dtypes("number"))
    return table.assign(**{each.label: table[each.label].map(each.text) for each in notations})


def _difference_row(results: Results, variant: str, measure: str) -> tuple[object, ...]:
    found = results.effect(variant, measure)
    call = LESS_WORK if results.is_flattered(variant, measure) else found.call
    return variant, results.baseline, NOTATIONS[measure].label, found.mean, found.margin, found.pairs, call


def _labelled(figures: pd.DataFrame, measures: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame({NOTATIONS[m].label: figures[m].map(NOTATIONS[m].rounding.rounded) for m in measures})
