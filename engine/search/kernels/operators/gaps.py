"""Where a leg may fit. Most gaps are ruled out on times and distance; only the rest are timed."""

from engine.search.kernels.jit import copy, inlined, kernel
from engine.search.kernels.legs import change_cost, driving_in, is_barred, link
from engine.search.kernels.records import (
    FAR,
    IMPOSSIBLE,
    MAX_INSERTIONS,
    MAX_LEGS,
    NONE,
    TO_DEPOT,
    Instance,
    Record,
    Solution,
)
from engine.search.kernels.rng import uniform
from engine.search.kernels.routes import is_idle
from engine.search.kernels.sequence import add_leg, finish_route, resume
from engine.search.kernels.timing.hours import least_time


@inlined
def discount(state: Record, route: Record) -> float:
    """The part of an idle truck's cost that the repair is told to overlook."""
    return (1 - state.truck_share) * route.truck.cost if is_idle(route) else 0.0


@kernel
def find_insertions(instance: Instance, solution: Solution, found: Record, ceiling: float) -> None:
    """List the gaps in which `found.leg` may add less than `ceiling`, cheapest first."""
    found.count, idle_kind = 0, NONE
    for truck in solution.fleet:
        route = solution.routes[truck]
        if is_idle(route):
            if route.truck.kind == idle_kind:
                continue
            idle_kind = route.truck.kind
        scan_route(instance, solution.state, route, found, ceiling)


@inlined
def scan_route(instance: Instance, state: Record, route: Record, found: Record, ceiling: float) -> None:
    rules, leg = instance.rules, found.leg
    if route.length >= MAX_LEGS - 1 or is_barred(instance, leg, route.truck.index):
        return
    for position in range(route.length + 1):
        gap = route.gaps[position]
        if gap.free_from > leg.first.latest:
            break
        if gap.free_until < leg.earliest_end or gap.free_until - gap.free_from < leg.duration:
            continue
        cost_there, there = link(instance, gap.from_place, gap.residue, leg.first.place, leg.demand)
        if gap.free_from + there > leg.first.latest:
            continue
        cost_onward, onward = link(instance, leg.end_place, leg.residue, gap.to_place, gap.demand)
        work = there + leg.work + onward
        cost = leg.cost + cost_there + cost_onward - gap.cost
        cost += change_cost(rules, leg, route.truck.index)
        if is_idle(route):
            cost += state.truck_share * route.truck.cost
        if cost >= ceiling or work - gap.minutes > route.spare_work:
            continue
        up_to, from_on = driving_in(rules, there) + leg.driving, leg.driving + driving_in(rules, onward)
        end = max(leg.earliest_end, gap.free_from + least_time(rules, there + leg.work, up_to))
        start = min(leg.first.latest, gap.free_until - least_time(rules, leg.work + onward, from_on))
        if end + onward > gap.free_until or start < leg.first.earliest:
            continue
        duration = least_time(rules, work, up_to + from_on - leg.driving)
        if gap.free_from + duration <= gap.free_until and uniform(state) >= state.blink:
            _list(found, route.truck.index, position, end if leg.part == TO_DEPOT else start, cost)


@kernel
def _list(found: Record, truck: int, position: int, moment: int, cost: float) -> None:
    index = min(found.count, MAX_INSERTIONS - 1)
    if found.count == MAX_INSERTIONS and found.items[index].cost <= cost:
        return
    found.count = index + 1
    while index > 0 and found.items[index - 1].cost > cost:
        copy(found.items[index], found.items[index - 1])
        index -= 1
    insertion = found.items[index]
    insertion.truck, insertion.position, insertion.moment = truck, position, moment
    insertion.cost, insertion.timed = cost, False


@kernel
def added_cost(
    instance: Instance, state: Record, route: Record, leg: Record, position: int, room: float
) -> float:
    """What the leg adds at this position. Timing ends once the penalties have risen by more than `room`."""
    resume(state.timer, route.buckets[position])
    state.timer.max_penalty = route.penalty + room
    if not add_leg(instance, state.timer, leg, route.truck.index, FAR):
        return IMPOSSIBLE
    return finish_route(instance, state.timer, route, position) - route.cost - discount(state, route)
