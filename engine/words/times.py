"""Times and durations in a sentence."""

from datetime import datetime

from engine.model.clock import time_of_day


def when(moment: datetime) -> str:
    """Such as "Mon 3 Mar 08:00"."""
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def duration(minutes: float) -> str:
    """Such as "45 min", "2 h" or "2 h 05 min"."""
    hours, rest = divmod(round(abs(minutes)), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest:02} min" if rest else f"{hours} h"


def early_or_late(minutes_late: float) -> str:
    """Such as "45 min early", or nothing for a stop that is in its window."""
    return f"{duration(minutes_late)} {'late' if minutes_late > 0 else 'early'}" if minutes_late else ""


def clock_span(first: int, last: int) -> str:
    return f"{time_of_day(first)}–{time_of_day(last)}"
