"""When to serve a stop: one step of the label search that times a route.

Each label branches on "at once, or when the window opens" and on "rest first, take a break, or neither".
"""

from engine.search.kernels.jit import copy, inlined, kernel, wide
from engine.search.kernels.records import FAR, NONE, Instance, Record
from engine.search.kernels.timing import hours
from engine.search.kernels.timing.driving import drive
from engine.search.kernels.timing.hours import (
    BREAK,
    IN_SHIFT,
    SINCE_BREAK,
    WEEKLY_REST,
    after_rest,
    counter,
    none_higher,
)
from engine.search.kernels.timing.margin import delay_at_start, likely_delay, risk


@kernel
def visit(instance: Instance, timer: Record, before: Record, bucket: Record) -> None:
    """Fill `bucket` with the ways to drive on from `before` and serve `bucket.stop`."""
    stop, arrival = bucket.stop, timer.arrival
    trip = instance.trips[before.stop.place, stop.place]
    bucket.count, is_there = 0, not is_a_drive(instance, before.stop, stop)
    for parent in range(before.count):
        label = before.labels[parent]
        if label.time + trip.minutes > stop.latest:
            continue
        # First within nine hours of driving, and then with a tenth if that could be of use.
        for attempt in range(2 if _could_be_long(instance.rules, label, trip) else 1):
            copy(arrival, label)
            arrival.parent, arrival.long_shift = parent, attempt > 0
            if is_there or drive(instance, arrival, trip, stop.latest):
                _arrive(instance, timer, bucket)


@inlined
def is_a_drive(instance: Instance, origin: Record, stop: Record) -> bool:
    return origin.place != stop.place and stop.place != instance.rules.anywhere


@inlined
def _could_be_long(rules: Record, label: Record, trip: Record) -> bool:
    return (
        rules.driving_limits
        and counter(label.driving, IN_SHIFT) + trip.minutes > hours.MAX_SHIFT_DRIVING
        and (counter(label.driving, hours.LONG_SHIFTS) < hours.MAX_LONG_SHIFTS or label.week_ends < FAR)
    )


@inlined
def _arrive(instance: Instance, timer: Record, bucket: Record) -> None:
    rules, stop, arrival = instance.rules, bucket.stop, timer.arrival
    # Where there is time for a rest, going without is never better, unless rests are counted.
    if arrival.time + rules.rest > stop.earliest or arrival.worked == 0 or rules.rest_cost:
        wait = _serve(instance, timer, bucket, 0) - arrival.time
        # With nothing to wait for, a pause after the stop is never worse than one before it.
        if wait <= rules.time_tolerance:
            return
        has_had_break = wait < FAR // 2 and timer.served.pause > 0
        if counter(arrival.driving | arrival.working, SINCE_BREAK) and not has_had_break:
            _serve(instance, timer, bucket, BREAK)
        if rules.risk_cost and stop.close - stop.earliest < likely_delay(rules, arrival.worked):
            # A slot that cannot be begun early is made safe by standing at the gate.
            pause = rules.kept_pause + likely_delay(rules, arrival.worked)
            _serve(instance, timer, bucket, min(max(pause, BREAK), rules.rest - 1))
    if arrival.time + rules.rest <= stop.latest and not hours.is_rested(arrival):
        _serve(instance, timer, bucket, rules.rest)
    needs_weekly_rest = (
        min(arrival.rest_due, arrival.shift_began + hours.MAX_BETWEEN_WEEKLY_RESTS) < rules.horizon
    )
    if rules.weekly_rests and needs_weekly_rest and arrival.time + WEEKLY_REST <= stop.latest:
        _serve(instance, timer, bucket, WEEKLY_REST)


@inlined
def gate_range(instance: Instance, first: int, moment: int) -> Record:
    """The first of the site's opening times that is not over. Its last never comes."""
    index = wide(first)
    while instance.gates[index].end < moment:
        index += 1
    return instance.gates[index]


@inlined
def _await_start(instance: Instance, label: Record, stop: Record, moment: int) -> int:
    """Take the label to the first start from `moment` on. Returns when the site then closes, or NONE."""
    while moment <= stop.latest:
        closes = FAR
        if stop.gate != NONE:
            gate = gate_range(instance, stop.gate, moment)
            moment, closes = max(moment, gate.begin), wide(gate.end)
        if moment > stop.latest or not hours.defer(instance, label, moment, stop.minutes):
            break
        if label.time == moment:
            return closes
        moment = wide(label.time)
    return NONE


@inlined
def _may_serve(instance: Instance, label: Record, stop: Record) -> bool:
    rules = instance.rules
    if rules.working_time and stop.minutes > hours.MAX_STINT_WORK - counter(label.working, SINCE_BREAK):
        return False
    return not rules.work_counters or stop.minutes <= hours.work_left(instance, label)


@inlined
def window_penalty(stop: Record, start: int) -> float:
    return max(0, stop.open - start) * stop.early_cost + max(0, start - stop.close) * stop.late_cost


