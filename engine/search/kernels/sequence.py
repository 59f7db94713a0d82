"""Timing a sequence of legs: resume from a known bucket, add legs, and go home."""

from engine.search.kernels.jit import copy, inlined, kernel, wide
from engine.search.kernels.legs import (
    change_cost,
    has_skills,
    is_barred,
    must_clean,
    set_errand,
    station_between,
)
from engine.search.kernels.records import CLEAN, FAR, IMPOSSIBLE, NONE, Instance, Record
from engine.search.kernels.timing.labels import cheapest_label, copy_bucket, visit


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
    """Drive empty to `stop` and serve it. Returns the cost of the kilometres."""
    place, km = wide(timer.buckets[timer.at].stop.place), 0.0
    if must_clean(instance, timer.buckets[timer.at].residue, demand):
        station = station_between(instance, place, stop.place)
        if not _clean(instance, timer, station, truck):
            return IMPOSSIBLE
        place, km = station, instance.trips[place, station].km
    if not _go(instance, timer, stop, latest):
        return IMPOSSIBLE
    return (km + instance.trips[place, stop.place].km) * instance.rules.empty_km_cost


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
    if cost == IMPOSSIBLE:
        return IMPOSSIBLE
    bucket = timer.buckets[timer.at]
    return cost + bucket.labels[cheapest_label(bucket)].penalty


@kernel
def finish_route(instance: Instance, timer: Record, route: Record, position: int) -> float:
    """Time the route's own legs from `position` on, and go home."""
    for index in range(position, route.length):
        if not add_leg(instance, timer, route.legs[index], route.truck.index, route.gaps[index].free_until):
            return IMPOSSIBLE
    return go_home(instance, timer, route.truck)
