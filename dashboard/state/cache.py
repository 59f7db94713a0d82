"""The dashboard's one cache, for whatever every click would otherwise repeat."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

from engine.files.samples import sample_week
from engine.model import Plan, Verdict, Week
from engine.review.checker.verdict import verdict_of
from engine.review.reading import Reading
from engine.store import fingerprint

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


class _Same:
    """Equal only for the very same object. Holding it keeps its id from being used again."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.value is self.value


def remembered(function: Callable[Arguments, Value], kept: int = 8) -> Callable[Arguments, Value]:
    """Keeps the last few results, for all tabs, so they must not be changed.

    Weeks and plans are frozen and slow to compare, so they count by identity; other arguments by value.
    """

    def key(value: Any) -> Hashable:
        return _Same(value) if isinstance(value, Week | Plan) else value

    def unwrapped(value: Hashable) -> Any:
        return value.value if isinstance(value, _Same) else value

    @lru_cache(maxsize=kept)
    def call(*keys: Hashable, **named: Hashable) -> Value:
        return function(*map(unwrapped, keys), **{name: unwrapped(value) for name, value in named.items()})

    @wraps(function)
    def recall(*arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        return call(*map(key, arguments), **{name: key(value) for name, value in named.items()})

    return recall


@remembered
def reading_of(week: Week, plan: Plan) -> Reading:
    return Reading(week, plan)


@remembered
def verdict_for(week: Week, plan: Plan) -> Verdict:
    return verdict_of(reading_of(week, plan))


fingerprint_of = remembered(fingerprint)
sample_named = remembered(sample_week)
