"""The stops that the exact model may make, and the fleets that make them. Times are minutes of the week."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from engine.model import ANYWHERE, Location, Request, Visit, Week
from engine.model.records import StopKind

DAY_MINUTES = 1440

# A load is first loaded, or hooked where it is staged. It may be transferred (drop, hook), and it ends by
# being unloaded, or parked on a depot for next week. A cleaning follows an unloading.
Role = Literal["first", "drop", "hook", "unload", "park", "clean"]


@dataclass(frozen=True, eq=False)
class Stop:
    """A piece of work that is done at most once, at one of its locations."""

    request: Request
    role: Role
    kind: StopKind
    locations: tuple[str, ...]
    minutes: int
    visit: Visit | None = None

    @property
    def takes_load(self) -> bool:
        return self.role in ("first", "hook")


@dataclass(frozen=True, eq=False)
class Fleet:
    """Trucks that are interchangeable."""

    truck_ids: tuple[str, ...]
    depot: str
    home: str
    start: int
    end: int

    def may_make(self, stop: Stop) -> bool:
        return stop.request.truck_id in (None, *self.truck_ids)


@dataclass(frozen=True, slots=True)
class Shifts:
    """The shift rule in whole minutes."""

    longest: int
    rest: int

    def rests_within(self, work_minutes: int) -> int:
        """The fewest rests that this much work needs."""
        return max(0, math.ceil(work_minutes / self.longest) - 1)


def shifts_in(week: Week) -> Shifts:
    hours = week.settings.hours
    return Shifts(math.floor(hours.max_shift_hours * 60), math.ceil(hours.rest_hours * 60))


def fleets_in(week: Week) -> list[Fleet]:
    pinned = {request.truck_id for request in week.requests.values()}
    alike = defaultdict(list)
    for truck in week.trucks.values():
        start, end = truck.available_from or week.start, truck.available_until or week.end
        duty = truck.depot, truck.home or ANYWHERE, week.minute(start), week.minute(end)
        alike[duty, truck.id if truck.id in pinned else None].append(truck.id)
    return [Fleet(tuple(truck_ids), *duty) for (duty, _), truck_ids in alike.items()]


def stops_for(week: Week, request: Request) -> Iterator[Stop]:
    handling, pickup, delivery = week.settings.handling, request.pickup, request.delivery
    depots = _locations_of_kind(week, "depot")
    if request.staged_at:
        yield Stop(request, "first", "hook", (request.staged_at,), handling.transfer_minutes)
    else:
        yield Stop(request, "first", "load", (pickup.location,), pickup.minutes, pickup)
    if handling.transfers:
        yield Stop(request, "drop", "drop", depots, handling.transfer_minutes)
        yield Stop(request, "hook", "hook", depots, handling.transfer_minutes)
    if week.may_carry_over(request):
        yield Stop(request, "park", "drop", depots, handling.transfer_minutes)
    yield Stop(request, "unload", "unload", (delivery.location,), delivery.minutes, delivery)
    owed = station_owed(week, request)
    stations = (owed,) if owed else _locations_of_kind(week, "cleaning")
    yield Stop(request, "clean", "clean", stations, handling.cleaning_minutes)


def station_owed(week: Week, request: Request) -> str | None:
    return request.cleaning_station if week.settings.handling.cleaning == "fixed" else None


def must_clean(week: Week, unloaded: Request, following: Stop | None) -> bool:
    """Whether a cleaning lies between an unloading and the following stop, or else the way home."""
    by_product = week.settings.handling.cleaning == "by_product"
    if station_owed(week, unloaded):
        return True
    if following is None or following.kind == "hook":
        return by_product
    loaded = following.request
    return loaded.clean_before or (by_product and week.needs_cleaning(unloaded.product, loaded.product))


def allowed_starts(week: Week, visit: Visit) -> tuple[int, int]:
    """The first and last minute at which service may start, at a penalty if need be."""
    category = week.category(visit)
    return (
        week.minute(visit.open) - math.floor(category.max_early_hours * 60),
        week.minute(visit.close) + math.floor(category.max_late_hours * 60),
    )


def daily_opening(week: Week, site: Location) -> tuple[int, int] | None:
    """The minutes at which a site opens and closes on the week's first day, if it ever closes."""
    if site.opens is None or site.closes is None or (site.closes - site.opens) % DAY_MINUTES == 0:
        return None
    opens = site.opens - week.start.hour * 60 - week.start.minute
    return opens, opens + (site.closes - site.opens) % DAY_MINUTES


def _locations_of_kind(week: Week, kind: str) -> tuple[str, ...]:
    return tuple(place.id for place in week.locations.values() if place.kind == kind)
