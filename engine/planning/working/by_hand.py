"""The actions that take no search. Each makes the next version of a working plan."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from engine import planning
from engine.model import InputError, Location, Plan, Problem, Request, Week
from engine.model.validation import validate_week
from engine.planning.answers import Placement
from engine.planning.working.handing_out import HandedOut
from engine.planning.working.value import WorkingPlan
from engine.review.reading import Reading
from engine.words.times import when


def move(working: WorkingPlan, request_id: str, truck_id: str) -> WorkingPlan:
    """Put a request on a truck, even against the rules. It stays there until it is freed."""
    if truck_id in working.decisions.withdrawn:
        raise InputError(Problem(f"Truck {truck_id} takes no new work.", "Report it as repaired first."))
    edit = planning.move(
        working.week, working.plan, request_id, truck_id, now=working.clock, locked=_locked(working)
    )
    return _with_moves(working, edit.plan, [request_id])


def adopt(working: WorkingPlan, plan: Plan, *placed: str) -> WorkingPlan:
    """Take a placement's or a remedy's plan. Loads that are `placed` or change truck are moved by hand."""
    before, after = working.reading.journeys, Reading(working.week, plan).journeys
    return _with_moves(
        working,
        plan,
        [id_ for id_ in after if id_ in placed or after[id_].truck_ids != before[id_].truck_ids],
    )


def take_out(working: WorkingPlan, request_id: str) -> WorkingPlan:
    """Leave a request unserved until it is freed or placed."""
    decisions = working.decisions.freeing([request_id])
    decisions = replace(decisions, taken_out=decisions.taken_out | {request_id})
    return working.changed(plan=_without(working, request_id), decisions=decisions, search=None)


def charter(working: WorkingPlan, request_id: str, carrier: str, price: float | None = None) -> WorkingPlan:
    """Give a request to another carrier. Without a `price`, the request's charter price holds, if any."""
    if not carrier.strip():
        raise InputError(Problem("The charter has no name.", "Say which carrier gets the load."))
    known = working.week.requests.get(request_id)
    plan = working.plan if known and known.chartered_to else _without(working, request_id)
    terms = {"chartered_to": " ".join(carrier.split())} | ({} if price is None else {"charter_cost": price})
    weeks = _with_columns(working, [request_id], terms)
    return working.changed(plan=plan, decisions=working.decisions.freeing([request_id]), search=None, **weeks)


def free(working: WorkingPlan, request_ids: Collection[str]) -> WorkingPlan:
    """Leave these requests to the next search, also if they were given to a charter. Nothing moves yet."""
    for id_ in request_ids:
        if id_ not in working.week.requests and id_ not in working.latest_week.requests:
            raise InputError(Problem(f"There is no request {id_} in this week.", "Check its id."))
    chartered = [each.id for each in working.reading.chartered if each.id in request_ids]
    weeks = _with_columns(working, chartered, {"chartered_to": ""}) if chartered else {}
    return working.next(decisions=working.decisions.freeing(request_ids), **weeks)


def free_all(working: WorkingPlan) -> WorkingPlan:
    """All moves, take-outs and locks. Charters and breakdowns stay: they are not the planner's alone."""
    decisions = replace(working.decisions, moved={}, taken_out=frozenset(), locked=frozenset())
    return working.next(decisions=decisions)


def lock(working: WorkingPlan, truck_ids: Collection[str]) -> WorkingPlan:
    _require_trucks(working, truck_ids, "lock")
    return working.next(
        decisions=replace(working.decisions, locked=working.decisions.locked.union(truck_ids))
    )


def unlock(working: WorkingPlan, truck_ids: Collection[str]) -> WorkingPlan:
    _require_trucks(working, truck_ids, "unlock")
    locked = working.decisions.locked.difference(truck_ids)
    return working.next(decisions=replace(working.decisions, locked=locked))


def accept(working: WorkingPlan, request: Request, placement: Placement) -> WorkingPlan:
    """Take on a new request, in one of the places that `planning.offer` has found for it."""

    def larger(week: Week) -> Week:
        if request.id in week.requests:
            raise InputError(Problem(f"There is a request {request.id} already.", "Use another number."))
        week = week.with_requests([*week.requests.values(), request])
        validate_week(week)
        return week

    revised = larger(working.revised) if working.revised else None
    return working.changed(week=larger(working.week), revised=revised, plan=placement.plan, search=None)


