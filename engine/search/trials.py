"""Trying a request on a few trucks of a plan, while all others keep their times to the minute.

This is all that a change by hand needs of the search. Ids go in and work rows come out: no array is shared.
Where docks are a rule, those that the other trucks hold are taken.
"""

import copy
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from engine.model import Activity, Plan, Week
from engine.model.records import End
from engine.search.docks.diary import Diary
from engine.search.docks.gates import at_free_docks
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
from engine.search.packing.instance import Packed, pack
from engine.search.run import schedule_work
from engine.search.warm_start import legs_of
from engine.search.warmup import compile_kernels
from engine.search.worker import Worker, make_legs

Work = Mapping[str, tuple[Activity, ...]]  # work rows by truck

MOST_LOADS = MAX_LEGS  # of one route
_AT_ANY_PRICE = 1e15


class _Half(NamedTuple):
    """Of a transfer."""

    truck: int
    minute: int  # at which the drop ends, or the hook starts


class Trials:
    """Trucks and requests go by their ids. With `drops_may_slip`, a drop need not precede its hook.

    `packed` saves packing the week and its state again.
    """

    def __init__(
        self,
        week: Week,
        initial_state: InitialState,
        work: Work,
        *,
        drops_may_slip: bool = False,
        packed: Packed | None = None,
    ) -> None:
        compile_kernels()
        packed = packed or pack(week, initial_state)
        self._worths = packed.instance.requests["absent_cost"]
        self._packed = replace(
            packed, instance=packed.instance._replace(requests=packed.instance.requests.copy())
        )
        self._packed.instance.requests["absent_cost"] = _AT_ANY_PRICE
        self.diary = Diary.of(week, initial_state.other_work)
        self._trucks = {id_: index for index, id_ in enumerate(self._packed.truck_ids)}
        self._requests = {id_: index for index, id_ in enumerate(self._packed.request_ids)}
        self._worker, self._drops_may_slip = Worker(self._packed, np.random.SeedSequence(0)), drops_may_slip
        self.work: Work = {}
        self._outlines: dict[int, list[tuple[int, int, int]]] = {index: [] for index in self._trucks.values()}
        self._halves: dict[tuple[str | None, str], _Half] = {}  # by request, and "drop" or "hook"
        self._take_up(work)

    def on(self, work: Work) -> Self:
        """Trials on other work in the same week, which saves packing it again."""
        other = self._copy()
        other._take_up(work)
        return other

    def retimed(self, changed: Work) -> Self:
        """As `on`, and much quicker, for some trucks that have the same loads at other times."""
        other = self._copy()
        other.work = {**self.work, **changed}
        other._halves = dict(self._halves)
        other._note_times(changed)
        return other

    def without(self, request_id: str) -> Self:
        """Trials in which its trucks lack its rows. They need new times."""
        return self.on(
            {
                id_: tuple(row for row in rows if row.request_id != request_id)
                for id_, rows in self.work.items()
            }
        )

    def heeding(self, truck_ids: Collection[str]) -> Self:
        """Trials in which only these trucks hold their docks. With none, all docks are free."""
        other = self._copy()
        other.diary = self.diary.only(truck_ids) if truck_ids else Diary.of(self._packed.week, ())
        return other

    def carriers(self, request_id: str) -> list[str]:
        return [id_ for id_, rows in self.work.items() if any(row.request_id == request_id for row in rows)]

    def worth(self, request_id: str) -> float:
        """What the search would pay to serve it."""
        return float(self._worths[self._requests[request_id]])

    def is_required(self, request_id: str) -> bool:
        return self._packed.week.requests[request_id].required

    def cost_of_docks(self, truck_id: str) -> float | None:
        """What it adds to the truck's route to keep clear of the others, or None if it cannot."""
        if truck_id not in self._known:
            return None
        worker, truck = self._worker, self._trucks[truck_id]
        with self._at_free_docks(worker, [truck_id]):
            self._open(worker, [truck_id])
        cost = float(worker.routes["cost"][truck])
        self._open(worker, [truck_id])
        return cost - min(cost, float(worker.routes["cost"][truck])) if cost < IMPOSSIBLE else None

    def to_blame(self, truck_id: str) -> list[str]:
        """The requests of a truck that cannot be timed, that at which it fails first."""
        with self._at_free_docks(self._worker, [truck_id]):
            self._open(self._worker, [truck_id])
        blamed = self._worker.requests_to_blame(self._trucks[truck_id])
        return [self._packed.request_ids[index] for index in blamed]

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
            yield self._copy()
        finally:
            stops["earliest"][index], stops["latest"][index] = earliest, latest

    @cached_property
    def timeable(self) -> list[str]:
        """The trucks whose present route the search understands and finds legal, whatever the docks."""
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
        with self._at_free_docks(self._worker, truck_ids, add, remove):
            return self._estimate(truck_ids, add, remove)

    def cheapest(self, request_id: str, truck_ids: Collection[str], count: int) -> list[str]:
        """So many of these timeable trucks, that by `estimate` take the request cheapest on their own.

        All are first tried at once as if every dock were free, which rules most of them out.
        """
        found: list[tuple[float, str]] = []
        for at_least, id_ in sorted(self._costs_without_docks(request_id, truck_ids)):
            if sum(cost < at_least for cost, _ in found) >= count:
                break
            if (cost := self.estimate([id_], request_id)) is not None:
                found.append((cost, id_))
        return [id_ for _, id_ in sorted(found)[:count]]

    def _costs_without_docks(self, request_id: str, truck_ids: Collection[str]) -> list[tuple[float, str]]:
        worker, costs = self._worker, []
        self._open(worker, truck_ids, together=False)
        for id_ in truck_ids:
            truck = self._trucks[id_]
            worker.confine_to(truck)
            before = float(worker.routes["cost"][truck])
            if self._insert(worker, request_id):
                costs.append((float(worker.routes["cost"][truck]) - before, id_))
                worker.solution.carriers[self._requests[request_id]] = NONE  # its route is not used again
        return costs

    def attempt(
        self,
        truck_ids: Collection[str],
        add: str | None = None,
        remove: str | None = None,
        *,
        polished: bool = True,
    ) -> Work | None:
        """The same trial, answered with these trucks' new work."""
        with self._at_free_docks(self._worker, truck_ids, add, remove):
            if self._estimate(truck_ids, add, remove) is None:
                return None
            rows, _ = schedule_work(self._worker, lambda: math.inf if polished else 0.0)
        by_truck = Plan(rows).by_truck
        work = {id_: by_truck.get(id_, ()) for id_ in truck_ids}
        return self._taking_turns(work, polished) if self.diary.docks and len(work) > 1 else work

    def promising(self, request_id: str, truck_ids: Collection[str]) -> list[str]:
        """The one or two of these timeable trucks that seem to take the request cheapest. Empty if none can.

        This is optimistic for two trucks that share another transfer, as each may use all of its slack.
        It is optimistic about docks too, but for those of the request itself.
        """
        if not truck_ids:
            return []
        scout, opened = self._scout
        if opened != set(truck_ids):
            self._open(scout, truck_ids, together=False)
            opened.clear()
            opened.update(truck_ids)
        with self._at_free_docks(scout, (), request_id, stations=False):
            found = self._insert(scout, request_id)
        if found:
            opened.clear()
        return found

    @cached_property
    def _scout(self) -> tuple[Worker, set[str]]:
        """A worker that holds many routes between questions, and the trucks that it holds unchanged."""
        return Worker(self._packed, np.random.SeedSequence(0)), set()

    def _copy(self) -> Self:
        other = copy.copy(self)
        for cached in ("timeable", "_scout"):
            other.__dict__.pop(cached, None)
        return other

    def _estimate(self, truck_ids: Collection[str], add: str | None, remove: str | None) -> float | None:
        if not set(truck_ids).issubset(self._known):
            return None
        worker = self._worker
        fleet = self._open(worker, truck_ids, remove=remove)
        before = float(worker.routes["cost"][fleet].sum())
        if before == IMPOSSIBLE or (add is not None and not self._insert(worker, add)):
            return None
        return float(worker.routes["cost"][fleet].sum()) - before

    def _at_free_docks(
        self,
        worker: Worker,
        truck_ids: Collection[str],
        add: str | None = None,
        remove: str | None = None,
        stations: bool = True,
    ) -> AbstractContextManager[None]:
        requests = [outline[0] for id_ in truck_ids for outline in self._outlines[self._trucks[id_]]]
        taken = [
            each for each in self.diary.taken(but=truck_ids) if remove is None or each.request_id != remove
        ]
        return at_free_docks(worker, [*requests, *([self._requests[add]] if add else [])], taken, stations)

    def _taking_turns(self, work: Work, polished: bool) -> Work | None:
        """Trucks that were timed together have heeded all others, but maybe not each other."""
        trials = self.on({**self.work, **work})
        for id_ in work:
            if id_ in trials.diary.crowding_trucks():
                trials = trials.retimed(trials.attempt([id_], polished=polished) or {})
        is_clear = trials.diary.crowding_trucks().isdisjoint(work)
        return {id_: trials.work[id_] for id_ in work} if is_clear else None

    def _take_up(self, work: Work) -> None:
        """Only the trucks whose work differs from the present one, and their partners, are read anew."""
        changed = {id_ for id_ in {*work, *self.work} if work.get(id_) != self.work.get(id_)}
        self._read_outlines(work, _with_partners(self.work, changed) | _with_partners(work, changed))
        self.work = work
        self._known = [
            id_
            for id_, index in self._trucks.items()
            if len(self._outlines[index]) == sum(row.kind in ("load", "hook") for row in work.get(id_, ()))
        ]
        self.diary = self.diary.only(work.keys() - changed)
        self._halves = dict(self._halves)
        self._note_times({id_: rows for id_, rows in work.items() if id_ not in self.diary.by_truck})

    def _read_outlines(self, work: Work, truck_ids: set[str]) -> None:
        whole_loads = _with_partners(work, truck_ids)
        plan = Plan(tuple(row for id_, rows in work.items() if id_ in whole_loads for row in rows))
        legs = legs_of(self._packed, plan)
        depots = np.where(legs["part"] == FROM_DEPOT, legs["first"]["place"], legs["last"]["place"])
        outlines: dict[int, list[tuple[int, int, int]]] = {self._trucks[id_]: [] for id_ in truck_ids}
        for truck, *outline in np.stack([legs["truck"], legs["request"], legs["part"], depots], 1).tolist():
            if truck in outlines:
                outlines[truck].append(tuple(outline))
        self._outlines = self._outlines | outlines
        pins = self._packed.instance.requests["pinned"]
        pins[legs["request"][legs["pinned"] != legs["truck"]]] = NONE  # the planner has overruled these

    def _note_times(self, work: Work) -> None:
        week = self._packed.week
        self.diary = self.diary.with_work(work)
        for truck_id, rows in work.items():
            stops = [row for row in rows if row.kind in ("load", "hook", "unload", "drop")]
            for begin, end in pairwise(stops):
                if end.kind == "drop":
                    self._halves[end.request_id, "drop"] = _Half(self._trucks[truck_id], week.minute(end.end))
                elif begin.kind == "hook" and end.kind == "unload":
                    self._halves[end.request_id, "hook"] = _Half(
                        self._trucks[truck_id], week.minute(begin.start)
                    )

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
        id_ = self._packed.request_ids[request]
        (dropper, dropped), (hooker, hooked) = self._halves[id_, "drop"], self._halves[id_, "hook"]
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


def _with_partners(work: Work, truck_ids: set[str]) -> set[str]:
    """These trucks, and all that share a load with them."""
    loads = {row.request_id for id_ in truck_ids for row in work.get(id_, ()) if row.request_id}
    return truck_ids | {id_ for id_, rows in work.items() if any(row.request_id in loads for row in rows)}
