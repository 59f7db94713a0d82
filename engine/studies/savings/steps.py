"""The five steps. Each gives the search one freedom more than the step before."""

from collections.abc import Sequence
from dataclasses import replace

from engine.model import Week
from engine.model.limits import NO_WORSE_IN
from engine.planning.limits.day_by_day import known_from
from engine.studies.variant import Variant

_ALL = NO_WORSE_IN

HISTORY = Variant("History", baseline=True, source="history")
# The efforts were set by trial on generated weeks. Seeking the prices of limits takes most.
DAY_BY_DAY = Variant("Day by day", source="day by day", held_to_history=_ALL, effort=0.9)
WHOLE_WEEK = Variant("Whole week known", held_to_history=_ALL, effort=1.2, must_beat=DAY_BY_DAY.name)
OWN_WEIGHTS = Variant("Own weights", effort=0.4)
FREE_TRANSFERS = Variant(
    "Free transfers",
    held_to_history=tuple(each for each in _ALL if each != "transfers"),
    effort=0.6,
    must_beat=WHOLE_WEEK.name,
    goes_on_from=OWN_WEIGHTS.name,
)
_EFFORT_AS_FIRST_STEP = 2.0  # the saving that is quoted, with only history to fall back on

MEANINGS = {
    HISTORY.name: "what was driven",
    DAY_BY_DAY.name: "planned with the orders received so far, and no worse than history",
    WHOLE_WEEK.name: "every order known from the start, and no worse than history",
    FREE_TRANSFERS.name: "the same, with as many transfers as lower the score",
    OWN_WEIGHTS.name: "no limits, so the weights may trade lateness for trucks",
}


def step_variants(week: Week, weeks: Sequence[Week]) -> list[Variant]:
    """Unless some order came in during its week, day by day is the same as the whole week known."""
    held = [DAY_BY_DAY, WHOLE_WEEK]
    if not any(map(late_orders, weeks)):
        held = [replace(WHOLE_WEEK, effort=_EFFORT_AS_FIRST_STEP, must_beat="")]
    free = FREE_TRANSFERS
    if not week.settings.handling.transfers:
        free = replace(free, source="as before", goes_on_from="")
    return [HISTORY, *held, free, OWN_WEIGHTS]


def late_orders(week: Week) -> int:
    return sum(known_from(week, request) > week.start for request in week.requests.values())
