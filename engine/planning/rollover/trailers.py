"""The trailers that a plan leaves on depots become next week's staged requests."""

from collections.abc import Iterator
from dataclasses import replace

from engine.carrier.plates import truck_finder
from engine.geo.same_place import places_of, relocated, with_places_of
from engine.model import InputError, Problem, Request, Week
from engine.model.errors import some
from engine.review.reading import Reading
from engine.words.counting import counted
from engine.words.work import place


def with_trailers(following: Week, reading: Reading) -> tuple[Week, list[str]]:
    """And what a planner should know of them."""
    week, chartered = reading.week, _chartered(reading)
    standing = [request for request in _standing(reading) if request.id not in chartered]
    if problems := list(_clashes(following, standing)):
        raise InputError(problems)
    # A row that next week's list has for the same load holds the newer delivery.
    needed = [
        [request.origin] if request.id in following.requests else places_of(request) for request in standing
    ]
    joined, ids = with_places_of(following, week, [id_ for own in needed for id_ in own])
    requests = {
        id_: request
        for id_, request in following.requests.items()
        if id_ not in chartered or _is_new(following, request)
    }
    find_truck, unpinned = truck_finder(following.trucks), []
    for request in standing:
        listed = following.requests.get(request.id)
        staged = replace(listed, staged_at=ids[request.origin]) if listed else relocated(request, ids)
        if staged.truck_id:
            staged = replace(staged, truck_id=find_truck(staged.truck_id))
            if not staged.truck_id:
                staged = replace(staged, must_serve=True)
                unpinned.append(staged.id)
        requests[staged.id] = staged
    overdue = [each.id for each in standing if requests[each.id].delivery.close < following.start]
    unloaded = _unloaded_in_fact(week, following)
    forgotten = [id_ for id_ in _left_undone(reading) if id_ not in requests]
    remarks = {
        "Standing loaded": [f"{each.id} at {place(week, each.staged_at)}" for each in standing],
        "Delivered already, says history, so remove them if that is right": [
            each.id for each in standing if each.id in unloaded
        ],
        "Left unserved, and not among this week's orders": forgotten,
        "Not carried over, as they went to a charter": chartered,
        "Overdue, so they need a new delivery window or a charter": overdue,
        "No longer pinned, as the truck has left the fleet": unpinned,
    }
    notices = [f"{counted(len(standing), 'trailer')} carried over from the week of {week.start:%Y-%m-%d}."]
    notices += [f"{text}: {some(own)}." for text, own in remarks.items() if own]
    return _with_categories(joined.with_requests(requests.values()), week), notices


def _standing(reading: Reading) -> Iterator[Request]:
    """Overdue trailers stand there just the same, unless history says that they were delivered."""
    unloaded = {stop.request_id for stop in reading.week.history if stop.activity == "unload"}
    for id_, journey in reading.journeys.items():
        if journey.stops:
            stands = journey.stops[-1].kind == "drop"
        else:
            stands = bool(journey.request.staged_at) and id_ not in unloaded
        if stands:
            yield replace(journey.request, staged_at=journey.last_place)


def _unloaded_in_fact(week: Week, following: Week) -> set[str | None]:
    stops = () if week.synthetic else week.history
    return {stop.request_id for stop in stops if stop.activity == "unload" and stop.start < following.start}


def _left_undone(reading: Reading) -> list[str]:
    """The requests that got neither a truck nor a charter, and that history does not know either."""
    recorded = set() if reading.week.synthetic else {stop.request_id for stop in reading.week.history}
    return [
        id_
        for id_, journey in reading.journeys.items()
        if journey.outcome == "unserved" and journey.request.charter_cost is None and id_ not in recorded
    ]


def _chartered(reading: Reading) -> list[str]:
    """The staged loads that this week has paid a charter for."""
    return [
        id_
        for id_, journey in reading.journeys.items()
        if journey.request.staged_at and _goes_by_charter(journey.request, journey.outcome)
    ]


def _goes_by_charter(request: Request, outcome: str) -> bool:
    left_to_one = outcome == "unserved" and request.charter_cost is not None and not request.required
    return left_to_one or outcome == "chartered"


def _is_new(following: Week, request: Request) -> bool:
    """Then it only shares its number with a load of last week."""
    return request.pickup.open >= following.start and not request.staged_at


def _clashes(following: Week, standing: list[Request]) -> Iterator[Problem]:
    for request in standing:
        if request.id in following.requests and _is_new(following, following.requests[request.id]):
            message = (
                f"Request {request.id} is carried over, and the following week has another of that number."
            )
            yield Problem(message, "Give one of the two another number.")


def _with_categories(following: Week, week: Week) -> Week:
    """With those of `week` that its requests and places have brought along."""
    visits = [
        visit for request in following.requests.values() for visit in (request.pickup, request.delivery)
    ]
    names = {visit.category for visit in visits} | {place.category for place in following.locations.values()}
    lacking = (week.settings.categories.keys() & names) - following.settings.categories.keys()
    return following.with_settings(
        {"categories": {name: dict(week.settings.categories[name]) for name in sorted(lacking)}}
    )
