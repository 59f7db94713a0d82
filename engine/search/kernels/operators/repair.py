"""Operators that put pending requests back. Each returns False if that made no plan."""

from engine.search.kernels.jit import inlined, kernel, wide
from engine.search.kernels.legs import make_leg
from engine.search.kernels.operators.gaps import added_cost, find_insertions, scan_route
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
    Instance,
    Record,
    Scratch,
    Solution,
)
from engine.search.kernels.rng import below, roulette, shuffle, uniform
from engine.search.kernels.sequence import add_leg, resume
from engine.search.kernels.solution import is_absent, total_cost
from engine.search.kernels.timing.labels import cheapest_label, earliest_time

_HUGE = 1e30  # the regret of a request with one route left; it fits single precision
_DEAREST_SHARE = 0.1  # of the pending requests get a transfer. The thesis gives no figure.

# Which pending requests go back first. An order that stands here twice is drawn twice as often.
_EARLIEST_PICKUP, _LATEST_DELIVERY, _LONGEST, _ANY, _MOST_URGENT = range(5)
_ORDERS = (_EARLIEST_PICKUP, _LATEST_DELIVERY, _LONGEST, _LONGEST, _ANY, _ANY, _MOST_URGENT)


@kernel
def insert_cheapest(
    instance: Instance, solution: Solution, scratch: Scratch, limit: float, thorough: bool
) -> bool:
    """Each request in the cheapest way of all, in an order drawn from a few. Gives up above `limit`."""
    state, pending, keys = solution.state, solution.pending, scratch.weights
    order = _ORDERS[below(state, len(_ORDERS))]
    for index in range(state.pending_count):
        key = _sort_key(instance, instance.requests[pending[index]], order, uniform(state))
        while index > state.urgent_count and keys[index - 1] > key:
            keys[index] = keys[index - 1]
            pending[index], pending[index - 1] = pending[index - 1], pending[index]
            index -= 1
        keys[index] = key
    headroom = limit - total_cost(instance, solution)
    for request in pending[: state.pending_count]:
        headroom -= _least_added(instance, request)
        if is_absent(solution, request):
            headroom += instance.requests[request].absent_cost
    for request in pending[: state.pending_count]:
        headroom += _least_added(instance, request)
        find_cheapest(instance, solution, request, headroom, thorough)
        if state.choice.cost >= headroom:
            return False
        headroom -= state.choice.cost
        if not apply_choice(instance, solution):
            return False
    return True


@inlined
def _sort_key(instance: Instance, request: Record, order: int, noise: float) -> float:
    if order == _EARLIEST_PICKUP:
        return noise + request.pickup.open
    if order == _LATEST_DELIVERY:
        return noise - request.delivery.open
    if order == _MOST_URGENT:
        return noise + request.pickup.latest
    if order == _LONGEST:
        return -(0.5 + noise) * instance.trips[request.pickup.place, request.delivery.place].minutes
    return noise


@inlined
def _least_added(instance: Instance, index: int) -> float:
    """A load saves on empty km where it replaces an empty trip, but seldom for over half its way."""
    request, rules = instance.requests[index], instance.rules
    km = instance.trips[request.pickup.place, request.delivery.place].km
    return min(request.absent_cost, request.handling_cost - 0.5 * km * rules.empty_km_cost)


@kernel
def make_direct(instance: Instance, leg: Record, index: int) -> bool:
    """The one leg that the published operators know. A load that may wait goes to the best depot."""
    request = instance.requests[index]
    if request.may_carry_over and request.depot_count:
        return make_leg(instance, leg, index, CARRIED, carry_depot(request), 0)
    return make_leg(instance, leg, index, WHOLE, NONE, 0)


@inlined
def carry_depot(request: Record) -> int:
    """Of those that give least trouble next week, the one of least detour."""
    best = 0
    for rank in range(request.depot_count):
        if request.carry_surcharges[rank] < request.carry_surcharges[best]:
            best = rank
    return wide(request.depots[best])


