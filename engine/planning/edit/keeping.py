"""What it would cost to keep a window: the cheapest of a few small changes that serve a stop in time."""

import heapq
import math
from collections.abc import Collection, Iterable, Iterator
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from engine.model import Activity, InputError, Plan, Request, Week
from engine.planning.answers import Remedy
from engine.planning.core.remainder import Remainder, Work, carriers, remainder_of
from engine.planning.edit.moves import taken_off
from engine.planning.edit.placing import appraised, breaks_a_rule, free_trucks, likely_trucks, placed
from engine.review import left_loads
from engine.review.calls import PhoneCall
from engine.review.checker.stops import welcome_early_hours
from engine.review.reading import Reading
from engine.review.replay import replay_of
from engine.review.replay.wording import is_doubtful
from engine.search.trials import Trials

Span = tuple[datetime, datetime]

_TRUCKS_TRIED = 3  # of those that seem cheapest; few, as a planner is waiting
# By how much a stop that is in time, but only just, is brought forward: our guesses.
_HEAD_STARTS = timedelta(minutes=45), timedelta(hours=2)


def keep_window(
    week: Week, plan: Plan, call: PhoneCall, *, now: datetime | None = None, locked: Collection[str] = ()
) -> Remedy | None:
    """The cheapest way found to serve the stop of `call` inside its window, or None if none was found.

    It moves this load, or the one before or after it on its truck, and breaks no rule. A stop that is not
    planned late must also be unlikely to be late.
    """
    way = ways_to_keep(week, plan, [call], now=now, locked=locked)[call]
    return way if isinstance(way, Remedy) else None


def ways_to_keep(
    week: Week,
    plan: Plan,
    calls: Iterable[PhoneCall],
    *,
    now: datetime | None = None,
    locked: Collection[str] = (),
) -> dict[PhoneCall, Remedy | str]:
    """The same for many calls, each on its own. Where there is no remedy, a few words say why."""
    keeper = _Keeper(remainder_of(week, plan, now or plan.driven_until, locked))
    return {call: keeper.obstacle(call) or keeper.cheapest(call) or "No way found" for call in calls}


class _Move(NamedTuple):
    request_id: str
    without: Trials  # on the plan from which it was taken
    truck_ids: list[str]  # that may get it
    adds_at_least: float


