"""Giving window categories to many locations or requests at once."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from engine.model.errors import InputError, Problem
from engine.model.records import SIDES, End, Request, Visit
from engine.model.settings import Settings
from engine.model.week import Week


def assign_to_locations(week: Week, category: str | None, location_ids: Collection[str]) -> Week:
    """Every stop at these locations gets `category`, also where its request had one of its own."""
    chosen = set(location_ids)

    def following(visit: Visit) -> Visit:
        return replace(visit, category=None) if visit.category and visit.location in chosen else visit

    locations = {
        id_: replace(location, category=category) if id_ in chosen else location
        for id_, location in week.locations.items()
    }
    requests = {
        id_: replace(request, pickup=following(request.pickup), delivery=following(request.delivery))
        for id_, request in week.requests.items()
    }
    return replace(week, locations=locations, requests=requests)


def assign_to_requests(
    week: Week, category: str, request_ids: Collection[str], ends: Collection[End] = SIDES
) -> Week:
    """These ends of these requests get `category`, whatever their locations have."""

    def assigned(request: Request) -> Request:
        pickup = replace(request.pickup, category=category) if "pickup" in ends else request.pickup
        delivery = replace(request.delivery, category=category) if "delivery" in ends else request.delivery
        return replace(request, pickup=pickup, delivery=delivery)

    changed = {id_: assigned(week.requests[id_]) for id_ in request_ids}
    return replace(week, requests={**week.requests, **changed})


def stops_by_category(week: Week) -> Counter[str]:
    """How many loadings and unloadings fall in each category. A staged request has no loading."""
    return Counter(
        week.category_name(visit)
        for request in week.requests.values()
        for visit in ([request.delivery] if request.staged_at else [request.pickup, request.delivery])
    )


def without_category(week: Week, name: str) -> Week:
    """Remove one of the planner's own categories, which nothing may use any more."""
    visits = [visit for request in week.requests.values() for visit in (request.pickup, request.delivery)]
    used = {visit.category for visit in visits} | {place.category for place in week.locations.values()}
    if name in Settings().categories:
        raise InputError(Problem(f"Category {name} is built in.", "Change its rates instead."))
    if name in used:
        raise InputError(Problem(f"Category {name} is in use.", "Give its stops another category first."))
    categories = {other: rates for other, rates in week.settings.categories.items() if other != name}
    return replace(week, settings=week.settings.model_copy(update={"categories": categories}))