@kernel
def _serve(instance: Instance, timer: Record, bucket: Record, pause: int) -> int:
    """Keep the labels that serve the stop after this pause. Returns the last start, or FAR if it failed."""
    rules, stop, arrival, label = instance.rules, bucket.stop, timer.arrival, timer.served
    moment, on_time = wide(stop.earliest), min(stop.open, stop.latest)
    while True:
        copy(label, arrival)
        label.pause = pause
        if pause >= rules.rest:
            label.pause = hours.rest(instance, label, label.time + pause)
        elif pause:
            hours.take_break(rules, label, pause)
        closes = _await_start(instance, label, stop, max(moment, label.time))
        if closes != NONE and pause == 0 and rules.kept_pause and label.worked >= arrival.worked + BREAK:
            hours.take_break(rules, label, 0)
            label.pause = BREAK
        if closes == NONE or not _may_serve(instance, label, stop):
            return FAR
        start, delay = wide(label.time), 0
        label.penalty += window_penalty(stop, start)
        if rules.risk_cost:
            delay = _charge_risk(rules, arrival, label, stop, closes)
        last = min(stop.latest, closes)
        free_until = max(start, min(last, min(stop.close, closes) - delay))
        label.latest_start = min(label.latest_start, free_until - label.worked)
        label.last_start = min(label.last_start, last - label.worked, FAR - 1)
        label.overrun_cost += stop.late_cost + rules.risk_cost
        hours.work(rules, label, stop.minutes)
        if label.penalty <= timer.max_penalty:
            _keep(rules, bucket, label)
        if start < on_time:
            moment = stop.close - delay if start < stop.close - delay < on_time else on_time
        elif closes < min(start + delay, stop.close):
            moment = closes + 1  # after lunch is safer than just before it
        else:
            return start


@inlined
def _charge_risk(rules: Record, arrival: Record, label: Record, stop: Record, closes: int) -> int:
    """Returns the delay with which the stop may start."""
    delay = delay_at_start(rules, arrival.worked, label.worked)
    # Rests of the least length pass the last shift's delay on.
    ready = arrival.time + (rules.rest if label.pause >= rules.rest else 0)
    delayed = max(label.time + delay, ready + rules.carried_delay)
    label.penalty += risk(rules, delayed, stop.close, min(stop.limit, closes))
    return delay


@inlined
def _dominates(rules: Record, one: Record, other: Record) -> bool:
    """Whether `one` can do about all that `other` can, as it is or after a rest."""
    lead, allowed, give = other.time - one.time, other.penalty + rules.tolerance, wide(rules.time_tolerance)
    if (one.penalty > allowed) | (lead < -give):
        return False
    if one.rest_due < min(other.rest_due, rules.horizon) and lead < WEEKLY_REST:
        return False
    driving, working = other.driving + give * hours.ONE_MINUTE, other.working + give * hours.ONE_MINUTE
    if lead + give >= rules.rest and one.penalty + rules.rest_cost <= allowed:
        return none_higher(after_rest(one.driving), driving) & none_higher(after_rest(one.working), working)
    as_fresh = (one.worked <= other.worked + give) & (one.latest_start >= other.latest_start - give)
    # A shift that cannot end as late pays for more of a wait.
    sooner = other.latest_start + other.worked - one.latest_start - one.worked - give
    as_fresh &= one.penalty + sooner * rules.minute_cost <= allowed
    return as_fresh & none_higher(one.driving, driving) & none_higher(one.working, working)


@inlined
def _keep(rules: Record, bucket: Record, new: Record) -> None:
    index = 0
    while index < bucket.count:
        label = bucket.labels[index]
        if _dominates(rules, label, new):
            return
        if _dominates(rules, new, label):
            bucket.count -= 1
            if index < bucket.count:
                copy(label, bucket.labels[bucket.count])
        else:
            index += 1
    if bucket.count < rules.max_labels:
        bucket.count += 1
    else:
        index = _most_spent(bucket, new)
    if index != NONE:
        copy(bucket.labels[index], new)


@kernel
def cheapest_label(bucket: Record) -> int:
    cheapest = 0
    for index in range(1, bucket.count):
        if bucket.labels[index].penalty < bucket.labels[cheapest].penalty:
            cheapest = index
    return cheapest


@kernel
def _most_spent(bucket: Record, new: Record) -> int:
    """The label that a full bucket misses least, NONE for the new: the most tired but for the cheapest."""
    cheapest, found, most = cheapest_label(bucket), NONE, new.time + new.worked
    if new.penalty < bucket.labels[cheapest].penalty:
        cheapest, most = NONE, -FAR
    for index in range(bucket.count):
        spent = bucket.labels[index].time + bucket.labels[index].worked
        if index != cheapest and spent > most:
            found, most = index, spent
    return found


@inlined
def earliest_time(bucket: Record) -> int:
    earliest = FAR
    for index in range(bucket.count):
        earliest = min(earliest, bucket.labels[index].time)
    return earliest


@inlined
def copy_bucket(target: Record, source: Record) -> None:
    """Most of a bucket is empty."""
    copy(target.stop, source.stop)
    target.count, target.residue, target.cost = source.count, source.residue, source.cost
    for index in range(source.count):
        copy(target.labels[index], source.labels[index])
