"""Places, bans and a truck's work in a sentence."""

from engine.model import Activity, Ban, Location, Week
from engine.words.times import clock_span, when

WORK_NOUNS = {
    "drive": "the drive to",
    "load": "loading",
    "unload": "unloading",
    "clean": "cleaning",
    "drop": "dropping",
    "hook": "hooking",
}


def opening_words(location: Location, on_a_holiday: bool = False) -> str:
    hours = location.opening_hours or clock_span(location.opens or 0, location.closes or 0)
    return f"{hours}, and that day is a public holiday" if on_a_holiday else hours


def ban_words(ban: Ban) -> str:
    """Such as "the driving ban in DE from Thu 1 May 00:00 to 22:00"."""
    until = f"{ban.end:%H:%M}" if ban.end.date() == ban.start.date() else when(ban.end)
    return f"the driving ban in {ban.country} from {when(ban.start)} to {until}"


def place(week: Week, location_id: str | None) -> str:
    """A location's name, or nothing for a halt along the road."""
    return week.locations[location_id].label if location_id else ""


def described(week: Week, row: Activity) -> str:
    """A work row, such as "loading R1 at Geleen (Mon 3 Mar 08:00)"."""
    what = {"drive": "", "clean": " at"}.get(row.kind, f" {row.request_id} at")
    return f"{WORK_NOUNS[row.kind]}{what} {place(week, row.location)} ({when(row.start)})"
