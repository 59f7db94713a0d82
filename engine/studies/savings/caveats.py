"""What a reader must know beside a step: other rules, limits that were missed, and work left undone."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from engine.model.limits import NO_WORSE_IN, Excess, excesses
from engine.review.limit_words import excesses_in_words
from engine.studies.effect_words import count_text
from engine.studies.results import Results
from engine.studies.run import RunSummary
from engine.studies.savings.steps import HISTORY
from engine.words.counting import counted, listed

_SLACK = 0.005  # of the score: any less is not worth a remark


def caveats(results: Results, name: str) -> Iterator[str]:
    runs = results.outcomes_of(name).values()
    broken = _means(run.broken_rules for run in runs)
    if broken:
        rules = listed([f"{rule} ({count_text(times)}×)" for rule, times in broken.items()])
        yield (
            f"It breaks rules that our plans must keep, which hides some of the saving: {rules}."
            if name == HISTORY.name
            else f"It breaks rules: {rules}."
        )
    if name != HISTORY.name:
        yield from missed_limits(results, name)
        yield from _history_stands_in(results, name)
        yield from _step_before_stands_in(results, name)
        yield from _liberties(results, name)
        yield from _short_of_effort(results, name)
    yield from _work_undone(results, name)


def missed_limits(results: Results, name: str) -> Iterator[str]:
    history = {key.week: run.measures for key, run in results.outcomes_of(HISTORY.name).items()}
    runs, missed = results.outcomes_of(name), []
    for key, run in runs.items():
        figures = results.study.variant(key).held_to_history if key.week in history else ()
        missed.append(excesses({each: history[key.week][each] for each in figures}, run.measures))
    worst: dict[str, Excess] = {}
    for each in sorted((each for run in missed for each in run), key=lambda each: each.amount):
        worst[each.figure] = each
    if worst:
        plans = f"{sum(map(bool, missed))} of {counted(len(runs), 'plan')}"
        yield f"Worse than history in {plans}, by at most {excesses_in_words(worst.values())}."


def _history_stands_in(results: Results, name: str) -> Iterator[str]:
    history = {key.week: _figures(run) for key, run in results.outcomes_of(HISTORY.name).items()}
    runs = results.outcomes_of(name)
    same = sum(_figures(run) == history.get(key.week) for key, run in runs.items())
    if same:
        yield (
            f"In {same} of {counted(len(runs), 'run')} nothing better was found within the limits, so "
            "history stands in and saves nothing."
        )


def _step_before_stands_in(results: Results, name: str) -> Iterator[str]:
    study, runs, same = results.study, results.outcomes_of(name), 0
    for key, run in runs.items():
        rival = study.rival_of(key)
        if rival and rival in results.outcomes and study.source(key) == "search":
            same += _figures(run) == _figures(results.outcomes[rival])
    if same:
        yield f"In {same} of {counted(len(runs), 'run')} nothing better was found than in the step before."


def _figures(run: RunSummary) -> list[float]:
    return [run.measures.get(each, 0) for each in ("cost", "total_km", *NO_WORSE_IN)]


def _liberties(results: Results, name: str) -> Iterator[str]:
    ours, theirs = (
        _means(run.shifts_over_unset_rules for run in results.outcomes_of(each).values())
        for each in (name, HISTORY.name)
    )
    worse = [
        f"{rule} ({counted(round(shifts), 'shift')} against {theirs.get(rule, 0):,.0f})"
        for rule, shifts in ours.items()
        if round(shifts) > round(theirs.get(rule, 0))
    ]
    if worse:
        yield f"More often than history, it breaks rules that are switched off: {listed(worse)}."


def _short_of_effort(results: Results, name: str) -> Iterator[str]:
    """A step could have had the plan of the step before, unless that was history."""
    before = results.variants[results.variants.index(name) - 1]
    if before != HISTORY.name and results.mean(name, "cost") > (1 + _SLACK) * results.mean(before, "cost"):
        yield "It has more freedom than the step before, yet a worse score: review again with more effort."


def _work_undone(results: Results, name: str) -> Iterator[str]:
    for measure, words in {"stranded": "left unserved", "chartered": "given to charters"}.items():
        if results.mean(name, measure):
            yield f"Requests {words}: {count_text(results.mean(name, measure))}."
    more = results.mean(name, "carried_over") - results.mean(HISTORY.name, "carried_over")
    if more > 0:
        yield f"Loads left for next week, beyond history's: {count_text(more)}. Their way is counted."


def _means(counts: Iterable[Mapping[str, int]]) -> dict[str, float]:
    runs = [Counter(each) for each in counts]
    return {name: total / len(runs) for name, total in sum(runs, Counter()).most_common()}
