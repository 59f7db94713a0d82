"""When to serve a stop: one step of the label search that times a route.

Each label branches on "at once, or when the window opens" and on "rest first, or not".
Waiting is absorbed by stretching the last rest for as long as that makes no stop late.
"""

from engine.search.kernels.jit import copy, inlined, kernel, wide
from engine.search.kernels.records import DAY, FAR, MAX_LABELS, Record
from engine.search.kernels.switches import has_gate, limits_driving
from engine.search.kernels.timing.driving import (
    BREAK,
    IN_SHIFT,
    MAX_IN_SHIFT,
    SINCE_BREAK,
    after_break,
    after_rest,
    counter,
    drive,
    none_higher,
)

REST_FIRST, BREAK_FIRST, LONG_SHIFT = 1, 2, 4

Arrival = tuple[int, int, int, int]  # a label's time, worked, latest_start and driving


@kernel
def visit(rules: Record, before: Record, bucket: Record, travel: int) -> None:
    """Fill `bucket` with the ways to drive on from `before` and serve `bucket.stop`."""
    bucket.count = 0
    for parent in range(before.count):
        label = before.labels[parent]
        if label.time + travel > bucket.stop.latest:
            continue
        if limits_driving(rules):
            _arrive_within_limits(rules, label, bucket, travel, parent)
        elif label.worked + travel <= rules.max_shift:
            arrival = label.time + travel, label.worked + travel, wide(label.latest_start), 0
            _arrive(rules, bucket, arrival, label.penalty, parent, 0)
        else:
            _arrive(rules, bucket, drive(rules, label, travel, False), label.penalty, parent, 0)


@kernel
def _arrive_within_limits(rules: Record, label: Record, bucket: Record, travel: int, parent: int) -> None:
    could_be_long = counter(label.driving, IN_SHIFT) + travel > MAX_IN_SHIFT
    for long_shift in range(1 + could_be_long):
        time, worked, latest_start, driving = arrival = drive(rules, label, travel, long_shift == 1)
        choice = long_shift * LONG_SHIFT
        _arrive(rules, bucket, arrival, label.penalty, parent, choice)
        if counter(driving, SINCE_BREAK) and _admitted(bucket.stop, max(time, bucket.stop.open)) > time:
            arrival = time + BREAK, worked + BREAK, latest_start, after_break(driving)
            _serve(rules, bucket, arrival, label.penalty, parent, choice | BREAK_FIRST)


@inlined
def _arrive(
    rules: Record, bucket: Record, arrival: Arrival, penalty: float, parent: int, choice: int
) -> None:
    time, worked, _, driving = arrival
    stop = bucket.stop
    if time + rules.rest > stop.earliest or worked == 0:
        _serve(rules, bucket, arrival, penalty, parent, choice)
    # With nothing to wait for, a rest after the stop is never worse than one before it.
    must_wait = _admitted(stop, max(time, stop.open)) > time
    if (worked > 0 or arrival[2] < FAR) and (must_wait or worked + stop.minutes > rules.max_shift):
        _serve(
            rules,
            bucket,
            (time + rules.rest, 0, FAR, after_rest(driving)),
            penalty,
            parent,
            choice | REST_FIRST,
        )


@inlined
def _admitted(stop: Record, moment: int) -> int:
    """The first moment from `moment` on at which the site is open."""
    if has_gate(stop):
        since_opening = (moment - stop.gate_opens) % DAY
        if since_opening > stop.gate_minutes:
            return moment + DAY - since_opening
    return moment


@inlined
def gate_closes(stop: Record, start: int) -> int:
    """When the site, open at `start`, next closes."""
    return start + stop.gate_minutes - (start - stop.gate_opens) % DAY if has_gate(stop) else FAR


@inlined
def window_penalty(stop: Record, start: int) -> float:
    return max(0, stop.open - start) * stop.early_cost + max(0, start - stop.close) * stop.late_cost


@kernel
def _serve(rules: Record, bucket: Record, arrival: Arrival, penalty: float, parent: int, choice: int) -> None:
    time, worked, latest_start, driving = arrival
    stop = bucket.stop
    start = _admitted(stop, max(time, stop.earliest))
    while start <= stop.latest:
        worked = max(worked, start - latest_start)
        if worked + stop.minutes > rules.max_shift:
            return
        free_until = min(max(stop.close, start), stop.latest, gate_closes(stop, start))
        served = start + stop.minutes, worked + stop.minutes, min(latest_start, free_until - worked), driving
        _keep(rules, bucket, served, penalty + window_penalty(stop, start), parent, choice)
        on_time = min(stop.open, stop.latest)
        if start >= on_time:
            return
        start = _admitted(stop, on_time)


@inlined
def _dominates(rules: Record, one: Arrival, other: Arrival) -> bool:
    """Whether `one` can do all that `other` can, as it is or after a rest."""
    if one[0] + rules.rest <= other[0]:
        return not limits_driving(rules) or none_higher(after_rest(one[3]), other[3])
    as_fresh = one[0] <= other[0] and one[1] <= other[1] and one[2] >= other[2]
    return as_fresh and (not limits_driving(rules) or none_higher(one[3], other[3]))


@inlined
def _keep(rules: Record, bucket: Record, new: Arrival, penalty: float, parent: int, choice: int) -> None:
    index = 0
    while index < bucket.count:
        label = bucket.labels[index]
        old = wide(label.time), wide(label.worked), wide(label.latest_start), label.driving
        if label.penalty <= penalty + rules.tolerance and _dominates(rules, old, new):
            return
        if penalty <= label.penalty + rules.tolerance and _dominates(rules, new, old):
            bucket.count -= 1
            if index < bucket.count:
                copy(label, bucket.labels[bucket.count])
        else:
            index += 1
    if bucket.count < MAX_LABELS:
        bucket.count += 1
    else:
        index = _most_spent(bucket)
    label = bucket.labels[index]
    label.time, label.worked, label.latest_start, label.driving = new
    label.penalty, label.parent, label.choice = penalty, parent, choice


@kernel
def cheapest_label(bucket: Record) -> int:
    cheapest = 0
    for index in range(1, bucket.count):
        if bucket.labels[index].penalty < bucket.labels[cheapest].penalty:
            cheapest = index
    return cheapest


@kernel
def _most_spent(bucket: Record) -> int:
    """The label that a full bucket misses least: the latest and most tired, unless it is the cheapest."""
    cheapest, found, most = cheapest_label(bucket), 0, -FAR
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
