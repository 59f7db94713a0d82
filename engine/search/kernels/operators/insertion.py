"""The cheapest way to serve one request: directly, through a depot, or carried over."""

from engine.search.kernels.jit import copy, inlined, kernel
from engine.search.kernels.legs import depot_of, make_leg
from engine.search.kernels.operators.gaps import added_cost, find_openings
from engine.search.kernels.records import (
    CARRIED,
    FAR,
    FROM_DEPOT,
    IMPOSSIBLE,
    NONE,
    TO_DEPOT,
    WHOLE,
    Draft,
    Problem,
    Record,
    Records,
)
from engine.search.kernels.rng import below, uniform
from engine.search.kernels.routes import position_of, refresh
from engine.search.kernels.solution import put
from engine.search.kernels.timing.sequence import add_leg, finish_route, resume

_PAIRS_TIMED = 6  # at one depot, unless the search is thorough
_HANDOVERS_TRIED = 8  # for one pair, when it is


@inlined
def start_choice(choice: Record, budget: float) -> None:
    choice.cost, choice.count = budget, 0


@inlined
def choose(choice: Record, slot: int, leg: Record, opening: Record) -> None:
    copy(choice.legs[slot], leg)
    choice.legs[slot].truck, choice.positions[slot], choice.count = opening.truck, opening.position, slot + 1


@kernel
def apply_choice(problem: Problem, draft: Draft) -> bool:
    """Carry out the choice, if there is one. False if a route broke, which only a full front can cause."""
    choice, whole = draft.state.choice, True
    for slot in range(choice.count - 1, -1, -1):
        put(draft, choice.legs[slot], choice.legs[slot].truck, choice.positions[slot])
    for slot in range(choice.count):
        route = draft.routes[choice.legs[slot].truck]
        refresh(problem, draft.state.timer, route, choice.positions[slot])
        whole &= route.cost < IMPOSSIBLE
    return whole


@kernel
def find_cheapest(problem: Problem, draft: Draft, index: int, budget: float, thorough: bool) -> None:
    """Put the cheapest way into `state.choice`, which stays empty if leaving the request out is cheaper."""
    state, request = draft.state, problem.requests[index]
    for end in range(2):
        if draft.carriers[index, end] != NONE:
            route = draft.routes[draft.carriers[index, end]]
            fixed, missing = (TO_DEPOT, FROM_DEPOT) if end == 0 else (FROM_DEPOT, TO_DEPOT)
            other = route.legs[position_of(route, index, fixed)]
            start_choice(state.choice, budget)
            weigh_leg(problem, draft, index, missing, depot_of(other), other.handover)
            return
    start_choice(state.choice, min(budget, request.absent_cost))
    weigh_leg(problem, draft, index, WHOLE, NONE, 0)
    if request.may_carry_over:
        for rank in range(request.depot_count):
            weigh_leg(problem, draft, index, CARRIED, request.depots[rank], 0)
    if problem.rules.transfers:
        for rank in range(request.depot_count):
            if thorough or below(state, 1 + rank * rank) == 0:
                weigh_transfer(problem, draft, index, request.depots[rank], thorough)


@kernel
def weigh_leg(problem: Problem, draft: Draft, request: int, part: int, depot: int, handover: int) -> None:
    state = draft.state
    found, choice = state.openings[0], state.choice
    if not make_leg(problem, found.leg, request, part, depot, handover):
        return
    find_openings(problem, draft, found, choice.cost)
    for index in range(found.count):
        opening = found.items[index]
        if opening.cost >= choice.cost:
            break
        cost = added_cost(problem, state, draft.routes[opening.truck], found.leg, opening.position)
        if cost < choice.cost:
            choice.cost = cost
            choose(choice, 0, found.leg, opening)


