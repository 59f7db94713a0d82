"""The adaptive large neighbourhood search: select, destroy, repair, accept."""

import math

from engine.search.kernels.jit import entry, inlined, kernel, wide
from engine.search.kernels.operators import destroy, repair
from engine.search.kernels.operators.moves import swap_tails
from engine.search.kernels.records import IMPOSSIBLE, NONE, Annealer, Instance, Record, Scratch, Solution
from engine.search.kernels.rng import below, roulette, uniform
from engine.search.kernels.solution import (
    commit,
    export_legs,
    is_absent,
    make_pending,
    settle,
    total_cost,
    undo,
)

RANDOM, WORST_WINDOWS, WORST_TRUCK, DEPOT_TRANSFERS, RELATED, LONG_HAUL = range(6)
STRINGS, NEIGHBOURS, EJECTION = range(6, 9)
ANYWHERE, GREEDY_DETOUR, REGRET_EMPTY_KM, REGRET_WINDOWS, BEST_TRANSFER, CHEAPEST = range(9, 15)
TAIL_SWAP, RECOMBINATION = range(15, 17)
OPERATOR_COUNT = 17

_ANY_COST = 1e100
_NEW_BEST, _IMPROVED, _ACCEPTED = 33.0, 9.0, 13.0  # the published scores
_LEAST_WEIGHT = 0.02  # so that the default method can take an operator up again
_ABSENT_RETRIED = 3  # an iteration; all of them would swamp a week that has too few trucks


@entry
def anneal(
    instance: Instance, solution: Solution, scratch: Scratch, annealer: Annealer, iterations: int
) -> None:
    state, control, weights = solution.state, annealer.control, annealer.weights
    for _ in range(iterations):
        destroyer = roulette(state, weights, ANYWHERE)
        repairer = ANYWHERE + roulette(state, weights[ANYWHERE:], TAIL_SWAP - ANYWHERE)
        limit = _ANY_COST if control.squeezing else _cost_limit(state, control)
        lacking = _lacking(instance, solution, scratch, 1) if control.squeezing else (0.0, 0.0)
        _destroy(instance, solution, scratch, control, destroyer)
        whole = settle(instance, solution) and _repair(instance, solution, scratch, control, repairer, limit)
        if control.squeezing:
            cost, absences = _lacking(instance, solution, scratch, 0)
            limit = _ANY_COST if cost < lacking[0] or absences <= lacking[1] else state.best_cost
        _decide(instance, solution, annealer, whole, limit, destroyer, repairer)

        for _ in range(control.swaps):
            limit = _cost_limit(state, control)
            if swap_tails(instance, solution, limit - state.cost):
                _decide(instance, solution, annealer, True, limit, TAIL_SWAP, NONE)
            else:
                annealer.operators[TAIL_SWAP].uses += 1

        control.iteration += 1
        if control.iteration % control.segment == 0:
            _end_segment(annealer)


@kernel
def _lacking(instance: Instance, solution: Solution, scratch: Scratch, added: int) -> tuple[float, float]:
    """What the unserved requests cost, and how often they have been so, after adding to that count.

    Squeezing keeps a plan that lacks less by either measure, so the hardest requests get their turn.
    """
    cost = absences = 0.0
    for request in solution.scope:
        if is_absent(solution, request):
            scratch.notes[request].absences += added
            cost += instance.requests[request].absent_cost
            absences += scratch.notes[request].absences
    return cost, absences


@inlined
def _cost_limit(state: Record, control: Record) -> float:
    """Accepting all below this limit accepts a worse plan with probability exp(-increase / temperature)."""
    return state.cost - control.temperature * math.log(1 - uniform(state))


