"""The driver's hours: the length of shifts, Regulation (EC) 561/2006 and Directive 2002/15/EC."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime

from engine import rules
from engine.model import Truck, Violation, Week
from engine.model.settings import Hours
from engine.model.week import MINUTE, monday_of
from engine.review.checker.calendar import minutes_between
from engine.review.checker.route import Route
from engine.review.checker.shifts import Breach, Shift, beyond, week_totals
from engine.words.times import duration, when


def hours_violations(
    week: Week, route: Route, shifts: Sequence[Shift], estimated: bool
) -> Iterator[Violation]:
    for breach in breaches(week, route.truck, shifts):
        yield route.violation(breach.rule, breach.text + (" (estimated)" if estimated else ""), breach.part)


def breaches(week: Week, truck: Truck, shifts: Sequence[Shift]) -> Iterator[Breach]:
    """Of the limits that are switched on."""
    hours = week.settings.hours
    limit = (truck.max_shift_hours or hours.max_shift_hours) * 60
    for index, shift in enumerate(shifts):
        if shift.minutes > limit:
            text = f"the shift from {when(shift.start)} lasts {duration(shift.minutes)}"
            yield Breach(index, "shift", text + beyond(shift.minutes, limit), shift)
    if hours.driving_limits:
        yield from driving_breaches(shifts)
    if hours.working_time:
        yield from working_time_breaches(shifts, hours)


def driving_allowances(shifts: Sequence[Shift]) -> list[int]:
    """The minutes that each shift may drive. A calendar week's first two that need a tenth hour get it."""
    long_shifts: Counter[datetime] = Counter()
    allowances = []
    for shift in shifts:
        is_long, monday = shift.driving_minutes > rules.MAX_SHIFT_DRIVING, monday_of(shift.start)
        long_shifts[monday] += is_long
        extended = is_long and long_shifts[monday] <= rules.EXTENDED_SHIFTS
        allowances.append(rules.MAX_EXTENDED_DRIVING if extended else rules.MAX_SHIFT_DRIVING)
    return allowances


def driving_breaches(shifts: Sequence[Shift]) -> Iterator[Breach]:
    """The driving limits that these shifts exceed, whether or not they are switched on."""
    allowances, totals = driving_allowances(shifts), week_totals(shifts, driving=True)
    for index, (shift, allowed, total) in enumerate(zip(shifts, allowances, totals, strict=True)):
        for stint in shift.stints:
            if stint.driving_minutes > rules.MAX_STINT:
                text = f"drives {duration(stint.driving_minutes)} without a break from {when(stint.start)}"
                yield Breach(index, "break", text + beyond(stint.driving_minutes, rules.MAX_STINT), stint)
        if (driven := shift.driving_minutes) > allowed:
            text = f"drives {duration(driven)} in the shift from {when(shift.start)}{beyond(driven, allowed)}"
            if allowed == rules.MAX_SHIFT_DRIVING:
                text += " once the week's two longer shifts are used"
            yield Breach(index, "daily_driving", text, shift)
        if driven and total > rules.MAX_WEEK_DRIVING:
            text = f"has driven {duration(total)} this week by {when(shift.end)}"
            yield Breach(index, "weekly_driving", text + beyond(total, rules.MAX_WEEK_DRIVING), shift)


def works_at_night(shift: Shift, hours: Hours) -> bool:
    return any(minutes_between(row, *hours.night) for row in shift.rows)


def working_time_breaches(shifts: Sequence[Shift], hours: Hours) -> Iterator[Breach]:
    """The limits on working time that these shifts exceed, whether or not they are switched on."""
    for index, (shift, total) in enumerate(zip(shifts, week_totals(shifts, driving=False), strict=True)):
        yield from _shift_work_breaches(index, shift, hours)
        if shift.work_minutes and total > rules.MAX_WEEK_WORK:
            text = f"has worked {duration(total)} this week by {when(shift.end)}"
            yield Breach(index, "weekly_work", text + beyond(total, rules.MAX_WEEK_WORK), shift)
        if index == 0 or shift.start - shifts[index - 1].end >= rules.WEEKLY_REST * MINUTE:
            rested_at = shift.start
        if (since := (shift.end - rested_at) // MINUTE) > rules.MAX_BETWEEN_WEEKLY_RESTS:
            text = f"goes {duration(since)} without a weekly rest from {when(rested_at)}"
            yield Breach(index, "weekly_rest", text + beyond(since, rules.MAX_BETWEEN_WEEKLY_RESTS), shift)


def _shift_work_breaches(index: int, shift: Shift, hours: Hours) -> Iterator[Breach]:
    for spell in shift.spells:
        if spell.work_minutes > rules.MAX_SPELL:
            text = f"works {duration(spell.work_minutes)} without a break from {when(spell.start)}"
            yield Breach(index, "work_break", text + beyond(spell.work_minutes, rules.MAX_SPELL), spell)
    worked, paused = shift.work_minutes, shift.break_minutes
    text = f"works {duration(worked)} in the shift from {when(shift.start)}"
    if paused < (due := rules.breaks_due(worked)):
        breaks = f", with {duration(paused)} of breaks where {duration(due)} are due"
        yield Breach(index, "shift_breaks", text + breaks, shift)
    if worked > rules.MAX_NIGHT_SHIFT_WORK and works_at_night(shift, hours):
        over = beyond(worked, rules.MAX_NIGHT_SHIFT_WORK)
        yield Breach(index, "night_shift", f"{text}{over} with night work", shift)
