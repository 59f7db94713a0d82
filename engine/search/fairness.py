"""The heavy weeks go to the drivers who worked least. Trucks swap whole routes, which costs nothing."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from engine.geo.distances import Distances
from engine.model import Activity, Plan, Truck, Week
from engine.review.checker.route import read_route
from engine.review.checker.shifts import shifts_of
from engine.review.verdict import route_violations
from engine.rules.average import weeks_that_count, without_past

_PRICE_OF_A_MOVE = 1e-3  # between drivers who worked alike, routes stay where they are


def shared_fairly(week: Week, plan: Plan, locked: Collection[str] = ()) -> Plan:
    """A plan of work rows, with its routes dealt out anew among the trucks that start and end alike.

    A locked truck keeps its route, and so does one with a pinned request.
    """
    if not any(_hours_before(week, truck) for truck in week.trucks.values()):
        return plan
    work, distances = dict(plan.by_truck), Distances(week)
    for trucks in _neighbours(week, locked):
        work |= _dealt_out(week, distances, trucks, [work.get(truck.id, ()) for truck in trucks])
    return replace(plan, activities=tuple(row for id_ in sorted(work) for row in work[id_]))


def _hours_before(week: Week, truck: Truck) -> float:
    return sum(weeks_that_count(week.settings.hours, truck.worked_last_weeks))


def _neighbours(week: Week, locked: Collection[str]) -> list[list[Truck]]:
    bound = {*locked, *(request.truck_id for request in week.requests.values())}
    groups: dict[Hashable, list[Truck]] = {}
    for truck in week.trucks.values():
        if truck.id not in bound:
            groups.setdefault((truck.depot, truck.home), []).append(truck)
    return list(groups.values())


def _dealt_out(
    week: Week, distances: Distances, trucks: Sequence[Truck], routes: Sequence[Sequence[Activity]]
) -> Mapping[str, tuple[Activity, ...]]:
    """The assignment that leaves the drivers' totals most even. Each truck may at least keep its own route.

    Checking a route is slow, so only the chosen pairs are checked, until all of them keep the rules.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import, and many weeks do without

    @cache
    def may_drive(truck: Truck, route: int) -> bool:
        return _keeps_the_rules(week, distances, truck, routes[route])

    hours = np.array([sum(row.minutes for row in route) / 60 for route in routes])
    # The sum of (before + hours)² differs between assignments only in these products.
    prices = np.outer([_hours_before(week, truck) for truck in trucks], hours)
    moves = ~np.eye(len(trucks), dtype=bool)
    prices[moves] += _PRICE_OF_A_MOVE
    traits = [replace(without_past(week.settings.hours, truck), id="") for truck in trucks]
    while True:
        pairs = list(zip(*linear_sum_assignment(prices), strict=True))
        refused = [(own, route) for own, route in pairs if own != route and not may_drive(trucks[own], route)]
        if not refused:
            return {trucks[own].id: _driven_by(trucks[own], routes[route]) for own, route in pairs}
        for own, route in refused:
            prices[own, route] = np.inf
            if not may_drive(traits[own], route):
                alike = np.array([each == traits[own] for each in traits])
                prices[alike & moves[:, route], route] = np.inf


def _driven_by(truck: Truck, work: Sequence[Activity]) -> tuple[Activity, ...]:
    return tuple(replace(row, truck_id=truck.id) for row in work)


def _keeps_the_rules(week: Week, distances: Distances, truck: Truck, work: Sequence[Activity]) -> bool:
    if not work:
        return True
    route = read_route(truck, list(_driven_by(truck, work)), distances)
    return not any(route_violations(week, route, shifts_of(route.work, week.settings.hours), distances))
