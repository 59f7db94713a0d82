"""An invented carrier: depots, customers and sites, the same in every week. Only the towns are real."""

from dataclasses import dataclass, replace
from functools import cache, partial
from random import Random
from typing import NamedTuple

import numpy as np

from engine.geo import gazetteer
from engine.geo.gazetteer import Place
from engine.geo.sphere import great_circle_km
from engine.model import Location
from engine.model.records import LocationKind

# Town: trucks based there, of 97.
DEPOTS = {
    "NL Rijssen": 22, "NL Coevorden": 10, "NL Rotterdam": 14, "NL Bleskensgraaf": 10,
    "BE Antwerpen": 14, "BE Zelzate": 8, "BE Kallo": 9, "DE Barleben": 10,
}  # fmt: skip
# Ports and chemical parks, the busiest first. Each large customer loads at three of them.
PLANT_TOWNS = (
    "BE Antwerpen", "NL Rotterdam", "NL Geleen", "DE Schkopau", "BE Kallo", "DE Wesseling", "NL Emmen",
    "NL Terneuzen", "DE Gelsenkirchen", "NL Moerdijk", "DE Ludwigshafen am Rhein", "DE Leuna", "DE Hamburg",
    "BE Beringen", "DE Marl", "DE Frankfurt am Main", "BE Gent", "DE Schwarzheide", "BE Feluy",
    "DE Wilhelmshaven", "FR Dunkerque", "DE Münchsmünster", "FR Saint-Avold", "DE Stade",
)  # fmt: skip
CLEANING_TOWNS = (
    "NL Rotterdam", "NL Rijssen", "NL Geleen", "BE Antwerpen",
    "DE Bremen", "DE Hamburg", "DE Barleben", "DE Merseburg", "DE Kassel", "DE Mannheim", "DE Nürnberg",
    "DE Ulm", "DE Ludwigsfelde", "DE Dresden", "DE Siegen", "FR Metz",
    "FR Compiègne", "FR Dijon", "PL Poznań", "PL Wrocław",
)  # fmt: skip
NATURAL_POLYETHYLENES = ("PE-HD", "PE-LD", "PE-LLD")
PRODUCTS = (*NATURAL_POLYETHYLENES, "PP", "PET", "PVC", "PS", "PE black", "Regranulate")
# Where the rule "clean unless the product stays the same" does not hold.
CHANGEOVERS = {
    (previous, following): False
    for previous in NATURAL_POLYETHYLENES
    for following in (*NATURAL_POLYETHYLENES, "PE black")
    if previous != following
} | {("Regranulate", "Regranulate"): True}

CUSTOMERS, LARGE_CUSTOMERS, LARGE_SHARE = 100, 13, 0.8
DELIVERY_SITES = 600
SHORTEST_LANE_KM, LONGEST_LANE_KM = 40, 780
COUNTRY_PULL = {"NL": 1.0, "BE": 0.7, "LU": 0.5, "DE": 1.0, "FR": 0.35, "PL": 0.4}
# Hours of opening and closing, as often as they stand here. None is around the clock.
PLANT_HOURS = ((6, 22), (6, 22), (5, 21), (6, 20), None)
DELIVERY_HOURS = (*[(6, 18), (7, 17), (6, 22)] * 4, (7, 16), (6, 20), None)


class Market(NamedTuple):
    """What shapes the order book. The defaults are those of the samples under the published rules."""

    belt_km: float = 200  # buyers thin out with the distance from any plant
    long_haul: float = 0  # a buyer's chance grows with this power of the lane's length
    cleaning_towns: tuple[str, ...] = CLEANING_TOWNS


class TradeLane(NamedTuple):
    customer: str
    product: str
    plant: str
    site: str
    station: str  # the cleaning station nearest to the site
    km: float
    share: float  # of all requests
    needs: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Territory:
    locations: dict[str, Location]
    lanes: tuple[TradeLane, ...]
    depots: dict[str, int]  # trucks based at each, of 97


