"""Counts and lists in a sentence."""

from collections.abc import Sequence

_FIGURE_NOUNS = {
    "trucks": "truck{s}",
    "total_km": "km",
    "empty_km": "empty km",
    "late_hours": "hour{s} late",
    "late_stops": "late stop{s}",
    "early_hours": "hour{s} early",
    "too_early_stops": "stop{s} too early",
    "transfers": "transfer{s}",
    "unserved": "unserved request{s}",
    "charter_percent": "per cent of loads to charters",
    "trailers": "trailer{s}",
    "violations": "broken rule{s}",
}


def counted(number: int, noun: str) -> str:
    """Such as "1 truck" or "1,200 trucks"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def figure_in_words(figure: str, amount: str, comparative: str = "") -> str:
    """Such as "70 trucks" or "1 more late stop"."""
    noun = _FIGURE_NOUNS[figure].format(s="" if amount == "1" else "s")
    return " ".join(filter(None, [amount, comparative, noun]))


def listed(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
