"""What the search charges for a stop that everyday delays could make late. It is no part of a plan's cost."""

import math

from engine.search.kernels.jit import inlined
from engine.search.kernels.records import Record

MISS_FACTOR = 2  # being turned away counts this many times as much as being late


@inlined
def likely_delay(rules: Record, worked: int) -> int:
    """Independent delays add up as the root of the time over which they gather."""
    return int(rules.delay_per_root_minute * math.sqrt(worked))


@inlined
def delay_at_start(rules: Record, worked_on_arrival: int, worked_at_start: int) -> int:
    """Of a stop. Standing at the gate for longer than the driver's break makes up for delay."""
    spare = max(0, worked_at_start - worked_on_arrival - rules.kept_pause)
    return max(0, likely_delay(rules, min(worked_on_arrival, worked_at_start)) - spare)


@inlined
def risk(rules: Record, delayed_start: int, close: int, limit: int) -> float:
    """Each charge is capped: once a stop is surely late, the window's own rate takes over."""
    late = min(max(0, delayed_start - close), rules.risk_span)
    missed = min(max(0, delayed_start - limit), rules.risk_span)
    return (late + MISS_FACTOR * missed) * rules.risk_cost
