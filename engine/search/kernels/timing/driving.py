"""Driving a trip in stints, with each break and rest as late as it can be."""

from engine.search.kernels.jit import inlined, kernel, wide
from engine.search.kernels.records import FAR, NONE, Instance, Record
from engine.search.kernels.timing import hours
from engine.search.kernels.timing.hours import BREAK, IN_SHIFT, IN_WEEK, LONG_SHIFTS, SINCE_BREAK, counter


@inlined
def drive(instance: Instance, label: Record, trip: Record, latest: int) -> bool:
    """Take the label to the end of the trip. False if it is not there by `latest`."""
    to_go = wide(trip.minutes)
    while label.time + to_go <= latest:
        minutes = stint(instance, label, to_go, trip.bans)
        if minutes == to_go:
            return True
        to_go -= max(0, minutes)
        halt(instance, label, trip.bans)
    return False


@inlined
def stint(instance: Instance, label: Record, to_go: int, bans: int) -> int:
    """Drive as far as allowed. Returns the minutes, or NONE if the truck stays where it is."""
    rules, driven = instance.rules, counter(label.driving, IN_SHIFT)
    minutes = min(to_go, hours.work_left(instance, label), before_break(rules, label))
    if rules.driving_limits:
        minutes = min(minutes, _driving_left(rules, label, label.long_shift))
    banned_from = wide(next_ban(instance, bans, label.time).begin) if bans else FAR
    minutes = min(minutes, banned_from - label.time)
    if minutes < min(to_go, rules.least_stint):
        return NONE
    if rules.driving_limits:
        label.driving += wide(minutes) * hours.ONE_MINUTE
        if driven <= hours.MAX_SHIFT_DRIVING < driven + minutes:
            label.driving += 1 << LONG_SHIFTS
    hours.work(rules, label, minutes)
    if banned_from < FAR:
        label.last_start = min(label.last_start, banned_from - label.worked)
        label.latest_start = min(label.latest_start, label.last_start)
    return minutes


@inlined
def before_break(rules: Record, label: Record) -> int:
    """The minutes that the driver may drive before a break."""
    left = hours.MAX_STINT_DRIVING - counter(label.driving, SINCE_BREAK) if rules.driving_limits else FAR
    return (
        min(left, hours.MAX_STINT_WORK - counter(label.working, SINCE_BREAK)) if rules.working_time else left
    )


@inlined
def before_rest(instance: Instance, label: Record) -> int:
    """The same before a rest, at most."""
    left = hours.work_left(instance, label)
    return min(left, _driving_left(instance.rules, label, True)) if instance.rules.driving_limits else left


@inlined
def _driving_left(rules: Record, label: Record, long_shift: bool) -> int:
    driven = counter(label.driving, IN_SHIFT)
    may_be_long = long_shift and counter(label.driving, LONG_SHIFTS) < hours.MAX_LONG_SHIFTS
    is_long = may_be_long or driven > hours.MAX_SHIFT_DRIVING
    in_shift = hours.MAX_LONG_SHIFT_DRIVING if is_long else hours.MAX_SHIFT_DRIVING
    return min(in_shift - driven, rules.max_week_driving - counter(label.driving, IN_WEEK))


@inlined
def next_ban(instance: Instance, bans: int, moment: int) -> Record:
    """The first of a trip's bans that is not over. The last ban is everyone's, and never comes."""
    index = 0
    while instance.bans[index].end <= moment or not instance.bans[index].countries & bans:
        index += 1
    return instance.bans[index]


@kernel
def halt(instance: Instance, label: Record, bans: int) -> int:
    """Pause so that the drive can go on. Returns how long the pause must be, however the shift is moved."""
    rules, duty, until = instance.rules, instance.duties[label.duty], wide(label.time)
    least, worked = rules.least_stint, wide(label.worked)
    if bans and next_ban(instance, bans, label.time).begin < label.time + least:
        until = wide(next_ban(instance, bans, label.time).end)
        is_brief = 2 * (until - label.time) < rules.rest
        if (is_brief or hours.is_rested(label)) and hours.defer(instance, label, until, least):
            if label.worked - worked < BREAK:
                return 0
            hours.take_break(rules, label, 0)
            return BREAK
    elif duty.end < label.time + least:
        # A shift that has hardly begun when the day ends had better begin the next morning.
        night = instance.duties[label.duty + 1].begin - duty.end
        if (worked == 0 or 2 * worked + night < rules.rest) and hours.defer(instance, label, until, least):
            return 0
    elif rules.driving_limits or rules.work_counters:
        may_drive = not rules.driving_limits or _driving_left(rules, label, label.long_shift) >= least
        if may_drive and hours.work_left(instance, label) >= BREAK + least:
            hours.take_break(rules, label, BREAK)
            return BREAK
        driving_left = rules.max_week_driving - counter(label.driving, IN_WEEK)
        if min(driving_left, duty.max_week_work - counter(label.working, IN_WEEK)) < least:
            until = wide(label.week_ends)
    return hours.rest(instance, label, until)
