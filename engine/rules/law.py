"""The limits that the law sets on drivers' hours."""

from engine.model.clock import DAY

# Regulation (EC) 561/2006. All in minutes, but for the number of extended shifts.
MAX_STINT = 270
FULL_BREAK = 45
FIRST_PART_OF_BREAK = 15
SECOND_PART_OF_BREAK = 30
MAX_SHIFT_DRIVING = 9 * 60
MAX_EXTENDED_DRIVING = 10 * 60
EXTENDED_SHIFTS = 2
MAX_WEEK_DRIVING = 56 * 60
MAX_FORTNIGHT_DRIVING = 90 * 60  # in two calendar weeks running

# Directive 2002/15/EC, simplified, and the weekly rest. All in minutes.
MAX_SPELL = 6 * 60
LEAST_WORK_BREAK = 15
WORK_BREAKS = ((6 * 60, 30), (9 * 60, 45))  # a shift with over so much work has so much of breaks
MAX_NIGHT_SHIFT_WORK = 10 * 60
MAX_WEEK_WORK = 60 * 60
WEEKLY_REST = 45 * 60
MAX_BETWEEN_WEEKLY_RESTS = 6 * DAY


def week_driving_allowed(week_before: int) -> int:
    """The minutes at the wheel in a calendar week that follows one with so many."""
    return max(0, min(MAX_WEEK_DRIVING, MAX_FORTNIGHT_DRIVING - week_before))


def breaks_due(work: int) -> int:
    """Under working time, the minutes of breaks in a shift with so much work."""
    return max((minutes for limit, minutes in WORK_BREAKS if work > limit), default=0)
