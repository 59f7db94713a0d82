"""A diary under the rules of practice, kept by rules of thumb that stay on the safe side of the law.

No driver works before five or after eleven, or drives a tenth hour, and every break is 45 minutes.
"""

from dataclasses import replace

from engine import rules
from engine.geo.bans import bans_on_trip
from engine.geo.distances import Distances
from engine.model import Truck, Week
from engine.rules import FULL_BREAK, NEVER, Standstills, first_start
from engine.rules.driver import Driver
from engine.synthetic.diary import FIRST_DEPARTURE, Diary, Errand, Leg, Whereabouts

WORKING_DAY = 5 * 60, 23 * 60  # of a driver without hours of their own
WORTH_SETTING_OFF = 30  # minutes of driving before the next halt


class LawfulDiary(Diary):
    def __init__(self, week: Week, distances: Distances, truck: Truck) -> None:
        super().__init__(week, distances, truck)
        self._shifts = rules.shifts_in(week, truck)
        if truck.works_from is None:
            truck = replace(truck, works_from=WORKING_DAY[0], works_until=WORKING_DAY[1])
        self._off_duty = Standstills(week, truck)

    def _fresh_driver(self) -> Driver:
        driver = Driver.of(self._week, self.truck, FIRST_DEPARTURE, whole_breaks=True)
        return driver.under(driver.terms.shifts._replace(driving_limits=True, working_time=True))

    def may_take(self, leg: Leg) -> bool:
        places = self._week.locations
        return all(rules.may_handle(self.truck, places[stop.location], leg.request) for stop in leg.stops)

    def _serve(self, position: Whereabouts, stop: Errand) -> Whereabouts:
        arrived = self._drive(position, stop.location)
        ready = self._ready(arrived, stop, 0)
        set_off_rested = arrived.shift_start >= position.time
        if set_off_rested and ready.shift_start == arrived.shift_start:
            ready = self._leaving_later(ready, ready.now - arrived.now - FULL_BREAK)
        if stop.minutes > ready.room("break", driving=False):
            ready = self._ready(arrived, stop, FULL_BREAK)
        if stop.minutes > ready.room("rest", driving=False):
            ready = self._ready(arrived, stop, self._shifts.rest)
        done = ready.serve(stop.minutes)
        if done.room("next week", driving=False) < 0:
            done = done.until(NEVER)
        return Whereabouts(stop.location, done, stop.soils(position.dirty))

    def _ready(self, arrived: Driver, stop: Errand, halt: int) -> Driver:
        """At the first moment at which the stop can start, after a halt of at least so many minutes."""
        minute = max(arrived.now + halt, stop.earliest)
        return _halted(arrived, first_start(self._week, stop.location, self._off_duty, minute, stop.minutes))

    def _leaving_later(self, driver: Driver, minutes: int) -> Driver:
        """Rather than wait at the gate. Only within one day, and not around a ban."""
        if minutes <= 0 or driver.now > self._off_duty.next(driver.shift_start)[0]:
            return driver
        first, last = self._week.moment(driver.shift_start), self._week.moment(driver.now)
        banned = any(ban.start < last and ban.end > first for ban in self._week.bans)
        return driver if banned else driver._replace(shift_start=driver.shift_start + minutes)

    def _drive(self, at: Whereabouts, destination: str) -> Driver:
        driver, left = at.driver, self._distances.trip(at.location, destination).minutes
        bans = bans_on_trip(self._week, self._distances, at.location, destination)
        standstills = self._off_duty.with_bans(bans)
        while left:
            driver = _halted(driver, standstills.first_gap(driver.now, 1))
            day_ends = min(driver.shift_start + self._shifts.longest, standstills.next(driver.now)[0])
            day_left = day_ends - driver.now
            before_rest = min(day_left, driver.room("rest", driving=True, tenth_hour=False))
            minutes = min(left, before_rest, driver.room("break", driving=True))
            if minutes >= min(left, WORTH_SETTING_OFF):
                driver, left = driver.drive(minutes), left - minutes
            else:
                goes_on = min(before_rest, day_left - FULL_BREAK) >= min(left, WORTH_SETTING_OFF)
                driver = _halted(driver, driver.now + (FULL_BREAK if goes_on else self._shifts.rest))
        return driver


def _halted(driver: Driver, until: int) -> Driver:
    """Short of a rest, each halt counts by itself: two in a row do not add up."""
    if until == driver.now:
        return driver
    driver = driver.until(until)
    return driver if driver.is_rested else driver.serve(0)
