"""Two plans that were made with different settings: which differ, and whose score them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.model import Plan, Settings, Week
from engine.model.settings import flattened
from engine.review.verdict import check
from engine.words.counting import listed
from engine.words.rounding import SCORE, SHARE

_MOST_NAMED = 8
_SCORING = ("weights", "categories", "rates")


class MadeWith(NamedTuple):
    name: str
    plan: Plan
    settings: Settings | None  # history has none


def _as_stored(key: str, sides: Sequence[Settings]) -> list[str]:
    return [key, *(str(flattened(side.model_dump()).get(key)) for side in sides)]


def settings_sentences(
    week: Week,
    owner: str,
    first: MadeWith,
    second: MadeWith,
    words: Callable[[str, Sequence[Settings]], list[str]] = _as_stored,
) -> Iterator[str]:
    """Both plans are scored under `week`, whose settings are those of `owner`.

    `words` gives, for a setting's dotted key, its label and then its value on each side.
    """

    def differing(ours: Settings, theirs: Settings) -> str:
        a, b = (flattened(each.model_dump(exclude={"week"})) for each in (ours, theirs))
        keys = [key for key in a | b if a.get(key) != b.get(key)]
        worded = (words(key, [ours, theirs]) for key in keys)
        named = [f"{label}: {our} against {their}" for label, our, their in worded]
        more = f"; and {len(keys) - _MOST_NAMED} more" if len(keys) > _MOST_NAMED else ""
        return "; ".join(named[:_MOST_NAMED]) + more

    made = {side.name: side.settings for side in (second, first) if side.settings is not None}
    between = first.settings and second.settings and differing(second.settings, first.settings)
    from_owner = {name: differing(settings, week.settings) for name, settings in made.items()}
    if between:
        yield f"The settings of {second.name} differ from those of {first.name}. {between}."
    elif any(from_owner.values()):
        difference = next(iter(from_owner.values()))
        yield f"The settings of {listed(list(made))} differ from those of {owner}. {difference}."
    if any(from_owner.values()):
        yield f"Both are scored here with the weights, rates and rules of {owner}."
    if len({repr(_scoring(settings)) for settings in made.values()}) > 1:
        scores = [
            f"{_score_change(_scored_by(week, settings), first, second)} by the weights of {name}"
            for name, settings in made.items()
        ]
        yield f"The score of {second.name} is {listed(scores)}."


def _scoring(settings: Settings) -> dict[str, object]:
    return settings.model_dump(include=set(_SCORING))


def _scored_by(week: Week, settings: Settings) -> Week:
    """Its categories are laid over the week's, which the requests may need. Its tolls replace the week's."""
    changed = week.with_settings(_scoring(settings))
    return replace(changed, settings=changed.settings.model_copy(update={"rates": settings.rates}))


def _score_change(week: Week, first: MadeWith, second: MadeWith) -> str:
    before, after = check(week, first.plan).cost, check(week, second.plan).cost
    if round(before) == round(after):
        return "the same"
    amount = SHARE.text(abs(after - before) / before) if before else SCORE.text(after)
    return f"{amount} {'higher' if after > before else 'lower'}"
