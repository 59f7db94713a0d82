"""Where a week meets the bundled network's limits."""

from collections import defaultdict

import numpy as np

from engine.geo.distances import Distances
from engine.geo.network.hubs import Hubs, hubs
from engine.geo.network.routes import route
from engine.geo.network.water import other_bank
from engine.model import Week

FAR_BANK_METRES = 10_000  # by road; with a nearer bridge, the bank matters little


def off_network(week: Week) -> list[str]:
    """The ids of the locations that neither the table nor the network has."""
    return [id_ for id_, reached in _unlisted(week).items() if reached is None]


def across_water(week: Week) -> list[str]:
    """The ids of the locations that the table lacks, and whose side roads cross water."""
    return [id_ for id_, reached in _unlisted(week).items() if reached and reached.crosses_water]


def on_uncertain_banks(week: Week) -> list[str]:
    """The ids of the locations that the table lacks, and that may lie on either bank, far from a bridge."""
    uncertain = []
    for id_, reached in _unlisted(week).items():
        if reached and (across := other_bank(np.array(reached.shore))) is not None:
            found = route(reached.shore, (across.item(0), across.item(1)))
            if found and found.metres > FAR_BANK_METRES:
                uncertain.append(id_)
    return uncertain


def _unlisted(week: Week) -> dict[str, Hubs | None]:
    listed = set(week.roads.location_ids if week.roads else ())
    return {id_: hubs((place.lat, place.lon)) for id_, place in week.locations.items() if id_ not in listed}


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
