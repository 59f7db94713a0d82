"""The invented carrier with what everyday planning meets: names, opening hours, skills and day drivers."""

from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

from engine.geo.bans import usual_bans
from engine.model import Location, Truck, Week
from engine.model.rule_sets import NEW_WEEK
from engine.synthetic.territory import LARGE_CUSTOMERS, PLANT_TOWNS, Market, Territory, carrier_territory

# Every firm is named after an animal, so that nobody takes it for a real one.
ANIMALS = (
    "Puffin", "Wombat", "Dormouse", "Narwhal", "Okapi", "Tapir", "Quokka", "Axolotl", "Pangolin", "Manatee",
    "Aardvark", "Capybara", "Numbat", "Hoopoe", "Marmot", "Newt", "Vole", "Gerbil", "Dodo", "Walrus", "Lemur",
    "Stoat", "Shrew", "Sloth", "Warthog",
)  # fmt: skip
SELLERS = ("Polymers", "Resins", "Compounds", "Granulates")
BUYERS = ("Pipes", "Films", "Crates", "Bottles", "Caps", "Cables", "Profiles", "Foams", "Buckets", "Fibres")

# As often as they stand here. None is around the clock.
PLANT_HOURS = (
    "Mo-Fr 06:00-22:00",
    "Mo-Fr 06:00-22:00; Sa 06:00-12:00",
    "Mo-Fr 05:00-21:00",
    "Mo-Fr 06:00-20:00",
    "",
)
DELIVERY_HOURS = (
    *["Mo-Fr 06:00-18:00", "Mo-Fr 06:00-22:00", "Mo-Fr 07:00-17:00"] * 2,
    "Mo-Th 07:00-12:00,12:30-17:00; Fr 07:00-12:00,12:30-15:00",
    "Mo-Fr 07:00-12:00,13:00-17:00",
    "Mo-Th 06:00-18:00; Fr 06:00-14:00",
    "",
)
CLEANING_HOURS = "Mo-Fr 06:00-22:00; Sa 08:00-12:00"
PLANT_DOCKS, WAREHOUSE_DOCKS, DELIVERY_DOCKS = 6, 2, 2

# Buyers lie in the plants' hinterland, and trailers are cleaned at the chemical parks, near their next load.
MARKET = Market(belt_km=150, long_haul=0.3, cleaning_towns=PLANT_TOWNS[:19])

FOOD, COMPRESSOR = frozenset({"food"}), frozenset({"compressor"})
FOOD_GRADE_PRODUCT = "PET"
SITES_WITHOUT_AIR = 0.15  # of the deliveries: the truck must bring a compressor
TRAILERS_PER_TRUCK = 136 / 97
DAY_DRIVER = 6 * 60, 19 * 60, 12.0  # from, until, and the longest shift in hours


@cache
def everyday_territory() -> Territory:
    territory, random = carrier_territory(MARKET), Random(0)
    sellers = [f"{animal} {trade}" for trade, animal in product(SELLERS, ANIMALS)]
    names = dict(zip(dict.fromkeys(lane.customer for lane in territory.lanes), sellers, strict=True))
    large = set(list(names)[:LARGE_CUSTOMERS])
    owners = {lane.plant: names[lane.customer] for lane in territory.lanes if lane.customer in large}
    plants = {lane.plant for lane in territory.lanes}

    def furnished(place: Location) -> Location:
        if place.kind != "site":
            return replace(place, opening_hours=CLEANING_HOURS if place.kind == "cleaning" else "")
        if place.id in plants:
            firm = owners.get(place.id, f"{random.choice(ANIMALS)} Silos")
            docks = PLANT_DOCKS if place.id in owners else WAREHOUSE_DOCKS
            place = replace(place, opening_hours=random.choice(PLANT_HOURS), docks=docks)
        else:
            firm = f"{random.choice(ANIMALS)} {random.choice(BUYERS)}"
            needs = COMPRESSOR if random.random() < SITES_WITHOUT_AIR else frozenset()
            place = replace(
                place, opening_hours=random.choice(DELIVERY_HOURS), docks=DELIVERY_DOCKS, needs=needs
            )
        return replace(place, name=f"{place.city}, {firm}", opens=None, closes=None)

    lanes = (
        lane._replace(
            customer=names[lane.customer], needs=FOOD if lane.product == FOOD_GRADE_PRODUCT else frozenset()
        )
        for lane in territory.lanes
    )
    locations = {id_: furnished(place) for id_, place in territory.locations.items()}
    return replace(territory, locations=locations, lanes=tuple(lanes))


def under_rules_of_practice(week: Week) -> Week:
    """With a new carrier's settings, a mixed fleet, its trailers, and the bans of the week's dates."""
    trucks = {truck.id: _manned(truck, number) for number, truck in enumerate(week.trucks.values(), 1)}
    trailers = {"handling": {"trailers": round(TRAILERS_PER_TRUCK * len(trucks))}}
    week = replace(week, trucks=trucks).with_settings(NEW_WEEK).with_settings(trailers)
    return replace(week, bans=usual_bans(week, {place.country for place in week.locations.values()}))


def _manned(truck: Truck, number: int) -> Truck:
    """Half the trucks may carry food, three in four have a compressor, and one in nine has a day driver."""
    truck = replace(
        truck, skills=(FOOD if number % 2 else frozenset()) | (COMPRESSOR if number % 4 else frozenset())
    )
    if number % 9:
        return truck
    works_from, works_until, shift_hours = DAY_DRIVER
    return replace(truck, works_from=works_from, works_until=works_until, max_shift_hours=shift_hours)
