"""The trips between stops that a legal plan could make."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from engine.exact.stops import CandidateStop, Group, stops_for, truck_groups
from engine.geo.distances import Distances
from engine.model import Week
from engine.rules import allowed_starts, must_clean, owed_station, shifts_in

_LOADED_TRIPS = {"first": ("drop", "unload", "park"), "hook": ("unload", "park")}
_NARROWING_ROUNDS = 8


@dataclass(eq=False, slots=True)
class Node:
    """A stop at one location, or the start or end of a group's week, and when it may begin."""

    owner: CandidateStop | Group
    location: str
    minutes: int
    earliest: int
    latest: int


@dataclass(frozen=True, eq=False, slots=True)
class Arc:
    tail: Node
    head: Node
    km: float
    minutes: int
    rests: int  # that it needs even in a shift of its own
    elapsed: int  # the least time from the start of the tail's work to the start of the head's

    @property
    def loaded(self) -> bool:
        return isinstance(self.tail.owner, CandidateStop) and self.tail.owner.takes_load


class Network:
    """All arcs of a week, less those that the windows rule out."""

    def __init__(self, week: Week) -> None:
        self.week, self.shifts, self.distances = week, shifts_in(week), Distances(week)
        self.groups = truck_groups(week)
        self._starts = [Node(group, group.depot, 0, group.start, group.end) for group in self.groups]
        self._homes = [Node(group, group.home, 0, group.start, group.end) for group in self.groups]
        self._nodes = {
            stop: list(self._nodes_of(stop))
            for request in week.requests.values()
            for stop in stops_for(week, request)
        }
        self._stops: dict[tuple[str, str], CandidateStop] = {
            (stop.request.id, stop.role): stop for stop in self._nodes
        }
        self.arcs = [*self._loaded_arcs(), *self._empty_arcs()]
        for _ in range(_NARROWING_ROUNDS):
            self._narrow()

    def _nodes_of(self, stop: CandidateStop) -> Iterator[Node]:
        groups = [group for group in self.groups if group.may_make(stop)]
        if not groups or stop.minutes > self.shifts.longest:
            return
        earliest, latest = min(g.start for g in groups), max(g.end for g in groups) - stop.minutes
        if stop.visit:
            first, last = allowed_starts(self.week, stop.visit)
            earliest, latest = max(earliest, first), min(latest, last)
        if earliest <= latest:
            yield from (Node(stop, place, stop.minutes, earliest, latest) for place in stop.locations)

    def _at(self, request_id: str, role: str) -> list[Node]:
        return self._nodes[self._stops[request_id, role]] if (request_id, role) in self._stops else []

    def _arc(self, tail: Node, head: Node) -> Arc:
        km, minutes = self.distances.trip(tail.location, head.location)
        rests = self.shifts.rests_within(tail.minutes + minutes + head.minutes)
        return Arc(tail, head, km, minutes, rests, tail.minutes + minutes + rests * self.shifts.rest)

    def _loaded_arcs(self) -> Iterator[Arc]:
        for request_id, (role, next_roles) in product(self.week.requests, _LOADED_TRIPS.items()):
            heads = [node for next_role in next_roles for node in self._at(request_id, next_role)]
            for tail, head in product(self._at(request_id, role), heads):
                if tail.location != head.location or (_stop(tail).kind, _stop(head).kind) != ("hook", "drop"):
                    yield self._arc(tail, head)

    def _empty_arcs(self) -> Iterator[Arc]:
        takers = [node for stop, nodes in self._nodes.items() if stop.takes_load for node in nodes]
        for start, head in product(self._starts, takers):
            if _may_follow(start, head):
                yield self._arc(start, head)
        for request_id in self.week.requests:
            heads = takers + self._homes
            for tail, head in product(self._at(request_id, "drop") + self._at(request_id, "park"), heads):
                if _may_follow(tail, head):
                    yield self._arc(tail, head)
            for unload in self._at(request_id, "unload"):
                yield from self._arcs_after(unload, [head for head in heads if _may_follow(unload, head)])

    def _arcs_after(self, unload: Node, heads: Sequence[Node]) -> Iterator[Arc]:
        request = _stop(unload).request
        to_stations = [self._arc(unload, station) for station in self._at(request.id, "clean")]
        yield from to_stations
        for head in heads:
            load = (
                head.owner.request
                if isinstance(head.owner, CandidateStop) and head.owner.kind == "load"
                else None
            )
            wanted = (load.product, load.clean_before) if load else (None, False)
            if owed_station(self.week, request) or must_clean(self.week, request.product, *wanted):
                yield from _undominated(self.week, [(arc, self._arc(arc.head, head)) for arc in to_stations])
            else:
                yield self._arc(unload, head)

    def _narrow(self) -> None:
        """Narrow each node's times to what its arcs allow, and drop the arcs that no longer fit."""
        arrivals: dict[Node, list[int]] = defaultdict(list)
        departures: dict[Node, list[int]] = defaultdict(list)
        for arc in self.arcs:
            arrivals[arc.head].append(arc.tail.earliest + arc.elapsed)
            departures[arc.tail].append(arc.head.latest - arc.elapsed)
        for node in (node for nodes in self._nodes.values() for node in nodes):
            node.earliest = max(node.earliest, min(arrivals[node], default=node.latest + 1))
            node.latest = min(node.latest, max(departures[node], default=node.earliest - 1))
        for request_id in self.week.requests:
            for drop, hook in zip(self._at(request_id, "drop"), self._at(request_id, "hook"), strict=True):
                hook.earliest = max(hook.earliest, drop.earliest + drop.minutes)
                drop.latest = min(drop.latest, hook.latest - drop.minutes)
        self.arcs = [arc for arc in self.arcs if _fits(arc)]


def _stop(node: Node) -> CandidateStop:
    assert isinstance(node.owner, CandidateStop)
    return node.owner


def _may_follow(tail: Node, head: Node) -> bool:
    """Whether one truck may drive empty from the one to the other."""
    if isinstance(tail.owner, Group):
        return tail.owner.may_make(_stop(head))
    if isinstance(head.owner, Group):
        return head.owner.may_make(tail.owner)
    if tail.owner.request is head.owner.request:
        return (tail.owner.role, head.owner.role) == ("drop", "hook") and tail.location == head.location
    return True


def _fits(arc: Arc) -> bool:
    tail, head = arc.tail, arc.head
    return tail.earliest <= tail.latest and max(head.earliest, tail.earliest + arc.elapsed) <= head.latest


def _undominated(week: Week, detours: list[tuple[Arc, Arc]]) -> Iterator[Arc]:
    """The onward arcs from those cleaning stations that none beats on km and on both trips' minutes.

    One with opening hours beats no other, as it may be shut.
    """
    kept: list[tuple[Arc, Arc]] = []
    for there, onward in sorted(detours, key=lambda arcs: arcs[0].km + arcs[1].km):
        if not any(a.minutes <= there.minutes and b.minutes <= onward.minutes for a, b in kept):
            yield onward
            if not week.locations[there.head.location].has_hours:
                kept.append((there, onward))
