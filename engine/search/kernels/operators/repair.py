"""Operators that put pending requests back. Each returns False if that made no plan."""

from engine.search.kernels.jit import inlined, kernel
from engine.search.kernels.legs import make_leg
from engine.search.kernels.operators.gaps import added_cost, find_openings, scan_route
from engine.search.kernels.operators.insertion import (
    apply_choice,
    choose,
    find_cheapest,
    find_halves,
    start_choice,
)
from engine.search.kernels.records import (
    CARRIED,
    FROM_DEPOT,
    IMPOSSIBLE,
    NONE,
    TO_DEPOT,
    WHOLE,
    Draft,
    Problem,
    Record,
    Scratch,
)
from engine.search.kernels.rng import below, roulette, shuffle, uniform
from engine.search.kernels.solution import is_absent, total_cost
from engine.search.kernels.timing.labels import cheapest_label, earliest_time
from engine.search.kernels.timing.sequence import add_leg, resume

_HUGE = 1e30
_DEAREST_SHARE = 0.1


@kernel
def insert_cheapest(problem: Problem, draft: Draft, scratch: Scratch, limit: float, thorough: bool) -> bool:
    """Each request in the cheapest way of all, in an order drawn from a few. Gives up above `limit`."""
    state, pending, keys = draft.state, draft.pending, scratch.odds
    order = below(state, 6)
    for index in range(state.pending_count):
        request = problem.requests[pending[index]]
        key = uniform(state)
        if order == 0:
            key += request.pickup.open
        elif order == 1:
            key -= request.delivery.open
        elif order < 4:
            key = -(0.5 + key) * problem.trips[request.pickup.place, request.delivery.place].minutes
        while index > 0 and keys[index - 1] > key:
            keys[index] = keys[index - 1]
            pending[index], pending[index - 1] = pending[index - 1], pending[index]
            index -= 1
        keys[index] = key
    headroom = limit - total_cost(problem, draft)
    for request in pending[: state.pending_count]:
        headroom += _most_saved(problem, request)
        if is_absent(draft, request):
            headroom += problem.requests[request].absent_cost
    for request in pending[: state.pending_count]:
        headroom -= _most_saved(problem, request)
        find_cheapest(problem, draft, request, headroom, thorough)
        if state.choice.cost >= headroom:
            return False
        headroom -= state.choice.cost
        if not apply_choice(problem, draft):
            return False
    return True


@inlined
def _most_saved(problem: Problem, index: int) -> float:
    """A load lowers a route's cost where it replaces an empty trip, but seldom for over half its way."""
    request, rules = problem.requests[index], problem.rules
    km = problem.trips[request.pickup.place, request.delivery.place].km
    return 0.5 * km * (rules.empty_km_cost - rules.loaded_km_cost)


@kernel
def make_direct(problem: Problem, leg: Record, index: int) -> bool:
    """The one leg that the published operators know. A load that may wait goes to the best depot."""
    request = problem.requests[index]
    if request.may_carry_over and request.depot_count:
        return make_leg(problem, leg, index, CARRIED, request.depots[0], 0)
    return make_leg(problem, leg, index, WHOLE, NONE, 0)


@kernel
def _choose_direct(problem: Problem, draft: Draft, request: int, at_random: bool) -> None:
    """Choose the feasible place that adds least distance, or any."""
    state = draft.state
    found = state.openings[0]
    start_choice(state.choice, IMPOSSIBLE)
    if not is_absent(draft, request) or not make_direct(problem, found.leg, request):
        return
    find_openings(problem, draft, found, IMPOSSIBLE)
    for opening in found.items[: found.count]:
        opening.cost = uniform(state) if at_random else _added_km(problem, draft, found.leg, opening)
    while state.choice.count == 0 and found.count:
        opening = _cheapest(found)
        if opening.cost == IMPOSSIBLE:
            return
        opening.cost = IMPOSSIBLE
        state.choice.cost = added_cost(
            problem, state, draft.routes[opening.truck], found.leg, opening.position
        )
        if state.choice.cost < IMPOSSIBLE:
            choose(state.choice, 0, found.leg, opening)


@inlined
def _cheapest(found: Record) -> Record:
    cheapest = 0
    for index in range(found.count):
        if found.items[index].cost < found.items[cheapest].cost:
            cheapest = index
    return found.items[cheapest]


@inlined
def _added_km(problem: Problem, draft: Draft, leg: Record, opening: Record) -> float:
    gap, trips = draft.routes[opening.truck].gaps[opening.position], problem.trips
    return trips[gap.from_place, leg.first.place].km + trips[leg.end_place, gap.to_place].km - gap.km


@kernel
def insert_one_by_one(problem: Problem, draft: Draft, at_random: bool) -> bool:
    """Each request at a random feasible place, or where it adds least distance."""
    shuffle(draft.state, draft.pending, draft.state.pending_count)
    for request in draft.pending[: draft.state.pending_count]:
        _choose_direct(problem, draft, request, at_random)
        if not apply_choice(problem, draft):
            return False
    return True


@kernel
def _fit(problem: Problem, draft: Draft, fit: Record, truck: int, on_windows: bool) -> None:
    """The best place in this route for `openings[0].leg`, in added empty km or in added window penalty."""
    state, route = draft.state, draft.routes[truck]
    found = state.openings[0]
    found.count, fit.key, fit.position = 0, _HUGE, NONE
    scan_route(problem, state, route, found, IMPOSSIBLE)
    for opening in found.items[: found.count]:
        if added_cost(problem, state, route, found.leg, opening.position) < IMPOSSIBLE:
            key = _added_km(problem, draft, found.leg, opening)
            if on_windows:
                last = state.timer.fronts[state.timer.at]
                key = last.labels[cheapest_label(last)].penalty - route.penalty + 1e-4 * key
            if key < fit.key:
                fit.key, fit.position = key, opening.position


