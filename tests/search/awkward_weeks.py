"""Random weeks that use every column and setting, far from the kind that the search is tuned for."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import numpy as np

from engine.model import Ban, Location, Request, RoadTable, Truck, Visit, Week
from tests.builders import MONDAY

RULES = ("driving_limits", "opening_hours", "by_product", "clean_before", "pins", "transfers")
RULES_OF_PRACTICE = (
    "working_time",
    "nights",
    "own_hours",
    "weekdays",
    "skills",
    "bans",
    "margin",
    "fortnight",
    "euros",
    "own_limits",
    "week_before",
)
WEEKDAY_HOURS = (
    "",
    "Mo-Fr 06:00-12:00,12:45-18:00",
    "Mo-Th 07:00-16:00; Sa 07:00-09:00",
    "Mo-Su 22:00-05:00",
)


def awkward_week(seed, size, rules=RULES):
    random = Random(seed)
    places = _places(random, rules)
    of = {kind: [each.id for each in places if each.kind == kind] for kind in ("site", "depot", "cleaning")}
    trucks = [_truck(random, f"T{n}", [*of["depot"], "L0"]) for n in range(size // 3 + 1)]
    requests = [_request(random, f"R{n}", of, trucks, rules) for n in range(size)]
    week = Week(
        *({each.id: each for each in records} for records in (places, requests, trucks)),
        roads=_crooked_roads(seed, places) if random.random() < 0.3 else None,
        changeovers={("PE", "PP"): False, ("PVC", "PVC"): True},
    )
    return _with_practice(week.with_settings(_settings(random, rules)), random, rules)


def with_docks(week, seed):
    """Few docks, and for one week in three all work at a handful of sites."""
    random = Random(seed)
    locations = {
        id_: replace(each, docks=random.choice([1, 1, 1, 2, None])) for id_, each in week.locations.items()
    }
    sites = week.places("site")[: random.choice([3, 12, 12])]

    def visit(each):
        return each if each.location in sites else replace(each, location=random.choice(sites))

    requests = [
        replace(each, pickup=visit(each.pickup), delivery=visit(each.delivery))
        for each in week.requests.values()
    ]
    return (
        replace(week, locations=locations)
        .with_requests(requests)
        .with_settings({"handling": {"heed_docks": True}})
    )


def _with_practice(week, random, rules):
    def words(chance):
        return frozenset(word for word in ("food", "pass") if "skills" in rules and random.random() < chance)

    def place(each):
        has_hours = "weekdays" in rules and each.kind in ("site", "cleaning") and each.opens is None
        hours = random.choice(WEEKDAY_HOURS) if has_hours else ""
        return replace(
            each, opening_hours=hours, needs=words(0.08), country=random.choice(["NL", "DE", "BE"])
        )

    def truck(each):
        if "own_hours" in rules:
            first, last = random.choice([(None, None), (None, None), (360, 1140), (1200, 480), (150, 1400)])
            each = replace(
                each, works_from=first, works_until=last, max_shift_hours=random.choice([None, 9.5, 15])
            )
        if "own_limits" in rules:
            limits = random.choice([None, 5, 8.25]), random.choice([None, 0, 12, 30.5])
            each = replace(each, max_work_hours=limits[0], max_week_hours=limits[1])
        if "week_before" in rules and random.random() < 0.7:
            last = _after_monday(random, -60, 0)
            since = random.choice([None, last - timedelta(hours=random.randrange(140))])
            each = replace(
                each, last_worked=last, worked_since=since, driven_last_week=random.choice([30, 56, 80.2])
            )
        return replace(each, skills=words(0.6), end_depot="*" if random.random() < 0.1 else each.end_depot)

    def request(each):
        days = timedelta(days=random.choice([0, 2, 4, 7, 8]) if "fortnight" in rules else 0)
        pickup, delivery = (
            replace(v, open=v.open + days, close=v.close + days) for v in (each.pickup, each.delivery)
        )
        return replace(each, pickup=pickup, delivery=delivery, needs=words(0.1))

    def ban():
        start = _after_monday(random, 0, 170)
        return Ban(random.choice(["DE", "BE"]), start, start + timedelta(hours=random.choice([1, 7, 22])))

    if set(rules) <= set(RULES):
        return week
    week = replace(
        week,
        locations={id_: place(each) for id_, each in week.locations.items()},
        trucks={id_: truck(each) for id_, each in week.trucks.items()},
        requests={id_: request(each) for id_, each in week.requests.items()},
        bans=tuple(ban() for _ in range(5 * ("bans" in rules))),
    )
    night = random.choice([("00:00", "04:00"), ("22:00", "05:00")])
    hours = {"working_time": "working_time" in rules, "night_work": "nights" not in rules}
    if "euros" in rules:
        rates = {"per_hour": random.choice([0, 38, 500]), "per_cleaning": random.choice([0, 150])}
        rates["tolls"] = random.choice([{}, {"DE": 0.35, "NL": 0.2}])
        weights = random.choice([{}, {"truck": 0, "empty_km": 0, "total_km": 0, "carried_km": 0}])
        week = week.with_settings(
            {"rates": rates, "weights": weights | {"euros": random.choice([0.1, 1, 1])}}
        )
    return week.with_settings(
        {
            "week": {"end": week.start + timedelta(days=13 if "fortnight" in rules else 5)},
            "hours": hours | {"night_from": night[0], "night_until": night[1]},
            "weights": {"transfer": random.choice([0, 25])},
            "delays": {"margin": random.choice([1, 2]) * ("margin" in rules)},
        }
    )


def _places(random, rules):
    places = []
    for n, kind in enumerate(["parking", *["depot"] * 3, *["cleaning"] * 2, *["site"] * 12]):
        lat, lon = (51.5, 6.0) if n % 5 == 1 else (random.uniform(50, 53), random.uniform(4, 9))
        hours = [(None, None), (360, 1080), (1320, 300), (480, 480)]
        opens, closes = random.choice(hours) if kind == "site" and "opening_hours" in rules else hours[0]
        places.append(Location(f"L{n}", lat, lon, "", kind, random.choice("AAABC"), opens, closes))
    return places


def _after_monday(random, low_hours, high_hours):
    return MONDAY + timedelta(minutes=random.randrange(low_hours * 60, high_hours * 60))


def _truck(random, id_, bases):
    if random.random() < 0.6:
        return Truck(id_, random.choice(bases))
    hours = _after_monday(random, 0, 40), _after_monday(random, 70, 120)
    return Truck(id_, random.choice(bases), random.choice(bases), *hours)


def _request(random, id_, of, trucks, rules):
    def visit(opens):
        closes = opens + timedelta(minutes=random.choice([0, 1, 240, 480, 1500]))
        return Visit(random.choice(of["site"]), opens, closes, random.choice([0, 45, 60, 120]))

    pickup = visit(_after_monday(random, 4, 90))
    lead = 170 if random.random() < 0.15 else random.randrange(4, 50)
    return Request(
        id_,
        pickup,
        visit(pickup.open + timedelta(hours=lead)),
        product=random.choice(["", "PE", "PP", "PVC"]),
        cleaning_station=random.choice([None, *of["cleaning"]]),
        clean_before="clean_before" in rules and random.random() < 0.3,
        staged_at=random.choice(of["depot"]) if random.random() < 0.15 else None,
        charter_cost=random.choice([None, None, 0.0, 400.0, 2000.0]),
        must_serve="pins" in rules and random.random() < 0.1,
        truck_id=random.choice(trucks).id if "pins" in rules and random.random() < 0.1 else None,
    )


def _crooked_roads(seed, places):
    """One way may be much longer than the other, and than the way round."""
    km = np.random.default_rng(seed).uniform(0, 400, (len(places),) * 2)
    return RoadTable(tuple(each.id for each in places), km, km * 1.1)


def _settings(random, rules):
    usual = {"empty_km": 0.25, "total_km": 0.05, "windows": 0.25, "truck": 1250, "unserved": 5000}
    shift, rest = random.choice([(13, 11), (13, 11), (9.3, 7.7), (4, 2), (120, 11)])
    return {
        "week": {"start": MONDAY + timedelta(minutes=random.choice([0, 0, 330]))},
        "weights": {name: weight * random.choice([0, 0.1, 1, 1, 1, 100]) for name, weight in usual.items()},
        "hours": {"max_shift_hours": shift, "rest_hours": rest, "driving_limits": "driving_limits" in rules},
        "handling": {
            "transfers": "transfers" in rules,
            "transfer_minutes": random.choice([0, 15]),
            "cleaning_minutes": random.choice([0, 60]),
            "cleaning": "by_product" if "by_product" in rules else "fixed",
        },
    }