def with_sites(working: WorkingPlan, sites: Collection[Location]) -> WorkingPlan:
    """With these versions of its sites, such as with the opening hours that a new request's rule gives."""

    def edited(week: Week) -> Week:
        unedited = (site for site in sites if week.locations.get(site.id) == working.week.locations[site.id])
        return replace(week, locations={**week.locations, **{site.id: site for site in unedited}})

    if not sites:
        return working
    return working.next(week=edited(working.week), revised=working.revised and edited(working.revised))


def with_charters(working: WorkingPlan, week: Week) -> Week:
    """A newer version of the week, from a system that need not know what was given to charters."""
    given = {each.id: each for each in working.latest_week.requests.values() if each.chartered_to}
    restored = {
        id_: replace(each, chartered_to=given[id_].chartered_to, charter_cost=given[id_].charter_cost)
        for id_, each in week.requests.items()
        if id_ in given and not each.chartered_to
    }
    return replace(week, requests={**week.requests, **restored}) if restored else week


def set_clock(working: WorkingPlan, now: datetime | None) -> WorkingPlan:
    """Also back, or to none for a week that has not begun."""
    return working.next(plan=replace(working.plan, driven_until=now), notices=working.notices)


def advance_clock(working: WorkingPlan, now: datetime | None) -> WorkingPlan:
    """To `now`, unless it is past that already."""
    if now is None or working.clock is None or now >= working.clock:
        return set_clock(working, now or working.clock)
    notice = f"The week is under way until {when(working.clock)}, and what has begun by then stays."
    return working.next(notices=(notice,))


def hand_out(working: WorkingPlan, truck_ids: Collection[str] | None = None) -> WorkingPlan:
    """Note that these drivers, or else all, have their sheets. The version stays, as no plan changes."""
    before = working.handed_out or HandedOut.of(working.reading)
    truck_ids = working.week.trucks if truck_ids is None else truck_ids
    return replace(working, handed_out=before.with_sheets(working.reading, truck_ids))


def tell(working: WorkingPlan, request_ids: Collection[str]) -> WorkingPlan:
    """Note that the customers of these requests know their present times. The version stays."""
    before = working.handed_out or HandedOut.of(working.reading)
    return replace(working, handed_out=before.with_promises(working.reading, request_ids))


def _locked(working: WorkingPlan) -> frozenset[str]:
    return working.decisions.locked.intersection(working.week.trucks)


def _without(working: WorkingPlan, request_id: str) -> Plan:
    return planning.take_out(
        working.week, working.plan, request_id, now=working.clock, locked=_locked(working)
    ).plan


def _with_moves(working: WorkingPlan, plan: Plan, request_ids: Collection[str]) -> WorkingPlan:
    journeys, decisions = Reading(working.week, plan).journeys, working.decisions.freeing(request_ids)
    moved = {id_: tuple(journeys[id_].truck_ids) for id_ in request_ids if journeys[id_].stops}
    decisions = replace(decisions, moved={**decisions.moved, **moved})
    return working.changed(plan=plan, decisions=decisions, search=None)


def _with_columns(
    working: WorkingPlan, request_ids: Collection[str], columns: Mapping[str, Any]
) -> dict[str, Week | None]:
    """The plan's week and the revised one, in which these requests have these values."""

    def edited(week: Week) -> Week:
        requests = week.requests.values()
        week = week.with_requests(
            replace(each, **columns) if each.id in request_ids else each for each in requests
        )
        validate_week(week)
        return week

    return {"week": edited(working.week), "revised": edited(working.revised) if working.revised else None}


def _require_trucks(working: WorkingPlan, truck_ids: Iterable[str], purpose: str) -> None:
    unknown = [id_ for id_ in truck_ids if id_ not in {**working.week.trucks, **working.latest_week.trucks}]
    if unknown:
        raise InputError(
            Problem(f"There is no truck {id_} to {purpose}.", "Check its id.") for id_ in unknown
        )
