"""Where two plans did not play by the same rules, so that part of their difference is not planning."""

from collections import Counter

from engine.model import Verdict
from engine.review.checker.hours import driving_breaches, working_time_breaches, works_at_night
from engine.review.checker.shifts import shifts_in_breach
from engine.review.law import DRIVING_LIMITS, WORKING_TIME
from engine.review.reading import Reading

_NIGHTS = "the ban on night work"
_RULES = {
    "the length of a shift": ("shift",),
    DRIVING_LIMITS: ("break", "daily_driving", "weekly_driving"),
    WORKING_TIME: ("work_break", "shift_breaks", "night_shift", "weekly_work", "weekly_rest"),
    _NIGHTS: ("night_work",),
    "drivers' own hours": ("driver_day", "availability"),
    "driving bans": ("ban",),
    "the limits on early and late": ("window",),
    "opening hours": ("opening_hours",),
    "cleaning": ("cleaning",),
    "skills": ("skill",),
    "transfers and carry-over": ("transfer", "carry_over"),
    "pinned and must-serve requests": ("pin", "must_serve"),
}


def broken_rules(verdict: Verdict) -> dict[str, int]:
    """How often each kind of rule is broken, by its name in a sentence."""
    names = {rule: name for name, rules in _RULES.items() for rule in rules}
    kinds = Counter(names.get(each.rule, "the order, place or time of work") for each in verdict.violations)
    return dict(kinds.most_common())


def shifts_over_unset_rules(reading: Reading) -> dict[str, int]:
    """For each rule on hours that is switched off, the shifts that would break it."""
    hours, trucks = reading.week.settings.hours, reading.shifts.values()
    counts = {}
    if not hours.driving_limits:
        counts[DRIVING_LIMITS] = sum(shifts_in_breach(driving_breaches(own)) for own in trucks)
    if not hours.working_time:
        counts[WORKING_TIME] = sum(shifts_in_breach(working_time_breaches(own, hours)) for own in trucks)
    if hours.night_work:
        counts[_NIGHTS] = sum(works_at_night(shift, hours) for own in trucks for shift in own)
    return counts
