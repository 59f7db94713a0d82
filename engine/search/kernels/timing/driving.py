"""Driving, and the breaks and rests that it forces.

Four counters share one integer, 16 bits each, so that one subtraction compares them all.
They stay zero when driving limits are off.
"""

from engine.search.kernels.jit import inlined, kernel, wide
from engine.search.kernels.records import FAR, Record
from engine.search.kernels.switches import limits_driving

BREAK = 45
MAX_WITHOUT_BREAK = 270
MAX_IN_SHIFT = 540
MAX_IN_LONG_SHIFT = 600
MAX_LONG_SHIFTS = 2
MAX_IN_WEEK = 56 * 60

SINCE_BREAK, IN_SHIFT, IN_WEEK, LONG_SHIFTS = 0, 16, 32, 48
_ONE_MINUTE = 1 << SINCE_BREAK | 1 << IN_SHIFT | 1 << IN_WEEK
_GUARD_BITS = 0x4000_4000_4000_4000


@inlined
def counter(driving: int, which: int) -> int:
    return driving >> which & 0x3FFF


@inlined
def none_higher(driving: int, other: int) -> bool:
    return ((other | _GUARD_BITS) - driving) & _GUARD_BITS == _GUARD_BITS


@inlined
def after_break(driving: int) -> int:
    return driving >> IN_SHIFT << IN_SHIFT


@inlined
def after_rest(driving: int) -> int:
    return driving >> IN_WEEK << IN_WEEK


@inlined
def stint(rules: Record, worked: int, driving: int, to_go: int, long_shift: bool) -> tuple[int, int, int]:
    """Drive as far as allowed. Returns the minutes driven, the pause that must follow, and the counters."""
    minutes = max(0, min(to_go, rules.max_shift - worked))
    pause = rules.rest
    if limits_driving(rules):
        in_shift = counter(driving, IN_SHIFT)
        is_long = in_shift > MAX_IN_SHIFT or (long_shift and counter(driving, LONG_SHIFTS) < MAX_LONG_SHIFTS)
        left = (MAX_IN_LONG_SHIFT if is_long else MAX_IN_SHIFT) - in_shift
        minutes = max(0, min(minutes, left, MAX_WITHOUT_BREAK - counter(driving, SINCE_BREAK)))
        driving += minutes * _ONE_MINUTE
        if in_shift <= MAX_IN_SHIFT < in_shift + minutes:
            driving += 1 << LONG_SHIFTS
        if minutes < left and worked + minutes + BREAK < rules.max_shift:
            pause = BREAK
    if minutes == to_go:
        return minutes, 0, driving
    return minutes, pause, after_break(driving) if pause == BREAK else after_rest(driving)


@kernel
def drive(rules: Record, label: Record, to_go: int, long_shift: bool) -> tuple[int, int, int, int]:
    """The label's time, work, latest start and counters on arrival, with each pause as late as it can be."""
    time, worked, latest_start, driving = (
        wide(label.time),
        wide(label.worked),
        wide(label.latest_start),
        label.driving,
    )
    while to_go > 0:
        minutes, pause, driving = stint(rules, worked, driving, to_go, long_shift)
        to_go -= minutes
        time += minutes + pause
        worked += minutes + pause
        if pause > BREAK:
            worked, latest_start = 0, FAR
        if counter(driving, IN_WEEK) > MAX_IN_WEEK:
            return FAR, worked, latest_start, driving
    return time, worked, latest_start, driving


@inlined
def with_rests(rules: Record, work: int) -> int:
    """The least time in which a rested driver gets through so many minutes of work."""
    return work if work <= rules.max_shift else work + (work - 1) // rules.max_shift * rules.rest