@kernel
def insert_by_regret(problem: Problem, draft: Draft, scratch: Scratch, on_windows: bool) -> bool:
    """First the request whose best and second-best route differ most."""
    state, fits, found = draft.state, scratch.fits, draft.state.openings[0]
    changed = NONE
    while True:
        chosen, chosen_column, most = NONE, NONE, -1.0
        for row, request in enumerate(draft.pending[: state.pending_count]):
            if not is_absent(draft, request) or not make_direct(problem, found.leg, request):
                continue
            best, second, best_column = _HUGE, _HUGE, NONE
            for column, truck in enumerate(draft.fleet):
                fit = fits[row, column]
                if changed == NONE or changed == column:
                    _fit(problem, draft, fit, truck, on_windows)
                if fit.position != NONE and fit.key < second:
                    best_column = column if fit.key < best else best_column
                    best, second = min(best, fit.key), max(best, fit.key)
            if best_column != NONE and second - best > most:
                chosen, chosen_column, most = row, best_column, second - best
        if chosen == NONE:
            return True
        make_direct(problem, found.leg, draft.pending[chosen])
        opening, changed = found.items[0], chosen_column
        opening.truck, opening.position = draft.fleet[changed], fits[chosen, changed].position
        choose(state.choice, 0, found.leg, opening)
        if not apply_choice(problem, draft):
            return False


@kernel
def insert_best_transfer(problem: Problem, draft: Draft, scratch: Scratch) -> bool:
    """Through a depot for those that are dearest or impossible directly; the rest where they add least."""
    state, dearness, count = draft.state, scratch.odds, draft.state.pending_count
    for index in range(count):
        _choose_direct(problem, draft, draft.pending[index], False)
        dearness[index] = state.choice.cost
    for turn in range(count if problem.rules.transfers else 0):
        dearest = 0
        for index in range(count):
            if dearness[index] > dearness[dearest]:
                dearest = index
        if turn > count * _DEAREST_SHARE and dearness[dearest] < IMPOSSIBLE:
            break
        dearness[dearest] = -IMPOSSIBLE
        request = draft.pending[dearest]
        start_choice(state.choice, IMPOSSIBLE)
        if is_absent(draft, request) and problem.requests[request].depot_count:
            depot = _draw_depot(problem, state, scratch, problem.requests[request])
            if find_halves(problem, draft, request, depot):
                for drop in state.openings[0].items[: state.openings[0].count]:
                    if choose_relay(problem, draft, drop, False):
                        break
        if not apply_choice(problem, draft):
            return False
    return insert_one_by_one(problem, draft, False)


@inlined
def _draw_depot(problem: Problem, state: Record, scratch: Scratch, request: Record) -> int:
    odds, trips = scratch.odds[len(problem.requests) :], problem.trips
    origin, destination = request.pickup.place, request.delivery.place
    for rank, depot in enumerate(request.depots[: request.depot_count]):
        detour = trips[origin, depot].km + trips[depot, destination].km - trips[origin, destination].km
        odds[rank] = 1 / (1 + max(0.0, detour))
    return request.depots[roulette(state, odds, request.depot_count)]


@kernel
def choose_relay(problem: Problem, draft: Draft, drop: Record, at_end: bool) -> bool:
    """After `find_halves`: choose this drop, as early as it can be, and the truck that waits least."""
    state, route = draft.state, draft.routes[drop.truck]
    first, second, hooks = state.halves[0], state.halves[1], state.openings[1]
    loose = state.openings[0].leg
    resume(state.timer, route.fronts[drop.position])
    if not add_leg(problem, state.timer, loose, drop.truck, loose.first.latest):
        return False
    handover = earliest_time(state.timer.fronts[state.timer.at])
    make_leg(problem, first, loose.request, TO_DEPOT, loose.last.place, handover)
    make_leg(problem, second, loose.request, FROM_DEPOT, loose.last.place, handover)
    if added_cost(problem, state, route, first, drop.position) == IMPOSSIBLE:
        return False
    least = IMPOSSIBLE
    for hook in hooks.items[: hooks.count]:
        other = draft.routes[hook.truck]
        if hook.truck == drop.truck or hook.moment < handover or (at_end and hook.position < other.length):
            continue
        gap = other.gaps[hook.position]
        early_by = handover - gap.free_from - problem.trips[gap.from_place, loose.last.place].minutes
        wait = abs(early_by) if at_end else max(0, early_by)
        if wait < least and added_cost(problem, state, other, second, hook.position) < IMPOSSIBLE:
            least = wait
            choose(state.choice, 0, first, drop)
            choose(state.choice, 1, second, hook)
    return least < IMPOSSIBLE


@kernel
def mend_halves(problem: Problem, draft: Draft) -> bool:
    """Put back the halves of transfers whose other half is on a truck that may not change."""
    for request in draft.pending[: draft.state.pending_count]:
        if (draft.carriers[request, 0] == NONE) != (draft.carriers[request, 1] == NONE):
            find_cheapest(problem, draft, request, IMPOSSIBLE, False)
            if draft.state.choice.count == 0 or not apply_choice(problem, draft):
                return False
    return True
