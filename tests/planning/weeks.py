"""Random small weeks under every combination of the optional rules."""

import random
from dataclasses import replace
from itertools import product

from engine.model import SearchOptions, Truck
from engine.search import solve
from tests.builders import at, line_week, location, request

RULES = ("limits", "gates", "by_product", "transfers", "demands")
COMBINATIONS = [
    frozenset(rule for rule, on in zip(RULES, switches, strict=True) if on)
    for switches in product((False, True), repeat=len(RULES))
]
QUICK = SearchOptions(iterations=60, threads=1)
SITES = range(20, 620, 40)


def name_of(rules):
    return "+".join(sorted(rules)) or "plain"


def planned(week):
    return solve(week, QUICK).plan


def work(plan, truck_id):
    return [row for row in plan.by_truck.get(truck_id, ()) if row.is_work]


def faults(verdict):
    return [each.message for each in verdict.violations if each.rule != "must_serve"]


def random_request(id_, chance, rules):
    pickup, delivery = chance.sample(SITES, 2)
    opens = chance.randrange(4, 100)
    due = 175 if chance.random() < 0.15 else opens + chance.randrange(3, 30)
    demands = "demands" in rules
    return request(
        id_,
        pickup,
        delivery,
        load=(opens, opens + chance.choice([0, 4, 12])),
        unload=(due, due + chance.choice([2, 10])),
        minutes=chance.choice([30, 90]),
        category=chance.choice("AABC"),
        product=chance.choice(["PE", "PP"]),
        cleaning_station=chance.choice([None, "C90", "C430"]),
        clean_before=chance.random() < 0.2,
        staged_at="D300" if chance.random() < 0.1 else None,
        charter_cost=chance.choice([None, None, None, 150, 900]),
        must_serve=demands and chance.random() < 0.25,
        truck_id="T1" if demands and chance.random() < 0.15 else None,
    )


def random_week(seed, rules, requests=16, trucks=4):
    chance = random.Random(f"{seed} {name_of(rules)}")
    gates = {"opens": 6 * 60, "closes": 19 * 60} if "gates" in rules else {}
    fleet = [Truck(f"T{number + 1}", ("D0", "D300")[number % 2]) for number in range(trucks)]
    fleet[-1] = replace(fleet[-1], end_depot="D0", available_from=at(10))
    return line_week(
        *(random_request(f"R{number}", chance, rules) for number in range(requests)),
        trucks=fleet,
        locations=[*(location(mark, **gates) for mark in SITES), "D300", "C90", "C430"],
        hours={"driving_limits": "limits" in rules},
        handling={
            "transfers": "transfers" in rules,
            "cleaning": "by_product" if "by_product" in rules else "fixed",
        },
    )
