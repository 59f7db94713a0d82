"""A difference between two variants in words. It always carries the doubt of its bar in the chart."""

import math
from collections.abc import Iterator

from engine.studies.measures import LEADING, NOTATIONS
from engine.studies.results import Results
from engine.studies.statistics import Effect
from engine.words.counting import listed
from engine.words.money import FREED_TRUCKS
from engine.words.rounding import Rounding

LESS_WORK = "less work done"
# A measure's name in a sentence, and its amount with the unit.
_WITH_UNIT = {
    "running_euros": ("running costs", "€{}"),
    "running_euros_per_request": ("running costs per request", "€{}"),
    "all_co2_kg": ("CO2", "{} kg"),
}
_SERVICE = {"stranded": "unserved", "chartered": "chartered"}


def effect_text(effect: Effect, rounding: Rounding) -> str:
    """Such as "+1.4 ± 0.5", "−12 ± 80 (may be chance)" or "+2.0 (too few runs)"."""
    return rounding.text(effect.mean, signed=True) + _margin(effect, rounding) + doubt(effect)


def doubt(effect: Effect) -> str:
    if math.isnan(effect.mean):
        return ""
    return {"too few runs": " (too few runs)", "inside the noise": " (may be chance)"}.get(effect.call, "")


def change_text(results: Results, variant: str, measure: str, against: str | None = None) -> str:
    """For a table or a chart."""
    effect, rounding = results.effect(variant, measure, against), NOTATIONS[measure].rounding
    if results.is_flattered(variant, measure, against):
        return f"{rounding.text(effect.mean, signed=True)} ({LESS_WORK})"
    return effect_text(effect, rounding)


def change_phrase(results: Results, measure: str, effect: Effect) -> str:
    """Such as "running costs down €1,200 ± 300" or "all km up 910 ± 1,408 (may be chance)"."""
    notation = NOTATIONS[measure]
    name, unit = _WITH_UNIT.get(measure, (notation.phrase, "{}"))
    if math.isnan(effect.mean):
        return f"{name} unknown"
    if effect.call == "no difference" or (effect.call == "too few runs" and not effect.mean):
        return f"{name} unchanged{doubt(effect)}"
    if measure.startswith("running_euros") and results.study.rates.estimated:
        name = f"estimated {name}"
    amount = unit.format(notation.text(abs(effect.mean)) + _margin(effect, notation.rounding))
    return f"{name} {'up' if effect.mean > 0 else 'down'} {amount}{doubt(effect)}"


def leading_phrases(results: Results, variant: str, against: str | None = None) -> list[str]:
    """Running costs, all km and CO2, but for any that work left undone has lowered."""
    return [
        change_phrase(results, measure, results.effect(variant, measure, against))
        for measure in LEADING
        if not results.is_flattered(variant, measure, against)
    ]


def trucks_apart(results: Results, variant: str, against: str | None = None) -> str:
    """A sentence, or nothing where no truck is freed or added for the same work."""
    effect = results.effect(variant, "trucks", against)
    if not effect.mean or math.isnan(effect.mean) or results.is_flattered(variant, "trucks", against):
        return ""
    meaning = FREED_TRUCKS if effect.mean < 0 else "running costs leave their own cost out"
    return f"Apart from that, {change_phrase(results, 'trucks', effect)}: {meaning}."


def variant_sentence(results: Results, variant: str) -> str:
    """What work it does not do comes first, then what it saves, and trucks last."""
    changes = leading_phrases(results, variant)
    for measure in results.main_measures:
        effect = results.effect(variant, measure)
        is_told_elsewhere = measure in (*LEADING, *_SERVICE, "trucks", "unserved")
        if effect.is_clear and not is_told_elsewhere and not results.is_flattered(variant, measure):
            changes.append(change_phrase(results, measure, effect))
    work = listed(list(_other_work(results, variant)))
    opening = f"{variant}, with {work}" if work else variant
    sentences = [f"{opening}: {', '.join(changes)}." if changes else f"{opening}."]
    if results.is_flattered(variant, "running_euros"):
        sentences.append("No saving is stated, as work is left undone.")
    if results.effect(variant, "trucks").is_clear:
        sentences.append(trucks_apart(results, variant))
    return " ".join(filter(None, sentences))


def count_text(mean: float) -> str:
    """A mean count, which is never rounded away."""
    return Rounding(2 if 0 < mean < 0.1 else 1).text(mean).removesuffix(".0")


def requests_text(mean: float) -> str:
    return f"{count_text(mean)} request{'' if mean == 1 else 's'}"


def _other_work(results: Results, variant: str) -> Iterator[str]:
    added = results.effect(variant, "requests").mean
    if added:
        yield f"{requests_text(abs(added))} {'more' if added > 0 else 'fewer'}"
    for measure, word in _SERVICE.items():
        ours, theirs = (results.mean(name, measure) for name in (variant, results.baseline))
        if ours or theirs:
            yield f"{requests_text(ours)} {word} against {count_text(theirs)}"


def _margin(effect: Effect, rounding: Rounding) -> str:
    return f" ± {rounding.text(effect.margin)}" if effect.margin > 0 else ""
