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
from engine.search.kernels.operators.repair import choose_relay
from engine.search.kernels.records import (
    CARRIED,
    IMPOSSIBLE,
    NONE,
    WHOLE,
    Draft,
    Floats,
    Indices,
    Problem,
    Record,
    Scratch,
)
from engine.search.kernels.rng import roulette, uniform
from engine.search.kernels.solution import commit, is_absent, total_cost, undo


@inlined
def _keep_if_whole(problem: Problem, draft: Draft) -> None:
    if apply_choice(problem, draft):
        commit(draft)
    else:
        undo(draft)


@entry
def insert_absent(
    problem: Problem, draft: Draft, requests: Indices, truck_share: float, thorough: bool
) -> None:
    """Serve each of these requests in the cheapest way, if it lacks a truck and that pays."""
    draft.state.truck_share, draft.state.blink = truck_share, 0.0
    for request in requests:
        if draft.carriers[request, 0] == NONE or draft.carriers[request, 1] == NONE:
            find_cheapest(problem, draft, request, IMPOSSIBLE, thorough)
            _keep_if_whole(problem, draft)
    draft.state.cost = total_cost(problem, draft)


@entry
def append_requests(
    problem: Problem, draft: Draft, scratch: Scratch, requests: Indices, transfer_probability: float
) -> None:
    """The published construction: each request goes to the end of a route, drawn by its detour."""
    state = draft.state
    state.truck_share, state.blink = 1.0, 0.0
    leg, opening = state.openings[0].leg, state.openings[0].items[0]
    for index in requests:
        request = problem.requests[index]
        if not is_absent(draft, index):
            continue
        start_choice(state.choice, IMPOSSIBLE)
        may_transfer = problem.rules.transfers and request.depot_count > 0
        if (
            may_transfer
            and uniform(state) < transfer_probability
            and find_halves(problem, draft, index, request.depots[0])
            and _draw_truck(problem, draft, scratch.odds, leg, opening)
        ):
            choose_relay(problem, draft, opening, True)
        for part in (WHOLE, CARRIED):
            if state.choice.count or (
                part == CARRIED and not (request.may_carry_over and request.depot_count)
            ):
                break
            has_chance = make_leg(problem, leg, index, part, request.depots[0], 0)
            if has_chance and _draw_truck(problem, draft, scratch.odds, leg, opening):
                choose(state.choice, 0, leg, opening)
        _keep_if_whole(problem, draft)
    state.cost = total_cost(problem, draft)


@kernel
def _draw_truck(problem: Problem, draft: Draft, odds: Floats, leg: Record, opening: Record) -> bool:
    """Set `opening` to the end of a route that can take the leg, the nearer the likelier."""
    for index, truck in enumerate(draft.fleet):
        route = draft.routes[truck]
        gap = route.gaps[route.length]
        approach = problem.trips[gap.from_place, leg.first.place]
        has_room = route.length < len(route.legs) - 1 and gap.free_from + approach.minutes <= leg.first.latest
        odds[index] = 1 / (1 + approach.km) if has_room else 0.0
    while True:
        index = roulette(draft.state, odds, len(draft.fleet))
        if index == NONE:
            return False
        route, odds[index] = draft.routes[draft.fleet[index]], 0.0
        if added_cost(problem, draft.state, route, leg, route.length) < IMPOSSIBLE:
            opening.truck, opening.position = route.truck.index, route.length
            return True
