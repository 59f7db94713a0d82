"""Timing a sequence of legs: resume from a known bucket, add legs, and go home."""

from engine.search.kernels.jit import copy, inlined, kernel, wide
from engine.search.kernels.legs import (
    change_cost,
    detour_cost,
    empty_cost,
    has_skills,
    is_barred,
    must_clean,
    set_errand,
    station_between,
)
from engine.search.kernels.records import CLEAN, FAR, IMPOSSIBLE, NONE, Instance, Record
from engine.search.kernels.timing.labels import cheapest_label, copy_bucket, earliest_time, gate_range, visit


@inlined
def resume(timer: Record, bucket: Record) -> None:
    timer.at, timer.max_penalty = 0, IMPOSSIBLE
    copy_bucket(timer.buckets[0], bucket)


@kernel
def _go(instance: Instance, timer: Record, stop: Record, latest: int) -> bool:
    before, bucket = timer.buckets[timer.at], timer.buckets[timer.at + 1]
    timer.at += 1
    copy(bucket.stop, stop)
    bucket.stop.latest = min(stop.latest, latest)
    visit(instance, timer, before, bucket)
    return bucket.count > 0


@kernel
def _clean(instance: Instance, timer: Record, station: int, truck: int) -> bool:
    if station == NONE:
        return False
    set_errand(instance, timer.errand, CLEAN, NONE, station, instance.rules.cleaning_minutes)
    return has_skills(instance, timer.errand, truck) and _go(instance, timer, timer.errand, FAR)


@kernel
def _approach(instance: Instance, timer: Record, stop: Record, demand: int, truck: int, latest: int) -> float:
    """Drive empty to `stop` and serve it. Returns the cost of the way there."""
    place = wide(timer.buckets[timer.at].stop.place)
    if must_clean(instance, timer.buckets[timer.at].residue, demand):
        return _approach_clean(instance, timer, stop, truck, latest)
    if not _go(instance, timer, stop, latest):
        return IMPOSSIBLE
    return empty_cost(instance.rules, instance.trips[place, stop.place])


@kernel
def _approach_clean(instance: Instance, timer: Record, stop: Record, truck: int, latest: int) -> float:
    """By the station of cheapest detour, or by one that is open when that one is not, if that pays."""
    at = wide(timer.at)
    nearest = station_between(instance, timer.buckets[at].stop.place, stop.place)
    other = NONE if nearest == NONE else _open_instead(instance, timer.buckets[at], nearest, stop, truck)
    if other == NONE:
        return _by_station(instance, timer, nearest, stop, truck, latest)
    # Without `latest`, so that a route gets the same station whoever times it.
    by_other = _with_penalty(timer, _by_station(instance, timer, other, stop, truck, FAR))
    timer.at = at
    cost = _by_station(instance, timer, nearest, stop, truck, FAR)
    if _with_penalty(timer, cost) <= by_other:
        return cost
    timer.at = at
    return _by_station(instance, timer, other, stop, truck, FAR)


@inlined
def _with_penalty(timer: Record, cost: float) -> float:
    bucket = timer.buckets[timer.at]
    return IMPOSSIBLE if cost == IMPOSSIBLE else cost + bucket.labels[cheapest_label(bucket)].penalty


@kernel
def _by_station(
    instance: Instance, timer: Record, station: int, stop: Record, truck: int, latest: int
) -> float:
    rules, place = instance.rules, wide(timer.buckets[timer.at].stop.place)
    if not (_clean(instance, timer, station, truck) and _go(instance, timer, stop, latest)):
        return IMPOSSIBLE
    there, onward = instance.trips[place, station], instance.trips[station, stop.place]
    return empty_cost(rules, there) + rules.cleaning_cost + empty_cost(rules, onward)


@inlined
def _open_instead(instance: Instance, bucket: Record, nearest: int, stop: Record, truck: int) -> int:
    """The cheapest station that takes the truck as it comes. NONE if the nearest does, or none."""
    best, least = NONE, IMPOSSIBLE
    if not _takes_at_once(instance, bucket, nearest, truck):
        for station in instance.stations:
            cost = detour_cost(instance, bucket.stop.place, station, stop.place)
            if cost < least and _takes_at_once(instance, bucket, station, truck):
                best, least = wide(station), cost
    return best


@kernel
def _takes_at_once(instance: Instance, bucket: Record, station: int, truck: int) -> bool:
    place = instance.places[station]
    if not has_skills(instance, place, truck):
        return False
    if place.gate == NONE:
        return True
    arrival = earliest_time(bucket) + instance.trips[bucket.stop.place, station].minutes
    return gate_range(instance, place.gate, arrival).begin <= arrival


@kernel
def add_leg(instance: Instance, timer: Record, leg: Record, truck: int, latest: int) -> bool:
    """Time `leg` next, starting by `latest`. False if it cannot be done."""
    if is_barred(instance, leg, truck):
        return False
    cost = timer.buckets[timer.at].cost + leg.cost + change_cost(instance.rules, leg, truck)
    cost += _approach(instance, timer, leg.first, leg.demand, truck, latest)
    if cost == IMPOSSIBLE or not _go(instance, timer, leg.last, FAR):
        return False
    if leg.station != NONE and not _clean(instance, timer, leg.station, truck):
        return False
    bucket = timer.buckets[timer.at]
    bucket.cost, bucket.residue = cost, leg.residue
    return True


@kernel
def go_home(instance: Instance, timer: Record, truck: Record) -> float:
    """The cost of the whole route."""
    cost = timer.buckets[timer.at].cost + truck.cost
    cost += _approach(instance, timer, truck.home, instance.rules.hook_demand, truck.index, FAR)
    return _with_penalty(timer, cost)


@kernel
def finish_route(instance: Instance, timer: Record, route: Record, position: int) -> float:
    """Time the route's own legs from `position` on, and go home."""
    for index in range(position, route.length):
        if not add_leg(instance, timer, route.legs[index], route.truck.index, route.gaps[index].free_until):
            return IMPOSSIBLE
    return go_home(instance, timer, route.truck)