@inlined
def _destroy(
    instance: Instance, solution: Solution, scratch: Scratch, control: Record, operator: int
) -> None:
    state = solution.state
    state.pending_count = state.urgent_count = 0
    count = control.removed if control.published else 1 + below(state, 2 * control.removed - 1)
    if operator == STRINGS:
        destroy.remove_strings(instance, solution, scratch, _any_request(solution), count)
    elif operator == NEIGHBOURS:
        destroy.remove_neighbours(solution, _any_request(solution))
    elif operator == EJECTION:
        destroy.eject(instance, solution, scratch, count)
    elif operator == RANDOM:
        destroy.remove_at_random(solution, scratch, count)
    elif operator == WORST_WINDOWS:
        destroy.remove_worst_windows(instance, solution, scratch, count)
    elif operator == WORST_TRUCK:
        destroy.remove_worst_truck(solution, scratch, not control.published)
    elif operator == DEPOT_TRANSFERS:
        destroy.remove_depot_transfers(instance, solution, scratch, count)
    elif operator == RELATED:
        destroy.remove_related(instance, solution, scratch, count)
    else:
        destroy.remove_long_hauls(instance, solution, scratch, count)
    retried = _ABSENT_RETRIED if below(state, 10) else 4 * _ABSENT_RETRIED
    _retry_absent(solution, len(solution.scope) if control.published else retried)


@inlined
def _any_request(solution: Solution) -> int:
    return wide(solution.scope[below(solution.state, len(solution.scope))])


@kernel
def _retry_absent(solution: Solution, most: int) -> None:
    """Make a random sample of the requests that were already unserved pending too."""
    state, removed, seen = solution.state, solution.state.pending_count, 0
    for request in solution.scope:
        if not is_absent(solution, request):
            continue
        is_new = True
        for other in solution.pending[:removed]:
            is_new &= other != request
        if is_new:
            seen += 1
            if seen <= most:
                make_pending(solution, request)
            elif below(state, seen) < most:
                solution.pending[removed + below(state, most)] = request


@inlined
def _repair(
    instance: Instance, solution: Solution, scratch: Scratch, control: Record, operator: int, limit: float
) -> bool:
    state = solution.state
    state.truck_share, state.blink = 1.0, 0.0
    if operator == CHEAPEST:
        thorough = uniform(state) < control.thoroughness
        # Overlooking a gap now and then keeps the repair from always rebuilding the same plan.
        state.blink = 0.2 * uniform(state) if thorough else 0.01
        # One insertion seldom pays for a truck, though the ones after it together may.
        if uniform(state) < 0.2:
            state.truck_share = uniform(state) ** 2
        return repair.insert_cheapest(
            instance, solution, scratch, IMPOSSIBLE if thorough else limit, thorough
        )
    if operator == BEST_TRANSFER:
        whole = repair.insert_best_transfer(instance, solution, scratch)
    elif operator == ANYWHERE or operator == GREEDY_DETOUR:
        whole = repair.insert_one_by_one(instance, solution, operator == ANYWHERE)
    else:
        whole = repair.insert_by_regret(instance, solution, scratch, operator == REGRET_WINDOWS)
    return whole and repair.mend_halves(instance, solution)


@kernel
def _decide(
    instance: Instance,
    solution: Solution,
    annealer: Annealer,
    whole: bool,
    limit: float,
    first: int,
    second: int,
) -> None:
    """Keep or undo the change, and credit the one or two operators that made it."""
    state = solution.state
    cost = total_cost(instance, solution) if whole else IMPOSSIBLE
    noise = 1e-12 * abs(state.cost)
    is_best, is_better = cost < state.best_cost - noise, cost < state.cost - noise
    is_worse_but_kept = state.cost + noise < cost <= limit
    if cost <= limit:
        commit(solution)
        state.cost = cost
    else:
        undo(solution)
    if is_best:
        state.best_cost, state.best_count = cost, export_legs(solution, annealer.best)
    for index in (first, second):
        if index != NONE:
            operator = annealer.operators[index]
            operator.uses += 1
            operator.segment_uses += 1
            if is_better or is_worse_but_kept:
                operator.accepted += 1
            if is_better:
                operator.improved += 1
            if is_best:
                operator.new_best += 1
                operator.score += _NEW_BEST
            elif is_better:
                operator.score += _IMPROVED
            elif is_worse_but_kept:
                operator.score += _ACCEPTED


@inlined
def _end_segment(annealer: Annealer) -> None:
    control, weights = annealer.control, annealer.weights
    for index, operator in enumerate(annealer.operators):
        if operator.segment_uses:
            earned = operator.score / operator.segment_uses
            weights[index] += control.reaction * (earned - weights[index])
            weights[index] = max(weights[index], 1e-100 if control.published else _LEAST_WEIGHT)
        operator.score, operator.segment_uses = 0.0, 0
