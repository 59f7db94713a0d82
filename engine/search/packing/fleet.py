"""Trucks as the kernels' records: where and when each sets out, and in what state its driver is."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine import rules
from engine.model import Truck, Week
from engine.model.clock import Range
from engine.search.kernels import records as rec
from engine.search.kernels.records import FAR, WEEK, Record, Records, blank, fill
from engine.search.kernels.timing.hours import (
    BREAK,
    FREE_WEEK_DRIVING,
    IN_SHIFT,
    IN_WEEK,
    LONG_SHIFTS,
    ONE_MINUTE,
)
from engine.search.packing import calendars
from engine.search.packing.initial_state import Departure, InitialState

UNLIMITED = 16_000  # minutes: about the most that a counter holds

# In a large fleet, last week's driving is rounded up to whole steps, so that trucks stay interchangeable.
_LARGE_FLEET, _DRIVING_STEP = 30, 4 * 60


class _Limits(NamedTuple):
    """These are fields of a duty."""

    max_shift: int
    max_shift_work: int
    max_week_work: int


def minutes_available(week: Week, truck: Truck, initial_state: InitialState) -> Range:
    start, end = (
        max(-FAR // 2, min(week.minute(each), FAR // 2)) for each in rules.availability(week, truck)
    )
    if departure := initial_state.departures.get(truck.id):
        start = max(start, departure.last_work_end)
    elif truck.last_worked:
        start = max(start, min(week.minute(truck.last_worked) + rules.shifts_in(week).rest, FAR // 2))
    return start if initial_state.not_before is None else max(start, initial_state.not_before), end


def work_counters(week: Week) -> int:
    if week.settings.hours.working_time:
        return ONE_MINUTE
    limits = (limit for each in week.trucks.values() for limit in (each.max_work_hours, each.max_week_hours))
    return 0 if all(limit is None for limit in limits) else 1 << IN_SHIFT | 1 << IN_WEEK


def kinds_of(week: Week, trucks: Sequence[Truck], packed: Records, initial_state: InitialState) -> list[int]:
    """A number for each truck, shared by those that differ in nothing that matters this week."""
    apart = {
        *initial_state.departures,
        *(id_ for pair in initial_state.usual_trucks.values() for id_ in pair),
        *(request.truck_id for request in week.requests.values()),
    }
    numbers: dict[Hashable, int] = {}
    kinds = []
    for truck, record in zip(trucks, packed, strict=True):
        labels = record["start"]["labels"][: record["start"]["count"]].tolist()
        key = truck.depot, truck.home, truck.skills, int(record["home"]["latest"]), *labels
        kinds.append(numbers.setdefault(truck.id if truck.id in apart else key, len(numbers)))
    return kinds


class Roster:
    """Fills in the trucks' hours, collects their duties, and notes whether a weekly rest can fall due."""

    def __init__(self, week: Week, initial_state: InitialState, packed_rules: Record) -> None:
        self._week, self._initial_state, self._rules = week, initial_state, packed_rules
        self._duties: list[tuple[int, ...]] = []
        self._firsts: dict[tuple[tuple[Range, ...], _Limits], int] = {}
        self._has_weekly_rests = (
            packed_rules["working_time"]
            and initial_state.weekly_limits
            and packed_rules["rest"] < rules.WEEKLY_REST  # or else every rest is one
        )

    def records(self) -> Records:
        return np.array(self._duties, rec.DUTY)

    def set_hours(self, packed: Record, truck: Truck) -> None:
        departure, limits = self._initial_state.departures.get(truck.id), self._limits(truck)
        start, end = span = minutes_available(self._week, truck, self._initial_state)
        packed["first_duty"], packed["home"]["latest"] = self._first_duty(truck, span, limits), end

        cycles, left = divmod(max(0, end - start), limits.max_shift + self._rules["rest"])
        packed["max_work"] = cycles * limits.max_shift + min(left, limits.max_shift)
        if limits.max_week_work < UNLIMITED:
            calendar_weeks = 1 + max(0, math.ceil((end - calendars.next_monday(self._week, start)) / WEEK))
            packed["max_work"] = min(packed["max_work"], calendar_weeks * limits.max_week_work)

        labels = self._start_labels(truck, departure, span, int(packed["first_duty"]))
        packed["start"]["count"] = len(labels)
        for index, label in enumerate(labels):
            packed["start"]["labels"][index] = label

    def _limits(self, truck: Truck) -> _Limits:
        shift, shift_work, week_work = rules.shift_minutes(self._week, truck), UNLIMITED, UNLIMITED
        if self._rules["work_counters"]:
            shift = min(shift, rules.MAX_BETWEEN_WEEKLY_RESTS if self._rules["working_time"] else UNLIMITED)
        if truck.max_work_hours is not None:
            shift_work = min(shift_work, rules.minutes_within(truck.max_work_hours))
        if self._initial_state.weekly_limits:
            if self._rules["working_time"]:
                week_work = rules.MAX_WEEK_WORK
            if truck.max_week_hours is not None:
                week_work = min(week_work, rules.minutes_within(truck.max_week_hours))
        return _Limits(shift, shift_work, week_work)

    def _first_duty(self, truck: Truck, span: Range, limits: _Limits) -> int:
        duties = (*calendars.duties(self._week, truck, span), calendars.NEVER)
        if (duties, limits) not in self._firsts:
            self._firsts[duties, limits] = len(self._duties)
            self._duties += [(first, last, *limits) for first, last in duties]
        return self._firsts[duties, limits]

    def _start_labels(
        self, truck: Truck, departure: Departure | None, span: Range, duty: int
    ) -> list[Record]:
        """After a daily rest; going on with a shift that is under way; after a weekly rest that is due."""
        start, end = span
        base = self._base_label(truck, departure, span, duty)
        if departure:
            base["pause"], last_worked = self._rules["rest"], departure.last_work_end
        else:
            last_worked = self._week.minute(truck.last_worked) if truck.last_worked else -FAR
        rested = self._rested(base, max(start, last_worked + self._rules["rest"]))
        rest_due = self._rest_due(truck, departure, last_worked)
        labels = [rested]
        if departure:
            going_on = base.copy()
            going_on["rest_due"] = rest_due if rest_due < end else FAR
            if self._go_on(going_on, departure, start):
                labels.append(going_on)
        if rest_due < end and rested["time"] - last_worked < rules.WEEKLY_REST:
            rested["rest_due"] = rest_due
            labels.append(self._rested(base, last_worked + rules.WEEKLY_REST))
        if self._has_weekly_rests and min(rest_due, start + rules.MAX_BETWEEN_WEEKLY_RESTS) < end:
            self._rules["weekly_rests"] = True
        return labels

    def _rest_due(self, truck: Truck, departure: Departure | None, last_worked: int) -> int:
        """When the weekly rest must begin, unless the present idle stretch becomes it."""
        if not self._has_weekly_rests or last_worked == -FAR:
            return FAR
        if departure:
            began = departure.shift_start if departure.working_since is None else departure.working_since
        else:
            began = self._week.minute(truck.worked_since) if truck.worked_since else last_worked
        return max(-FAR, min(FAR, began + rules.MAX_BETWEEN_WEEKLY_RESTS))

    def _base_label(self, truck: Truck, departure: Departure | None, span: Range, duty: int) -> Record:
        """With the counters of the calendar week in which the truck last worked, or may first."""
        monday = calendars.next_monday(self._week, departure.last_work_end - 1 if departure else span[0])
        counts_weeks = monday < span[1] and (self._rules["driving_limits"] or self._rules["work_counters"])
        label = blank(rec.LABEL)
        fill(label, latest_start=FAR, last_start=FAR, shift_began=FAR, rest_due=FAR, duty=duty)
        label["week_ends"] = monday if counts_weeks else FAR
        if self._rules["driving_limits"]:
            week_before = departure.driven_week_before if departure else 0
            if monday == calendars.next_monday(self._week, 0):
                week_before = self._driven_last_week(truck)
            label["driving"] = max(0, week_before - FREE_WEEK_DRIVING) << IN_WEEK
            if departure:
                label["driving"] += departure.driven_in_week << IN_WEEK | departure.long_shifts << LONG_SHIFTS
        if departure and self._rules["work_counters"]:
            label["working"] = departure.worked_in_week << IN_WEEK
        return label

    def _driven_last_week(self, truck: Truck) -> int:
        minutes = math.ceil(round((truck.driven_last_week or 0) * 60, 6))
        if (
            len(self._week.trucks) <= _LARGE_FLEET
            or self._initial_state.departures
            or minutes <= FREE_WEEK_DRIVING
        ):
            return minutes
        return FREE_WEEK_DRIVING + math.ceil((minutes - FREE_WEEK_DRIVING) / _DRIVING_STEP) * _DRIVING_STEP

    def _rested(self, base: Record, time: int) -> Record:
        label = base.copy()
        self._align(label, time)
        if label["time"] >= label["week_ends"]:
            is_next_week = label["time"] < label["week_ends"] + WEEK
            driven = int(label["driving"]) >> IN_WEEK & 0xFFFF if is_next_week else 0
            fill(label, driving=max(0, driven - FREE_WEEK_DRIVING) << IN_WEEK, working=0)
            label["week_ends"] = calendars.next_monday(self._week, int(label["time"]))
        return label

    def _align(self, label: Record, time: int) -> None:
        """Move the label to its first moment on duty."""
        while self._duties[label["duty"]][1] <= time:
            label["duty"] += 1
        label["time"] = max(time, self._duties[label["duty"]][0])

    def _go_on(self, label: Record, departure: Departure, start: int) -> bool:
        """Make the label that of a driver who goes on with the shift. False if that is over."""
        limits = self._rules
        if departure.on_break and (limits["driving_limits"] or limits["working_time"]):
            start = max(start, departure.last_work_end + BREAK)
        self._align(label, start)
        idle, began = int(label["time"]) - departure.last_work_end, departure.shift_start
        if idle >= BREAK:
            departure = replace(departure, driven_since_break=0, worked_since_break=0)
        if limits["driving_limits"]:
            label["driving"] |= departure.driven_in_shift << IN_SHIFT | departure.driven_since_break
        if limits["work_counters"]:
            label["working"] |= departure.worked_in_shift << IN_SHIFT
        if limits["working_time"]:
            label["working"] |= departure.worked_since_break
        fill(label, worked=label["time"] - began, latest_start=began, last_start=began, shift_began=began)
        fill(label, pause=0, penalty=idle * limits["minute_cost"])
        return bool(idle < limits["rest"] and label["worked"] <= self._duties[label["duty"]][2])