@kernel
def find_halves(problem: Problem, draft: Draft, request: int, depot: int) -> bool:
    """List the openings for both halves of a transfer, each with as much time as the other could leave it."""
    drops, hooks = draft.state.openings[0], draft.state.openings[1]
    if not (
        make_leg(problem, drops.leg, request, TO_DEPOT, depot, FAR)
        and make_leg(problem, hooks.leg, request, FROM_DEPOT, depot, drops.leg.earliest_end)
        and make_leg(problem, drops.leg, request, TO_DEPOT, depot, hooks.leg.first.latest)
    ):
        return False
    # Either half may save kilometres, if it takes the place of an empty trip.
    most_saved = drops.leg.loaded_km * problem.rules.empty_km_cost - drops.leg.cost
    find_openings(problem, draft, hooks, draft.state.choice.cost + most_saved)
    if hooks.count == 0:
        return False
    find_openings(problem, draft, drops, draft.state.choice.cost - hooks.items[0].cost)
    return drops.count > 0


@kernel
def weigh_transfer(problem: Problem, draft: Draft, request: int, depot: int, thorough: bool) -> None:
    state, routes = draft.state, draft.routes
    drops, hooks, choice = state.openings[0], state.openings[1], state.choice
    if not find_halves(problem, draft, request, depot):
        return
    pairs_left = FAR if thorough else _PAIRS_TIMED
    for drop in drops.items[: drops.count]:
        for hook in hooks.items[: hooks.count]:
            if drop.cost + hook.cost >= choice.cost or drop.moment > hook.moment:
                continue
            if drop.truck == hook.truck and drop.position >= hook.position:
                continue
            if not _fits_alone(problem, state, routes, drops.leg, drop, choice.cost - hook.cost):
                continue
            if _fits_alone(problem, state, routes, hooks.leg, hook, choice.cost - drop.cost):
                _weigh_pair(problem, state, routes, drop, hook, thorough)
                pairs_left -= 1
                if pairs_left == 0:
                    return


@inlined
def _fits_alone(
    problem: Problem, state: Record, routes: Records, leg: Record, opening: Record, budget: float
) -> bool:
    if not opening.timed:
        opening.cost = added_cost(problem, state, routes[opening.truck], leg, opening.position)
        opening.timed = True
    return opening.cost < budget


@kernel
def _weigh_pair(
    problem: Problem, state: Record, routes: Records, drop: Record, hook: Record, thorough: bool
) -> None:
    """Try handovers between the earliest drop and the latest hook, closing in on one that suits both."""
    first, second, choice = state.halves[0], state.halves[1], state.choice
    request, depot = state.openings[0].leg.request, state.openings[0].leg.last.place
    low, high = drop.moment + 0, hook.moment + 0
    for _ in range(_HANDOVERS_TRIED if thorough else 3):
        if low > high or drop.cost + hook.cost >= choice.cost:
            return
        handover = low + int((high - low + 1) * (0.3 + 0.4 * uniform(state)))
        make_leg(problem, first, request, TO_DEPOT, depot, handover)
        make_leg(problem, second, request, FROM_DEPOT, depot, handover)
        drop_cost = added_cost(problem, state, routes[drop.truck], first, drop.position)
        hook_cost = hook.cost
        if drop_cost < IMPOSSIBLE:
            hook_cost = added_cost(problem, state, routes[hook.truck], second, hook.position)
        cost = drop_cost + hook_cost
        if cost < choice.cost and drop.truck == hook.truck:
            cost = _both_halves_cost(problem, state, routes[drop.truck], drop.position, hook.position)
        if cost < choice.cost:
            choice.cost = cost
            choose(choice, 0, first, drop)
            choose(choice, 1, second, hook)
        if drop_cost - drop.cost > hook_cost - hook.cost:
            low = handover + 1
        else:
            high = handover - 1


@kernel
def _both_halves_cost(problem: Problem, state: Record, route: Record, drop_at: int, hook_at: int) -> float:
    timer, truck = state.timer, route.truck.index
    resume(timer, route.fronts[drop_at])
    fits = add_leg(problem, timer, state.halves[0], truck, FAR)
    for position in range(drop_at, hook_at):
        fits = fits and add_leg(problem, timer, route.legs[position], truck, FAR)
    if not (fits and add_leg(problem, timer, state.halves[1], truck, FAR)):
        return IMPOSSIBLE
    return finish_route(problem, timer, route, hook_at) - route.cost
