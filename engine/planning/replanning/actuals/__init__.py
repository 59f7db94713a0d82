"""A plan whose past is what was driven, and whose future follows on from there."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from engine.model import Activity, Plan, RecordedStop, Week
from engine.model.errors import some
from engine.planning.answers import Delay
from engine.planning.core.remainder import Work, as_plan, work_of
from engine.planning.replanning.actuals.record import Record
from engine.planning.replanning.actuals.routes import Router, stops_in
from engine.planning.replanning.actuals.stops import Stops, sorted_out
from engine.planning.replanning.retiming import hooking_too_soon
from engine.review import check
from engine.review.idle import fill_idle
from engine.words.counting import counted
from engine.words.times import when


@dataclass(frozen=True)
class Driven:
    plan: Plan  # every load to come is still on its truck, so it may break rules
    moved: tuple[str, ...]  # the trucks whose work differs
    behind: Mapping[str, Delay]  # for a replan: those of them that cannot go on as planned
    notices: tuple[str, ...]


def as_driven(week: Week, plan: Plan, stops: Iterable[RecordedStop], now: datetime) -> Driven:
    """`plan`, with the `stops` that have begun by `now` at their recorded times and on their trucks.

    A truck without any record is taken to keep to the plan. A plan that is rebuilt from history gets the
    set minutes for its stops and trips to come.
    """
    planned, record = work_of(week, plan), Record.of(week, stops, now, plan.driven_until)
    sorted_stops = sorted_out(week, planned, record)
    holdups = tuple(map(record.ended, plan.holdups))
    held = {id_: until for id_, until in plan.held_until.items() if not _has_gone_on(plan, record, id_)}
    plan = replace(plan, held_until=held, holdups=tuple(each for each in holdups if each.start < each.end))
    work = _routed(Router(week, plan, planned, record), planned, sorted_stops, week.trucks)
    moved = tuple(id_ for id_ in week.trucks if work.get(id_, ()) != planned.get(id_, ()))
    driven = replace(plan, activities=as_plan(work).activities, recorded=False, driven_until=now)
    faults = (each for each in check(week, driven).violations if each.rule not in ("must_serve", "docks"))
    at_fault = {each.truck_id for each in faults}
    behind = {id_: Delay(now) for id_ in moved if id_ in at_fault and held.get(id_, now) <= now}
    notices = () if plan.recorded else (*_findings(record, planned, work), *record.notices)
    return Driven(fill_idle(week, driven), moved, behind, notices)


def _has_gone_on(plan: Plan, record: Record, truck_id: str) -> bool:
    """Sooner than its last holdup was expected to end."""
    own = [each for each in plan.holdups if each.truck_id == truck_id]
    return bool(own) and record.ended(own[-1]) != own[-1]


def _routed(router: Router, planned: Work, stops: Stops, truck_ids: Iterable[str]) -> Work:
    """A later drop holds up the truck that hooks, which may drop another trailer later in its turn."""
    work = {id_: router.route(id_, stops.done[id_], stops.to_do[id_], {}) for id_ in truck_ids}
    for _ in planned:
        ready = {
            (row.request_id, row.location): row.end for row in as_plan(work).activities if row.kind == "drop"
        }
        waiting = {
            id_: router.route(id_, stops.done[id_], stops.to_do[id_], ready) for id_ in hooking_too_soon(work)
        }
        if all(rows == work[id_] for id_, rows in waiting.items()):
            break
        work |= waiting
    return {id_: rows for id_, rows in work.items() if rows}


def _findings(record: Record, planned: Work, work: Work) -> Iterator[str]:
    def services(each: Work) -> dict[tuple[str, str], Activity]:
        rows = stops_in(as_plan(each).activities)
        return {(row.request_id or "", row.kind): row for row in rows if row.kind in ("load", "unload")}

    before, after, recorded = services(planned), services(work), services(record.stops)
    retimed = [key for key, row in recorded.items() if key in before and before[key].start != row.start]
    yield (
        f"Actual times of {counted(len(recorded), 'stop')} on {counted(len(record.stops), 'truck')}, "
        f"{len(retimed):,} of them not as planned."
    )
    by_another = {
        f"{key[0]} by {row.truck_id}": None
        for key, row in recorded.items()
        if key not in before or before[key].truck_id != row.truck_id
    }
    if by_another:
        yield f"Driven by another truck than was planned: {some(by_another)}."
    overdue = {
        key[0]: None
        for key, row in before.items()
        if key in after and row.start < record.until and after[key].start >= record.now
    }
    if overdue:
        yield f"Planned before {when(record.until)} but not recorded, and so still to do: {some(overdue)}."
    silent = [id_ for id_, rows in planned.items() if id_ not in record.stops and _has_served(rows, record)]
    if silent:
        yield f"Without any record, and taken to keep to the plan: {some(silent)}."


def _has_served(rows: Iterable[Activity], record: Record) -> bool:
    return any(record.since <= row.start < record.until for row in stops_in(rows))
