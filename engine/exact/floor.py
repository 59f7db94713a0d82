"""A lower bound on empty kilometres, from where loads end and where they begin.

Every load's end is followed by one next beginning, if need be by way of depots, where trucks swap trailers
or end and start their weeks. The cheapest way to pair them is a transport problem.
docs/exact.md has the proof.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from engine.exact.transport import least_transport_cost
from engine.geo.distances import Distances, follows_roads
from engine.model import InputError, Plan, Problem, Request, Truck, Week
from engine.rules import cleans_by_product, must_clean, owed_station

Km = NDArray[np.float64]


class _End(NamedTuple):
    """Where a truck is free for a next load."""

    location: str
    residue: str | None = None  # the product last carried; none in a clean trailer
    station: str | None = None  # must be visited first
    may_wait: bool = False  # the load may end the week on a depot instead
    journey: tuple[str, str | None] | None = None  # of a truck that starts here and ends elsewhere


class _Beginning(NamedTuple):
    """Where an empty truck is wanted."""

    location: str
    product: str | None = None  # none for a hook, or for the end of a truck's week
    clean_before: bool = False
    journey: tuple[str, str | None] | None = None


def empty_km_floor(week: Week, served: Plan | Collection[str] | None = None) -> float:
    """The empty km that no legal plan can avoid if it serves exactly these requests.

    `served` is a plan, whose delivered and carried-over requests count, or request ids; by default all.
    """
    requests = [request for request in _served_requests(week, served) if not request.chartered_to]
    if not requests:
        return 0.0
    roads = _ShortestKm(week)
    ends: Counter[_End] = Counter()
    km_to_stations = 0.0
    for end in (_end_of(week, request) for request in requests):
        if end.station and not end.may_wait:  # ends that share a station are alike from there on
            km_to_stations += roads.trip(end.location, end.station)
            end = _End(end.station)
        ends[end] += 1
    beginnings = Counter(_beginning_of(week, request) for request in requests)
    for truck in filter(_ends_elsewhere, week.trucks.values()):
        ends[_End(truck.depot, journey=(truck.depot, truck.home))] += 1
        beginnings[_Beginning(truck.home or truck.depot, journey=(truck.depot, truck.home))] += 1
    km = _connection_km(week, roads, list(ends), list(beginnings))
    return km_to_stations + least_transport_cost(km, list(ends.values()), list(beginnings.values()))


def _served_requests(week: Week, served: Plan | Collection[str] | None) -> list[Request]:
    if served is None:
        return list(week.requests.values())
    if isinstance(served, Plan):
        served = {row.request_id for row in served.activities if row.request_id and row.is_work}
    chosen = set(served)
    if unknown := sorted(chosen - set(week.requests)):
        raise InputError(Problem(f"The week has no request {id_}.", "Leave it out.") for id_ in unknown)
    return [r for r in week.requests.values() if r.id in chosen or week.may_stay(r)]


def _ends_elsewhere(truck: Truck) -> bool:
    return truck.home != truck.depot


def _end_of(week: Week, request: Request) -> _End:
    residue = request.product if cleans_by_product(week) else ""
    return _End(request.delivery.location, residue, owed_station(week, request), week.may_carry_over(request))


def _beginning_of(week: Week, request: Request) -> _Beginning:
    if request.staged_at:
        return _Beginning(request.staged_at)
    product = request.product if cleans_by_product(week) else ""
    return _Beginning(request.pickup.location, product, request.clean_before)


class _ShortestKm:
    """A plan may pass any location, and in a road table that can be shorter than the listed trip."""

    def __init__(self, week: Week) -> None:
        self._index = {id_: index for index, id_ in enumerate(week.locations)}
        self._km, _ = Distances(week).matrices(list(week.locations))
        if follows_roads(week):
            self._km = floyd_warshall(csgraph_from_dense(self._km, null_value=np.inf))

    def trip(self, origin: str, destination: str) -> float:
        return float(self._km[self._index[origin], self._index[destination]])

    def table(self, origins: Iterable[str], destinations: Iterable[str]) -> Km:
        rows, columns = ([self._index[id_] for id_ in ids] for ids in (origins, destinations))
        return self._km[np.ix_(rows, columns)]

    def by_way_of(self, stops: Collection[str], origins: Sequence[str], destinations: Sequence[str]) -> Km:
        shortest = np.full((len(origins), len(destinations)), np.inf)
        for there, onward in zip(self.table(origins, stops).T, self.table(stops, destinations), strict=True):
            np.minimum(shortest, np.add.outer(there, onward), out=shortest)
        return shortest


def _connection_km(week: Week, roads: _ShortestKm, ends: list[_End], beginnings: list[_Beginning]) -> Km:
    """The least empty km from each end (rows) to each beginning (columns)."""
    origins, destinations = [end.station or end.location for end in ends], [b.location for b in beginnings]
    km = roads.table(origins, destinations)
    if cleansing := _places_of_clean_trailers(week):
        km = np.where(
            _needs_cleaning(week, ends, beginnings), roads.by_way_of(cleansing, origins, destinations), km
        )
    km[:, [b.journey is not None and b.journey[1] is None for b in beginnings]] = 0  # it may end anywhere
    from_any_depot = roads.table(week.places("depot"), destinations).min(axis=0, initial=np.inf)
    unused_truck = {b.journey: column for column, b in enumerate(beginnings) if b.journey}
    for row, end in enumerate(ends):
        if end.station:
            km[row] += roads.trip(end.location, end.station)
        if end.may_wait:
            km[row] = np.minimum(km[row], from_any_depot)
        if end.journey:
            km[row, unused_truck[end.journey]] = 0
    return km


def _places_of_clean_trailers(week: Week) -> set[str]:
    """Under fixed cleaning a used trailer may also be swapped at a depot, or be taken home."""
    if cleans_by_product(week):
        return set(week.places("cleaning"))
    bases = {id_ for truck in week.trucks.values() for id_ in (truck.depot, truck.home) if id_}
    stations = {request.cleaning_station for request in week.requests.values() if request.cleaning_station}
    return bases | stations | set(week.places("cleaning", "depot"))


def _needs_cleaning(week: Week, ends: list[_End], beginnings: list[_Beginning]) -> NDArray[np.bool_]:
    rows = {None: [False] * len(beginnings)} | {
        residue: [must_clean(week, residue, each.product, each.clean_before) for each in beginnings]
        for residue in {end.residue for end in ends if end.residue is not None}
    }
    return np.array([rows[end.residue] for end in ends])