@kernel
def _choose_direct(instance: Instance, solution: Solution, request: int, at_random: bool) -> None:
    """Choose the feasible place that adds least distance, or any."""
    state = solution.state
    found = state.insertions[0]
    start_choice(state.choice, IMPOSSIBLE)
    if not is_absent(solution, request) or not make_direct(instance, found.leg, request):
        return
    find_insertions(instance, solution, found, IMPOSSIBLE)
    for insertion in found.items[: found.count]:
        insertion.cost = uniform(state) if at_random else _added_km(instance, solution, found.leg, insertion)
    while state.choice.count == 0 and found.count:
        insertion = _cheapest(found)
        if insertion.cost == IMPOSSIBLE:
            return
        insertion.cost = IMPOSSIBLE
        state.choice.cost = added_cost(
            instance, state, solution.routes[insertion.truck], found.leg, insertion.position, IMPOSSIBLE
        )
        if state.choice.cost < IMPOSSIBLE:
            choose(state.choice, 0, found.leg, insertion)


@inlined
def _cheapest(found: Record) -> Record:
    cheapest = 0
    for index in range(found.count):
        if found.items[index].cost < found.items[cheapest].cost:
            cheapest = index
    return found.items[cheapest]


@inlined
def _added_km(instance: Instance, solution: Solution, leg: Record, insertion: Record) -> float:
    gap, trips = solution.routes[insertion.truck].gaps[insertion.position], instance.trips
    return trips[gap.from_place, leg.first.place].km + trips[leg.end_place, gap.to_place].km - gap.km


@kernel
def insert_one_by_one(instance: Instance, solution: Solution, at_random: bool) -> bool:
    """Each request at a random feasible place, or where it adds least distance."""
    shuffle(solution.state, solution.pending, solution.state.pending_count)
    for request in solution.pending[: solution.state.pending_count]:
        _choose_direct(instance, solution, request, at_random)
        if not apply_choice(instance, solution):
            return False
    return True


@kernel
def _fit(instance: Instance, solution: Solution, fit: Record, truck: int, on_windows: bool) -> None:
    """The best place in this route for `insertions[0].leg`, in added empty km or in added window penalty."""
    state, route = solution.state, solution.routes[truck]
    found = state.insertions[0]
    found.count, fit.key, fit.position = 0, _HUGE, NONE
    scan_route(instance, state, route, found, IMPOSSIBLE)
    for insertion in found.items[: found.count]:
        if added_cost(instance, state, route, found.leg, insertion.position, IMPOSSIBLE) < IMPOSSIBLE:
            key = _added_km(instance, solution, found.leg, insertion)
            if on_windows:
                last = state.timer.buckets[state.timer.at]
                key = last.labels[cheapest_label(last)].penalty - route.penalty + 1e-4 * key
            if key < fit.key:
                fit.key, fit.position = key, insertion.position


@kernel
def insert_by_regret(instance: Instance, solution: Solution, scratch: Scratch, on_windows: bool) -> bool:
    """First the request whose best and second-best route differ most."""
    state, fits, found = solution.state, scratch.fits, solution.state.insertions[0]
    changed = NONE
    while True:
        chosen, chosen_column, most = NONE, NONE, -1.0
        for row, request in enumerate(solution.pending[: state.pending_count]):
            if not is_absent(solution, request) or not make_direct(instance, found.leg, request):
                continue
            best, second, best_column = _HUGE, _HUGE, NONE
            for column, truck in enumerate(solution.fleet):
                fit = fits[row, column]
                if changed == NONE or changed == column:
                    _fit(instance, solution, fit, truck, on_windows)
                if fit.position != NONE and fit.key < second:
                    best_column = column if fit.key < best else best_column
                    best, second = min(best, fit.key), max(best, fit.key)
            if best_column != NONE and second - best > most:
                chosen, chosen_column, most = row, best_column, second - best
        if chosen == NONE:
            return True
        make_direct(instance, found.leg, solution.pending[chosen])
        insertion, changed = found.items[0], chosen_column
        insertion.truck, insertion.position = solution.fleet[changed], fits[chosen, changed].position
        choose(state.choice, 0, found.leg, insertion)
        if not apply_choice(instance, solution):
            return False


