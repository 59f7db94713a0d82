"""A diary under the rules of practice, kept by rules of thumb that stay on the safe side of the law.

No driver works before five or after eleven, or drives a tenth hour, and every break is 45 minutes.
"""

from dataclasses import replace

from engine import rules
from engine.geo.bans import bans_on_trip
from engine.geo.distances import Distances
from engine.model import Truck, Week
from engine.rules import FULL_BREAK, NEVER, Standstills, when_open
from engine.synthetic.diary import Diary, Errand, Leg, Whereabouts

WORKING_DAY = 5 * 60, 23 * 60  # of a driver without hours of their own
WORTH_SETTING_OFF = 30  # minutes of driving before the next halt


class LawfulDiary(Diary):
    def __init__(self, week: Week, distances: Distances, truck: Truck) -> None:
        super().__init__(week, distances, truck)
        self._shifts = rules.shifts_in(week, truck)
        if truck.works_from is None:
            truck = replace(truck, works_from=WORKING_DAY[0], works_until=WORKING_DAY[1])
        self._off_duty = Standstills(week, truck)
        self._driver = truck

    def may_take(self, leg: Leg) -> bool:
        places = self._week.locations
        return all(rules.may_handle(self.truck, places[stop.location], leg.request) for stop in leg.stops)

    def _serve(self, position: Whereabouts, stop: Errand) -> Whereabouts:
        arrived = self._drive(position, stop.location)
        ready = self._idle(arrived, self._first_start(stop, arrived.time))
        set_off_rested = arrived.shift_start >= position.time
        if set_off_rested and ready.shift_start == arrived.shift_start:
            ready = self._leaving_later(ready, ready.time - arrived.time - FULL_BREAK)
        if ready.spell + stop.minutes > rules.MAX_SPELL:
            ready = self._idle(arrived, self._first_start(stop, arrived.time + FULL_BREAK))
        if ready.time + stop.minutes > ready.shift_start + self._shifts.longest:
            ready = self._idle(arrived, self._first_start(stop, arrived.time + self._shifts.rest))
        done = _worked(ready, stop.minutes)._replace(location=stop.location, dirty=stop.soils(position.dirty))
        return done if done.week_work <= rules.MAX_WEEK_WORK else done._replace(time=NEVER)

    def _first_start(self, stop: Errand, minute: int) -> int:
        minute = max(minute, stop.earliest)
        while minute <= stop.latest:
            start = self._off_duty.first_gap(when_open(self._week, stop.location, minute), stop.minutes)
            if start == minute:
                break
            minute = start
        return minute

    def _leaving_later(self, at: Whereabouts, minutes: int) -> Whereabouts:
        """Rather than wait at the gate. Only within one day, and not around a ban."""
        same_day = at.time <= self._off_duty.next(at.shift_start)[0]
        first, last = self._week.moment(at.shift_start), self._week.moment(at.time)
        banned = any(ban.start < last and ban.end > first for ban in self._week.bans)
        return at._replace(shift_start=at.shift_start + max(0, minutes)) if same_day and not banned else at

    def _drive(self, at: Whereabouts, destination: str) -> Whereabouts:
        left, standstills = self._distances.trip(at.location, destination).minutes, self._off_duty
        if bans := bans_on_trip(self._week, self._distances, at.location, destination):
            standstills = Standstills(self._week, self._driver, bans)
        while left:
            at = self._idle(at, standstills.first_gap(at.time, 1))
            day_ends = min(at.shift_start + self._shifts.longest, standstills.next(at.time)[0])
            before_rest = min(day_ends - at.time, rules.MAX_SHIFT_DRIVING - at.driven)
            before_break = min(rules.MAX_STINT - at.stint, rules.MAX_SPELL - at.spell)
            if (minutes := min(left, before_rest, before_break)) >= min(left, WORTH_SETTING_OFF):
                at = _worked(at, minutes)._replace(driven=at.driven + minutes, stint=at.stint + minutes)
                left -= minutes
            else:
                goes_on = min(before_rest, day_ends - at.time - FULL_BREAK) >= min(left, WORTH_SETTING_OFF)
                at = self._idle(at, at.time + (FULL_BREAK if goes_on else self._shifts.rest))
        return at

    def _idle(self, at: Whereabouts, until: int) -> Whereabouts:
        if until - at.time >= self._shifts.rest or at.time == at.shift_start:
            return at._replace(time=until, shift_start=until, driven=0, stint=0, spell=0)
        if until - at.time >= FULL_BREAK:
            return at._replace(time=until, stint=0, spell=0)
        return at._replace(time=until) if until > at.time else at


def _worked(at: Whereabouts, minutes: int) -> Whereabouts:
    return at._replace(time=at.time + minutes, spell=at.spell + minutes, week_work=at.week_work + minutes)
