"""A simulated planner, who places requests one by one on the nearest truck that can make both windows."""

import heapq
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from engine.geo.distances import Distances
from engine.model import RecordedStop, Request, Visit, Week
from engine.model.records import StopKind
from engine.rules import DAY, owed_station
from engine.synthetic.diary import Diary, Errand, Leg

# Habits of our own making. No real planner was observed for them.
EARLY_FOR_A_DEADLINE = 4 * 60  # minutes, where the site takes trucks early at all
GRACE = 120  # minutes late at a flexible site, before a request is rather given away
FRESH_TRUCK_KM = 600  # the empty run that the planner would rather make than call out another truck
LIGHT_WEEK_LEGS = 4
# A trailer that would tie a truck up this long is dropped, if a depot lies this close to its way.
DROP_WAIT = 20 * 60
DROP_DETOUR_KM = 30


class Outlook(NamedTuple):
    """What the planner minds besides the empty run to a load."""

    idle_hour_km: float
    homeward: tuple[float, ...]  # the share of a truck's way home that counts, Monday to Friday


FORESIGHT = Outlook(idle_hour_km=3, homeward=(0.3, 0.3, 0.6, 1, 1))
HINDSIGHT = Outlook(idle_hour_km=0, homeward=(1, 1, 1, 1, 1))


