"""Legs, and the empty trips that link them."""

from engine.search.kernels.jit import copy, entry, inlined, kernel, wide
from engine.search.kernels.records import (
    CARRIED,
    DROP,
    FAR,
    FROM_DEPOT,
    HOOK,
    NO_RESIDUE,
    NONE,
    TO_DEPOT,
    WHOLE,
    Instance,
    Record,
    Records,
)
from engine.search.kernels.timing.hours import least_time

_TIE_BREAK = 1e-9


@kernel
def set_errand(instance: Instance, stop: Record, kind: int, request: int, place: int, minutes: int) -> None:
    """Make `stop` one without a window."""
    stop.kind, stop.request, stop.place, stop.minutes = kind, request, place, minutes
    stop.earliest, stop.open, stop.close, stop.latest, stop.limit = -FAR, -FAR, FAR, FAR, FAR
    stop.gate, stop.crew = instance.places[place].gate, instance.places[place].crew
    stop.early_cost = stop.late_cost = 0.0


@kernel
def make_leg(instance: Instance, leg: Record, index: int, part: int, depot: int, handover: int) -> bool:
    """Fill `leg`, and tell whether its own windows leave it a chance."""
    rules, request = instance.rules, instance.requests[index]
    first, last = leg.first, leg.last
    leg.request, leg.part, leg.handover, leg.pinned = index, part, handover, request.pinned
    leg.usual = request.usual[1 if part == FROM_DEPOT else 0]
    if part == FROM_DEPOT:
        set_errand(instance, first, HOOK, index, depot, rules.transfer_minutes)
        first.earliest = first.open = handover
        leg.demand = rules.hook_demand
    else:
        copy(first, request.pickup)
        leg.demand = request.demand
    if part == WHOLE or part == FROM_DEPOT:
        copy(last, request.delivery)
        leg.station, leg.residue = request.station, request.residue
    else:
        set_errand(instance, last, DROP, index, depot, rules.transfer_minutes)
        if part == TO_DEPOT:
            last.latest = handover - rules.transfer_minutes
        leg.station, leg.residue = NONE, NO_RESIDUE

    haul = instance.trips[first.place, last.place]
    lead = first.minutes + haul.minutes
    finish, leg.end_place, leg.empty_km = wide(last.minutes), last.place, 0.0
    leg.driving, leg.surcharge = haul.minutes, 0.0
    leg.cost = haul.cost + (first.minutes + last.minutes) * rules.minute_cost
    if leg.station != NONE:
        to_station = instance.trips[last.place, leg.station]
        finish += to_station.minutes + rules.cleaning_minutes
        leg.driving += to_station.minutes
        leg.end_place, leg.empty_km = leg.station, to_station.km
        leg.cost += empty_cost(rules, to_station) + rules.cleaning_cost
    leg.work, leg.loaded_km = lead + finish, haul.km
    leg.duration = least_time(rules, leg.work, leg.driving)
    first.latest = min(
        first.latest, last.latest + last.minutes - least_time(rules, lead + last.minutes, haul.minutes)
    )
    leg.earliest_end = max(first.earliest + leg.duration, last.earliest + finish)
    if part == FROM_DEPOT:
        leg.cost += rules.transfer_cost
    elif part == CARRIED:
        for rank in range(request.depot_count):
            if request.depots[rank] == depot:
                leg.surcharge = request.carry_surcharges[rank]
        leg.cost += _cost_ahead(instance, request, depot) + leg.surcharge
    return first.earliest <= first.latest and last.earliest <= last.latest


@inlined
def _cost_ahead(instance: Instance, request: Record, depot: int) -> float:
    """Of next week's hook, trip and unloading."""
    rules, trip = instance.rules, instance.trips[depot, request.delivery.place]
    handling = rules.transfer_minutes + request.delivery.minutes
    return trip.cost + trip.km * rules.carried_km_cost + handling * rules.minute_cost


@inlined
def empty_cost(rules: Record, trip: Record) -> float:
    return trip.cost + trip.km * rules.empty_km_cost


@inlined
def depot_of(leg: Record) -> int:
    return leg.first.place if leg.part == FROM_DEPOT else leg.last.place


@entry
def complete_legs(instance: Instance, legs: Records) -> None:
    """Fill in legs of which only the request, the part, the handover and the places are set."""
    for leg in legs:
        make_leg(instance, leg, leg.request, leg.part, depot_of(leg), leg.handover)


@inlined
def change_cost(rules: Record, leg: Record, truck: int) -> float:
    return rules.change_cost if leg.usual != NONE and leg.usual != truck else 0.0


@inlined
def has_skills(instance: Instance, stop: Record, truck: int) -> bool:
    return stop.crew == NONE or instance.crews[stop.crew, truck]


@inlined
def is_barred(instance: Instance, leg: Record, truck: int) -> bool:
    if leg.pinned != NONE and leg.pinned != truck:
        return True
    return not (has_skills(instance, leg.first, truck) and has_skills(instance, leg.last, truck))


@inlined
def driving_in(rules: Record, link_minutes: int) -> int:
    """The least of a link's minutes that are driving."""
    return max(0, link_minutes - rules.cleaning_minutes) if rules.changeovers else link_minutes


@inlined
def must_clean(instance: Instance, residue: int, demand: int) -> bool:
    return instance.rules.changeovers and instance.changeovers[residue, demand]


@kernel
def station_between(instance: Instance, origin: int, destination: int) -> int:
    """The cleaning station of cheapest detour, or NONE if the week has none."""
    trips = instance.trips
    if trips[origin, destination].station == NONE:
        best, least = NONE, 0.0
        for station in instance.stations:
            cost = detour_cost(instance, origin, station, destination)
            if best == NONE or cost < least:
                best, least = station, cost
        # Threads share this memo, but can only ever write the same answer.
        trips[origin, destination].station = best
    return trips[origin, destination].station


@inlined
def detour_cost(instance: Instance, origin: int, station: int, destination: int) -> float:
    """For choosing among stations. The km break ties, as trips may cost nothing."""
    there, onward = instance.trips[origin, station], instance.trips[station, destination]
    cost = empty_cost(instance.rules, there) + empty_cost(instance.rules, onward)
    return cost + _TIE_BREAK * (there.km + onward.km)


@inlined
def link(instance: Instance, origin: int, residue: int, destination: int, demand: int) -> tuple[float, int]:
    """The cost and the minutes of work from one leg to the next, with the cleaning that it may take."""
    if must_clean(instance, residue, demand):
        return _link_by_station(instance, origin, destination)
    trip = instance.trips[origin, destination]
    return empty_cost(instance.rules, trip), wide(trip.minutes)


@kernel
def _link_by_station(instance: Instance, origin: int, destination: int) -> tuple[float, int]:
    station = station_between(instance, origin, destination)
    if station == NONE:
        return 0.0, FAR // 100
    rules = instance.rules
    there, onward = instance.trips[origin, station], instance.trips[station, destination]
    cost = empty_cost(rules, there) + rules.cleaning_cost + empty_cost(rules, onward)
    return cost, there.minutes + rules.cleaning_minutes + onward.minutes


@inlined
def link_km(instance: Instance, gap: Record) -> float:
    trips, origin, destination = instance.trips, wide(gap.from_place), wide(gap.to_place)
    if must_clean(instance, gap.residue, gap.demand):
        station = station_between(instance, origin, destination)
        if station != NONE:
            return trips[origin, station].km + trips[station, destination].km
    return trips[origin, destination].km
