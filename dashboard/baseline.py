"""What every plan of a week is set against: its history, and the floor on its empty km."""

from contextlib import suppress

from dashboard.memory import remembered
from engine.exact import empty_km_floor
from engine.model import InputError, Week
from engine.review import rebuild_history

MOST_REQUESTS_FOR_A_QUICK_FLOOR = 1500

history_of, floor_of = remembered(rebuild_history), remembered(empty_km_floor)


def prepare_baseline(week: Week) -> None:
    """Work both out before a search takes the cores. Any problem with them is the Compare page's to show."""
    with suppress(InputError):
        if week.history:
            history_of(week)
        if len(week.requests) <= MOST_REQUESTS_FOR_A_QUICK_FLOOR:
            floor_of(week, frozenset(week.requests))
