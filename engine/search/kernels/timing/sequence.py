"""Timing a sequence of legs: resume from a known front, add legs, and go home."""

from engine.search.kernels.jit import copy, inlined, kernel
from engine.search.kernels.legs import change_cost, must_clean, set_errand, station_between
from engine.search.kernels.records import CLEAN, FAR, IMPOSSIBLE, NONE, Problem, Record
from engine.search.kernels.switches import is_barred
from engine.search.kernels.timing.labels import cheapest_label, visit


@inlined
def resume(timer: Record, front: Record) -> None:
    timer.at = 0
    copy(timer.fronts[0], front)


@kernel
def _go(problem: Problem, timer: Record, stop: Record, latest: int) -> bool:
    before, front = timer.fronts[timer.at], timer.fronts[timer.at + 1]
    timer.at += 1
    copy(front.stop, stop)
    front.stop.latest = min(stop.latest, latest)
    visit(problem.rules, before, front, problem.trips[before.stop.place, stop.place].minutes)
    return front.count > 0


@kernel
def _clean(problem: Problem, timer: Record, station: int) -> bool:
    if station == NONE:
        return False
    set_errand(timer.errand, CLEAN, NONE, station, problem.rules.cleaning_minutes)
    return _go(problem, timer, timer.errand, FAR)


@kernel
def _approach(problem: Problem, timer: Record, stop: Record, demand: int, latest: int) -> float:
    """Drive empty to `stop` and serve it. Returns the cost of the kilometres."""
    place, km = timer.fronts[timer.at].stop.place + 0, 0.0
    if must_clean(problem, timer.fronts[timer.at].residue, demand):
        station = station_between(problem, place, stop.place)
        if not _clean(problem, timer, station):
            return IMPOSSIBLE
        place, km = station, problem.trips[place, station].km
    if not _go(problem, timer, stop, latest):
        return IMPOSSIBLE
    return (km + problem.trips[place, stop.place].km) * problem.rules.empty_km_cost


@kernel
def add_leg(problem: Problem, timer: Record, leg: Record, truck: int, latest: int) -> bool:
    """Time `leg` next, starting by `latest`. False if it cannot be done."""
    if is_barred(leg, truck):
        return False
    cost = timer.fronts[timer.at].cost + leg.cost + change_cost(problem.rules, leg, truck)
    cost += _approach(problem, timer, leg.first, leg.demand, latest)
    if cost == IMPOSSIBLE or not _go(problem, timer, leg.last, FAR):
        return False
    if leg.station != NONE and not _clean(problem, timer, leg.station):
        return False
    front = timer.fronts[timer.at]
    front.cost, front.residue = cost, leg.residue
    return True


@kernel
def go_home(problem: Problem, timer: Record, truck: Record) -> float:
    """The cost of the whole route."""
    cost = timer.fronts[timer.at].cost + truck.cost
    cost += _approach(problem, timer, truck.home, problem.rules.hook_demand, FAR)
    if cost == IMPOSSIBLE:
        return IMPOSSIBLE
    front = timer.fronts[timer.at]
    return cost + front.labels[cheapest_label(front)].penalty


@kernel
def finish_route(problem: Problem, timer: Record, route: Record, position: int) -> float:
    """Time the route's own legs from `position` on, and go home."""
    for index in range(position, route.length):
        if not add_leg(problem, timer, route.legs[index], route.truck.index, route.gaps[index].free_until):
            return IMPOSSIBLE
    return go_home(problem, timer, route.truck)