class Planner:
    """Works through the week in time order. What no truck can take is outsourced, and leaves no trace."""

    _DIARY = Diary

    def __init__(self, week: Week) -> None:
        self.accepted: dict[str, Request] = {}
        self._week, self._distances = week, Distances(week)
        self._handling = week.settings.handling
        self._end = week.minute(week.end)
        self._depots = week.places("depot")
        self._diaries = [self._DIARY(week, self._distances, truck) for truck in week.trucks.values()]

    def plan(self, offers: Iterator[Request], wanted: int) -> None:
        """Fit up to so many more requests in around those already accepted."""
        turn, requests = count(), islice(offers, wanted)
        waiting = [(leg.stops[0].earliest, next(turn), leg) for leg in map(self._whole_leg, requests)]
        heapq.heapify(waiting)
        while waiting:
            *_, leg = heapq.heappop(waiting)
            if (halves := self._halves(leg)) and self._place(halves[0]):
                heapq.heappush(waiting, (halves[1].stops[0].earliest, next(turn), halves[1]))
            elif self._place(leg):
                self.accepted[leg.request.id] = leg.request

    def look_again(self) -> None:
        """Try to do without the least used trucks, then move each load that another truck has nearer."""
        for diary in sorted(self._diaries, key=lambda diary: len(diary.legs)):
            if len(diary.legs) <= LIGHT_WEEK_LEGS:
                self._reconsider(diary, last_resort=diary)
        for diary in self._diaries:
            self._reconsider(diary)
        for diary in self._diaries:
            self._undo_needless_drops(diary)

    def history(self) -> Iterator[RecordedStop]:
        for diary in self._diaries:
            for leg, positions in zip(diary.legs, diary.positions[1:], strict=True):
                if leg.request.id not in self.accepted:
                    continue
                for stop, position in zip(leg.stops, positions, strict=True):
                    start, end = map(self._week.moment, (position.time - stop.minutes, position.time))
                    request_id = None if stop.activity == "clean" else leg.request.id
                    yield RecordedStop(diary.truck.id, stop.activity, start, end, stop.location, request_id)

    def _whole_leg(self, request: Request) -> Leg:
        if request.staged_at:
            return self._onward_leg(request, request.staged_at, 0)
        load = self._service("load", request.pickup)
        if self._week.may_carry_over(request):
            return Leg(request, (load, self._drop(self._depot_on_the_way(request), self._end)))
        return Leg(request, (load, *self._delivery(request)))

    def _onward_leg(self, request: Request, depot: str, dropped_by: int) -> Leg:
        hook = Errand("hook", depot, self._handling.transfer_minutes, dropped_by, self._end)
        unload, *cleaning = self._delivery(request)
        latest = unload.latest - self._distances.trip(depot, unload.location).minutes - hook.minutes
        return Leg(request, (hook._replace(latest=latest), unload, *cleaning))

    def _halves(self, leg: Leg) -> tuple[Leg, Leg] | None:
        """To a depot and on from it, for a load that has time to spare."""
        load, unload, *_ = leg.stops
        if (load.activity, unload.activity) != ("load", "unload"):
            return None
        depot = self._depot_on_the_way(leg.request)
        trip = self._distances.trip
        there, onward = trip(load.location, depot), trip(depot, unload.location)
        detour_km = there.km + onward.km - trip(load.location, unload.location).km
        spare = unload.earliest - onward.minutes - there.minutes - load.minutes - load.earliest
        if detour_km > DROP_DETOUR_KM or spare < DROP_WAIT:
            return None
        handover = unload.earliest - onward.minutes - spare // 2
        first = Leg(leg.request, (load, self._drop(depot, handover)))
        return first, self._onward_leg(leg.request, depot, handover)

    def _reconsider(self, diary: Diary, last_resort: Diary | None = None) -> None:
        for leg in diary.legs[::-1]:
            if diary.cancel(leg) and leg.request.id in self.accepted:
                self._place(leg, HINDSIGHT, last_resort)  # cannot fail, as its old place is free

    def _place(self, leg: Leg, outlook: Outlook = FORESIGHT, last_resort: Diary | None = None) -> bool:
        gaps = [
            (km + FRESH_TRUCK_KM if not diary.legs or diary is last_resort else km, number, index)
            for number, diary in enumerate(self._diaries)
            for km, index in self._gaps(diary, leg, outlook)
        ]
        return any(self._diaries[number].book(index, leg) for _, number, index in sorted(gaps))

    def _gaps(self, diary: Diary, leg: Leg, outlook: Outlook) -> Iterator[tuple[float, int]]:
        """The places in a diary where a leg might fit, each with how much the planner would mind it."""
        if not diary.may_take(leg):
            return
        trip, first, last = self._distances.trip, leg.stops[0], leg.stops[-1]
        done = max(stop.earliest + stop.minutes for stop in leg.stops)
        for index in range(len(diary.legs), -1, -1):
            following = diary.legs[index].stops[0] if index < len(diary.legs) else None
            if following and following.latest < done:
                return
            free = diary.before(index)
            approach = trip(free.location, first.location)
            if free.time + approach.minutes > first.latest:
                continue
            then = following.location if following else diary.truck.home or last.location
            share = 1 if following else outlook.homeward[min(done // DAY, 4)]
            km = approach.km + share * (trip(last.location, then).km - trip(free.location, then).km)
            idle_hours = max(0, first.earliest - free.time - approach.minutes) / 60 if diary.legs else 0
            yield km + outlook.idle_hour_km * idle_hours, index

    def _undo_needless_drops(self, diary: Diary) -> None:
        """A truck that found nothing to do in between keeps its trailer."""
        for index in reversed(range(len(diary.legs) - 1)):
            leg, following = diary.legs[index : index + 2]
            if leg.request is following.request:
                diary.book(index, self._whole_leg(leg.request), replacing=2)

    def _depot_on_the_way(self, request: Request) -> str:
        trip, pickup, delivery = self._distances.trip, request.pickup.location, request.delivery.location
        return min(self._depots, key=lambda depot: 1.2 * trip(pickup, depot).km + trip(depot, delivery).km)

    def _drop(self, depot: str, done_by: int) -> Errand:
        minutes = self._handling.transfer_minutes
        return Errand("drop", depot, minutes, 0, done_by - minutes)

    def _delivery(self, request: Request) -> list[Errand]:
        stops = [self._service("unload", request.delivery)]
        if station := owed_station(self._week, request):
            stops.append(Errand("clean", station, self._handling.cleaning_minutes, 0, self._end))
        return stops

    def _service(self, activity: StopKind, visit: Visit) -> Errand:
        welcome_early = visit.open == visit.close and self._week.category(visit).max_early_hours > 0
        earliest = self._week.minute(visit.open) - (EARLY_FOR_A_DEADLINE if welcome_early else 0)
        latest = self._week.minute(visit.close) + (GRACE if self._week.category_name(visit) == "A" else 0)
        return Errand(activity, visit.location, visit.minutes, earliest, latest)
