"""Putting a synthetic week together."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import islice
from random import Random

from engine.model import InputError, Location, Problem, Request, Truck, Week
from engine.model.validation import MAX_REQUESTS
from engine.synthetic.choosy_planner import ChoosyPlanner
from engine.synthetic.demand import offered_requests
from engine.synthetic.everyday import everyday_territory, under_rules_of_practice
from engine.synthetic.planner import Planner
from engine.synthetic.territory import CHANGEOVERS, Territory, carrier_territory

MAX_TRUCKS = 3_000
DESK_REQUESTS, DESK_TRUCKS = 380, 97  # one planner's week
FIRST_MONDAY = date(2025, 3, 3)
STRICT_SHARE, DEADLINE_SHARE = 0.1, 0.1  # of sites, in categories C and B
PATIENCE = 2_000  # offers turned down in a row, after which the fleet is taken to be full


def generate_week(
    requests: int = 380,
    seed: int = 0,
    *,
    trucks: int | None = None,
    start: date = FIRST_MONDAY,
    strict_share: float = STRICT_SHARE,
    practice: bool = False,
) -> Week:
    """A synthetic week of exactly this many requests, all of them served in its simulated history.

    `trucks` defaults to 97 for every 380 requests, `start` is a Monday, and `strict_share` is the share of
    sites in category C. With `practice`, the week and its simulated planner are under the rules of practice.
    The same arguments give the same week.
    """
    trucks = max(2, math.ceil(requests * DESK_TRUCKS / DESK_REQUESTS)) if trucks is None else trucks
    if problems := list(_problems(requests, trucks, start, strict_share)):
        raise InputError(problems)
    territory = everyday_territory() if practice else carrier_territory()
    monday = datetime.combine(start, time())
    week = Week(
        _categorised(territory, strict_share),
        {},
        _fleet(territory, trucks),
        changeovers=dict(CHANGEOVERS),
        name=f"Synthetic week of {requests} requests, seed {seed}",
        synthetic=True,
    ).with_settings({"week": {"start": monday, "end": monday + timedelta(days=5)}})
    week = under_rules_of_practice(week) if practice else week
    offers = offered_requests(week, territory, Random(str(seed)))
    # A larger carrier has more planners, each with a part of the fleet. That also keeps the time linear.
    desks = max(1, min(requests // DESK_REQUESTS, trucks // DESK_TRUCKS))
    planners = []
    for desk in range(desks):
        own = replace(week, trucks=dict(islice(week.trucks.items(), desk, None, desks)))
        planner = ChoosyPlanner(own) if practice else Planner(own)
        if not _fill(planner, offers, len(range(desk, requests, desks))):
            message = f"{requests} requests do not fit on a fleet of {trucks}."
            raise InputError(Problem(message, "Allow about one truck for every four requests."))
        planners.append(planner)
    return _with_accepted(week, planners)


def _fill(planner: Planner, offers: Iterator[Request], wanted: int) -> bool:
    turned_down = 0
    while missing := wanted - len(planner.accepted):
        if turned_down > PATIENCE:
            return False
        planner.plan(offers, missing)
        turned_down = turned_down + missing if wanted - len(planner.accepted) == missing else 0
    planner.look_again()
    return True


def _problems(requests: int, trucks: int, start: date, strict_share: float) -> Iterator[Problem]:
    if not 1 <= requests <= MAX_REQUESTS:
        yield Problem(f"A week cannot have {requests} requests.", f"Ask for 1 to {MAX_REQUESTS:,}.")
    elif not 1 <= trucks <= MAX_TRUCKS:
        yield Problem(f"A week cannot have {trucks} trucks.", f"Ask for 1 to {MAX_TRUCKS:,}.")
    if start.weekday() or not 1970 <= start.year <= 2200:
        yield Problem(f"A week cannot start on {start:%A %Y-%m-%d}.", "Choose a Monday from 1970 to 2200.")
    if not 0 <= strict_share <= 1:
        yield Problem(f"The share of strict sites cannot be {strict_share}.", "Give a share from 0 to 1.")


def _categorised(territory: Territory, strict_share: float) -> dict[str, Location]:
    """A site keeps its category from week to week, and a strict one stays so as the share rises."""
    locations = dict(territory.locations)
    sites = [location for location in locations.values() if location.kind == "site"]
    for number, site in enumerate(sites):
        strictness = (0.5 + number * 0.618034) % 1  # the golden ratio spreads even a few plants evenly
        category = (
            "C" if strictness < strict_share else "B" if strictness < strict_share + DEADLINE_SHARE else "A"
        )
        locations[site.id] = replace(site, category=category)
    return locations


def _fleet(territory: Territory, size: int) -> dict[str, Truck]:
    based = dict.fromkeys(territory.depots, 0)
    for _ in range(size):
        based[min(based, key=lambda depot: (based[depot] + 0.5) / territory.depots[depot])] += 1
    depots = [depot for depot, trucks in based.items() for _ in range(trucks)]
    return {id_: Truck(id_, depot) for id_, depot in zip(_ids("T", size), depots, strict=True)}


def _with_accepted(week: Week, planners: list[Planner]) -> Week:
    """The week with the accepted requests, numbered by pickup, and only the sites that they visit."""
    accepted = [request for planner in planners for request in planner.accepted.values()]
    accepted.sort(key=lambda request: request.pickup.open)
    history = sorted(
        (stop for planner in planners for stop in planner.history()), key=lambda stop: stop.truck_id
    )
    ids = dict(zip((request.id for request in accepted), _ids("R", len(accepted)), strict=True))
    visited = {visit.location for request in accepted for visit in (request.pickup, request.delivery)}
    return replace(
        week,
        locations={id_: at for id_, at in week.locations.items() if at.kind != "site" or id_ in visited},
        requests={ids[request.id]: replace(request, id=ids[request.id]) for request in accepted},
        history=tuple(replace(stop, request_id=ids.get(stop.request_id or "")) for stop in history),
    )


def _ids(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number:0{max(2, len(str(count)))}}" for number in range(1, count + 1)]
