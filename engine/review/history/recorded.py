"""Complete recorded stops: history may leave out a stop's end, place or request."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from engine.geo.distances import Distances
from engine.model import Activity, RecordedStop, Truck, Week
from engine.model.week import MINUTE
from engine.review.checker.stops import set_minutes, visit_of
from engine.rules import cleans_by_product, may_handle, owed_station
from engine.words.counting import counted

AROUND_THE_WEEK = timedelta(days=14)  # a stop beyond this is not of the week, or has a wrong date

_ByTruck = dict[str, list[RecordedStop]]  # by truck, in time order


def complete_stops(week: Week, distances: Distances) -> tuple[dict[str, list[Activity]], list[str]]:
    """Each truck's stops as work rows, and notices of what was left out or guessed."""
    by_truck: _ByTruck = defaultdict(list)
    near = stops_near(week)
    for stop in sorted(near, key=lambda stop: stop.start):
        by_truck[stop.truck_id].append(stop)
    by_truck = {truck_id: _of_this_week(week, stops) for truck_id, stops in by_truck.items()}
    known = sum(map(len, by_truck.values()))
    by_truck = {truck_id: _with_requests(week, stops) for truck_id, stops in by_truck.items()}
    guessed = _fill_places(week, distances, by_truck)
    rows = {truck_id: own for truck_id, stops in by_truck.items() if (own := _timed(week, stops))}
    counts = {
        "Left out of history as they are of other weeks": len(week.history) - len(near),
        "Left out of history because the truck, request or place is not in this week": len(near) - known,
        "Left out of history because the request or place cannot be told": (
            known - sum(map(len, rows.values()))
        ),
        "Recorded without a place, and put at the depot or cleaning station of least detour": guessed,
    }
    return rows, [f"{text}: {counted(number, 'stop')}." for text, number in counts.items() if number]


def stops_near(week: Week) -> list[RecordedStop]:
    """A history may run over years, in which order numbers come round again.

    A stop just outside the week counts, unless the week itself has that stop of that order.
    """
    first, last = week.start - AROUND_THE_WEEK, week.end + AROUND_THE_WEEK
    near = [stop for stop in week.history if first <= stop.start <= last]

    def is_inside(stop: RecordedStop) -> bool:
        return week.start - timedelta(days=1) <= stop.start < week.next_start

    inside = {(stop.request_id, stop.activity) for stop in near if is_inside(stop)}
    return [stop for stop in near if is_inside(stop) or (stop.request_id, stop.activity) not in inside]


def least_detour(
    week: Week, distances: Distances, truck: Truck, kind: str, origin: str, destination: str
) -> str | None:
    """The location of this kind that lies best on the way, of those that admit the truck if any does."""
    places = sorted(week.places(kind))
    return min(
        [id_ for id_ in places if may_handle(truck, week.locations[id_])] or places,
        key=lambda via: distances.trip(origin, via).km + distances.trip(via, destination).km,
        default=None,
    )


def _of_this_week(week: Week, stops: list[RecordedStop]) -> list[RecordedStop]:
    """The cleaning after a skipped request goes with it, unless the load before that needs one too."""
    kept: list[RecordedStop] = []
    skipping = False
    for stop in stops:
        still_dirty = cleans_by_product(week) and bool(kept) and kept[-1].activity == "unload"
        skipping = not _is_known(week, stop) or (skipping and stop.activity == "clean" and not still_dirty)
        if not skipping:
            kept.append(stop)
    return kept


def _is_known(week: Week, stop: RecordedStop) -> bool:
    return (
        stop.truck_id in week.trucks
        and (stop.request_id is None or stop.request_id in week.requests)
        and (stop.location is None or stop.location in week.locations)
    )


