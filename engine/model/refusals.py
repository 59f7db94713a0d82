"""Why a setting or a study's parameter is refused, in our words and not the validation library's."""

from collections.abc import Mapping
from typing import Any

from engine.model.errors import Problem

_CORRECT = "Correct it."
_WHOLE = "This is not a whole number.", "Write it like 12."
_NUMBER = "This is not a number.", "Write it like 12 or 0.5."
_SWITCH = "This is neither on nor off.", "Write true or false."
_MOMENT = "This is not a local date and time.", "Write it like 2025-03-03 08:00, without a time zone."
_GROUP = "This is a group of values, and not one.", "Give each its name, like {name = 1, other = 2}."
_BY_FIRST_WORD = {
    "int": _WHOLE,
    "float": _NUMBER,
    "finite": _NUMBER,
    "bool": _SWITCH,
    "datetime": _MOMENT,
    "timezone": _MOMENT,
    "dict": _GROUP,
    "model": _GROUP,
    "missing": ("This is missing.", "Add it."),
}
_BY_KIND = {
    "string_type": ("This is not a text.", "Put it between quotes."),
    "string_too_short": ("This is empty.", "Fill it in."),
    "int_parsing_size": ("This is too large.", "Give a smaller number."),
}
_LIMITS = {
    "ge": ("This is too small.", "Give {} or more."),
    "gt": ("This is too small.", "Give more than {}."),
    "le": ("This is too large.", "Give {} or less."),
    "lt": ("This is too large.", "Give less than {}."),
    "max_length": ("This is too long.", "Keep it to {}."),
}
_TYPE_NAMES = ("int", "float", "str", "bool", "[key]")


def setting_problem(detail: Mapping[str, Any], source: str) -> Problem:
    """Of one of a `ValidationError`'s details. The message begins with the key as a file has it."""
    key = key_of(detail)
    if detail["type"] == "extra_forbidden":
        return Problem(f"There is no setting {key}.", "Check its spelling, or remove it.", source)
    if detail["type"] == "too_short":
        return Problem(f"{key} is empty.", "Give at least one.", source)
    if detail["type"] in ("tuple_type", "list_type"):
        return Problem(f"{key} is a list.", "Write it as [1, 2], or as [{name = 1, other = 2}].", source)
    message, remedy = _fault(detail)
    value = None if isinstance(detail["input"], Mapping) else str(detail["input"])
    return Problem(f"{key or 'Settings'}: {message}", remedy, source, value=value)


def key_of(detail: Mapping[str, Any]) -> str:
    """Such as "weights.truck", or "sizes, item 1"."""
    key, separator = "", ""
    for part in detail["loc"]:
        if isinstance(part, int):
            key, separator = f"{key}, item {part + 1}", ", "
        elif part not in _TYPE_NAMES and not part.startswith(("constrained-", "function-")):
            key, separator = f"{key}{separator}{part}", "."
    return key


def _fault(detail: Mapping[str, Any]) -> tuple[str, str]:
    kind, context = detail["type"], detail.get("ctx", {})
    if kind == "value_error":  # one of our own checks
        reason = str(context["error"])
        return f"{reason[:1].upper()}{reason[1:]}.", _CORRECT
    if kind == "literal_error":
        return "This is not one of the choices.", f"Use {context['expected']}.".replace("'", "")
    for name, (message, remedy) in _LIMITS.items():
        if name in context:
            return message, remedy.format(f"{context[name]:.16g}")
    return _BY_KIND.get(kind) or _BY_FIRST_WORD.get(kind.split("_")[0], ("This cannot be used.", _CORRECT))
