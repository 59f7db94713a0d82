"""Times, durations and counts as a planner says them."""

from collections.abc import Sequence
from datetime import datetime

from engine.model import Activity, Ban, Location, Week
from engine.model.clock import time_of_day

WORK_NOUNS = {
    "drive": "the drive to",
    "load": "loading",
    "unload": "unloading",
    "clean": "cleaning",
    "drop": "dropping",
    "hook": "hooking",
}
_FIGURE_NOUNS = {
    "trucks": "truck{s}",
    "empty_km": "empty km",
    "late_hours": "hour{s} late",
    "late_stops": "late stop{s}",
    "early_hours": "hour{s} early",
    "transfers": "transfer{s}",
    "unserved": "unserved request{s}",
    "violations": "broken rule{s}",
}


def when(moment: datetime) -> str:
    """Such as "Mon 3 Mar 08:00"."""
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def duration(minutes: float) -> str:
    """Such as "45 min", "2 h" or "2 h 05 min"."""
    hours, rest = divmod(round(abs(minutes)), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest:02} min" if rest else f"{hours} h"


def early_or_late(minutes_late: float) -> str:
    """Such as "45 min early", or nothing for a stop that is in its window."""
    return f"{duration(minutes_late)} {'late' if minutes_late > 0 else 'early'}" if minutes_late else ""


def clock_span(first: int, last: int) -> str:
    return f"{time_of_day(first)}–{time_of_day(last)}"


def opening_words(location: Location) -> str:
    return location.opening_hours or clock_span(location.opens or 0, location.closes or 0)


def ban_words(ban: Ban) -> str:
    """Such as "the driving ban in DE from Thu 1 May 00:00 to 22:00"."""
    until = f"{ban.end:%H:%M}" if ban.end.date() == ban.start.date() else when(ban.end)
    return f"the driving ban in {ban.country} from {when(ban.start)} to {until}"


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


def place(week: Week, location_id: str | None) -> str:
    """A location's name, or nothing for a halt along the road."""
    return week.locations[location_id].label if location_id else ""


def described(week: Week, row: Activity) -> str:
    """A work row, such as "loading R1 at Geleen (Mon 3 Mar 08:00)"."""
    what = {"drive": "", "clean": " at"}.get(row.kind, f" {row.request_id} at")
    return f"{WORK_NOUNS[row.kind]}{what} {place(week, row.location)} ({when(row.start)})"
