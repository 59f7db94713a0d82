"""Trading the tails of two routes, which keeps every request in the plan."""

from engine.search.kernels.jit import copy, inlined, kernel
from engine.search.kernels.legs import link
from engine.search.kernels.records import (
    FAR,
    IMPOSSIBLE,
    MAX_LEGS,
    NONE,
    Instance,
    Record,
    Solution,
)
from engine.search.kernels.rng import below
from engine.search.kernels.routes import is_idle, refresh
from engine.search.kernels.sequence import add_leg, go_home, resume
from engine.search.kernels.solution import set_carrier, touch

_SWAPS_TIMED = 4  # for one cut, after which another cut is the better bet


@kernel
def swap_tails(instance: Instance, solution: Solution, allowance: float) -> bool:
    """Cut one route, and trade its tail for another's if that adds less than `allowance`."""
    state = solution.state
    one = solution.routes[solution.fleet[below(state, len(solution.fleet))]]
    if one.length == 0:
        return False
    cut, timed, first = below(state, one.length + 1), 0, below(state, len(solution.fleet))
    gap, idle_kind = one.gaps[cut], NONE
    for offset in range(len(solution.fleet)):
        index = first + offset
        other = solution.routes[
            solution.fleet[index if index < len(solution.fleet) else index - len(solution.fleet)]
        ]
        if other.truck.index == one.truck.index or (is_idle(other) and other.truck.kind == idle_kind):
            continue
        if is_idle(other):
            idle_kind = other.truck.kind
        for other_cut in range(other.length + 1):
            other_gap = other.gaps[other_cut]
            if other_gap.free_from > gap.free_until:
                break
            if gap.free_from > other_gap.free_until or (cut == one.length and other_cut == other.length):
                continue
            if cut == 0 and other_cut == 0 and one.truck.kind == other.truck.kind:
                continue
            estimate = _join_estimate(instance, one, cut, other, other_cut)
            if estimate < IMPOSSIBLE:
                estimate += _join_estimate(instance, other, other_cut, one, cut)
            if estimate - 0.5 * (one.penalty + other.penalty) >= allowance:
                continue
            cost = _join_cost(instance, state.timer, one, cut, other, other_cut)
            if cost < IMPOSSIBLE:
                cost += _join_cost(instance, state.timer, other, other_cut, one, cut)
            if cost - one.cost - other.cost < allowance:
                touch(solution, one)
                touch(solution, other)
                _graft(instance, solution, one, cut, solution.saved[other.truck.index], other_cut)
                _graft(instance, solution, other, other_cut, solution.saved[one.truck.index], cut)
                return True
            timed += 1
            if timed == _SWAPS_TIMED:
                return False
    return False


@inlined
def _join_estimate(instance: Instance, head: Record, cut: int, tail: Record, tail_cut: int) -> float:
    """What the links and the truck of `head` cost more if it goes on with the tail of `tail`."""
    rules, gap, home = instance.rules, head.gaps[cut], head.truck.home.place
    length = cut + tail.length - tail_cut
    cost = -gap.cost - (head.gaps[head.length].cost if cut < head.length else 0.0)
    if length >= MAX_LEGS:
        return IMPOSSIBLE
    if tail_cut < tail.length:
        onto, last = tail.gaps[tail_cut], tail.gaps[tail.length]
        there, minutes = link(instance, gap.from_place, gap.residue, onto.to_place, onto.demand)
        if gap.free_from + minutes > onto.free_until:
            return IMPOSSIBLE
        cost += there + link(instance, last.from_place, last.residue, home, rules.hook_demand)[0]
    elif length or head.truck.underway:
        cost += link(instance, gap.from_place, gap.residue, home, rules.hook_demand)[0]
    if length and not head.length:
        return cost + head.truck.cost
    if head.length and not length:
        return cost - head.truck.cost
    return cost


@kernel
def _join_cost(
    instance: Instance, timer: Record, head: Record, cut: int, tail: Record, tail_cut: int
) -> float:
    if cut == 0 and tail_cut == tail.length and not head.truck.underway:
        return 0.0
    resume(timer, head.buckets[cut])
    for position in range(tail_cut, tail.length):
        if not add_leg(instance, timer, tail.legs[position], head.truck.index, FAR):
            return IMPOSSIBLE
    return go_home(instance, timer, head.truck)


@inlined
def _graft(
    instance: Instance, solution: Solution, head: Record, cut: int, tail: Record, tail_cut: int
) -> None:
    head.length = cut
    for position in range(tail_cut, tail.length):
        copy(head.legs[head.length], tail.legs[position])
        set_carrier(solution, tail.legs[position], head.truck.index)
        head.length += 1
    refresh(instance, solution.state.timer, head, cut)