@cache
def carrier_territory(market: Market | None = None) -> Territory:
    market, random = market or Market(), Random(0)
    depots = {
        _locate(random, _town(town), _town(town).name, "depot"): trucks for town, trucks in DEPOTS.items()
    }
    stations = [
        _locate(random, _town(town), f"C{number:02}", "cleaning")
        for number, town in enumerate(market.cleaning_towns, 1)
    ]
    plants = [
        _site(random, _town(town), f"P{number:02}", PLANT_HOURS)
        for number, town in enumerate(PLANT_TOWNS * 3, 1)
    ]
    sites: list[Location] = []
    lanes = []
    for rank, share in enumerate(_customer_shares()):
        # Large customers have plants of their own; small ones load at a shared warehouse.
        own = plants[rank : 3 * LARGE_CUSTOMERS : LARGE_CUSTOMERS]
        own = own if rank < LARGE_CUSTOMERS else [random.choice(plants[3 * LARGE_CUSTOMERS :])]
        products = random.sample(PRODUCTS, 2)
        count = max(1, round(share * DELIVERY_SITES))
        for _ in range(count):
            plant = random.choice(own)
            site = _site(random, _buyer(random, plant, market), f"S{len(sites) + 1:03}", DELIVERY_HOURS)
            station = min(stations, key=partial(_km, site))
            sites.append(site)
            customer, product = f"Customer {rank + 1:03}", random.choice(products)
            lanes.append(
                TradeLane(customer, product, plant.id, site.id, station.id, _km(plant, site), share / count)
            )
    locations = {location.id: location for location in (*depots, *stations, *plants, *sites)}
    return Territory(locations, tuple(lanes), {depot.id: trucks for depot, trucks in depots.items()})


def _customer_shares() -> list[float]:
    large = [1 / (rank + 4) for rank in range(LARGE_CUSTOMERS)]
    small = CUSTOMERS - LARGE_CUSTOMERS
    return [LARGE_SHARE * size / sum(large) for size in large] + [(1 - LARGE_SHARE) / small] * small


@cache
def _town(country_and_name: str) -> Place:
    country, name = country_and_name.split(" ", 1)
    return max((town for town in gazetteer.towns(country) if town.name == name), key=lambda t: t.population)


@cache
def _factory_towns(belt_km: float) -> tuple[list[Place], np.ndarray]:
    towns = [
        t for country in COUNTRY_PULL for t in gazetteer.towns(country) if 12_000 < t.population < 90_000
    ]
    lat, lon, pull = np.array([(town.lat, town.lon, COUNTRY_PULL[town.country]) for town in towns]).T
    to_plant = np.min(
        [great_circle_km(plant.lat, plant.lon, lat, lon) for plant in map(_town, PLANT_TOWNS)], 0
    )
    return towns, np.array([lat, lon, pull * np.exp(-to_plant / belt_km)])


def _buyer(random: Random, plant: Location, market: Market) -> Place:
    towns, (lat, lon, pull) = _factory_towns(market.belt_km)
    km = great_circle_km(plant.lat, plant.lon, lat, lon)
    in_reach = (km > SHORTEST_LANE_KM) & (km < LONGEST_LANE_KM)
    weights = np.where(in_reach, pull * km**market.long_haul, 0)
    return random.choices(towns, cum_weights=weights.cumsum().tolist())[0]


def _locate(random: Random, town: Place, id_: str, kind: LocationKind) -> Location:
    """A little out of the centre, so that neighbours do not hide each other on a map."""
    lat, lon = (round(degrees + random.uniform(-0.012, 0.012), 4) for degrees in (town.lat, town.lon))
    name = f"{town.name} {id_ if kind == 'site' else kind}"
    return Location(id_, lat, lon, name, kind, country=town.country, city=town.name)


def _site(random: Random, town: Place, id_: str, hours: tuple[tuple[int, int] | None, ...]) -> Location:
    site, opening = _locate(random, town, id_, "site"), random.choice(hours)
    return replace(site, opens=opening[0] * 60, closes=opening[1] * 60) if opening else site


def _km(one: Location, other: Location) -> float:
    return float(great_circle_km(one.lat, one.lon, other.lat, other.lon))
