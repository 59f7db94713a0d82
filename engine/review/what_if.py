"""What a changed weight or setting did to a plan, and whether the search alone could have done as much."""

from math import sqrt
from typing import NamedTuple

from engine.model import Plan, Week
from engine.model.settings import Rates
from engine.review.money import money_of
from engine.review.reading import Reading
from engine.review.replay import replay
from engine.review.verdict import check, verdict_of
from engine.words.counting import figure_in_words, listed
from engine.words.money import more_or_less
from engine.words.rounding import COUNT, EUROS, HOURS, KM, Rounding

SECONDS = 0.75  # of going on from the last plan, which with checking it makes about a second

# How far a try may move the plan of an unchanged week of so many requests. See tests/benchmarks/noise.py.
_NOISE_REQUESTS = 380
_NOISE_SHARES = {"euros": 0.005, "trucks": 0.02, "total_km": 0.01, "late_hours": 0.25, "unserved": 0}
_MOST_NOISE_FACTOR = 2  # a small week would have far more, if the search did not all but solve it


class Outcome(NamedTuple):
    """Euros and km include what is left to next week."""

    euros: float
    trucks: int
    total_km: float
    late_hours: float
    unserved: int
    unpriced: int = 0  # the requests that the euros lack, as they have no truck and no charter price

    def running(self, rates: Rates) -> "Outcome":
        """With running costs for its euros, as every saving is stated. Its trucks are a figure apart."""
        return self._replace(euros=self.euros - rates.truck * self.trucks)


class Effect(NamedTuple):
    figure: str  # of `Outcome`
    change: float
    is_noise: bool


def outcome_of(week: Week, plan: Plan) -> Outcome:
    reading = Reading(week, plan)
    money, verdict = money_of(reading), verdict_of(reading)
    km = verdict.total_km + verdict.km_ahead
    return Outcome(
        money.total + money.ahead, verdict.trucks, km, verdict.late_hours, verdict.unserved, money.unpriced
    )


def effects(week: Week, before: Plan, after: Plan) -> list[Effect]:
    """The figures that differ, with both plans at this week's rates. The euros are running costs."""
    factor = min(sqrt(_NOISE_REQUESTS / max(1, len(week.requests))), _MOST_NOISE_FACTOR)
    outcomes = [outcome_of(week, plan).running(week.settings.rates) for plan in (before, after)]
    found = []
    for figure, share in _NOISE_SHARES.items():
        old, new = (getattr(outcome, figure) for outcome in outcomes)
        if _rounding(figure).rounded(new - old):
            found.append(Effect(figure, new - old, abs(new - old) <= factor * share * old))
    return found


def effects_in_words(earlier: Week, before: Plan, week: Week, after: Plan) -> str:
    """`before` was made for the week `earlier`, which differs from this one in its settings."""
    found = effects(week, before, after)
    if not found:
        return "No change in running costs, trucks, km or lateness."
    real, noise = ([_phrase(week, each) for each in found if each.is_noise == kind] for kind in (False, True))
    sentences = [f"{listed(real)}."] if real else []
    sentences += [f"Within the search's noise: {listed(noise)}."] if noise else []
    sentences += _price_of_the_margin(week, before, after)
    old, new = check(earlier, before), check(earlier, after)
    if real and new.legal and new.cost < old.cost:
        sentences.append("This plan is better by the earlier settings too, so the search had not finished.")
    if money_of(Reading(week, before)).unpriced != money_of(Reading(week, after)).unpriced:
        sentences.append("The euros lack the requests that are unserved and have no charter price.")
    return " ".join(sentence[0].upper() + sentence[1:] for sentence in sentences)


def _price_of_the_margin(week: Week, before: Plan, after: Plan) -> list[str]:
    """The search also pays for room against delays, which no score shows. Say so when that decided."""
    old, new = check(week, before), check(week, after)
    if not (week.settings.delays.margin and old.legal and old.cost < new.cost):
        return []
    was, now = (replay(week, plan).late_stops for plan in (before, after))
    return [
        "The earlier plan scores better if nothing is delayed. "
        f"With everyday delays, expect {now:,.1f} late stops here and {was:,.1f} there."
    ]


def _rounding(figure: str) -> Rounding:
    return {"euros": EUROS, "total_km": KM, "late_hours": HOURS}.get(figure, COUNT)


def _phrase(week: Week, effect: Effect) -> str:
    if effect.figure == "euros":
        return f"{more_or_less(effect.change, week.settings.rates.estimated)} to run"
    amount = _rounding(effect.figure).text(abs(effect.change))
    return figure_in_words(effect.figure, amount, "more" if effect.change > 0 else "fewer")
