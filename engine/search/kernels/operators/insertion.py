"""The cheapest way to serve one request: directly, through a depot, or carried over."""

from engine.search.kernels.jit import copy, inlined, kernel, wide
from engine.search.kernels.legs import depot_of, empty_cost, make_leg
from engine.search.kernels.operators.gaps import added_cost, find_insertions
from engine.search.kernels.records import (
    CARRIED,
    FAR,
    FROM_DEPOT,
    IMPOSSIBLE,
    NONE,
    TO_DEPOT,
    WHOLE,
    Instance,
    Record,
    Records,
    Solution,
)
from engine.search.kernels.rng import below, uniform
from engine.search.kernels.routes import position_of, refresh
from engine.search.kernels.sequence import add_leg, finish_route, resume
from engine.search.kernels.solution import put

_PAIRS_TIMED = 6  # at one depot, unless the search is thorough
_HANDOVERS_TRIED = 8  # for one pair, when it is


@inlined
def start_choice(choice: Record, ceiling: float) -> None:
    choice.cost, choice.count = ceiling, 0


@inlined
def choose(choice: Record, slot: int, leg: Record, insertion: Record) -> None:
    copy(choice.legs[slot], leg)
    choice.legs[slot].truck, choice.positions[slot], choice.count = (
        insertion.truck,
        insertion.position,
        slot + 1,
    )


@kernel
def apply_choice(instance: Instance, solution: Solution) -> bool:
    """Carry out the choice, if there is one. False if a route broke, which only a full bucket can cause."""
    choice, whole = solution.state.choice, True
    for slot in range(choice.count - 1, -1, -1):
        put(solution, choice.legs[slot], choice.legs[slot].truck, choice.positions[slot])
    for slot in range(choice.count):
        route = solution.routes[choice.legs[slot].truck]
        refresh(instance, solution.state.timer, route, choice.positions[slot])
        whole &= route.cost < IMPOSSIBLE
    return whole


@kernel
def find_cheapest(instance: Instance, solution: Solution, index: int, ceiling: float, thorough: bool) -> None:
    """Put the cheapest way into `state.choice`, which stays empty if leaving the request out is cheaper."""
    state, request = solution.state, instance.requests[index]
    for end in range(2):
        if solution.carriers[index, end] != NONE:
            route = solution.routes[solution.carriers[index, end]]
            fixed, missing = (TO_DEPOT, FROM_DEPOT) if end == 0 else (FROM_DEPOT, TO_DEPOT)
            other = route.legs[position_of(route, index, fixed)]
            start_choice(state.choice, ceiling)
            weigh_leg(instance, solution, index, missing, depot_of(other), other.handover)
            return
    start_choice(state.choice, min(ceiling, request.absent_cost))
    weigh_leg(instance, solution, index, WHOLE, NONE, 0)
    if request.may_carry_over:
        for rank in range(request.depot_count):
            weigh_leg(instance, solution, index, CARRIED, request.depots[rank], 0)
    if instance.rules.transfers:
        for rank in range(request.depot_count):
            if thorough or below(state, 1 + rank * rank) == 0:
                weigh_transfer(instance, solution, index, request.depots[rank], thorough)


@kernel
def weigh_leg(
    instance: Instance, solution: Solution, request: int, part: int, depot: int, handover: int
) -> None:
    state = solution.state
    found, choice = state.insertions[0], state.choice
    if not make_leg(instance, found.leg, request, part, depot, handover):
        return
    find_insertions(instance, solution, found, choice.cost)
    for index in range(found.count):
        insertion = found.items[index]
        if insertion.cost >= choice.cost:
            break
        route, room = solution.routes[insertion.truck], choice.cost - insertion.cost
        cost = added_cost(instance, state, route, found.leg, insertion.position, room)
        if cost < choice.cost:
            choice.cost = cost
            choose(choice, 0, found.leg, insertion)


