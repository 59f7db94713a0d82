"""Trucks that only history knows. No depot is made up for them."""

from dataclasses import replace

from engine.model import ANYWHERE, RecordedStop, Truck, Week
from engine.model.errors import some
from engine.review.history.recorded import stated_place, stops_near


def with_recorded_trucks(week: Week) -> Week:
    """Each truck that only history names joins the fleet. It starts at its first stop, and ends anywhere."""
    known = set(week.trucks)
    for stop in sorted(stops_near(week), key=lambda stop: stop.start):
        if stop.truck_id not in week.trucks and (place := _place_of(week, stop)):
            week, base = week.with_base_at(place)
            week = replace(week, trucks={**week.trucks, stop.truck_id: Truck(stop.truck_id, base, ANYWHERE)})
    if added := [id_ for id_ in week.trucks if id_ not in known]:
        notice = (
            f"Trucks that only history knows start at their first stop and end at their last: {some(added)}."
        )
        return replace(week, notices=(*week.notices, notice))
    return week


def _place_of(week: Week, stop: RecordedStop) -> str | None:
    """None for a stop that the rebuilt history leaves out, or whose place it has to guess."""
    if stop.request_id and stop.request_id not in week.requests:
        return None
    if stop.request_id and stop.activity == "hook":
        return stop.location or week.requests[stop.request_id].staged_at or _dropped_at(week, stop)
    return stated_place(week, stop)


def _dropped_at(week: Week, hook: RecordedStop) -> str | None:
    drops = (stop for stop in week.history if (stop.activity, stop.request_id) == ("drop", hook.request_id))
    return next((drop.location for drop in drops), None)
