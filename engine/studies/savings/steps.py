"""The five steps. Each gives the search one freedom more than the step before."""

from collections.abc import Sequence

from engine.model import Week
from engine.model.limits import NO_WORSE_IN
from engine.planning.limits.day_by_day import known_from
from engine.studies.variant import Variant

_ALL = NO_WORSE_IN

HISTORY = Variant("History", baseline=True, source="history")
DAY_BY_DAY = Variant("Day by day", source="day by day", held_to_history=_ALL)
WHOLE_WEEK = Variant("Whole week known", held_to_history=_ALL)
FREE_TRANSFERS = Variant(
    "Free transfers", held_to_history=tuple(each for each in _ALL if each != "transfers")
)
OWN_WEIGHTS = Variant("Own weights")

MEANINGS = {
    HISTORY.name: "what was driven",
    DAY_BY_DAY.name: "planned with the orders received so far, and no worse than history",
    WHOLE_WEEK.name: "every order known from the start, and no worse than history",
    FREE_TRANSFERS.name: "the same, with as many transfers as lower the score",
    OWN_WEIGHTS.name: "no limits, so the weights may trade lateness for trucks",
}


def step_variants(weeks: Sequence[Week]) -> list[Variant]:
    """Unless some order came in during its week, day by day is the same as the whole week known."""
    unfolding = [DAY_BY_DAY] if any(map(late_orders, weeks)) else []
    return [HISTORY, *unfolding, WHOLE_WEEK, FREE_TRANSFERS, OWN_WEIGHTS]


def late_orders(week: Week) -> int:
    return sum(known_from(week, request) > week.start for request in week.requests.values())
