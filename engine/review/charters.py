"""The loads that a plan leaves to charters, beside the trucks that could have been asked."""

from engine.model import Plan, Verdict, Week
from engine.model.errors import some
from engine.model.limits import Limits
from engine.words.counting import counted
from engine.words.money import euros
from engine.words.rounding import SHARE


def charters_sentence(week: Week, plan: Plan, verdict: Verdict) -> str:
    """Empty if it leaves none. Loads that the planner has given to a charter are no choice of the plan's."""
    prices = [week.requests[id_].charter_cost for id_ in verdict.unserved_ids]
    prices_paid = [price for price in prices if price is not None]
    if not prices_paid:
        return ""
    working = {row.truck_id for row in plan.activities}
    idle = [id_ for id_ in week.trucks if id_ not in working]
    share = SHARE.text(verdict.charter_percent / 100)
    sentence = (
        f"This plan gives {counted(len(prices_paid), 'load')} ({share}) to charters "
        f"for {euros(sum(prices_paid))}"
    )
    if idle:
        verb = "stands" if len(idle) == 1 else "stand"
        sentence += f", while {len(idle):,} of your trucks {verb} idle ({some(idle, 5)})"
    if Limits().with_charter_cap(week).exceeded_by(verdict):
        return f"{sentence}. That is over your cap of {week.settings.handling.max_charter_percent:g}%."
    if not week.settings.weights.euros:
        return f"{sentence}. That choice goes by a score, not by what your own trucks cost."
    if week.settings.rates.estimated:
        return f"{sentence}. That choice rests on our guesses at your rates: give your own, or cap the share."
    return f"{sentence}."
