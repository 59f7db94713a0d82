"""One truck's route, and what is cached along it."""

from engine.search.kernels.jit import copy, inlined, kernel, wide
from engine.search.kernels.legs import driving_in, link, link_km
from engine.search.kernels.records import FAR, IMPOSSIBLE, NONE, Instance, Record
from engine.search.kernels.sequence import add_leg, go_home, resume
from engine.search.kernels.timing.hours import least_time
from engine.search.kernels.timing.labels import cheapest_label, copy_bucket, earliest_time


@inlined
def is_idle(route: Record) -> bool:
    return route.length == 0 and not route.truck.underway


@kernel
def position_of(route: Record, request: int, part: int) -> int:
    for position in range(route.length):
        if route.legs[position].request == request and route.legs[position].part == part:
            return position
    return NONE


@kernel
def refresh(instance: Instance, timer: Record, route: Record, position: int) -> bool:
    """Bring the route up to date after a change at or after `position`. A broken route costs IMPOSSIBLE."""
    if route.cost == IMPOSSIBLE:
        position = 0
    route.cost = IMPOSSIBLE
    resume(timer, route.buckets[position])
    for index in range(position, route.length):
        route.timed = index
        if not add_leg(instance, timer, route.legs[index], route.truck.index, FAR):
            return False
        copy_bucket(route.buckets[index + 1], timer.buckets[timer.at])
    route.timed = route.length
    if is_idle(route):
        route.cost = route.penalty = 0.0
    else:
        route.cost = go_home(instance, timer, route.truck)
        last = timer.buckets[timer.at]
        route.penalty = last.labels[cheapest_label(last)].penalty
    _measure_gaps(instance, route)
    _bound_gaps(instance.rules, route)
    return route.cost < IMPOSSIBLE


@inlined
def _measure_gaps(instance: Instance, route: Record) -> None:
    route.empty_km = route.loaded_km = 0.0
    route.spare_work = route.truck.max_work
    for index in range(route.length + 1):
        gap, bucket = route.gaps[index], route.buckets[index]
        gap.from_place, gap.residue, gap.free_from = bucket.stop.place, bucket.residue, earliest_time(bucket)
        gap.to_place, gap.demand = route.truck.home.place, instance.rules.hook_demand
        if index < route.length:
            leg = route.legs[index]
            gap.to_place, gap.demand = leg.first.place, leg.demand
            route.empty_km += leg.empty_km
            route.loaded_km += leg.loaded_km
            route.spare_work -= leg.work
        gap.cost, gap.minutes = link(instance, gap.from_place, gap.residue, gap.to_place, gap.demand)
        gap.km = link_km(instance, gap)
        if is_idle(route):
            gap.cost, gap.km, gap.minutes = 0.0, 0.0, 0
        route.empty_km += gap.km
        route.spare_work -= gap.minutes


@inlined
def _bound_gaps(rules: Record, route: Record) -> None:
    """A leg must start early enough for each later one, with the rests that the work in between forces."""
    route.gaps[route.length].free_until = route.truck.home.latest
    for index in range(route.length - 1, -1, -1):
        latest, work, driving = wide(route.legs[index].first.latest), 0, 0
        for later in range(index + 1, route.length + 1):
            work += route.legs[later - 1].work + route.gaps[later].minutes
            driving += route.legs[later - 1].driving + driving_in(rules, route.gaps[later].minutes)
            latest = min(latest, route.gaps[later].free_until - least_time(rules, work, driving))
        route.gaps[index].free_until = latest


@kernel
def copy_route(target: Record, source: Record) -> None:
    """Copy all that can differ between two routes of one truck."""
    target.length, target.spare_work = source.length, source.spare_work
    target.cost, target.penalty = source.cost, source.penalty
    target.empty_km, target.loaded_km = source.empty_km, source.loaded_km
    for index in range(source.length + 1):
        copy(target.gaps[index], source.gaps[index])
        copy_bucket(target.buckets[index], source.buckets[index])
    for index in range(source.length):
        copy(target.legs[index], source.legs[index])
