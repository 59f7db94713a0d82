"""A driver's hours: what work, breaks and rests do to a label, and how much more it may do.

A label's `driving` and `working` each hold counters of 16 bits, so that one subtraction compares them all.
They stay zero when their rule is off. Every break lasts 45 minutes, which satisfies both laws at once.
"""

from engine.search.kernels.jit import inlined, kernel, wide
from engine.search.kernels.records import DAY, FAR, WEEK, Instance, Record

BREAK = 45

# Regulation (EC) 561/2006.
MAX_STINT_DRIVING = 270
MAX_SHIFT_DRIVING = 540
MAX_LONG_SHIFT_DRIVING = 600
MAX_LONG_SHIFTS = 2  # in a calendar week
FREE_WEEK_DRIVING = 34 * 60  # what a week drives beyond this, the next lacks of its 56 hours: 90 in all
WEEKLY_REST, MAX_BETWEEN_WEEKLY_RESTS = 45 * 60, 6 * DAY

# Directive 2002/15/EC.
MAX_STINT_WORK = 360
MAX_NIGHT_SHIFT_WORK = 600

SINCE_BREAK, IN_SHIFT, IN_WEEK, LONG_SHIFTS = 0, 16, 32, 48
ONE_MINUTE = 1 << SINCE_BREAK | 1 << IN_SHIFT | 1 << IN_WEEK
_GUARD_BITS = 0x4000_4000_4000_4000


@inlined
def counter(counters: int, which: int) -> int:
    return counters >> which & 0x3FFF


@inlined
def none_higher(counters: int, others: int) -> bool:
    return ((others | _GUARD_BITS) - counters) & _GUARD_BITS == _GUARD_BITS


@inlined
def after_break(counters: int) -> int:
    return counters >> IN_SHIFT << IN_SHIFT


@inlined
def after_rest(counters: int) -> int:
    return counters >> IN_WEEK << IN_WEEK


@inlined
def is_rested(label: Record) -> bool:
    return label.worked == 0 and label.last_start == FAR


@inlined
def work(rules: Record, label: Record, minutes: int) -> None:
    label.time += minutes
    label.worked += minutes
    label.shift_began = label.time - label.worked
    label.working += wide(minutes) * rules.work_counters
    if label.time >= label.week_ends:
        _begin_week(label)


@inlined
def take_break(rules: Record, label: Record, minutes: int) -> None:
    label.penalty += minutes * rules.minute_cost
    label.time += minutes
    label.worked += minutes
    label.driving, label.working = after_break(label.driving), after_break(label.working)


@kernel
def rest(instance: Instance, label: Record, until: int) -> int:
    """End the shift. The next may begin after a whole rest, within a duty, and not before `until`.

    Returns how long the rest must be: longer if it stands for the weekly rest.
    """
    rules, ended, length = instance.rules, wide(label.time), wide(instance.rules.rest)
    _go_on_duty(instance, label, max(ended + length, until))
    if rules.weekly_rests:
        if label.rest_due == FAR:
            label.rest_due = min(FAR, label.shift_began + MAX_BETWEEN_WEEKLY_RESTS)
        if label.time + rules.least_stint > label.rest_due:
            _go_on_duty(instance, label, max(label.time, ended + WEEKLY_REST))
        if label.time - ended >= WEEKLY_REST:
            label.shift_began, label.rest_due, length = FAR, FAR, WEEKLY_REST
    label.worked = 0
    label.latest_start, label.last_start, label.overrun_cost = FAR, FAR, 0.0
    label.driving, label.working = after_rest(label.driving), after_rest(label.working)
    label.penalty += rules.rest_cost
    if label.time >= label.week_ends:
        _begin_week(label)
    return length


@inlined
def _go_on_duty(instance: Instance, label: Record, time: int) -> None:
    while instance.duties[label.duty].end <= time:
        label.duty += 1
    label.time = max(time, instance.duties[label.duty].begin)


@kernel
def _begin_week(label: Record) -> None:
    """A shift that may span two calendar weeks counts in both."""
    monday = label.time - (label.time - label.week_ends) % WEEK
    driven, worked = counter(label.driving, IN_SHIFT), counter(label.working, IN_SHIFT)
    long_shifts = counter(label.driving, LONG_SHIFTS)
    if label.time - label.worked >= monday:
        long_shifts = 1 if driven > MAX_SHIFT_DRIVING else 0
    if monday == label.week_ends:
        driven += max(0, counter(label.driving, IN_WEEK) - FREE_WEEK_DRIVING)
    label.driving += (driven << IN_WEEK | long_shifts << LONG_SHIFTS) - after_rest(label.driving)
    label.working += (worked << IN_WEEK) - after_rest(label.working)
    label.week_ends = monday + WEEK


@inlined
def defer(instance: Instance, label: Record, moment: int, minutes: int) -> bool:
    """Be ready for `minutes` of work at `moment` or soon after, without another rest. False if that fails.

    The whole shift starts later as far as that is free, on another day if need be. The driver waits for the
    remainder. If the shift would then be too long, it starts later still, and its earlier stops are late.
    """
    duties, duty = instance.duties, wide(label.duty)
    while moment + minutes > duties[duty].end:
        duty += 1
        if duties[duty].begin > label.latest_start:
            return False
        moment = max(moment, duties[duty].begin + label.worked)
    if moment + minutes > label.rest_due:
        return False
    worked = max(label.worked, moment - label.latest_start)
    overrun = worked + minutes - duties[duty].max_shift
    if overrun > 0:
        if overrun > min(worked - label.worked, label.last_start - label.latest_start):
            return False
        label.latest_start += overrun
        label.penalty += overrun * label.overrun_cost
        worked -= overrun
    label.penalty += (worked - label.worked) * instance.rules.minute_cost
    label.time, label.worked, label.duty = moment, worked, duty
    if moment >= label.week_ends:
        _begin_week(label)
    return True


@inlined
def work_left(instance: Instance, label: Record) -> int:
    """The minutes for which this shift may go on."""
    rules, duty = instance.rules, instance.duties[label.duty]
    left = min(duty.max_shift - label.worked, duty.end - label.time)
    if rules.work_counters:
        left = min(left, duty.max_week_work - counter(label.working, IN_WEEK))
        left = min(left, duty.max_shift_work - counter(label.working, IN_SHIFT))
        left = min(left, label.rest_due - label.time)
        if rules.night_minutes:
            since_dusk = (label.time - label.worked - rules.night_begins) % DAY
            until_dusk = DAY - since_dusk - label.worked if since_dusk >= rules.night_minutes else -1
            left = min(left, max(until_dusk, MAX_NIGHT_SHIFT_WORK - counter(label.working, IN_SHIFT)))
    return left


@inlined
def least_time(rules: Record, work: int, driving: int) -> int:
    """In which a rested driver gets through so many minutes of work, of which so many are driving."""
    rests = 0 if work <= rules.max_shift else (work - 1) // rules.max_shift
    if not rules.driving_limits or driving <= MAX_STINT_DRIVING:
        return work + rests * rules.rest
    rests = max(rests, (driving - 1) // MAX_LONG_SHIFT_DRIVING)
    return work + rests * rules.rest + max(0, (driving - 1) // MAX_STINT_DRIVING - rests) * BREAK
