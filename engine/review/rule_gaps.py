"""Where two plans did not play by the same rules, so that part of their difference is not planning."""

from collections import Counter

from engine.model import Verdict
from engine.review.checker.hours import driving_breaches, working_time_breaches, works_at_night
from engine.review.checker.shifts import shifts_in_breach
from engine.review.reading import Reading
from engine.rules.names import DRIVING_LIMITS, NIGHTS, WORKING_TIME, is_on, kind_of


def broken_rules(verdict: Verdict) -> dict[str, int]:
    """How often each kind of rule is broken, by its name in a sentence."""
    return dict(Counter(kind_of(each.rule) for each in verdict.violations).most_common())


def shifts_over_unset_rules(reading: Reading) -> dict[str, int]:
    """For each rule on hours that is switched off, the shifts that would break it."""
    week, hours = reading.week, reading.week.settings.hours
    drivers = [(week.trucks[id_], shifts) for id_, shifts in reading.shifts.items()]
    counts = {
        kind: sum(shifts_in_breach(breaches(week, truck, shifts)) for truck, shifts in drivers)
        for kind, breaches in ((DRIVING_LIMITS, driving_breaches), (WORKING_TIME, working_time_breaches))
        if not is_on(kind, hours)
    }
    if not is_on(NIGHTS, hours):
        counts[NIGHTS] = sum(works_at_night(shift, hours) for _, shifts in drivers for shift in shifts)
    return counts
