"""Each driver's own limits, and what the week before leaves of this one."""

from datetime import datetime
from typing import NamedTuple

from engine import rules
from engine.model import Truck, Week
from engine.review.reading import Reading
from engine.rules.driver import Driver
from engine.rules.trucks import brings_hours, has_own_hours
from engine.words.times import clock_span, duration


class OwnHours(NamedTuple):
    truck_id: str
    limits: str | None
    last_worked: datetime | None
    may_start: datetime | None  # if last week's work makes that later than the truck is available
    weekly_rest_by: datetime | None  # when it must begin, unless the driver has it before this plan's work
    driven_last_week: float | None  # hours
    may_drive: float | None  # hours in the first calendar week, if last week's leave fewer than usual


def own_hours(reading: Reading) -> list[OwnHours]:
    """Of the drivers who have limits of their own or bring hours along, idle ones too."""
    trucks = reading.week.trucks.values()
    return [_own_hours(reading, truck) for truck in trucks if has_own_hours(truck) or brings_hours(truck)]


def _own_hours(reading: Reading, truck: Truck) -> OwnHours:
    week, ready = reading.week, Driver.first_ready(reading.week, truck)
    is_held_back = week.moment(ready.now) > rules.availability(week, truck)[0]
    route = reading.routes.get(truck.id)
    starting = Driver.of(week, truck, week.minute(route.work[0].start)) if route else ready
    owes_rest = week.settings.hours.working_time and starting.working_since < starting.now
    rest_by = starting.working_since + rules.MAX_BETWEEN_WEEKLY_RESTS
    driving = rules.week_driving_allowed(ready.terms.driven_last_week)
    drives_less = week.settings.hours.driving_limits and driving < rules.MAX_WEEK_DRIVING
    return OwnHours(
        truck_id=truck.id,
        limits=_limits_in_words(week, truck) or None,
        last_worked=truck.last_worked,
        may_start=week.moment(ready.now) if is_held_back else None,
        weekly_rest_by=week.moment(rest_by) if owes_rest else None,
        driven_last_week=truck.driven_last_week,
        may_drive=driving / 60 if drives_less else None,
    )


def _limits_in_words(week: Week, truck: Truck) -> str:
    shifts, parts = rules.shifts_in(week, truck), []
    if truck.works_from is not None and truck.works_until is not None:
        parts.append(clock_span(truck.works_from, truck.works_until))
    if truck.max_shift_hours is not None:
        parts.append(f"shifts of {duration(shifts.longest)}")
    if shifts.own_shift_work is not None:
        parts.append(f"{duration(shifts.own_shift_work)} of work a shift")
    if shifts.own_week_work is not None:
        parts.append(f"{duration(shifts.own_week_work)} of work a week")
    return ", ".join(parts)
