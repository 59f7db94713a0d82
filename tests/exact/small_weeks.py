"""Seeded weeks that are small enough to prove, with every rule of the exact model somewhere among them."""

import random
from dataclasses import replace

import numpy as np

from engine.geo.distances import Distances
from engine.model import Location, Request, RoadTable, Truck, Visit, Week
from tests.builders import MONDAY, at

NEVER_PAYS = 50_000  # to leave a request out


def small_week(seed, requests=4, depots=2):
    """Ordinary requests over three days, and a truck for each."""
    rng = random.Random(seed)
    kinds = {f"D{n}": "depot" for n in range(depots)} | {"C0": "cleaning", "C1": "cleaning"}
    kinds |= {f"{side}{n}": "site" for n in range(requests) for side in "PS"}
    locations = {
        id_: Location(id_, rng.uniform(51, 53), rng.uniform(4, 8), kind=kind) for id_, kind in kinds.items()
    }
    orders = [_request(rng, n) for n in range(requests)]
    trucks = [Truck(f"T{n}", f"D{n % depots}") for n in range(requests)]
    week = Week(locations, {r.id: r for r in orders}, {t.id: t for t in trucks}, name=f"small week {seed}")
    return week.with_settings({"week": {"start": MONDAY}, "weights": {"unserved": NEVER_PAYS}})


def varied_week(seed, requests=4, depots=2):
    """A small week in which each of the rarer rules may hold."""
    rng, week = random.Random(f"varied {seed}"), small_week(seed, requests, depots)
    depot_ids = [f"D{n}" for n in range(depots)]

    def sometimes(record, chance, **changes):
        return replace(record, **changes) if rng.random() < chance else record

    def varied_request(request):
        next_week = replace(request.delivery, open=at(7 * 24 + 8), close=at(7 * 24 + 16))
        request = sometimes(request, 0.2, delivery=next_week)
        request = sometimes(request, 0.2, staged_at=rng.choice(depot_ids))
        request = sometimes(request, 0.1, truck_id=f"T{request.id[1:]}")
        return sometimes(request, 0.3, clean_before=True)

    def varied_truck(truck):
        truck = sometimes(truck, 0.25, end_depot=rng.choice(depot_ids))
        return sometimes(truck, 0.25, available_from=at(3), available_until=at(110))

    return replace(
        week,
        locations={
            id_: sometimes(place, 0.25 * (place.kind == "site"), opens=360, closes=1080)
            for id_, place in week.locations.items()
        },
        requests={id_: varied_request(request) for id_, request in week.requests.items()},
        trucks={id_: varied_truck(truck) for id_, truck in week.trucks.items()},
    ).with_settings(
        {
            "handling": {
                "cleaning": rng.choice(["fixed", "by_product"]),
                "transfer_minutes": rng.choice([0, 15]),
            }
        }
    )


def with_crooked_roads(week, seed):
    """A road table that differs by direction and breaks the triangle inequality."""
    km, _ = Distances(week).matrices(list(week.locations))
    km = km * np.random.default_rng(seed).uniform(0.3, 1.3, km.shape)
    return replace(week, roads=RoadTable(tuple(week.locations), km, km.copy()))


def _request(rng, number):
    opens = 24 * rng.randrange(3) + rng.randint(9, 13)
    due = 24 * (opens // 24 + rng.choice([1, 1, 2 if opens < 48 else 1])) + rng.randint(7, 10)
    pickup = Visit(f"P{number}", at(opens), at(opens + rng.choice([0, 4])), 60, rng.choice("ABCC"))
    delivery = Visit(f"S{number}", at(due), at(due + 4), 90, rng.choice("ABCC"))
    station = rng.choice([None, "C0", "C1"])
    return Request(f"R{number}", pickup, delivery, product=rng.choice(["PE", "PP"]), cleaning_station=station)
