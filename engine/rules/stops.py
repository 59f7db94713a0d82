"""When a stop can start: the gate is open, and the driver is on duty until it ends."""

from engine.model.week import Week
from engine.rules.calendar import NEVER, WEEK, Standstills
from engine.rules.gates import when_open


def first_start(week: Week, location_id: str, off_duty: Standstills, minute: int, length: int) -> int:
    """From this minute on. Both come back each week, so what fails for two weeks fails for ever."""
    hopeless = min(minute + 2 * WEEK, NEVER)
    while minute < hopeless:
        opens = when_open(week, location_id, minute)
        minute = off_duty.first_gap(opens, length) if opens < hopeless else NEVER
        if minute == opens:
            return minute
    return NEVER
