"""Trucks as the kernels' records: where and when each sets out, and in what state its driver is."""

from dataclasses import replace

import numpy as np

from engine import rules
from engine.model import Truck, Week
from engine.model.clock import Range
from engine.search.kernels import records as rec
from engine.search.kernels.records import FAR, Record, Records, fill
from engine.search.kernels.timing.hours import BREAK, IN_SHIFT, IN_WEEK, LONG_SHIFTS
from engine.search.packing import calendars
from engine.search.packing.initial_state import Departure, InitialState


def minutes_available(week: Week, truck: Truck, initial_state: InitialState) -> Range:
    start, end = (
        max(-FAR // 2, min(week.minute(each), FAR // 2)) for each in rules.availability(week, truck)
    )
    if departure := initial_state.departures.get(truck.id):
        start = max(start, departure.last_work_end)
    return start if initial_state.not_before is None else max(start, initial_state.not_before), end


def kinds_of(week: Week, trucks: list[Truck], initial_state: InitialState) -> list[int]:
    """A number for each truck, shared by those that are interchangeable."""
    apart = {
        *initial_state.departures,
        *(id_ for pair in initial_state.usual_trucks.values() for id_ in pair),
    }
    groups = rules.alike_trucks(week, (each for each in trucks if each.id not in apart))
    leaders = {each.id: group[0].id for group in groups for each in group}
    numbers: dict[str, int] = {}
    return [numbers.setdefault(leaders.get(each.id, each.id), len(numbers)) for each in trucks]


class Roster:
    """Fills in the trucks' hours, and collects their duties."""

    def __init__(self, week: Week, initial_state: InitialState, packed_rules: Record) -> None:
        self._week, self._initial_state, self._rules = week, initial_state, packed_rules
        self._duties: list[tuple[int, int, int]] = []
        self._firsts: dict[tuple[tuple[Range, ...], int], int] = {}

    def records(self) -> Records:
        return np.array(self._duties, rec.DUTY)

    def set_hours(self, packed: Record, truck: Truck) -> None:
        week, limits, departure = self._week, self._rules, self._initial_state.departures.get(truck.id)
        start, end = span = minutes_available(week, truck, self._initial_state)
        max_shift = rules.shift_minutes(week, truck)
        weekly_rest = limits["working_time"] and self._initial_state.weekly_limits
        duties = (*calendars.duties(week, truck, span, departure, weekly_rest), calendars.NEVER)
        if (duties, max_shift) not in self._firsts:
            self._firsts[duties, max_shift] = len(self._duties)
            self._duties += [(first, last, max_shift) for first, last in duties]
        packed["first_duty"], packed["home"]["latest"] = self._firsts[duties, max_shift], end

        monday = calendars.next_monday(week, departure.last_work_end - 1 if departure else start)
        week_ends = monday if monday < end and (limits["driving_limits"] or limits["working_time"]) else FAR
        cycles, left = divmod(max(0, end - start), max_shift + limits["rest"])
        packed["max_work"] = cycles * max_shift + min(left, max_shift)
        if limits["working_time"] and week_ends == FAR:
            packed["max_work"] = min(packed["max_work"], limits["max_week_work"])

        bucket = packed["start"]
        rested, going_on = bucket["labels"][:2]
        bucket["count"] = 1
        fill(rested, latest_start=FAR, last_start=FAR, week_ends=week_ends, duty=packed["first_duty"])
        if departure:
            self._count_week(rested, departure)
            bucket["labels"][1] = rested
            if self._go_on(going_on, departure, start):
                bucket["count"] = 2
            start, rested["pause"] = max(start, departure.last_work_end + limits["rest"]), limits["rest"]
        self._align(rested, start)
        if rested["time"] >= week_ends:
            fill(rested, driving=0, working=0, week_ends=calendars.next_monday(week, int(rested["time"])))

    def _align(self, label: Record, time: int) -> None:
        """Move the label to its first moment on duty."""
        while self._duties[label["duty"]][1] <= time:
            label["duty"] += 1
        label["time"] = max(time, self._duties[label["duty"]][0])

    def _count_week(self, label: Record, departure: Departure) -> None:
        if self._rules["driving_limits"]:
            label["driving"] = departure.driven_in_week << IN_WEEK | departure.long_shifts << LONG_SHIFTS
        if self._rules["working_time"]:
            label["working"] = departure.worked_in_week << IN_WEEK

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
        if limits["working_time"]:
            label["working"] |= departure.worked_in_shift << IN_SHIFT | departure.worked_since_break
        fill(label, worked=label["time"] - began, latest_start=began, last_start=began)
        return bool(idle < limits["rest"] and label["worked"] <= self._duties[label["duty"]][2])
