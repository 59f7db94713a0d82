"""The rules of docs/model.md in whole minutes, stated once for all that plans or reasons about a week.

The checker takes only limits and look-ups from here and does its own judging. The kernels get records.
The clock in `driver.py` is left out of this list, so that neither can reach it unnoticed.
"""

from engine.model.clock import DAY
from engine.rules.calendar import (
    NEVER,
    WEEK,
    Standstills,
    allowed_starts,
    off_duty,
)
from engine.rules.cleaning import cleans_by_product, must_clean, owed_station
from engine.rules.gates import holiday_at, open_between, opening_ranges, when_open
from engine.rules.law import (
    EXTENDED_SHIFTS,
    FIRST_PART_OF_BREAK,
    FULL_BREAK,
    LEAST_WORK_BREAK,
    MAX_BETWEEN_WEEKLY_RESTS,
    MAX_EXTENDED_DRIVING,
    MAX_FORTNIGHT_DRIVING,
    MAX_NIGHT_SHIFT_WORK,
    MAX_SHIFT_DRIVING,
    MAX_SPELL,
    MAX_STINT,
    MAX_WEEK_DRIVING,
    MAX_WEEK_WORK,
    SECOND_PART_OF_BREAK,
    WEEKLY_REST,
    WORK_BREAKS,
    breaks_due,
    week_driving_allowed,
)
from engine.rules.shifts import Shifts, minutes_within, shift_minutes, shifts_in
from engine.rules.stops import first_start
from engine.rules.trucks import alike_trucks, availability, may_handle, truck_kind

__all__ = [
    "DAY",
    "EXTENDED_SHIFTS",
    "FIRST_PART_OF_BREAK",
    "FULL_BREAK",
    "LEAST_WORK_BREAK",
    "MAX_BETWEEN_WEEKLY_RESTS",
    "MAX_EXTENDED_DRIVING",
    "MAX_FORTNIGHT_DRIVING",
    "MAX_NIGHT_SHIFT_WORK",
    "MAX_SHIFT_DRIVING",
    "MAX_SPELL",
    "MAX_STINT",
    "MAX_WEEK_DRIVING",
    "MAX_WEEK_WORK",
    "NEVER",
    "SECOND_PART_OF_BREAK",
    "WEEK",
    "WEEKLY_REST",
    "WORK_BREAKS",
    "Shifts",
    "Standstills",
    "alike_trucks",
    "allowed_starts",
    "availability",
    "breaks_due",
    "cleans_by_product",
    "first_start",
    "holiday_at",
    "may_handle",
    "minutes_within",
    "must_clean",
    "off_duty",
    "open_between",
    "opening_ranges",
    "owed_station",
    "shift_minutes",
    "shifts_in",
    "truck_kind",
    "week_driving_allowed",
    "when_open",
]
