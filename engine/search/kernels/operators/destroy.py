"""Operators that take requests out of the plan."""

from engine.search.kernels.jit import inlined, kernel
from engine.search.kernels.records import (
    DROP,
    FAR,
    FROM_DEPOT,
    HOOK,
    LOAD,
    NONE,
    TO_DEPOT,
    UNLOAD,
    Draft,
    Floats,
    Problem,
    Record,
    Scratch,
)
from engine.search.kernels.rng import below, roulette, uniform
from engine.search.kernels.solution import is_absent, take_out
from engine.search.kernels.timing.labels import window_penalty
from engine.search.kernels.timing.readback import retrace

_MAX_STRING = 4


@kernel
def _mark_direct(draft: Draft, odds: Floats) -> None:
    """Give odds of 1 to the requests that travel in one leg, and 0 to all others."""
    for request in range(len(draft.carriers)):
        odds[request] = 0.0
    for truck in draft.fleet:
        route = draft.routes[truck]
        for leg in route.legs[: route.length]:
            if leg.part != TO_DEPOT and leg.part != FROM_DEPOT:
                odds[leg.request] = 1.0


@kernel
def _draw_out(draft: Draft, odds: Floats, count: int) -> None:
    for _ in range(count):
        request = roulette(draft.state, odds, len(draft.carriers))
        if request != NONE:
            odds[request] = 0.0
            take_out(draft, request)


@kernel
def _highest(odds: Floats, count: int) -> int:
    found, most = NONE, 0.0
    for index in range(count):
        if odds[index] > most:
            found, most = index, odds[index]
    return found


@kernel
def _take_notes(problem: Problem, draft: Draft, scratch: Scratch) -> None:
    timer = draft.state.timer
    for request in draft.scope:
        scratch.notes[request].penalty = 0.0
    for truck in draft.fleet:
        if draft.routes[truck].length == 0:
            continue
        retrace(problem, timer, draft.routes[truck])
        for step in range(1, timer.at):
            before, stop = timer.fronts[step - 1], timer.fronts[step].stop
            start = timer.fronts[step].labels[timer.path[step]].time - stop.minutes
            if stop.kind == LOAD or stop.kind == UNLOAD:
                scratch.notes[stop.request].penalty += window_penalty(stop, start)
            elif stop.kind == DROP:
                scratch.notes[stop.request].dropped_at = start + stop.minutes
            elif stop.kind == HOOK:
                travel = problem.trips[before.stop.place, stop.place].minutes
                scratch.notes[stop.request].came_at = before.labels[timer.path[step - 1]].time + travel


@kernel
def remove_at_random(draft: Draft, scratch: Scratch, count: int) -> None:
    _mark_direct(draft, scratch.odds)
    _draw_out(draft, scratch.odds, count)


@kernel
def remove_worst_windows(problem: Problem, draft: Draft, scratch: Scratch, count: int) -> None:
    odds = scratch.odds
    _take_notes(problem, draft, scratch)
    _mark_direct(draft, odds)
    for request in draft.scope:
        odds[request] *= scratch.notes[request].penalty + 1e-9 * (1 + uniform(draft.state))
    for _ in range(count):
        request = _highest(odds, len(draft.carriers))
        if request != NONE:
            odds[request] = 0.0
            take_out(draft, request)


@kernel
def remove_worst_truck(draft: Draft, scratch: Scratch, with_transfers: bool) -> None:
    """One whole route; the lower its load factor, the likelier."""
    for index, truck in enumerate(draft.fleet):
        route = draft.routes[truck]
        scratch.odds[index] = (
            (route.empty_km + 1) / (route.empty_km + route.loaded_km + 1) if route.length else 0
        )
        for leg in route.legs[: route.length]:
            if not with_transfers and (leg.part == TO_DEPOT or leg.part == FROM_DEPOT):
                scratch.odds[index] = 0.0
    drawn = roulette(draft.state, scratch.odds, len(draft.fleet))
    if drawn != NONE:
        route = draft.routes[draft.fleet[drawn]]
        while route.length:
            take_out(draft, route.legs[0].request)


