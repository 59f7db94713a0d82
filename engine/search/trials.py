"""Trying a request on a few trucks of a plan, while all others keep their times to the minute.

This is all that a change by hand needs of the search. Ids go in and work rows come out: no array is shared.
"""

import copy
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from engine.model import Activity, Plan, Week
from engine.model.records import End
from engine.search.kernels.records import (
    FAR,
    FROM_DEPOT,
    IMPOSSIBLE,
    MAX_LEGS,
    NONE,
    TO_DEPOT,
    Indices,
    Records,
)
from engine.search.packing.initial_state import InitialState
from engine.search.packing.instance import pack
from engine.search.run import schedule_work
from engine.search.solve import compile_kernels
from engine.search.warm_start import legs_of
from engine.search.worker import Worker, make_legs

Work = Mapping[str, tuple[Activity, ...]]  # work rows by truck

MOST_LOADS = MAX_LEGS  # of one route
_AT_ANY_PRICE = 1e15


class _Handover(NamedTuple):
    dropper: int
    dropped: int
    hooker: int
    hooked: int


class Trials:
    """Trucks and requests go by their ids. With `drops_may_slip`, a drop need not precede its hook."""

    def __init__(
        self, week: Week, initial_state: InitialState, work: Work, *, drops_may_slip: bool = False
    ) -> None:
        compile_kernels()
        self._packed = pack(week, initial_state)
        self._packed.instance.requests["absent_cost"] = _AT_ANY_PRICE
        self._trucks = {id_: index for index, id_ in enumerate(self._packed.truck_ids)}
        self._requests = {id_: index for index, id_ in enumerate(self._packed.request_ids)}
        self._worker, self._drops_may_slip = Worker(self._packed, np.random.SeedSequence(0)), drops_may_slip
        self._take_up(work)

    def on(self, work: Work) -> Self:
        """Trials on other work in the same week, which saves packing it again."""
        other = copy.copy(self)
        for cached in ("timeable", "_scout"):
            other.__dict__.pop(cached, None)
        other._take_up(work)
        return other

    def unpin(self, request_id: str) -> None:
        """From now on, any truck may take it."""
        self._packed.instance.requests["pinned"][self._requests[request_id]] = NONE

    def hook_at_once(self, request_id: str) -> None:
        """From now on, taking it on takes no time."""
        self._packed.instance.requests["pickup"]["minutes"][self._requests[request_id]] = 0

    @contextmanager
    def narrowed(self, request_id: str, end: End, first: datetime, last: datetime) -> Iterator[Self]:
        """Trials in which service at this end must start between these two moments."""
        stops, index = self._packed.instance.requests[end], self._requests[request_id]
        earliest, latest = int(stops["earliest"][index]), int(stops["latest"][index])
        stops["earliest"][index] = max(earliest, self._packed.week.minute(first))
        stops["latest"][index] = min(latest, self._packed.week.minute(last))
        try:
            yield self.on(self.work)
        finally:
            stops["earliest"][index], stops["latest"][index] = earliest, latest

    @cached_property
    def timeable(self) -> list[str]:
        """The trucks whose present route the search understands and finds legal."""
        self._open(self._worker, self._known, together=False)
        return [id_ for id_ in self._known if self._worker.routes["cost"][self._trucks[id_]] < IMPOSSIBLE]

    def distinct(self, truck_ids: Iterable[str]) -> list[str]:
        """These trucks, with one standing for all idle ones that are alike."""
        kinds = self._packed.trucks["kind"]
        first: dict[str | int, str] = {}
        for id_ in truck_ids:
            is_busy = self.work.get(id_) or id_ in self._packed.initial_state.departures
            first.setdefault(id_ if is_busy else int(kinds[self._trucks[id_]]), id_)
        return list(first.values())

    def estimate(
        self, truck_ids: Collection[str], add: str | None = None, remove: str | None = None
    ) -> float | None:
        """What `add` costs on these trucks once `remove` is off them, or None if that cannot be timed."""
        if not set(truck_ids).issubset(self._known):
            return None
        worker = self._worker
        fleet = self._open(worker, truck_ids, remove=remove)
        before = float(worker.routes["cost"][fleet].sum())
        if before == IMPOSSIBLE or (add is not None and not self._insert(worker, add)):
            return None
        return float(worker.routes["cost"][fleet].sum()) - before

    def attempt(
        self, truck_ids: Collection[str], add: str | None = None, remove: str | None = None
    ) -> Work | None:
        """The same trial, answered with these trucks' new work at polished times."""
        if self.estimate(truck_ids, add, remove) is None:
            return None
        by_truck = Plan(schedule_work(self._worker)[0]).by_truck
        return {id_: by_truck.get(id_, ()) for id_ in truck_ids}

    def promising(self, request_id: str, truck_ids: Collection[str]) -> list[str]:
        """The one or two of these timeable trucks that seem to take the request cheapest. Empty if none can.

        This is optimistic for two trucks that share another transfer, as each may use all of its slack.
        """
        if not truck_ids:
            return []
        scout, opened = self._scout
        if opened != set(truck_ids):
            self._open(scout, truck_ids, together=False)
            opened.clear()
            opened.update(truck_ids)
        found = self._insert(scout, request_id)
        if found:
            opened.clear()
        return found

    @cached_property
    def _scout(self) -> tuple[Worker, set[str]]:
        """A worker that holds many routes between questions, and the trucks that it holds unchanged."""
        return Worker(self._packed, np.random.SeedSequence(0)), set()

    def _take_up(self, work: Work) -> None:
        self.work, week = work, self._packed.week
        self._outlines: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        legs = legs_of(self._packed, Plan(tuple(row for rows in work.values() for row in rows)))
        pins = self._packed.instance.requests["pinned"]
        depots = np.where(legs["part"] == FROM_DEPOT, legs["first"]["place"], legs["last"]["place"])
        for truck, *outline in np.stack([legs["truck"], legs["request"], legs["part"], depots], 1).tolist():
            self._outlines[truck].append(tuple(outline))
        pins[legs["request"][legs["pinned"] != legs["truck"]]] = NONE  # the planner has overruled these
        self._known = [
            id_
            for id_, index in self._trucks.items()
            if len(self._outlines[index]) == sum(row.kind in ("load", "hook") for row in work.get(id_, ()))
        ]
        stops = sorted(
            (row for rows in work.values() for row in rows if row.kind in ("drop", "hook")),
            key=lambda row: row.start,
        )
        drops = {row.request_id: row for row in stops if row.kind == "drop"}
        hooks = {row.request_id: row for row in stops if row.kind == "hook"}
        self._handovers = {
            index: _Handover(
                self._trucks[drops[id_].truck_id],
                week.minute(drops[id_].end),
                self._trucks[hooks[id_].truck_id],
                week.minute(hooks[id_].start),
            )
            for id_, index in self._requests.items()
            if id_ in drops and id_ in hooks
        }

    def _open(
        self, worker: Worker, truck_ids: Iterable[str], *, remove: str | None = None, together: bool = True
    ) -> Indices:
        fleet = np.array(sorted(self._trucks[id_] for id_ in truck_ids), np.int32)
        removed = NONE if remove is None else self._requests[remove]
        worker.open(self._legs(fleet.tolist(), removed, together), fleet, absent=fleet[:0])
        return fleet

    def _legs(self, fleet: list[int], removed: int, together: bool) -> Records:
        changing = fleet if together else []
        outlines = [
            (truck, request, part, depot, self._handover(request, part, changing))
            for truck in fleet
            for request, part, depot in self._outlines[truck]
            if request != removed
        ]
        return make_legs(self._packed.instance, outlines)

    def _handover(self, request: int, part: int, changing: list[int]) -> int:
        """A half may use all the slack of its transfer, unless the other half's truck changes as well."""
        if part not in (TO_DEPOT, FROM_DEPOT):
            return 0
        dropper, dropped, hooker, hooked = self._handovers[request]
        if dropper == hooker or (part == TO_DEPOT and self._drops_may_slip):
            return FAR // 2 if part == TO_DEPOT else -FAR // 2
        if dropper in changing and hooker in changing:
            return (dropped + hooked) // 2
        return hooked if part == TO_DEPOT else dropped

    def _insert(self, worker: Worker, request_id: str) -> list[str]:
        index = self._requests[request_id]
        worker.state["random"] = index  # so that the same question always gets the same answer
        worker.insert(np.array([index], np.int32), thorough=True)
        trucks = worker.solution.carriers[index].tolist()
        return [self._packed.truck_ids[truck] for truck in dict.fromkeys(trucks) if truck != NONE]
