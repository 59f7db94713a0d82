"""The week that a replan works on: the planner's changes, less those that come too late."""

from collections.abc import Iterable
from dataclasses import replace

from engine.geo.same_ids import under_ids_of
from engine.model import ANYWHERE, Activity, Request, Week
from engine.model.validation import validate_week


def revised_week(week: Week, changed: Week, begun: Iterable[Activity]) -> tuple[Week, list[str]]:
    """`changed` over the period of `week`, and a notice for each change that work already begun overrules.

    Trucks that `changed` lacks are put back, for the caller to send home.
    """
    rows, changed = list(begun), under_ids_of(week, changed)
    loaded = {row.request_id for row in rows if row.kind in ("load", "hook")}
    unloaded = {row.request_id for row in rows if row.kind == "unload"}
    requests, notices = dict(changed.requests), []
    for old in (each for each in week.requests.values() if each.id in loaded):
        new = changed.requests.get(old.id)
        if new is None or old.id in unloaded:
            requests[old.id] = old.carrying(new or old)
        else:
            requests[old.id] = _still_possible(old, new)
        state = "unloading" if old.id in unloaded else "its journey"
        if new is None:
            notices.append(f"Request {old.id} is not cancelled, as {state} has begun.")
        elif new.chartered_to and not old.chartered_to:
            notices.append(f"Request {old.id} does not go to {new.chartered_to}, as {state} has begun.")
        elif new.as_planned != requests[old.id].as_planned:
            what = "details" if old.id in unloaded else "pickup, product and pin"
            notices.append(f"Request {old.id} keeps its {what}, as {state} has begun.")
    trucks = {**week.trucks, **changed.trucks}
    for id_ in sorted({row.truck_id for row in rows}):
        left = week.trucks[id_]
        if (trucks[id_].depot, trucks[id_].available_from) != (left.depot, left.available_from):
            notices.append(f"Truck {id_} keeps its start, as it has left.")
            home = trucks[id_].home or ANYWHERE
            trucks[id_] = replace(left, end_depot=home, available_until=trucks[id_].available_until)
    lacking = {
        name: dict(rates)
        for name, rates in week.settings.categories.items()
        if name not in changed.settings.categories
    }
    revised = replace(
        changed.with_settings(
            {
                "week": {"start": week.start, "end": changed.settings.week.end or week.end},
                "categories": lacking,
            }
        ),
        requests=requests,
        trucks=trucks,
        locations={**week.locations, **changed.locations},
        roads=changed.roads or week.roads,
    )
    validate_week(revised)
    return revised, notices


def _still_possible(old: Request, new: Request) -> Request:
    """Of a load that is on its way, only the far end can change."""
    return replace(
        new,
        pickup=old.pickup,
        staged_at=old.staged_at,
        product=old.product,
        clean_before=old.clean_before,
        truck_id=old.truck_id,
        chartered_to=old.chartered_to,
    )
