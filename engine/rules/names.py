"""Every rule that the checker can find broken: its key, the kind that it belongs to, and what mends it."""

from typing import Literal, NamedTuple

from engine.model.settings import Hours

# The kinds of rules, each as it is named in a sentence.
DAILY_REST = "the daily rest"
SHIFT_LENGTH = "the length of a shift"
DRIVING_LIMITS = "the EU driving limits"
WORKING_TIME = "working time"
NIGHTS = "the ban on night work"
OWN_HOURS = "drivers' own hours"
WEEK_BEFORE = "the hours that drivers bring from the week before"
BANS = "driving bans"
WINDOWS = "the limits on early and late"
OPENING_HOURS = "opening hours"
DOCKS = "the number of docks"
CLEANING = "cleaning"
SKILLS = "skills"
TRANSFERS = "transfers and carry-over"
DEMANDS = "pinned and must-serve requests"
SOUND_ROWS = "the order, place or time of work"

LAW = (DAILY_REST, DRIVING_LIMITS, WORKING_TIME, BANS)  # what a plan that is called lawful has to keep

# The kinds that a setting in [hours] switches, each with the value that switches it on.
SWITCHES = {
    DRIVING_LIMITS: ("driving_limits", True),
    WORKING_TIME: ("working_time", True),
    NIGHTS: ("night_work", False),
}

Remedy = Literal["break", "rest", "weekly rest", "next week", "waiting"]


class Rule(NamedTuple):
    kind: str
    remedy: Remedy | None = None  # the halt after which the driver may go on

    @property
    def waiting_mends(self) -> bool:
        """Within the calendar week."""
        return self.remedy not in (None, "next week")


RULES = {
    "shift": Rule(SHIFT_LENGTH, "rest"),
    "break": Rule(DRIVING_LIMITS, "break"),
    "daily_driving": Rule(DRIVING_LIMITS, "rest"),
    "weekly_driving": Rule(DRIVING_LIMITS, "next week"),
    "fortnight_driving": Rule(DRIVING_LIMITS, "next week"),
    "work_break": Rule(WORKING_TIME, "break"),
    "shift_breaks": Rule(WORKING_TIME, "break"),
    "night_shift": Rule(WORKING_TIME, "rest"),
    "weekly_work": Rule(WORKING_TIME, "next week"),
    "weekly_rest": Rule(WORKING_TIME, "weekly rest"),
    "night_work": Rule(NIGHTS, "waiting"),
    "driver_day": Rule(OWN_HOURS, "waiting"),
    "own_shift_work": Rule(OWN_HOURS, "rest"),
    "own_week_work": Rule(OWN_HOURS, "next week"),
    "availability": Rule(OWN_HOURS),
    "first_rest": Rule(WEEK_BEFORE, "rest"),
    "ban": Rule(BANS, "waiting"),
    "window": Rule(WINDOWS),
    "opening_hours": Rule(OPENING_HOURS, "waiting"),
    "docks": Rule(DOCKS, "waiting"),
    "cleaning": Rule(CLEANING),
    "skill": Rule(SKILLS),
    "transfer": Rule(TRANSFERS),
    "carry_over": Rule(TRANSFERS),
    "pin": Rule(DEMANDS),
    "must_serve": Rule(DEMANDS),
    "unknown": Rule(SOUND_ROWS),
    "overlap": Rule(SOUND_ROWS),
    "sequence": Rule(SOUND_ROWS),
    "travel": Rule(SOUND_ROWS),
    "duration": Rule(SOUND_ROWS),
    "location": Rule(SOUND_ROWS),
    "load": Rule(SOUND_ROWS),
    "home": Rule(SOUND_ROWS),
}


def kind_of(key: str) -> str:
    """A stored verdict may name a rule that this release does not know."""
    return RULES[key].kind if key in RULES else SOUND_ROWS


def is_on(kind: str, hours: Hours) -> bool:
    """A kind without a switch always is."""
    if kind not in SWITCHES:
        return True
    setting, on = SWITCHES[kind]
    return bool(getattr(hours, setting) == on)