def _with_requests(week: Week, stops: list[RecordedStop]) -> list[RecordedStop]:
    """A load goes on and comes off in a pair of stops. Either may name it, or their places may."""
    stops = list(stops)
    for index in range(len(stops) - 1):
        on, off = stops[index : index + 2]
        if on.activity in ("load", "hook") and off.activity in ("unload", "drop"):
            named = on.request_id or off.request_id or _only_request(week, on, off)
            stops[index : index + 2] = [
                stop if stop.request_id else replace(stop, request_id=named) for stop in (on, off)
            ]
    return [stop for stop in stops if stop.request_id or stop.activity == "clean"]


def _only_request(week: Week, on: RecordedStop, off: RecordedStop) -> str | None:
    fitting = [
        request.id
        for request in week.requests.values()
        if (on.activity == "hook" or on.location == request.pickup.location)
        and (off.activity == "drop" or off.location == request.delivery.location)
    ]
    return fitting[0] if len(fitting) == 1 else None


def _fill_places(week: Week, distances: Distances, by_truck: _ByTruck) -> int:
    """Give each stop a place, in time order so that a hook finds its drop. Returns how many are guesses."""
    order = [(stops, index) for stops in by_truck.values() for index in range(len(stops))]
    order.sort(key=lambda entry: (entry[0][entry[1]].start, entry[0][entry[1]].activity == "hook"))
    hooks = [stops[index] for stops, index in order if stops[index].activity == "hook"]
    standing = {request.id: request.staged_at for request in week.requests.values()}
    guessed = 0
    for stops, index in order:
        stop = stops[index]
        location = stated_place(week, stop) or _implied_place(week, stops, index, standing, hooks)
        if location is None:
            location = _guessed_place(week, distances, stops, index)
            if location is not None:
                guessed += 1
        if stop.activity == "drop" and stop.request_id:
            standing[stop.request_id] = location
        if stop.location is None:
            stops[index] = replace(stop, location=location)
    return guessed


def _implied_place(
    week: Week,
    stops: list[RecordedStop],
    index: int,
    standing: dict[str, str | None],
    hooks: Iterable[RecordedStop],
) -> str | None:
    stop = stops[index]
    if stop.activity == "hook":
        return standing[stop.request_id or ""]
    if stop.activity == "drop":
        later = (hook for hook in hooks if hook.request_id == stop.request_id and hook.start >= stop.start)
        return next((hook.location for hook in later), None)
    unloaded = stops[index - 1].request_id if index and stops[index - 1].activity == "unload" else None
    return owed_station(week, week.requests[unloaded]) if unloaded else None


def _guessed_place(week: Week, distances: Distances, stops: list[RecordedStop], index: int) -> str | None:
    stop, truck = stops[index], week.trucks[stops[index].truck_id]
    if stop.activity != "clean":
        request = week.requests[stop.request_id or ""]
        return least_detour(week, distances, truck, "depot", request.origin, request.delivery.location)
    before = (stops[index - 1].location if index else None) or truck.depot
    following = (stated_place(week, each) for each in stops[index + 1 :])
    after = next(filter(None, following), truck.home or before)
    return least_detour(week, distances, truck, "cleaning", before, after)


def stated_place(week: Week, stop: RecordedStop) -> str | None:
    """As recorded, or else the site of the request that it loads or unloads."""
    visit = visit_of(week, stop.activity, stop.request_id)
    return stop.location or (visit.location if visit else None)


def _timed(week: Week, stops: list[RecordedStop]) -> list[Activity]:
    """A stop without an end lasts its set minutes, or until the next one starts."""
    placed, rows = [stop for stop in stops if stop.location], []
    for index, stop in enumerate(placed):
        usual = stop.start + set_minutes(week, stop.activity, stop.request_id) * MINUTE
        end = stop.end or min([usual, *(later.start for later in placed[index + 1 : index + 2])])
        request_id = None if stop.activity == "clean" else stop.request_id
        rows.append(Activity(stop.truck_id, stop.activity, stop.start, end, stop.location, request_id))
    return rows
