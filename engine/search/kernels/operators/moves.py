"""Changes that keep every request in the plan. Each returns False if it found nothing to try."""

from engine.search.kernels.jit import copy, inlined, kernel
from engine.search.kernels.legs import link, make_leg
from engine.search.kernels.records import (
    FAR,
    FROM_DEPOT,
    IMPOSSIBLE,
    MAX_LEGS,
    NONE,
    TO_DEPOT,
    Draft,
    Problem,
    Record,
)
from engine.search.kernels.rng import below, uniform
from engine.search.kernels.routes import is_idle, position_of, refresh
from engine.search.kernels.solution import set_carrier, touch
from engine.search.kernels.timing.sequence import add_leg, go_home, resume

_SWAPS_TIMED = 4


@kernel
def swap_tails(problem: Problem, draft: Draft, allowance: float) -> bool:
    """Cut one route, and trade its tail for another's if that adds less than `allowance`."""
    state = draft.state
    one = draft.routes[draft.fleet[below(state, len(draft.fleet))]]
    if one.length == 0:
        return False
    cut, timed, first = below(state, one.length + 1), 0, below(state, len(draft.fleet))
    gap, idle_kind = one.gaps[cut], NONE
    for offset in range(len(draft.fleet)):
        index = first + offset
        other = draft.routes[draft.fleet[index if index < len(draft.fleet) else index - len(draft.fleet)]]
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
            estimate = _join_estimate(problem, one, cut, other, other_cut)
            if estimate < IMPOSSIBLE:
                estimate += _join_estimate(problem, other, other_cut, one, cut)
            if estimate - 0.5 * (one.penalty + other.penalty) >= allowance:
                continue
            cost = _join_cost(problem, state.timer, one, cut, other, other_cut)
            if cost < IMPOSSIBLE:
                cost += _join_cost(problem, state.timer, other, other_cut, one, cut)
            if cost - one.cost - other.cost < allowance:
                touch(draft, one)
                touch(draft, other)
                _graft(problem, draft, one, cut, draft.saved[other.truck.index], other_cut)
                _graft(problem, draft, other, other_cut, draft.saved[one.truck.index], cut)
                return True
            timed += 1
            if timed == _SWAPS_TIMED:
                return False
    return False


@inlined
def _join_estimate(problem: Problem, head: Record, cut: int, tail: Record, tail_cut: int) -> float:
    """What the links and the truck of `head` cost more if it goes on with the tail of `tail`."""
    rules, gap, home = problem.rules, head.gaps[cut], head.truck.home.place
    length = cut + tail.length - tail_cut
    km = -gap.km - (head.gaps[head.length].km if cut < head.length else 0.0)
    if length >= MAX_LEGS:
        return IMPOSSIBLE
    if tail_cut < tail.length:
        onto, last = tail.gaps[tail_cut], tail.gaps[tail.length]
        there, minutes = link(problem, gap.from_place, gap.residue, onto.to_place, onto.demand)
        if gap.free_from + minutes > onto.free_until:
            return IMPOSSIBLE
        km += there + link(problem, last.from_place, last.residue, home, rules.hook_demand)[0]
    elif length or head.truck.underway:
        km += link(problem, gap.from_place, gap.residue, home, rules.hook_demand)[0]
    return km * rules.empty_km_cost + head.truck.cost * (int(length > 0) - int(head.length > 0))


@kernel
def _join_cost(problem: Problem, timer: Record, head: Record, cut: int, tail: Record, tail_cut: int) -> float:
    if cut == 0 and tail_cut == tail.length and not head.truck.underway:
        return 0.0
    resume(timer, head.fronts[cut])
    for position in range(tail_cut, tail.length):
        if not add_leg(problem, timer, tail.legs[position], head.truck.index, FAR):
            return IMPOSSIBLE
    return go_home(problem, timer, head.truck)


@inlined
def _graft(problem: Problem, draft: Draft, head: Record, cut: int, tail: Record, tail_cut: int) -> None:
    head.length = cut
    for position in range(tail_cut, tail.length):
        copy(head.legs[head.length], tail.legs[position])
        set_carrier(draft, tail.legs[position], head.truck.index)
        head.length += 1
    refresh(problem, draft.state.timer, head, cut)


@kernel
def shift_handover(problem: Problem, draft: Draft) -> bool:
    """Move the moment at which a transfer changes hands, which gives one truck time from the other."""
    state = draft.state
    for _ in range(4):
        request = draft.scope[below(state, len(draft.scope))]
        if draft.carriers[request, 0] == NONE:
            continue
        first_route, second_route = (
            draft.routes[draft.carriers[request, 0]],
            draft.routes[draft.carriers[request, 1]],
        )
        drop_at, hook_at = (
            position_of(first_route, request, TO_DEPOT),
            position_of(second_route, request, FROM_DEPOT),
        )
        if drop_at == NONE or not (first_route.movable and second_route.movable):
            continue
        low, high = first_route.gaps[drop_at + 1].free_from, second_route.gaps[hook_at].free_until
        handover, depot = low + int((high - low + 1) * uniform(state)), first_route.legs[drop_at].last.place
        touch(draft, first_route)
        touch(draft, second_route)
        make_leg(problem, first_route.legs[drop_at], request, TO_DEPOT, depot, handover)
        make_leg(problem, second_route.legs[hook_at], request, FROM_DEPOT, depot, handover)
        refresh(problem, state.timer, first_route, drop_at)
        if second_route.truck.index != first_route.truck.index:
            refresh(problem, state.timer, second_route, hook_at)
        return True
    return False
