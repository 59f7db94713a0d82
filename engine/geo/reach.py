"""Where a week meets the bundled network's limits."""

from collections import defaultdict

from engine.geo.distances import Distances
from engine.geo.network.hubs import hubs
from engine.model import Week


def off_network(week: Week) -> list[str]:
    """The ids of the locations that neither the table nor the network has."""
    listed = set(week.roads.location_ids if week.roads else ())
    unlisted = (place for place in week.locations.values() if place.id not in listed)
    return [place.id for place in unlisted if hubs((place.lat, place.lon)) is None]


def ferries_taken(week: Week) -> dict[str, list[str]]:
    """By a ferry's name, the requests that take it, and what the first truck's depot reaches only by it."""
    depots = list(
        dict.fromkeys(truck.depot for truck in week.trucks.values() if truck.depot in week.locations)
    )
    trips = [(f"depot {depot}", depots[0], depot) for depot in depots[1:]]
    for request in week.requests.values():
        ends = request.origin, request.delivery.location
        trips += [(request.id, *ends), *((request.id, depot, end) for depot in depots[:1] for end in ends)]
    distances, taken = Distances(week), defaultdict(list)
    for name, origin, destination in trips:
        for ferry in distances.ferries(origin, destination):
            taken[ferry.name].append(name)
    return {ferry: list(dict.fromkeys(names)) for ferry, names in taken.items()}
