"""Changing a plan, and keeping or undoing the change."""

from engine.search.kernels.jit import copy, entry, inlined, kernel
from engine.search.kernels.records import (
    FROM_DEPOT,
    IMPOSSIBLE,
    NONE,
    TO_DEPOT,
    Instance,
    Record,
    Records,
    Solution,
)
from engine.search.kernels.routes import copy_route, refresh


@inlined
def is_absent(solution: Solution, request: int) -> bool:
    return solution.carriers[request, 0] == NONE and solution.carriers[request, 1] == NONE


@inlined
def set_carrier(solution: Solution, leg: Record, truck: int) -> None:
    if leg.part != FROM_DEPOT:
        solution.carriers[leg.request, 0] = truck
    if leg.part != TO_DEPOT:
        solution.carriers[leg.request, 1] = truck


@inlined
def touch(solution: Solution, route: Record) -> None:
    """Call before changing a route."""
    if not route.touched:
        route.touched = True
        copy_route(solution.saved[route.truck.index], route)
        solution.touched[solution.state.touched_count] = route.truck.index
        solution.state.touched_count += 1


@kernel
def put(solution: Solution, leg: Record, truck: int, position: int) -> None:
    """Insert a leg. The route needs a refresh afterwards."""
    route = solution.routes[truck]
    touch(solution, route)
    for index in range(route.length, position, -1):
        copy(route.legs[index], route.legs[index - 1])
    copy(route.legs[position], leg)
    route.length += 1
    set_carrier(solution, leg, truck)


@kernel
def take_out(solution: Solution, request: int) -> None:
    """Remove a request from the trucks that may change, and make it pending. Call `settle` afterwards."""
    found = False
    for end in range(2):
        truck = solution.carriers[request, end]
        if truck == NONE or not solution.routes[truck].movable:
            continue
        route, kept, found = solution.routes[truck], 0, True
        touch(solution, route)
        for index in range(route.length):
            if route.legs[index].request == request:
                set_carrier(solution, route.legs[index], NONE)
                continue
            if kept < index:
                copy(route.legs[kept], route.legs[index])
            kept += 1
        route.length = kept
    if found:
        make_pending(solution, request)


@inlined
def make_pending(solution: Solution, request: int) -> None:
    solution.pending[solution.state.pending_count] = request
    solution.state.pending_count += 1


@kernel
def settle(instance: Instance, solution: Solution) -> bool:
    """Refresh the routes that lost legs. False if one broke: in a road table, a short cut can be slow."""
    for truck in solution.touched[: solution.state.touched_count]:
        route, saved, same = solution.routes[truck], solution.saved[truck], 0
        while same < route.length and route.legs[same].request == saved.legs[same].request:
            same += 1
        refresh(instance, solution.state.timer, route, same)
        if route.cost == IMPOSSIBLE:
            return False
    return True


@kernel
def total_cost(instance: Instance, solution: Solution) -> float:
    """Of the trucks and requests that may change."""
    cost = 0.0
    for truck in solution.fleet:
        cost += solution.routes[truck].cost
    for request in solution.scope:
        if is_absent(solution, request):
            cost += instance.requests[request].absent_cost
    return cost


@kernel
def commit(solution: Solution) -> None:
    for truck in solution.touched[: solution.state.touched_count]:
        solution.routes[truck].touched = False
    solution.state.touched_count = 0


@kernel
def undo(solution: Solution) -> None:
    touched = solution.touched[: solution.state.touched_count]
    for truck in touched:
        for index in range(solution.routes[truck].length):
            set_carrier(solution, solution.routes[truck].legs[index], NONE)
    for truck in touched:
        route = solution.routes[truck]
        copy_route(route, solution.saved[truck])
        for index in range(route.length):
            set_carrier(solution, route.legs[index], truck)
    commit(solution)


@entry
def export_legs(solution: Solution, legs: Records) -> int:
    """Write the legs of the trucks that may change, each truck's in order. Returns how many."""
    count = 0
    for truck in solution.fleet:
        route = solution.routes[truck]
        for index in range(route.length):
            copy(legs[count], route.legs[index])
            legs[count].truck = truck
            count += 1
    return count


@entry
def import_legs(instance: Instance, solution: Solution, legs: Records) -> None:
    """Make the solution the plan that these legs form."""
    commit(solution)
    for request in range(len(solution.carriers)):
        solution.carriers[request, 0] = solution.carriers[request, 1] = NONE
    for route in solution.routes:
        route.length = 0
    for leg in legs:
        route = solution.routes[leg.truck]
        copy(route.legs[route.length], leg)
        route.length += 1
        set_carrier(solution, leg, leg.truck)
    for route in solution.routes:
        copy(route.buckets[0], route.truck.start)
        refresh(instance, solution.state.timer, route, 0)
    solution.state.cost = total_cost(instance, solution)
