"""Requests that no truck could do even alone, proved from the earliest times that the rules allow.

Every driver is taken to rest at the best moments, so what fails here fails in any plan that has at most one
transfer for the request. It needs no compiled search, and so it can run as soon as a week is open.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.geo.distances import Distances
from engine.model import Request, Truck, Visit, Week, rules
from engine.planning.answers import Reason
from engine.review.wording import WORK_NOUNS, duration, place, time_of_day, when

_STAGES = ("load", "drop", "hook", "unload", "clean", "home")


class Miss(NamedTuple):
    """The first rule that one way to serve a request breaks."""

    stop: str
    rule: str
    minutes: int | None
    text: str


class _Stop(NamedTuple):
    kind: str
    location: str
    minutes: int
    visit: Visit | None = None
    ready: float = -math.inf


class _Mark(NamedTuple):
    """The earliest start of a stop, and the minutes of work and of driving that come before it."""

    start: int
    worked: int
    driven: int


def impossible_requests(week: Week) -> dict[str, Reason]:
    """The requests that no truck could do with nothing else to do, each with the rule and the margin."""
    bounds = Bounds(week, week.trucks.values())
    misses = {id_: bounds.nearest_miss(request) for id_, request in week.requests.items()}
    return {id_: impossible(miss) for id_, miss in misses.items() if miss}


def impossible(miss: Miss, opening: str = "Impossible even alone") -> Reason:
    return Reason("impossible", f"{opening}: {miss.text}.", miss.rule, miss.minutes)


class Bounds:
    def __init__(self, week: Week, trucks: Iterable[Truck]) -> None:
        self.week, self.distances, self.handling = week, Distances(week), week.settings.handling
        self.trucks = {truck.id: truck for truck in trucks}
        self.kinds = [alike[0] for alike in rules.alike_trucks(week, self.trucks.values())]
        self.depots, self.stations = week.places("depot"), week.places("cleaning")
        self.shifts = rules.shifts_in(week)

    def nearest_miss(self, request: Request) -> Miss | None:
        """Of the way that gets furthest, or None if some way may work."""
        if self.week.may_stay(request):
            return None
        misses = []
        for miss in self._ways(request):
            if miss is None:
                return None
            misses.append(miss)
        no_truck = Miss("load", "availability", None, "the week has no truck")
        return max(
            misses, key=lambda each: (_STAGES.index(each.stop), -(each.minutes or 0)), default=no_truck
        )

    def _ways(self, request: Request) -> Iterator[Miss | None]:
        trucks = [self.trucks[request.truck_id]] if request.truck_id else self.kinds
        transfer = self.handling.transfer_minutes
        first = _Stop("load", request.pickup.location, request.pickup.minutes, request.pickup)
        first = _Stop("hook", request.staged_at, transfer) if request.staged_at else first
        yield from (self._deliver(truck, first, request) for truck in trucks)
        may_wait = self.week.may_carry_over(request)
        may_relay = self.handling.transfers and not request.truck_id and len(self.trucks) > 1
        for depot in self.depots if may_wait or may_relay else ():
            drops = [self._follow(truck, [first, _Stop("drop", depot, transfer)]) for truck in trucks]
            ends = [marks[-2].start + transfer for marks in drops if not isinstance(marks, Miss)]
            if may_wait:
                yield from (drop if isinstance(drop, Miss) else None for drop in drops)
            elif ends:
                hook = _Stop("hook", depot, transfer, ready=min(ends))
                yield from (self._deliver(truck, hook, request) for truck in trucks)

    def _deliver(self, truck: Truck, first: _Stop, request: Request) -> Miss | None:
        stops = [
            first,
            _Stop("unload", request.delivery.location, request.delivery.minutes, request.delivery),
        ]
        if station := rules.owed_station(self.week, request):
            stops.append(_Stop("clean", station, self.handling.cleaning_minutes))
        marks = self._follow(truck, stops)
        if isinstance(marks, Miss):
            return marks
        if not rules.cleans_by_product(self.week):
            return None
        misses = []
        for station in self.stations:
            marks = self._follow(truck, [*stops, _Stop("clean", station, self.handling.cleaning_minutes)])
            if not isinstance(marks, Miss):
                return None
            misses.append(marks)
        nowhere = Miss("clean", "cleaning", None, "the trailer must be cleaned, and the week has no station")
        return min(misses, key=lambda each: each.minutes or 0, default=nowhere)

    def _follow(self, truck: Truck, stops: list[_Stop]) -> list[_Mark] | Miss:
        """The truck's start, these stops and its homecoming, each as early as it could be."""
        leaves, back_by = map(self.week.minute, rules.availability(self.week, truck))
        marks, here, worked, driven = [_Mark(leaves, 0, 0)], truck.depot, 0, 0
        for stop in (*stops, _Stop("home", truck.home or stops[-1].location, 0)):
            travel = self.distances.trip(here, stop.location).minutes
            here, worked, driven = stop.location, worked + travel, driven + travel
            done, least = worked + stop.minutes, self.shifts.least_minutes
            end = max(mark.start + least(done - mark.worked, driven - mark.driven) for mark in marks)
            start = self._admit(stop, int(max(end - stop.minutes, stop.ready)))
            if isinstance(start, Miss):
                return start
            marks.append(_Mark(start, worked, driven))
            worked = done
        return self._homecoming(marks[-1], back_by) or marks

    def _admit(self, stop: _Stop, arrival: int) -> int | Miss:
        week = self.week
        if (excess := stop.minutes - self.shifts.longest) > 0:
            text = f"{WORK_NOUNS[stop.kind]} takes {duration(excess)} longer than a whole shift"
            return Miss(stop.kind, "shift", excess, text)
        if stop.visit is None:
            return arrival
        earliest, latest = rules.allowed_starts(week, stop.visit)
        earliest = max(arrival, earliest)
        start = rules.when_open(week, stop.location, earliest)
        if start <= latest:
            return start
        site, shut = week.locations[stop.location], earliest <= latest
        hours = f" (open {time_of_day(site.opens or 0)}–{time_of_day(site.closes or 0)})"
        text = (
            f"{WORK_NOUNS[stop.kind]} at {place(week, stop.location)}{hours if start > earliest else ''} "
            f"cannot start before {when(week.moment(start))}, which is {duration(start - latest)} later than "
            f"its window and category {week.category_name(stop.visit)} allow"
        )
        return Miss(stop.kind, "opening_hours" if shut else "window", start - latest, text)

    def _homecoming(self, home: _Mark, back_by: int) -> Miss | None:
        if (late := home.start - back_by) > 0:
            moment = when(self.week.moment(home.start))
            text = (
                f"the truck cannot be home before {moment}, which is {duration(late)} after it must be back"
            )
            return Miss("home", "availability", late, text)
        if self.shifts.driving_limits and (excess := home.driven - rules.MAX_WEEK_DRIVING) > 0:
            text = f"the round trip takes {duration(excess)} more driving than a week allows"
            return Miss("home", "weekly_driving", excess, text)
        return None
