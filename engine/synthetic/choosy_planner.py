"""The simulated planner of the rules of practice, who gives the orders that fit worst to charters."""

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import combinations, count, islice
from statistics import fmean

from engine.model import Request
from engine.rules import DAY
from engine.synthetic.diary import Diary, Leg
from engine.synthetic.lawful_diary import LawfulDiary
from engine.synthetic.planner import FORESIGHT, HINDSIGHT, Planner

CHARTERED = 1 / 3  # of all orders, as at the real carrier
# Habits of our own making, calibrated together to the real planners' load factor: see docs/samples.md.
RETURN_LOADS = 5  # the nearest of tomorrow's pickups, which tell how good a place is to come empty
EMPTY_KM_PER_LOADED_KM = 0.55  # that a load is worth
CALL_OUT_KM = 250  # the empty run that the planner would rather make than call out another truck


class ChoosyPlanner(Planner):
    """Plans a day at a time, with an eye on the next day's orders. The best fit is placed first."""

    _DIARY = LawfulDiary

    def plan(self, offers: Iterator[Request], wanted: int) -> None:
        legs = [self._whole_leg(request) for request in islice(offers, math.ceil(wanted / (1 - CHARTERED)))]
        before, seen = len(self.accepted), 0
        for day in range(-1, 5):
            today, tomorrow = ([leg for leg in legs if _day_of(leg) == each] for each in (day, day + 1))
            booked: set[str] = set()
            # Apart, or the planner would keep all that is due next week, as that looks like less work.
            for due_later in (False, True):
                orders = [leg for leg in today if self._week.may_carry_over(leg.request) == due_later]
                seen += len(orders)
                booked |= self._accept(orders, tomorrow, before + wanted * seen // len(legs))
            self._swap_loads(booked)
            self._move_loads(booked)
            self._swap_loads(booked)
            for diary in self._diaries:
                self._drop_trailers(diary, booked)

    def look_again(self) -> None:
        """This planner has no hindsight: a day that is planned stays as it is."""
        for diary in self._diaries:
            self._undo_needless_drops(diary)

    def _accept(self, orders: Sequence[Leg], tomorrow: Sequence[Leg], target: int) -> set[str]:
        """Accept orders until there are `target` in the week. Returns their ids."""
        prospects = {leg: self._prospect(leg, tomorrow) for leg in orders}
        fits: list[tuple[float, int, Leg, Diary, int, int]] = []
        turn, booked = count(), set()

        def consider(diary: Diary) -> None:
            call_out = 0 if diary.legs else CALL_OUT_KM
            for leg, prospect in prospects.items():
                for km, index in self._gaps(diary, leg, FORESIGHT):
                    misfit = km + call_out + prospect
                    heapq.heappush(fits, (misfit, next(turn), leg, diary, index, len(diary.legs)))

        for diary in self._diaries:
            consider(diary)
        while fits and len(self.accepted) < target:
            *_, leg, diary, index, length = heapq.heappop(fits)
            if leg in prospects and length == len(diary.legs) and diary.book(index, leg):
                del prospects[leg]
                self.accepted[leg.request.id] = leg.request
                booked.add(leg.request.id)
                consider(diary)
        return booked

    def _prospect(self, leg: Leg, tomorrow: Sequence[Leg]) -> float:
        """The empty km that will follow a load, less those that it is worth."""
        trip, stops = self._distances.trip, leg.stops
        loaded_km = trip(stops[0].location, stops[1].location).km
        to_cleaning = trip(stops[1].location, stops[-1].location).km
        onward = sorted(trip(stops[-1].location, other.stops[0].location).km for other in tomorrow)
        return to_cleaning + fmean(onward[:RETURN_LOADS] or [0]) - EMPTY_KM_PER_LOADED_KM * loaded_km

    def _swap_loads(self, booked: set[str]) -> None:
        """Let two trucks trade the day's loads, where each is nearer to the other's."""
        loaded = [diary for diary in self._diaries if diary.legs and diary.legs[-1].request.id in booked]
        for one, other in combinations(loaded, 2):
            mine, yours = one.legs[-1], other.legs[-1]
            kept = self._km_as_last(one, mine) + self._km_as_last(other, yours)
            if self._km_as_last(one, yours) + self._km_as_last(other, mine) >= kept:
                continue
            if _end_with(one, yours) and not _end_with(other, mine):
                _end_with(one, mine)

    def _move_loads(self, booked: set[str]) -> None:
        for diary in self._diaries:
            for leg in [leg for leg in diary.legs if leg.request.id in booked]:
                if diary.cancel(leg):
                    self._place(leg)  # cannot fail, as its old place is free

    def _km_as_last(self, diary: Diary, leg: Leg) -> float:
        """To the load, and what counts of the way home after it."""
        trip, here, end = self._distances.trip, diary.before(len(diary.legs) - 1), leg.stops[-1].location
        homeward = FORESIGHT.homeward[min(_day_of(leg) + 1, 4)]
        return trip(here.location, leg.stops[0].location).km + homeward * trip(end, diary.truck.depot).km

    def _drop_trailers(self, diary: Diary, booked: set[str]) -> None:
        """Drop each of the day's loads that has time to spare, so that its truck is free meanwhile."""
        for leg in [leg for leg in diary.legs if leg.request.id in booked]:
            if (halves := self._halves(leg)) is None:
                continue
            index = diary.legs.index(leg)
            if diary.book(index, halves[0], replacing=1) and not self._place(halves[1], HINDSIGHT):
                diary.book(index, leg, replacing=1)


def _end_with(diary: Diary, leg: Leg) -> bool:
    return diary.may_take(leg) and diary.book(len(diary.legs) - 1, leg, replacing=1)


def _day_of(leg: Leg) -> int:
    """Day -1 is for the trailers that last week left at a depot."""
    return -1 if leg.request.staged_at else leg.stops[0].earliest // DAY
