"""From the trailers that a plan leaves on depots to the next week's staged requests."""

from collections.abc import Iterator
from dataclasses import replace

from engine.geo.bans import usual_bans
from engine.model import ANYWHERE, InputError, Plan, Problem, Request, Week
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.model.validation import validate_week
from engine.review.reading import Reading
from engine.words.counting import counted, listed
from engine.words.times import when


def next_week(week: Week, plan: Plan, following: Week | None = None) -> Week:
    """The week after this one, in which each trailer that `plan` leaves on a depot is a staged request.

    They join the requests of `following`, if that week is known already. Otherwise the new week has these
    alone, with the same locations and settings, and each truck starts where it ends this week.
    Bans that reach into the new week are kept.
    """
    following = following or _empty_sequel(week, plan)
    staged = list(_standing(week, plan))
    if problems := list(_clashes(week, following, staged)):
        raise InputError(problems)
    requests, unpinned = dict(following.requests), []
    for request in staged:
        # A row that next week's list has for the same load holds the newer delivery window.
        request = replace(requests.get(request.id, request), staged_at=request.staged_at)
        if request.truck_id and request.truck_id not in following.trucks:
            request = replace(request, truck_id=None, must_serve=True)
            unpinned.append(request.id)
        requests[request.id] = request
    notices = [f"{counted(len(staged), 'trailer')} carried over from the week of {week.start:%Y-%m-%d}."]
    if unpinned:
        notices.append(f"No longer pinned, as the truck has left the fleet: {listed(unpinned)}.")
    joined = _with_places(following.with_requests(requests.values()), week, staged)
    still_on = [ban for ban in week.bans if ban.end > following.start and ban not in following.bans]
    joined = replace(joined, bans=(*still_on, *following.bans))
    validate_week(joined)
    return replace(joined, synthetic=week.synthetic or joined.synthetic, notices=(*joined.notices, *notices))


def _empty_sequel(week: Week, plan: Plan) -> Week:
    start = week.next_start
    sequel = week.with_settings({"week": {"start": start, "end": start + (week.end - week.start)}})
    trucks = {}
    for id_, truck in week.trucks.items():
        places = [row.location for row in plan.by_truck.get(id_, ()) if row.is_work and row.location]
        sequel, base = sequel.with_base_at(places[-1] if places else truck.depot)
        end = None if truck.home == base else truck.home or ANYWHERE  # an idle truck has yet to get there
        trucks[id_] = replace(truck, depot=base, end_depot=end, available_from=None, available_until=None)
    name = f"Week of {start:%Y-%m-%d}"
    sequel = replace(sequel, requests={}, trucks=trucks, history=(), name=name, notices=())
    # A week without bans may just have had no holiday. One under the published rules never asked for any.
    heeds_bans = week.bans or rule_set_of(week.settings) is PRACTICE
    return replace(sequel, bans=usual_bans(sequel) if heeds_bans else ())


def _standing(week: Week, plan: Plan) -> Iterator[Request]:
    """Overdue trailers stand there just the same, so they are handed on too."""
    for journey in Reading(week, plan).journeys.values():
        stands = journey.stops[-1].kind == "drop" if journey.stops else journey.request.staged_at
        if stands and journey.outcome != "chartered":
            yield replace(journey.request, staged_at=journey.last_place)


def _clashes(week: Week, following: Week, staged: list[Request]) -> Iterator[Problem]:
    if following.start < week.end:
        message = f"The following week starts {when(following.start)}, before this one ends."
        yield Problem(message, "Choose a later week, or set its week.start.")
    for request in staged:
        namesake = following.requests.get(request.id)
        if namesake and namesake.pickup.open >= following.start and not namesake.staged_at:
            message = (
                f"Request {request.id} is carried over, and the following week has another of that number."
            )
            yield Problem(message, "Give one of the two another number.")


def _with_places(following: Week, week: Week, staged: list[Request]) -> Week:
    """`following` with the locations and categories that the staged requests need and that it lacks."""
    visits = [visit for request in staged for visit in (request.pickup, request.delivery)]
    needed = [visit.location for visit in visits]
    needed += [id_ for request in staged for id_ in (request.staged_at, request.cleaning_station) if id_]
    added = {id_: week.locations[id_] for id_ in needed if id_ not in following.locations}
    names = {visit.category for visit in visits} | {location.category for location in added.values()}
    lacking = (week.settings.categories.keys() & names) - following.settings.categories.keys()
    categories = {name: dict(week.settings.categories[name]) for name in sorted(lacking)}
    return replace(
        following.with_settings({"categories": categories}), locations={**following.locations, **added}
    )
