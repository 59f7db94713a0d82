"""Requests that no truck could do even alone, proved from the earliest times that the rules allow.

What fails here fails in any plan, however often the load changes trucks. It needs no compiled search, and so
it can run as soon as a week is open.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from engine import rules
from engine.geo.distances import Distances
from engine.model import Request, Truck, Week
from engine.planning.answers import Reason
from engine.planning.explain.earliest import Earliest, Miss, NeededStop
from engine.planning.lifting import each_lifted
from engine.words.counting import listed
from engine.words.work import WORK_NOUNS, place

_STAGES = ("load", "drop", "hook", "unload", "clean", "home")


def impossible_requests(week: Week) -> dict[str, Reason]:
    """The requests that no truck could do with nothing else to do, each with the rule and the margin."""
    bounds = Bounds(week, week.trucks.values())
    misses = {id_: bounds.nearest_miss(request) for id_, request in week.without_chartered().requests.items()}
    return {id_: impossible(miss) for id_, miss in misses.items() if miss}


def impossible(miss: Miss, opening: str = "Impossible even alone") -> Reason:
    return Reason("impossible", f"{opening}: {miss.text}. {miss.remedy}".strip(), miss.rule, miss.minutes)


class Bounds:
    def __init__(self, week: Week, trucks: Iterable[Truck]) -> None:
        self._week = replace(week, trucks={each.id: each for each in trucks})
        self._distances = Distances(week)
        self._ways = _Ways(self._week, self._distances)

    def nearest_miss(self, request: Request) -> Miss | None:
        """Of the way that gets furthest, and what it hangs on. None if some way may work."""
        miss = self._ways.nearest_miss(request)
        if miss is None or (self._week.roads and self._by_detours.nearest_miss(request) is None):
            return None
        if miss.rule in ("window", "opening_hours", "availability"):
            causes = (words for words, ways in self._lifted if ways.nearest_miss(request) is None)
            if cause := next(causes, None):
                return miss._replace(text=f"{miss.text}, because of {cause}")
        return miss

    @cached_property
    def _lifted(self) -> list[tuple[str, "_Ways"]]:
        return [(words, _Ways(week, self._distances)) for words, week in each_lifted(self._week)]

    @cached_property
    def _by_detours(self) -> "_Ways":
        """In a distance table, the way round by other locations may be quicker than the listed trip."""
        index = {id_: row for row, id_ in enumerate(self._week.locations)}
        _, minutes = self._distances.matrices(list(index))

        @cache
        def quickest(origin: str) -> NDArray[np.int32]:
            best: NDArray[np.int32] = minutes[index[origin]]
            while True:
                by_one_more = (best[:, None] + minutes).min(axis=0)
                if not (by_one_more < best).any():
                    return best
                best = by_one_more

        return _Ways(self._week, self._distances, lambda origin, to: int(quickest(origin)[index[to]]))


class _Ways:
    """Every way to serve a request with an otherwise idle fleet."""

    def __init__(
        self, week: Week, distances: Distances, travel: Callable[[str, str], int] | None = None
    ) -> None:
        self._week, self._handling = week, week.settings.handling
        self._travel = travel or (lambda origin, destination: distances.trip(origin, destination).minutes)
        pinned = {request.truck_id for request in week.requests.values()}
        kinds: dict[Hashable, Earliest] = {}
        for truck in week.trucks.values():
            earliest = Earliest(week, truck, distances, self._travel)
            kinds.setdefault(truck.id if truck.id in pinned else earliest.kind, earliest)
        self._kinds = list(kinds.values())
        self._depots, self._stations = week.places("depot"), week.places("cleaning")

    def nearest_miss(self, request: Request) -> Miss | None:
        if self._week.may_stay(request):
            return None
        trucks = [kind for kind in self._kinds if request.truck_id in (None, kind.truck.id)]
        if not trucks:
            return Miss("load", "availability", None, "the week has no truck")
        misses = []
        for miss in self._tries(request, trucks):
            if miss is None:
                return None
            misses.append(miss)
        return self._lack_of_skill(request, trucks) or max(misses, key=_nearness)

    def _tries(self, request: Request, trucks: list[Earliest]) -> Iterator[Miss | None]:
        first = self._first_stop(request)
        yield from (self._deliver(truck, first, request) for truck in trucks)
        if self._week.may_carry_over(request):
            for depot in self._depots:
                ends = (self._drop(truck, first, depot) for truck in trucks)
                yield from (end if isinstance(end, Miss) else None for end in ends)
        elif self._handling.transfers and not request.truck_id and len(self._week.trucks) > 1:
            for hook in self._hooks(first, trucks):
                yield from (self._deliver(truck, hook, request) for truck in trucks)

    def _hooks(self, first: NeededStop, trucks: list[Earliest]) -> Iterator[NeededStop]:
        """Each depot that the load can reach by way of any others, soonest first (Dijkstra)."""
        ready, stop = dict.fromkeys(self._depots, rules.NEVER), first
        while ready:
            for depot, known in ready.items():
                if stop.ready + self._travel(stop.location, depot) < known:
                    ends = (self._drop(truck, stop, depot) for truck in trucks)
                    ready[depot] = min([known, *(end for end in ends if not isinstance(end, Miss))])
            depot = min(ready, key=ready.__getitem__)
            minute = ready.pop(depot)
            if minute == rules.NEVER:
                return
            stop = NeededStop("hook", depot, self._handling.transfer_minutes, first.request, ready=minute)
            yield stop

    def _drop(self, truck: Earliest, first: NeededStop, depot: str) -> int | Miss:
        minutes = self._handling.transfer_minutes
        start = truck.last_start([first, NeededStop("drop", depot, minutes, first.request)])
        return start if isinstance(start, Miss) else start + minutes

    def _deliver(self, truck: Earliest, first: NeededStop, request: Request) -> Miss | None:
        stops, minutes = [first, _last_stop(request)], self._handling.cleaning_minutes
        if station := rules.owed_station(self._week, request):
            stops.append(NeededStop("clean", station, minutes))
        start = truck.last_start(stops)
        if isinstance(start, Miss):
            return start
        if not rules.cleans_by_product(self._week):
            return None
        misses = []
        for station in self._stations:
            start = truck.last_start([*stops, NeededStop("clean", station, minutes)])
            if not isinstance(start, Miss):
                return None
            misses.append(start)
        nowhere = Miss("clean", "cleaning", None, "the trailer must be cleaned, and the week has no station")
        return max(misses, key=_nearness, default=nowhere)

    def _first_stop(self, request: Request) -> NeededStop:
        if request.staged_at:
            return NeededStop("hook", request.staged_at, self._handling.transfer_minutes, request)
        return NeededStop("load", request.pickup.location, request.pickup.minutes, request, request.pickup)

    def _lack_of_skill(self, request: Request, trucks: list[Earliest]) -> Miss | None:
        """A stop that none of these trucks may make at all."""
        stops = [self._first_stop(request)]
        if not self._week.may_carry_over(request):
            station = rules.owed_station(self._week, request)
            stops += [_last_stop(request), *([NeededStop("clean", station, 0)] if station else [])]
        for stop in stops:
            site = self._week.locations[stop.location]
            if not any(rules.may_handle(each.truck, site, stop.request) for each in trucks):
                needs = sorted(site.needs | (request.needs if stop.request else frozenset()))
                lack = f"truck {request.truck_id} does not have" if request.truck_id else "no truck has"
                work = f"{WORK_NOUNS[stop.kind]} at {place(self._week, site.id)}"
                text = f"{work} needs {listed(needs)}, and {lack} {'all of these' if needs[1:] else 'that'}"
                return Miss(stop.kind, "skill", None, text)
        return None


def _last_stop(request: Request) -> NeededStop:
    return NeededStop(
        "unload", request.delivery.location, request.delivery.minutes, request, request.delivery
    )


def _nearness(miss: Miss) -> tuple[bool, int, float]:
    """A truck without the skills is no candidate, and a miss without a margin is the widest."""
    return miss.rule != "skill", _STAGES.index(miss.stop), -(miss.minutes or rules.NEVER)