@kernel
def remove_depot_transfers(problem: Problem, draft: Draft, scratch: Scratch, count: int) -> None:
    """Transfers of one depot. Drawing a transfer by its wait draws its depot by the sum of the waits."""
    odds, notes = scratch.odds, scratch.notes
    _take_notes(problem, draft, scratch)
    for request in range(len(draft.carriers)):
        odds[request] = 0.0
    for truck in draft.fleet:
        route = draft.routes[truck]
        for leg in route.legs[: route.length]:
            if leg.part == FROM_DEPOT:
                note = notes[leg.request]
                odds[leg.request], note.depot = 1 + max(0, note.dropped_at - note.came_at), leg.first.place
    drawn = roulette(draft.state, odds, len(draft.carriers))
    if drawn != NONE:
        for request in draft.scope:
            if notes[request].depot != notes[drawn].depot:
                odds[request] = 0.0
        _draw_out(draft, odds, count)


@inlined
def _apart(problem: Problem, one: Record, other: Record) -> int:
    """How far two stops lie apart, in minutes of travel and of window."""
    return problem.trips[one.place, other.place].minutes + abs(one.open - other.open)


@kernel
def remove_related(problem: Problem, draft: Draft, scratch: Scratch, count: int) -> None:
    """Half at random, and for each the request that is nearest to it in both places and both windows."""
    odds, requests = scratch.odds, problem.requests
    _mark_direct(draft, odds)
    _draw_out(draft, odds, (count + 1) // 2)
    for index in range(min(draft.state.pending_count, count // 2)):
        one, partner, least = requests[draft.pending[index]], NONE, 10 * FAR
        for request in draft.scope:
            if odds[request] > 0:
                other = requests[request]
                apart = _apart(problem, one.pickup, other.pickup) + _apart(
                    problem, one.delivery, other.delivery
                )
                if apart < least:
                    partner, least = request, apart
        if partner != NONE:
            odds[partner] = 0.0
            take_out(draft, partner)


@kernel
def remove_long_hauls(problem: Problem, draft: Draft, scratch: Scratch, count: int) -> None:
    _mark_direct(draft, scratch.odds)
    for index in draft.scope:
        request = problem.requests[index]
        scratch.odds[index] *= problem.trips[request.pickup.place, request.delivery.place].km
    _draw_out(draft, scratch.odds, count)


@kernel
def remove_strings(problem: Problem, draft: Draft, scratch: Scratch, count: int) -> None:
    """Short runs of legs from the routes that pass closest to one stop, at about its time."""
    state, odds = draft.state, scratch.odds
    seed = draft.scope[below(state, len(draft.scope))]
    at_pickup = uniform(state) < 0.5
    stop = problem.requests[seed].pickup if at_pickup else problem.requests[seed].delivery
    place, moment = stop.place + 0, min(stop.open, stop.latest)
    if not is_absent(draft, seed):
        route = draft.routes[draft.carriers[seed, 0 if at_pickup else 1]]
        for position in range(route.length):
            if route.legs[position].request == seed:
                gap = route.gaps[position if at_pickup else position + 1]
                place, moment = gap.to_place if at_pickup else gap.from_place, gap.free_from + gap.minutes
    for index, truck in enumerate(draft.fleet):
        route = draft.routes[truck]
        _, apart = _nearest_gap(problem, route, place, moment)
        odds[index] = (0.2 + uniform(state)) / (apart + 60) if route.length else 0.0
    while state.pending_count < count:
        index = _highest(odds, len(draft.fleet))
        if index == NONE:
            return
        odds[index] = 0.0
        route = draft.routes[draft.fleet[index]]
        position, _ = _nearest_gap(problem, route, place, moment)
        length = 1 + below(state, min(route.length, _MAX_STRING))
        first = max(0, min(position - below(state, length + 1), route.length - length))
        for _ in range(length):
            if first < route.length:
                take_out(draft, route.legs[first].request)


@inlined
def _nearest_gap(problem: Problem, route: Record, place: int, moment: int) -> tuple[int, int]:
    nearest, least = 0, FAR
    for position in range(route.length + 1):
        gap = route.gaps[position]
        apart = max(0, gap.free_from - moment, moment - gap.free_until) // 2
        if apart < least:
            apart += min(
                problem.trips[place, gap.from_place].minutes, problem.trips[place, gap.to_place].minutes
            )
            if apart < least:
                nearest, least = position, apart
    return nearest, least
