"""Limits, and how a plan stands to them, as a planner says it."""

from collections.abc import Iterable
from math import isclose

from engine.model import Verdict, Week
from engine.model.limits import Excess, Limits, figures_to_limit
from engine.words.counting import figure_in_words, listed


def limits_in_words(limits: Limits) -> str:
    """Such as "70 trucks and 12.5 hours late"."""
    return listed([_amount(figure, limit) for figure, limit in limits.given.items()])


def excesses_in_words(excesses: Iterable[Excess]) -> str:
    """Such as "3 trucks too many (73 against 70)"."""
    phrases = [
        f"{_amount(each.figure, each.amount)} too many ({_number(each.value)} against {_number(each.limit)})"
        for each in excesses
    ]
    return listed(phrases)


def gains_nothing(limits: Limits, verdict: Verdict) -> bool:
    """As when a search gives back the plan that its limits were taken from."""
    most, figures = limits.given, Limits.no_worse_than(verdict).given
    return all(figure in most and isclose(value, most[figure]) for figure, value in figures.items())


def limits_sentence(limits: Limits, verdict: Verdict, week: Week | None = None) -> str:
    """With `week`, it tells if the limit on trailers is the carrier's own number."""
    owned = week.settings.handling.trailers if week else None
    if owned is None or limits.trailers != owned:
        return _standing(limits, verdict)
    return f"{_standing(limits, verdict)} The limit on trailers is the number that you own."


def _standing(limits: Limits, verdict: Verdict) -> str:
    if excesses := limits.exceeded_by(verdict):
        return f"Not within the limits: {excesses_in_words(excesses)}. A longer search may come nearer."
    if gains_nothing(limits, verdict):
        return "Nothing better was found: every figure is at its limit. A longer search may find a saving."
    figures = figures_to_limit(verdict)
    used = [f"{_number(figures[figure])} of {_amount(figure, most)}" for figure, most in limits.given.items()]
    sentence = f"Within the limits: {listed(used)}."
    if limits.unserved is None and limits.charter_percent is None and verdict.unserved:
        return f"{sentence} That is with {_amount('unserved', verdict.unserved)}, on which no limit was set."
    return sentence


def _amount(figure: str, value: float) -> str:
    return figure_in_words(figure, _number(value))


def _number(value: float) -> str:
    """With enough decimals to show a minute, unless it is large."""
    return f"{value:,.0f}" if value >= 1000 else f"{round(value, 2):g}"
