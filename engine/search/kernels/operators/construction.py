"""First plans."""

from engine.search.kernels.jit import entry, inlined, kernel
from engine.search.kernels.legs import make_leg
from engine.search.kernels.operators.gaps import added_cost
from engine.search.kernels.operators.insertion import (
    apply_choice,
    choose,
    find_cheapest,
    find_halves,
    start_choice,
)
from engine.search.kernels.operators.repair import carry_depot, choose_relay
from engine.search.kernels.records import (
    CARRIED,
    IMPOSSIBLE,
    NONE,
    WHOLE,
    Floats,
    Indices,
    Instance,
    Record,
    Scratch,
    Solution,
)
from engine.search.kernels.rng import roulette, uniform
from engine.search.kernels.solution import commit, is_absent, total_cost, undo


@inlined
def _keep_if_whole(instance: Instance, solution: Solution) -> None:
    if apply_choice(instance, solution):
        commit(solution)
    else:
        undo(solution)


@entry
def insert_absent(
    instance: Instance, solution: Solution, requests: Indices, truck_share: float, thorough: bool
) -> None:
    """Serve each of these requests in the cheapest way, if it lacks a truck and that pays."""
    solution.state.truck_share, solution.state.blink = truck_share, 0.0
    for request in requests:
        if solution.carriers[request, 0] == NONE or solution.carriers[request, 1] == NONE:
            find_cheapest(instance, solution, request, IMPOSSIBLE, thorough)
            _keep_if_whole(instance, solution)
    solution.state.cost = total_cost(instance, solution)


@entry
def append_requests(
    instance: Instance, solution: Solution, scratch: Scratch, requests: Indices, transfer_probability: float
) -> None:
    """The published construction: each request goes to the end of a route, drawn by its detour."""
    state = solution.state
    state.truck_share, state.blink = 1.0, 0.0
    leg, insertion = state.insertions[0].leg, state.insertions[0].items[0]
    for index in requests:
        request = instance.requests[index]
        if not is_absent(solution, index):
            continue
        start_choice(state.choice, IMPOSSIBLE)
        may_transfer = instance.rules.transfers and request.depot_count > 0
        if (
            may_transfer
            and uniform(state) < transfer_probability
            and find_halves(instance, solution, index, request.depots[0])
            and _draw_truck(instance, solution, scratch.weights, leg, insertion)
        ):
            choose_relay(instance, solution, insertion, True)
        for part in (WHOLE, CARRIED):
            if state.choice.count or (
                part == CARRIED and not (request.may_carry_over and request.depot_count)
            ):
                break
            has_chance = make_leg(instance, leg, index, part, carry_depot(request), 0)
            if has_chance and _draw_truck(instance, solution, scratch.weights, leg, insertion):
                choose(state.choice, 0, leg, insertion)
        _keep_if_whole(instance, solution)
    state.cost = total_cost(instance, solution)


@kernel
def _draw_truck(
    instance: Instance, solution: Solution, weights: Floats, leg: Record, insertion: Record
) -> bool:
    """Set `insertion` to the end of a route that can take the leg, the nearer the likelier."""
    for index, truck in enumerate(solution.fleet):
        route = solution.routes[truck]
        gap = route.gaps[route.length]
        approach = instance.trips[gap.from_place, leg.first.place]
        has_room = route.length < len(route.legs) - 1 and gap.free_from + approach.minutes <= leg.first.latest
        weights[index] = 1 / (1 + approach.km) if has_room else 0.0
    while True:
        index = roulette(solution.state, weights, len(solution.fleet))
        if index == NONE:
            return False
        route, weights[index] = solution.routes[solution.fleet[index]], 0.0
        if added_cost(instance, solution.state, route, leg, route.length, IMPOSSIBLE) < IMPOSSIBLE:
            insertion.truck, insertion.position = route.truck.index, route.length
            return True
