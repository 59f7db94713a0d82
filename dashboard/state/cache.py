"""The dashboard's one cache, for whatever every click would otherwise repeat."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

from engine.files.week.samples import sample_week
from engine.model import Plan, Verdict, Week
from engine.review.reading import Reading
from engine.review.replay import replay_of
from engine.review.verdict import verdict_of
from engine.store import SavedWeek, WeekStore, fingerprint

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def remembered(function: Callable[Arguments, Value], size: int = 8) -> Callable[Arguments, Value]:
    """Holds the last few results, for all tabs, so they must not be changed."""
    recent: list[tuple[dict[Any, Any], Value]] = []

    @wraps(function, updated=())
    def recall(*arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        given = dict(enumerate(arguments)) | named
        found = next((each for each in tuple(recent) if _alike(each[0], given)), None)
        found = found or (given, function(*arguments, **named))
        recent[:] = [found, *(each for each in tuple(recent) if each is not found)][:size]
        return found[1]

    return recall


def _alike(first: dict[Any, Any], second: dict[Any, Any]) -> bool:
    """Weeks and plans are frozen and slow to compare, so they count by identity; other arguments by value."""
    return first.keys() == second.keys() and all(
        value is second[key] or (not isinstance(value, Week | Plan) and value == second[key])
        for key, value in first.items()
    )


reading_of = remembered(Reading)
replay_for = remembered(replay_of)
fingerprint_of = remembered(fingerprint)
sample_named = remembered(sample_week)


@remembered
def verdict_for(week: Week, plan: Plan) -> Verdict:
    return verdict_of(reading_of(week, plan))


@partial(remembered, size=64)  # a study may take a year of them
def saved_week(saved: SavedWeek) -> Week:
    return WeekStore().open(saved.name)
