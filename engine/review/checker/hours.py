"""The driver's hours: shifts, own limits, Regulation (EC) 561/2006 and Directive 2002/15/EC."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from engine import rules
from engine.model import Truck, Violation, Week
from engine.model.settings import Hours
from engine.model.week import MINUTE, monday_of
from engine.review.checker.calendar import minutes_between, minutes_by_week
from engine.review.checker.route import Route
from engine.review.checker.shifts import Breach, Shift, beyond, week_work
from engine.rules.shifts import own_minutes
from engine.words.times import duration, when

_WEEK = timedelta(days=7)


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
    yield from own_breaches(week, truck, shifts)
    if hours.driving_limits:
        yield from driving_breaches(week, truck, shifts)
    if hours.working_time:
        yield from working_time_breaches(week, truck, shifts)


def own_breaches(week: Week, truck: Truck, shifts: Sequence[Shift]) -> Iterator[Breach]:
    """Of what the truck's own row demands, under any settings."""
    if shifts and truck.last_worked:
        first, due = shifts[0].rows[0], week.settings.hours.rest_hours * 60
        if (short := due - (first.start - truck.last_worked) / MINUTE) > 0:
            text = (
                f"starts {when(first.start)}, {duration(short)} too soon for a rest of {duration(due)} "
                f"after last working {when(truck.last_worked)}"
            )
            yield Breach(0, "first_rest", text, first)
    if truck.max_work_hours is not None:
        limit = own_minutes(truck.max_work_hours)
        for index, shift in enumerate(shifts):
            if shift.work_minutes > limit:
                text = f"works {duration(shift.work_minutes)} in the shift from {when(shift.start)}"
                text += f"{beyond(shift.work_minutes, limit)} to this driver"
                yield Breach(index, "own_shift_work", text, shift)
    if truck.max_week_hours is not None:
        limit = own_minutes(truck.max_week_hours)
        for index, (shift, total) in enumerate(zip(shifts, week_work(shifts), strict=True)):
            if shift.work_minutes and total > limit:
                text = f"has worked {duration(total)} this week by {when(shift.end)}"
                yield Breach(index, "own_week_work", f"{text}{beyond(total, limit)} to this driver", shift)


class WeekDriving(NamedTuple):
    """The minutes at the wheel in a calendar week so far, and in the week before."""

    so_far: int
    week_before: int

    @property
    def allowed(self) -> int:
        return max(0, min(rules.MAX_WEEK_DRIVING, rules.MAX_FORTNIGHT_DRIVING - self.week_before))


def week_driving(week: Week, truck: Truck, shifts: Sequence[Shift]) -> list[WeekDriving]:
    """Up to the end of each shift. Of two calendar weeks, the one with less to spare counts."""
    driven: Counter[datetime] = Counter()
    brought = Counter({monday_of(week.start) - _WEEK: round((truck.driven_last_week or 0) * 60)})
    totals = []
    for shift in shifts:
        own = minutes_by_week(row for row in shift.rows if row.kind == "drive")
        driven.update(own)
        weeks = (
            WeekDriving(driven[monday], max(driven[monday - _WEEK], brought[monday - _WEEK]))
            for monday in own or [monday_of(shift.start)]
        )
        totals.append(min(weeks, key=lambda each: each.allowed - each.so_far))
    return totals


def driving_allowances(shifts: Sequence[Shift]) -> list[int]:
    """The minutes that each shift may drive. A calendar week's first two that need a tenth hour get it."""
    long_shifts: Counter[datetime] = Counter()
    allowances = []
    for shift in shifts:
        is_long, monday = shift.driving_minutes > rules.MAX_SHIFT_DRIVING, monday_of(shift.start)
        if is_long:
            long_shifts[monday] += 1
        extended = is_long and long_shifts[monday] <= rules.EXTENDED_SHIFTS
        allowances.append(rules.MAX_EXTENDED_DRIVING if extended else rules.MAX_SHIFT_DRIVING)
    return allowances


def driving_breaches(week: Week, truck: Truck, shifts: Sequence[Shift]) -> Iterator[Breach]:
    """The driving limits that these shifts exceed, whether or not they are switched on."""
    allowances, totals = driving_allowances(shifts), week_driving(week, truck, shifts)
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
        if driven and total.so_far > total.allowed:
            yield Breach(index, *_too_much_in_the_week(total, shift.end), shift)


def _too_much_in_the_week(total: WeekDriving, by: datetime) -> tuple[str, str]:
    text = f"has driven {duration(total.so_far)} this week by {when(by)}"
    if total.allowed == rules.MAX_WEEK_DRIVING:
        return "weekly_driving", text + beyond(total.so_far, total.allowed)
    over = beyond(total.so_far + total.week_before, rules.MAX_FORTNIGHT_DRIVING)
    return "fortnight_driving", f"{text} and {duration(total.week_before)} the week before{over} in two weeks"


def works_at_night(shift: Shift, hours: Hours) -> bool:
    return any(minutes_between(row, *hours.night) for row in shift.rows)


def working_time_breaches(week: Week, truck: Truck, shifts: Sequence[Shift]) -> Iterator[Breach]:
    """The limits on working time that these shifts exceed, whether or not they are switched on."""
    hours, last_end = week.settings.hours, truck.last_worked
    rested_at = truck.worked_since or truck.last_worked or week.start
    for index, (shift, total) in enumerate(zip(shifts, week_work(shifts), strict=True)):
        yield from _shift_work_breaches(index, shift, hours)
        if shift.work_minutes and total > rules.MAX_WEEK_WORK:
            text = f"has worked {duration(total)} this week by {when(shift.end)}"
            yield Breach(index, "weekly_work", text + beyond(total, rules.MAX_WEEK_WORK), shift)
        if last_end is None or shift.start - last_end >= rules.WEEKLY_REST * MINUTE:
            rested_at = shift.start
        last_end = shift.end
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
    due = rules.breaks_due(worked)
    if paused < due:
        breaks = f", with {duration(paused)} of breaks where {duration(due)} are due"
        yield Breach(index, "shift_breaks", text + breaks, shift)
    if worked > rules.MAX_NIGHT_SHIFT_WORK and works_at_night(shift, hours):
        over = beyond(worked, rules.MAX_NIGHT_SHIFT_WORK)
        yield Breach(index, "night_shift", f"{text}{over} with night work", shift)
