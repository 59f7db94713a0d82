"""Operators that take requests out of the plan."""

from engine.search.kernels.jit import inlined, kernel, wide
from engine.search.kernels.legs import has_skills
from engine.search.kernels.readback import retrace
from engine.search.kernels.records import (
    DROP,
    FAR,
    FROM_DEPOT,
    HOOK,
    LOAD,
    NONE,
    TO_DEPOT,
    UNLOAD,
    Floats,
    Instance,
    Record,
    Scratch,
    Solution,
)
from engine.search.kernels.rng import below, roulette, uniform
from engine.search.kernels.solution import is_absent, make_pending, take_out
from engine.search.kernels.timing.labels import window_penalty

_MAX_STRING = 4  # legs: half of a usual route. Long routes lose longer strings.


@kernel
def _mark_direct(solution: Solution, weights: Floats) -> None:
    """Give weights of 1 to the requests that travel in one leg, and 0 to all others."""
    for request in range(len(solution.carriers)):
        weights[request] = 0.0
    for truck in solution.fleet:
        route = solution.routes[truck]
        for leg in route.legs[: route.length]:
            if leg.part != TO_DEPOT and leg.part != FROM_DEPOT:
                weights[leg.request] = 1.0


@kernel
def _draw_out(solution: Solution, weights: Floats, count: int) -> None:
    for _ in range(count):
        request = roulette(solution.state, weights, len(solution.carriers))
        if request != NONE:
            weights[request] = 0.0
            take_out(solution, request)


@kernel
def _highest(weights: Floats, count: int) -> int:
    found, most = NONE, 0.0
    for index in range(count):
        if weights[index] > most:
            found, most = index, weights[index]
    return found


@kernel
def _take_notes(instance: Instance, solution: Solution, scratch: Scratch) -> None:
    timer = solution.state.timer
    for request in solution.scope:
        scratch.notes[request].penalty = 0.0
    for truck in solution.fleet:
        if solution.routes[truck].length == 0:
            continue
        retrace(instance, timer, solution.routes[truck])
        for step in range(1, timer.at):
            before, stop = timer.buckets[step - 1], timer.buckets[step].stop
            start = timer.buckets[step].labels[timer.path[step]].time - stop.minutes
            if stop.kind == LOAD or stop.kind == UNLOAD:
                scratch.notes[stop.request].penalty += window_penalty(stop, start)
            elif stop.kind == DROP:
                scratch.notes[stop.request].dropped_at = start + stop.minutes
            elif stop.kind == HOOK:
                travel = instance.trips[before.stop.place, stop.place].minutes
                scratch.notes[stop.request].came_at = before.labels[timer.path[step - 1]].time + travel


@kernel
def remove_at_random(solution: Solution, scratch: Scratch, count: int) -> None:
    _mark_direct(solution, scratch.weights)
    _draw_out(solution, scratch.weights, count)


@kernel
def remove_worst_windows(instance: Instance, solution: Solution, scratch: Scratch, count: int) -> None:
    weights = scratch.weights
    _take_notes(instance, solution, scratch)
    _mark_direct(solution, weights)
    for request in solution.scope:
        weights[request] *= scratch.notes[request].penalty + 1e-9 * (1 + uniform(solution.state))
    for _ in range(count):
        request = _highest(weights, len(solution.carriers))
        if request != NONE:
            weights[request] = 0.0
            take_out(solution, request)


@kernel
def remove_worst_truck(solution: Solution, scratch: Scratch, with_transfers: bool) -> None:
    """One whole route; the lower its load factor, the likelier."""
    for index, truck in enumerate(solution.fleet):
        route = solution.routes[truck]
        scratch.weights[index] = (
            (route.empty_km + 1) / (route.empty_km + route.loaded_km + 1) if route.length else 0
        )
        for leg in route.legs[: route.length]:
            if not with_transfers and (leg.part == TO_DEPOT or leg.part == FROM_DEPOT):
                scratch.weights[index] = 0.0
    drawn = roulette(solution.state, scratch.weights, len(solution.fleet))
    if drawn != NONE:
        route = solution.routes[solution.fleet[drawn]]
        while route.length:
            take_out(solution, route.legs[0].request)


@kernel
def remove_depot_transfers(instance: Instance, solution: Solution, scratch: Scratch, count: int) -> None:
    """Transfers of one depot. Drawing a transfer by its wait draws its depot by the sum of the waits."""
    weights, notes = scratch.weights, scratch.notes
    _take_notes(instance, solution, scratch)
    for request in range(len(solution.carriers)):
        weights[request] = 0.0
    for truck in solution.fleet:
        route = solution.routes[truck]
        for leg in route.legs[: route.length]:
            if leg.part == FROM_DEPOT:
                note = notes[leg.request]
                weights[leg.request], note.depot = 1 + max(0, note.dropped_at - note.came_at), leg.first.place
    drawn = roulette(solution.state, weights, len(solution.carriers))
    if drawn != NONE:
        for request in solution.scope:
            if notes[request].depot != notes[drawn].depot:
                weights[request] = 0.0
        _draw_out(solution, weights, count)


