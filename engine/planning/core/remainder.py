"""The part of a week that is still open at some moment, as a week of its own that the search can plan."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from engine.geo.distances import Distances
from engine.model import ANYWHERE, Activity, InputError, Plan, Problem, Request, Truck, Week
from engine.model.plan import Holdup
from engine.planning.core.committed_work import begun_rows, committed_rows, departure_after
from engine.review.reading import Reading
from engine.rules import availability
from engine.search.packing.initial_state import InitialState
from engine.search.trials import Trials
from engine.search.trials import Work as Work


@dataclass(frozen=True)
class Remainder:
    whole: Week
    now: datetime | None  # none before the week begins
    kept: Work  # what can no longer be changed
    week: Week  # the requests that are still open; a trailer that was left at a depot is a staged one
    work: Work  # what was planned after `kept`
    initial_state: InitialState
    locked: frozenset[str]
    held_until: Mapping[str, datetime]  # when delayed trucks can go on
    holdups: tuple[Holdup, ...] = ()

    def trials(self) -> Trials:
        return Trials(self.week, self.initial_state, self.work)

    def joined(self, work: Work, truck_ids: Iterable[str] | None = None) -> Plan:
        """What was kept and then `work`, for the whole fleet or these trucks."""
        ids = sorted(self.whole.trucks if truck_ids is None else truck_ids)
        rows = tuple(row for id_ in ids for row in (*self.kept.get(id_, ()), *work.get(id_, ())))
        return Plan(rows, driven_until=self.now, held_until=self.held_until, holdups=self.holdups)

    def readings(self, versions: Iterable[Work], truck_ids: Collection[str]) -> list[Reading]:
        """Of these trucks alone, which is quick. Only the differences between them mean anything."""
        plans = [self.joined(work, truck_ids) for work in versions]
        ids = sorted({row.request_id for plan in plans for row in plan.activities if row.request_id})
        week = replace(self._whole_period, requests={id_: self.whole.requests[id_] for id_ in ids})
        return [Reading(week, plan, self.distances) for plan in plans]

    @cached_property
    def distances(self) -> Distances:
        return Distances(self.whole)

    @cached_property
    def _whole_period(self) -> Week:
        """The week with its start and end written out, as they would shift with the requests."""
        return self.whole.with_requests(())

    def trucks_going_on(self) -> Iterable[Truck]:
        """Each truck as if its week began where and when it is next free."""
        for truck in self.week.trucks.values():
            done = self.kept.get(truck.id)
            moments = availability(self.whole, truck)[0], self.now, done[-1].end if done else None
            here = done[-1].location if done else None
            free_at = max(filter(None, moments))
            home = truck.home or ANYWHERE
            yield replace(truck, depot=here or truck.depot, end_depot=home, available_from=free_at)


def remainder_of(week: Week, plan: Plan, now: datetime | None, locked: Collection[str] = ()) -> Remainder:
    require_trucks(week, locked, "lock")
    kept, to_come = {}, {}
    for truck_id, rows in work_of(week, plan).items():
        count = committed_rows(week, rows, begun_rows(rows, now)) if now else 0
        kept[truck_id], to_come[truck_id] = rows[:count], rows[count:]
    remainder = remainder_after(week, now, kept, to_come, locked, plan.held_until if now else {})
    return replace(remainder, holdups=plan.holdups)


def remainder_after(
    week: Week,
    now: datetime | None,
    kept: Work,
    to_come: Work,
    locked: Collection[str],
    held_until: Mapping[str, datetime],
) -> Remainder:
    if now and (now.tzinfo or now.second or now.microsecond):
        raise InputError(
            Problem("The moment must be a local time in whole minutes.", "Drop the zone and seconds.")
        )
    journeys = Reading(week, as_plan(kept)).journeys
    requests: list[Request] = []
    ready = {}
    for id_, journey in journeys.items():
        if journey.outcome == "chartered":
            continue
        if not journey.stops:
            requests.append(journey.request)
        elif journey.stops[-1].kind == "drop" and week.settings.handling.transfers:
            requests.append(replace(journey.request, staged_at=journey.last_place, must_serve=True))
            ready[id_] = week.minute(journey.stops[-1].end)
    departures = {
        id_: departure_after(week, done, to_come[id_][0].start if to_come.get(id_) else None)
        for id_, done in kept.items()
        if done
    }
    initial_state = InitialState(
        week.minute(now) if now else None, departures, ready, other_work=as_plan(kept).activities
    )
    trucks = {id_: _held(week, truck, held_until.get(id_)) for id_, truck in week.trucks.items()}
    still_open = replace(week.with_requests(requests), trucks=trucks)
    return Remainder(week, now, kept, still_open, to_come, initial_state, frozenset(locked), held_until)


def _held(week: Week, truck: Truck, until: datetime | None) -> Truck:
    leaves, back_by = availability(week, truck)
    return replace(truck, available_from=min(until, back_by)) if until and until > leaves else truck


def work_of(week: Week, plan: Plan) -> dict[str, tuple[Activity, ...]]:
    reading = Reading(week, plan)
    if reading.unreadable:
        raise InputError(
            Problem(each.message, "Use the week that the plan was made for.") for each in reading.unreadable
        )
    return {id_: route.work for id_, route in reading.routes.items()}


def as_plan(work: Work) -> Plan:
    return Plan(tuple(row for rows in work.values() for row in rows))


def carriers(work: Work, request_id: str) -> list[str]:
    """The trucks that take the load on, in that order."""
    starts = [row for rows in work.values() for row in rows if row.request_id == request_id]
    return list(dict.fromkeys(row.truck_id for row in sorted(starts, key=lambda row: row.start)))


def require_trucks(week: Week, truck_ids: Iterable[str], purpose: str) -> None:
    if unknown := [id_ for id_ in truck_ids if id_ not in week.trucks]:
        raise InputError(
            Problem(f"There is no truck {id_} to {purpose}.", "Check its id.") for id_ in unknown
        )