class _Keeper:
    def __init__(self, remainder: Remainder) -> None:
        self._remainder = remainder

    @cached_property
    def _trials(self) -> Trials:
        return self._remainder.trials()

    def obstacle(self, call: PhoneCall) -> str | None:
        """Why no way is even sought, if so."""
        remainder = self._remainder
        if call.left:
            return left_loads.remedy(remainder.whole, call.left)
        if remainder.now and remainder.now > call.visit.close:
            return "The window has closed"
        if call.request_id not in remainder.week.requests:
            return "The load is under way"
        held = remainder.locked.intersection(carriers(remainder.work, call.request_id))
        return f"Truck {min(held)} is locked" if held else None

    def cheapest(self, call: PhoneCall) -> Remedy | None:
        for span in _spans(self._remainder.whole, call):
            with self._trials.narrowed(call.request_id, call.end, *span) as trials:
                moves = [*self._moving_it(call, trials), *self._making_room(call, trials)]
                # Checking the rules takes long, so it waits until a remedy is the cheapest one left.
                for remedy, work in self._cheapest_first(call, span, moves):
                    is_in_time = call.minutes_late > 0 or self._holds_up(call, remedy)
                    concerned = self._with_partners(self._changed(work), work)
                    if is_in_time and not breaks_a_rule(self._remainder, work, concerned):
                        return remedy
        return None

    def _cheapest_first(
        self, call: PhoneCall, span: Span, moves: list[_Move]
    ) -> Iterator[tuple[Remedy, Work]]:
        """A move is only worked out once the remedies that it cannot beat have been turned down."""
        found: list[tuple[float, int, Remedy, Work]] = []
        for rank, move in sorted(enumerate(moves), key=lambda pair: pair[1].adds_at_least):
            while found and found[0][0] < move.adds_at_least:
                yield heapq.heappop(found)[2:]
            if changed := placed(move.without, move.request_id, move.truck_ids):
                work = {**move.without.work, **changed}
                if remedy := self._remedy(call, span, move.request_id, work):
                    heapq.heappush(found, (remedy.added_cost, rank, remedy, work))
        while found:
            yield heapq.heappop(found)[2:]

    def _moving_it(self, call: PhoneCall, trials: Trials) -> list[_Move]:
        try:
            without = taken_off(self._remainder, trials, call.request_id)
        except InputError:  # its truck's route cannot be timed anew
            return []
        return self._moves(without, call.request_id)

    def _making_room(self, call: PhoneCall, trials: Trials) -> list[_Move]:
        if (other := self._in_the_way(call)) is None:
            return []
        truck_ids = carriers(self._remainder.work, other)
        if not self._remainder.locked.isdisjoint(truck_ids):
            return []
        if (changed := trials.attempt(truck_ids, remove=other)) is None:
            return []
        return self._moves(trials.on({**trials.work, **changed}), other)

    def _in_the_way(self, call: PhoneCall) -> str | None:
        """The load before a late one on its truck, or the load after an early one."""
        rows = self._remainder.work.get(call.truck_id, ())
        loads = list(dict.fromkeys(row.request_id for row in rows if row.kind in ("load", "hook")))
        if call.request_id not in loads:
            return None
        index = loads.index(call.request_id) + (1 if call.minutes_late < 0 else -1)
        other = loads[index] if 0 <= index < len(loads) else None
        return other if other in self._remainder.week.requests else None

    def _moves(self, without: Trials, request_id: str) -> list[_Move]:
        remainder, request = self._remainder, self._remainder.week.requests[request_id]
        candidates = likely_trucks(without, request_id, free_trucks(remainder, without), _TRUCKS_TRIED)
        taking_off = appraised(remainder, remainder.work, without.work, self._changed(without.work))

        def at_least(truck_ids: list[str]) -> float:
            is_busy = any(without.work.get(id_) or remainder.kept.get(id_) for id_ in truck_ids)
            if is_busy or len(truck_ids) > 1 or request.staged_at:
                return -math.inf
            return taking_off.added_cost + _least_on_idle_truck(remainder, request, truck_ids[0])

        return [_Move(request_id, without, truck_ids, at_least(truck_ids)) for truck_ids in candidates]

    def _remedy(self, call: PhoneCall, span: Span, moved: str, work: Work) -> Remedy | None:
        remainder = self._remainder
        stop = next((row for rows in work.values() for row in rows if _is_stop_of(call, row)), None)
        if stop is None or not span[0] <= stop.start <= span[1]:
            return None
        truck_ids = {*self._changed(work), *carriers(remainder.kept, moved)}
        proposal = appraised(remainder, remainder.work, work, truck_ids)
        was, now = carriers(remainder.work, moved), carriers(work, moved)
        text = f"Retime {' and '.join(now)}" if was == now else f"Move {moved} to {' → '.join(now)}"
        return Remedy(**vars(proposal), text=text, planned=stop.start)

    def _changed(self, work: Work) -> set[str]:
        return {id_ for id_, rows in work.items() if rows != self._remainder.work.get(id_, ())}

    def _with_partners(self, truck_ids: set[str], work: Work) -> set[str]:
        """These trucks and all that share a load with them, so that each of their loads is judged whole."""
        versions = self._remainder.kept, self._remainder.work, work
        rows = [
            row for each in versions for own in each.values() for row in own if row.kind in ("drop", "hook")
        ]
        shared = {row.request_id for row in rows if row.truck_id in truck_ids}
        return truck_ids | {row.truck_id for row in rows if row.request_id in shared}

    def _holds_up(self, call: PhoneCall, remedy: Remedy) -> bool:
        work = remedy.work.by_truck
        truck_ids = self._with_partners(set(carriers(work, call.request_id)), work)
        plan = Plan(tuple(row for id_ in sorted(truck_ids) for row in work.get(id_, ())))
        risks = replay_of(Reading(remedy.week, plan)).risks
        return not any(is_doubtful(risk) for risk in risks if _is_stop_of(call, risk.row))


def _spans(week: Week, call: PhoneCall) -> list[Span]:
    """When service should start. An appointment is kept by coming as much earlier as is welcome."""
    visit, first = call.visit, call.visit.open
    if visit.is_appointment or not call.minutes_late:
        first -= timedelta(minutes=int(60 * welcome_early_hours(week, visit)))
    if call.minutes_late:
        return [(first, visit.close)]
    return list(dict.fromkeys((first, max(first, call.planned - each)) for each in _HEAD_STARTS))


def _least_on_idle_truck(remainder: Remainder, request: Request, truck_id: str) -> float:
    """The score of the truck, and of driving straight to the pickup and on to the delivery.

    The last part may be left to next week, so it counts at the lower of the two prices.
    """
    week, distances = remainder.whole, remainder.distances
    weights, rates = week.settings.weights, week.settings.rates
    empty = distances.trip(week.trucks[truck_id].depot, request.pickup.location)
    loaded = distances.trip(request.pickup.location, request.delivery.location)
    km, hours = empty.km + loaded.km, (empty.minutes + loaded.minutes) / 60
    return (
        weights.truck
        + (weights.empty_km + weights.total_km) * empty.km
        + min(weights.total_km, weights.carried_km) * loaded.km
        + weights.euros * (rates.truck + rates.km * km + rates.hour * hours)
    )


def _is_stop_of(call: PhoneCall, row: Activity) -> bool:
    return row.request_id == call.request_id and row.kind == ("load" if call.end == "pickup" else "unload")