@inlined
def _apart(instance: Instance, one: Record, other: Record) -> int:
    """How far two stops lie apart, in minutes of travel and of window."""
    return instance.trips[one.place, other.place].minutes + abs(one.open - other.open)


@kernel
def remove_related(instance: Instance, solution: Solution, scratch: Scratch, count: int) -> None:
    """Half at random, and for each the request that is nearest to it in both places and both windows."""
    weights, requests = scratch.weights, instance.requests
    _mark_direct(solution, weights)
    _draw_out(solution, weights, (count + 1) // 2)
    for index in range(min(solution.state.pending_count, count // 2)):
        one, partner, least = requests[solution.pending[index]], NONE, 10 * FAR
        for request in solution.scope:
            if weights[request] > 0:
                other = requests[request]
                apart = _apart(instance, one.pickup, other.pickup) + _apart(
                    instance, one.delivery, other.delivery
                )
                if apart < least:
                    partner, least = request, apart
        if partner != NONE:
            weights[partner] = 0.0
            take_out(solution, partner)


@kernel
def remove_long_hauls(instance: Instance, solution: Solution, scratch: Scratch, count: int) -> None:
    _mark_direct(solution, scratch.weights)
    for index in solution.scope:
        request = instance.requests[index]
        scratch.weights[index] *= instance.trips[request.pickup.place, request.delivery.place].km
    _draw_out(solution, scratch.weights, count)


@kernel
def remove_strings(instance: Instance, solution: Solution, scratch: Scratch, seed: int, count: int) -> None:
    """Short runs of legs from the routes that pass closest to one of the seed's stops, at about its time."""
    state, weights = solution.state, scratch.weights
    at_pickup, is_out = uniform(state) < 0.5, is_absent(solution, seed)
    request = instance.requests[seed]
    stop = request.pickup if at_pickup else request.delivery
    place, moment = wide(stop.place), min(stop.open, stop.latest)
    if is_out and stop.close < FAR:
        moment += below(state, max(0, min(stop.close, stop.latest) - moment))
    elif not is_out:
        route = solution.routes[solution.carriers[seed, 0 if at_pickup else 1]]
        for position in range(route.length):
            if route.legs[position].request == seed:
                gap = route.gaps[position if at_pickup else position + 1]
                place, moment = gap.to_place if at_pickup else gap.from_place, gap.free_from + gap.minutes
    for index, truck in enumerate(solution.fleet):
        route = solution.routes[truck]
        _, apart = _nearest_gap(instance, route, place, moment)
        is_of_use = not is_out or (
            (request.pinned == NONE or request.pinned == truck) and has_skills(instance, stop, truck)
        )
        weights[index] = (0.2 + uniform(state)) / (apart + 60) if route.length and is_of_use else 0.0
    while state.pending_count < count:
        index = _highest(weights, len(solution.fleet))
        if index == NONE:
            return
        weights[index] = 0.0
        route = solution.routes[solution.fleet[index]]
        position, _ = _nearest_gap(instance, route, place, moment)
        length = 1 + below(state, min(route.length, max(_MAX_STRING, min(route.length // 3, 3 * count))))
        first = max(0, min(position - below(state, length + 1), route.length - length))
        for _ in range(length):
            if first < route.length:
                take_out(solution, route.legs[first].request)


@kernel
def eject(instance: Instance, solution: Solution, scratch: Scratch, count: int) -> None:
    """Clear the way for an unserved request, the dearer the likelier. The repair then places it first."""
    for index, request in enumerate(solution.scope):
        scratch.weights[index] = (
            instance.requests[request].absent_cost if is_absent(solution, request) else 0.0
        )
    drawn = roulette(solution.state, scratch.weights, len(solution.scope))
    if drawn != NONE:
        make_pending(solution, solution.scope[drawn])
        solution.state.urgent_count = 1
        remove_strings(instance, solution, scratch, solution.scope[drawn], count + 1)


@kernel
def remove_neighbours(solution: Solution, seed: int) -> None:
    """A request, and the legs before and after it on each of its trucks."""
    for end in range(2):
        truck = solution.carriers[seed, end]
        if (
            truck == NONE
            or not solution.routes[truck].movable
            or (end and truck == solution.carriers[seed, 0])
        ):
            continue
        route = solution.routes[truck]
        for step in (1, -1):
            for position in range(max(0, -step), route.length - max(0, step)):
                if route.legs[position].request == seed:
                    if route.legs[position + step].request != seed and below(solution.state, 4):
                        take_out(solution, route.legs[position + step].request)
                    break
    take_out(solution, seed)


@inlined
def _nearest_gap(instance: Instance, route: Record, place: int, moment: int) -> tuple[int, int]:
    nearest, least = 0, FAR
    for position in range(route.length + 1):
        gap = route.gaps[position]
        apart = max(0, gap.free_from - moment, moment - gap.free_until) // 2
        if apart < least:
            apart += min(
                instance.trips[place, gap.from_place].minutes, instance.trips[place, gap.to_place].minutes
            )
            if apart < least:
                nearest, least = position, apart
    return nearest, least
