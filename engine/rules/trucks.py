"""Which truck may do what and when, and which trucks are alike."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from datetime import datetime

from engine.model.records import Location, Request, Truck
from engine.model.week import Week

OWN_HOURS_COLUMNS = ("max_shift_hours", "works_from", "works_until", "max_work_hours", "max_week_hours")
WEEK_BEFORE_COLUMNS = ("last_worked", "worked_since", "driven_last_week")


def has_own_hours(truck: Truck) -> bool:
    return any(getattr(truck, column) is not None for column in OWN_HOURS_COLUMNS)


def brings_hours(truck: Truck) -> bool:
    """From the week before."""
    return any(getattr(truck, column) is not None for column in WEEK_BEFORE_COLUMNS)


def may_handle(truck: Truck, location: Location, request: Request | None = None) -> bool:
    """Whether it has the skills to work on this load there. A cleaning has no request."""
    return location.needs <= truck.skills and (request is None or request.needs <= truck.skills)


def availability(week: Week, truck: Truck) -> tuple[datetime, datetime]:
    return truck.available_from or week.start, truck.available_until or week.end


def truck_kind(week: Week, truck: Truck) -> Hashable:
    """Equal for trucks that differ in nothing that a plan rests on, whatever fields a truck has."""
    leaves, back_by = availability(week, truck)
    truck = replace(truck, worked_last_weeks=(), usual_week_hours=None)
    return replace(truck, id="", end_depot=truck.home, available_from=leaves, available_until=back_by)


def alike_trucks(week: Week, trucks: Iterable[Truck]) -> list[list[Truck]]:
    """The groups that are interchangeable in a plan. A truck with a pinned request stands alone."""
    pinned = {request.truck_id for request in week.requests.values()}
    groups: dict[Hashable, list[Truck]] = {}
    for truck in trucks:
        groups.setdefault(truck.id if truck.id in pinned else truck_kind(week, truck), []).append(truck)
    return list(groups.values())
