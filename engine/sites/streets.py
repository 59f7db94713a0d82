"""Looking up an export's street addresses, at the planner's request."""

from collections.abc import Iterable, Iterator

from engine.geo.nominatim import find_street
from engine.geo.places import Place
from engine.sites.addresses import Address


def with_streets(addresses: Iterable[Address]) -> list[Address]:
    """Those that a look-up could place better than their town does."""
    return [address for address in addresses if address.street and not address.point]


def look_up_streets(server: str, addresses: Iterable[Address]) -> Iterator[tuple[str, tuple[Place, ...]]]:
    """Each address's key and matches. Names of sites and customers are not sent."""
    for address in with_streets(addresses):
        yield (
            address.key,
            find_street(server, address.street, address.postcode, address.town, address.country),
        )
