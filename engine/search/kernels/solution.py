"""Changing a plan, and keeping or undoing the change."""

from engine.search.kernels.jit import copy, entry, inlined, kernel
from engine.search.kernels.records import (
    FROM_DEPOT,
    IMPOSSIBLE,
    NONE,
    TO_DEPOT,
    Draft,
    Problem,
    Record,
    Records,
)
from engine.search.kernels.routes import copy_route, refresh


@inlined
def is_absent(draft: Draft, request: int) -> bool:
    return draft.carriers[request, 0] == NONE and draft.carriers[request, 1] == NONE


@inlined
def set_carrier(draft: Draft, leg: Record, truck: int) -> None:
    if leg.part != FROM_DEPOT:
        draft.carriers[leg.request, 0] = truck
    if leg.part != TO_DEPOT:
        draft.carriers[leg.request, 1] = truck


@inlined
def touch(draft: Draft, route: Record) -> None:
    """Call before changing a route."""
    if not route.touched:
        route.touched = True
        copy_route(draft.saved[route.truck.index], route)
        draft.touched[draft.state.touched_count] = route.truck.index
        draft.state.touched_count += 1


@kernel
def put(draft: Draft, leg: Record, truck: int, position: int) -> None:
    """Insert a leg. The route needs a refresh afterwards."""
    route = draft.routes[truck]
    touch(draft, route)
    for index in range(route.length, position, -1):
        copy(route.legs[index], route.legs[index - 1])
    copy(route.legs[position], leg)
    route.length += 1
    set_carrier(draft, leg, truck)


@kernel
def take_out(draft: Draft, request: int) -> None:
    """Remove a request from the trucks that may change, and make it pending. Call `settle` afterwards."""
    found = False
    for end in range(2):
        truck = draft.carriers[request, end]
        if truck == NONE or not draft.routes[truck].movable:
            continue
        route, kept, found = draft.routes[truck], 0, True
        touch(draft, route)
        for index in range(route.length):
            if route.legs[index].request == request:
                set_carrier(draft, route.legs[index], NONE)
                continue
            if kept < index:
                copy(route.legs[kept], route.legs[index])
            kept += 1
        route.length = kept
    if found:
        make_pending(draft, request)


@inlined
def make_pending(draft: Draft, request: int) -> None:
    draft.pending[draft.state.pending_count] = request
    draft.state.pending_count += 1


@kernel
def settle(problem: Problem, draft: Draft) -> bool:
    """Refresh the routes that lost legs. False if one broke: in a road table, a short cut can be slow."""
    for truck in draft.touched[: draft.state.touched_count]:
        route, saved, same = draft.routes[truck], draft.saved[truck], 0
        while same < route.length and route.legs[same].request == saved.legs[same].request:
            same += 1
        refresh(problem, draft.state.timer, route, same)
        if route.cost == IMPOSSIBLE:
            return False
    return True


@kernel
def total_cost(problem: Problem, draft: Draft) -> float:
    """Of the trucks and requests that may change."""
    cost = 0.0
    for truck in draft.fleet:
        cost += draft.routes[truck].cost
    for request in draft.scope:
        if is_absent(draft, request):
            cost += problem.requests[request].absent_cost
    return cost


@kernel
def commit(draft: Draft) -> None:
    for truck in draft.touched[: draft.state.touched_count]:
        draft.routes[truck].touched = False
    draft.state.touched_count = 0


@kernel
def undo(draft: Draft) -> None:
    touched = draft.touched[: draft.state.touched_count]
    for truck in touched:
        for index in range(draft.routes[truck].length):
            set_carrier(draft, draft.routes[truck].legs[index], NONE)
    for truck in touched:
        route = draft.routes[truck]
        copy_route(route, draft.saved[truck])
        for index in range(route.length):
            set_carrier(draft, route.legs[index], truck)
    commit(draft)


@entry
def export_legs(draft: Draft, legs: Records) -> int:
    """Write the legs of the trucks that may change, each truck's in order. Returns how many."""
    count = 0
    for truck in draft.fleet:
        route = draft.routes[truck]
        for index in range(route.length):
            copy(legs[count], route.legs[index])
            legs[count].truck = truck
            count += 1
    return count


@entry
def import_legs(problem: Problem, draft: Draft, legs: Records) -> None:
    """Make the draft the plan that these legs form."""
    commit(draft)
    for request in range(len(draft.carriers)):
        draft.carriers[request, 0] = draft.carriers[request, 1] = NONE
    for route in draft.routes:
        route.length = 0
    for leg in legs:
        route = draft.routes[leg.truck]
        copy(route.legs[route.length], leg)
        route.length += 1
        set_carrier(draft, leg, leg.truck)
    for route in draft.routes:
        copy(route.fronts[0], route.truck.start)
        refresh(problem, draft.state.timer, route, 0)
    draft.state.cost = total_cost(problem, draft)