@kernel
def find_halves(instance: Instance, solution: Solution, request: int, depot: int) -> bool:
    """List the insertions of both halves of a transfer, each with all the time that the other can spare."""
    drops, hooks = solution.state.insertions[0], solution.state.insertions[1]
    if not (
        make_leg(instance, drops.leg, request, TO_DEPOT, depot, FAR)
        and make_leg(instance, hooks.leg, request, FROM_DEPOT, depot, drops.leg.earliest_end)
        and make_leg(instance, drops.leg, request, TO_DEPOT, depot, hooks.leg.first.latest)
    ):
        return False
    # Either half may save kilometres, if it takes the place of an empty trip.
    haul = instance.trips[drops.leg.first.place, depot]
    most_saved = empty_cost(instance.rules, haul) - drops.leg.cost
    find_insertions(instance, solution, hooks, solution.state.choice.cost + most_saved)
    if hooks.count == 0:
        return False
    find_insertions(instance, solution, drops, solution.state.choice.cost - hooks.items[0].cost)
    return drops.count > 0


@kernel
def weigh_transfer(instance: Instance, solution: Solution, request: int, depot: int, thorough: bool) -> None:
    state, routes = solution.state, solution.routes
    drops, hooks, choice = state.insertions[0], state.insertions[1], state.choice
    if not find_halves(instance, solution, request, depot):
        return
    pairs_left = FAR if thorough else _PAIRS_TIMED
    least_hook = hooks.items[0].cost
    for drop in drops.items[: drops.count]:
        least_drop = drop.cost  # of this one and all after it
        for hook in hooks.items[: hooks.count]:
            if drop.cost + hook.cost >= choice.cost or drop.moment > hook.moment:
                continue
            if drop.truck == hook.truck and drop.position >= hook.position:
                continue
            _time_alone(instance, state, routes, drops.leg, drop, choice.cost - least_hook)
            if drop.cost + hook.cost < choice.cost:
                _time_alone(instance, state, routes, hooks.leg, hook, choice.cost - least_drop)
            if drop.cost + hook.cost < choice.cost:
                _weigh_pair(instance, state, routes, drop, hook, thorough)
                pairs_left -= 1
                if pairs_left == 0:
                    return


@inlined
def _time_alone(
    instance: Instance, state: Record, routes: Records, leg: Record, insertion: Record, ceiling: float
) -> None:
    if not insertion.timed:
        route, room = routes[insertion.truck], ceiling - insertion.cost
        insertion.cost, insertion.timed = (
            added_cost(instance, state, route, leg, insertion.position, room),
            True,
        )


@kernel
def _weigh_pair(
    instance: Instance, state: Record, routes: Records, drop: Record, hook: Record, thorough: bool
) -> None:
    """Try handovers between the earliest drop and the latest hook, closing in on one that suits both."""
    first, second, choice = state.halves[0], state.halves[1], state.choice
    request, depot = state.insertions[0].leg.request, state.insertions[0].leg.last.place
    low, high = wide(drop.moment), wide(hook.moment)
    for _ in range(_HANDOVERS_TRIED if thorough else 3):
        if low > high or drop.cost + hook.cost >= choice.cost:
            return
        handover = low + int((high - low + 1) * (0.3 + 0.4 * uniform(state)))
        make_leg(instance, first, request, TO_DEPOT, depot, handover)
        make_leg(instance, second, request, FROM_DEPOT, depot, handover)
        drop_cost = added_cost(instance, state, routes[drop.truck], first, drop.position, IMPOSSIBLE)
        hook_cost = hook.cost
        if drop_cost < IMPOSSIBLE:
            hook_cost = added_cost(instance, state, routes[hook.truck], second, hook.position, IMPOSSIBLE)
        cost = drop_cost + hook_cost
        if cost < choice.cost and drop.truck == hook.truck:
            cost = _both_halves_cost(instance, state, routes[drop.truck], drop.position, hook.position)
        if cost < choice.cost:
            choice.cost = cost
            choose(choice, 0, first, drop)
            choose(choice, 1, second, hook)
        if drop_cost - drop.cost > hook_cost - hook.cost:
            low = handover + 1
        else:
            high = handover - 1


@kernel
def _both_halves_cost(instance: Instance, state: Record, route: Record, drop_at: int, hook_at: int) -> float:
    timer, truck = state.timer, route.truck.index
    resume(timer, route.buckets[drop_at])
    fits = add_leg(instance, timer, state.halves[0], truck, FAR)
    for position in range(drop_at, hook_at):
        fits = fits and add_leg(instance, timer, route.legs[position], truck, FAR)
    if not (fits and add_leg(instance, timer, state.halves[1], truck, FAR)):
        return IMPOSSIBLE
    return finish_route(instance, timer, route, hook_at) - route.cost