@kernel
def insert_best_transfer(instance: Instance, solution: Solution, scratch: Scratch) -> bool:
    """Through a depot for those that are dearest or impossible directly; the rest where they add least."""
    state, dearness, count = solution.state, scratch.weights, solution.state.pending_count
    for index in range(count):
        _choose_direct(instance, solution, solution.pending[index], False)
        dearness[index] = state.choice.cost
    for turn in range(count if instance.rules.transfers else 0):
        dearest = 0
        for index in range(count):
            if dearness[index] > dearness[dearest]:
                dearest = index
        if turn > count * _DEAREST_SHARE and dearness[dearest] < IMPOSSIBLE:
            break
        dearness[dearest] = -IMPOSSIBLE
        request = solution.pending[dearest]
        start_choice(state.choice, IMPOSSIBLE)
        if is_absent(solution, request) and instance.requests[request].depot_count:
            depot = _draw_depot(instance, state, scratch, instance.requests[request])
            if find_halves(instance, solution, request, depot):
                for drop in state.insertions[0].items[: state.insertions[0].count]:
                    if choose_relay(instance, solution, drop, False):
                        break
        if not apply_choice(instance, solution):
            return False
    return insert_one_by_one(instance, solution, False)


@inlined
def _draw_depot(instance: Instance, state: Record, scratch: Scratch, request: Record) -> int:
    weights, trips = scratch.weights[len(instance.requests) :], instance.trips
    origin, destination = request.pickup.place, request.delivery.place
    for rank, depot in enumerate(request.depots[: request.depot_count]):
        detour = trips[origin, depot].km + trips[depot, destination].km - trips[origin, destination].km
        weights[rank] = 1 / (1 + max(0.0, detour))
    return request.depots[roulette(state, weights, request.depot_count)]


@kernel
def choose_relay(instance: Instance, solution: Solution, drop: Record, at_end: bool) -> bool:
    """After `find_halves`: choose this drop, as early as it can be, and the truck that waits least."""
    state, route = solution.state, solution.routes[drop.truck]
    first, second, hooks = state.halves[0], state.halves[1], state.insertions[1]
    loose = state.insertions[0].leg
    resume(state.timer, route.buckets[drop.position])
    if not add_leg(instance, state.timer, loose, drop.truck, loose.first.latest):
        return False
    handover = earliest_time(state.timer.buckets[state.timer.at])
    make_leg(instance, first, loose.request, TO_DEPOT, loose.last.place, handover)
    make_leg(instance, second, loose.request, FROM_DEPOT, loose.last.place, handover)
    if added_cost(instance, state, route, first, drop.position, IMPOSSIBLE) == IMPOSSIBLE:
        return False
    least = IMPOSSIBLE
    for hook in hooks.items[: hooks.count]:
        other = solution.routes[hook.truck]
        if hook.truck == drop.truck or hook.moment < handover or (at_end and hook.position < other.length):
            continue
        gap = other.gaps[hook.position]
        early_by = handover - gap.free_from - instance.trips[gap.from_place, loose.last.place].minutes
        wait = abs(early_by) if at_end else max(0, early_by)
        if (
            wait < least
            and added_cost(instance, state, other, second, hook.position, IMPOSSIBLE) < IMPOSSIBLE
        ):
            least = wait
            choose(state.choice, 0, first, drop)
            choose(state.choice, 1, second, hook)
    return least < IMPOSSIBLE


@kernel
def mend_halves(instance: Instance, solution: Solution) -> bool:
    """Put back the halves of transfers whose other half is on a truck that may not change."""
    for request in solution.pending[: solution.state.pending_count]:
        if (solution.carriers[request, 0] == NONE) != (solution.carriers[request, 1] == NONE):
            find_cheapest(instance, solution, request, IMPOSSIBLE, False)
            if solution.state.choice.count == 0 or not apply_choice(instance, solution):
                return False
    return True
