"""The questions that lead into the optional rules.

The benchmark of their cost compiles the search once more with OPTIONAL_RULES off, which removes their code.
"""

from engine.search.kernels.jit import inlined
from engine.search.kernels.records import DAY, NONE, Record

OPTIONAL_RULES = True


@inlined
def limits_driving(rules: Record) -> bool:
    return OPTIONAL_RULES and rules.driving_limits


@inlined
def has_changeovers(rules: Record) -> bool:
    return OPTIONAL_RULES and rules.changeovers


@inlined
def has_gate(stop: Record) -> bool:
    return OPTIONAL_RULES and stop.gate_minutes < DAY


@inlined
def is_barred(leg: Record, truck: int) -> bool:
    return OPTIONAL_RULES and leg.pinned != NONE and leg.pinned != truck
