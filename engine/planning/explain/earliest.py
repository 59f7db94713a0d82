"""One truck's way along a few stops, at times that no legal plan can beat."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

from engine import rules
from engine.geo.bans import bans_on_trip
from engine.geo.distances import Distances
from engine.model import Request, Truck, Visit, Week
from engine.model.settings import MAX_WEEK_DAYS
from engine.rules.driver import Driver
from engine.words.times import duration, when
from engine.words.work import WORK_NOUNS, opening_words, place

_WEEKLY_LIMITS = {
    "fortnight_driving": "the limit for two weeks in a row",
    "own_week_work": "the driver's own week",
}


class Miss(NamedTuple):
    """The first rule that one way to serve a request breaks."""

    stop: str
    rule: str
    minutes: int | None
    text: str
    remedy: str = ""


class NeededStop(NamedTuple):
    kind: str
    location: str
    minutes: int
    request: Request | None = None
    visit: Visit | None = None
    ready: int = -rules.NEVER


class _Mark(NamedTuple):
    """The earliest start of a stop, and the minutes of work and of driving that come before it."""

    start: int
    worked: int
    driven: int


class Earliest:
    """The driver is taken to rest at the best moments. `travel` gives a trip's minutes."""

    def __init__(
        self, week: Week, truck: Truck, distances: Distances, travel: Callable[[str, str], int]
    ) -> None:
        self._week, self.truck, self._distances, self._travel = week, truck, distances, travel
        self._shifts, self._off_duty = rules.shifts_in(week, truck), rules.Standstills(week, truck)
        self._driver = Driver.first_ready(week, truck)
        self._leaves, self._back_by = self._driver.now, week.minute(rules.availability(week, truck)[1])

    @property
    def kind(self) -> Hashable:
        """Equal for trucks that get the same answers, whatever else their drivers did last week."""
        truck, week_before = self.truck, self._driver.terms.driven_last_week
        hours = self._shifts, rules.off_duty(self._week, truck), rules.week_driving_allowed(week_before)
        return truck.depot, truck.home, truck.skills, self._leaves, self._back_by, hours

    def last_start(self, stops: list[NeededStop]) -> int | Miss:
        """When the last of these stops could start, if the truck can do them all and get home."""
        marks, here, free = [_Mark(self._leaves, 0, 0)], self.truck.depot, self._leaves
        worked = driven = 0
        for stop in (*stops, NeededStop("home", self.truck.home or stops[-1].location, 0)):
            travel = self._travel(here, stop.location)
            worked, driven = worked + travel, driven + travel
            least = self._shifts.least_minutes
            end = max(m.start + least(worked + stop.minutes - m.worked, driven - m.driven) for m in marks)
            bans = bans_on_trip(self._week, self._distances, here, stop.location)
            arrival = self._off_duty.with_bans(bans).arrival(free, travel)
            start = self._admit(stop, max(end - stop.minutes, arrival, stop.ready))
            if isinstance(start, Miss):
                return start
            marks.append(_Mark(start, worked, driven))
            here, free, worked = stop.location, start + stop.minutes, worked + stop.minutes
        return self._overrun(marks[-1].start, stops) or self._too_many_hours(marks[-1]) or marks[-2].start

    def _admit(self, stop: NeededStop, arrival: int) -> int | Miss:
        if stop.kind == "home" and arrival < rules.NEVER:
            return arrival
        week, site = self._week, self._week.locations[stop.location]
        work = f"{WORK_NOUNS.get(stop.kind, 'coming home')} at {place(week, stop.location)}"
        if stop.kind != "home" and not rules.may_handle(self.truck, site, stop.request):
            return Miss(stop.kind, "skill", None, "no one truck has the skills for all of its stops")
        if stop.minutes > self._shifts.longest_stop:
            return self._too_long(stop)
        first, latest = rules.allowed_starts(week, stop.visit) if stop.visit else (arrival, rules.NEVER)
        on_duty = self._off_duty.first_gap(max(arrival, first), stop.minutes)
        if on_duty >= rules.NEVER:
            rule = "night_work" if self.truck.works_from is None else "driver_day"
            return Miss(stop.kind, rule, None, f"{work} does not fit in a driver's day")
        start = rules.first_start(week, stop.location, self._off_duty, on_duty, stop.minutes)
        if start < rules.NEVER and start <= latest:
            return start
        if start > on_duty:
            work += f" (open {opening_words(site, rules.holiday_at(site, week.moment(on_duty).date()))})"
        if start >= rules.NEVER or stop.visit is None:
            return Miss(stop.kind, "opening_hours", None, f"{work} cannot start while a driver is on duty")
        text = (
            f"{work} cannot start before {when(week.moment(start))}, which is {duration(start - latest)} "
            f"later than its window and category {week.category_name(stop.visit)} allow"
        )
        return Miss(stop.kind, "opening_hours" if on_duty <= latest else "window", start - latest, text)

    def _too_long(self, stop: NeededStop) -> Miss:
        most = self._shifts.longest_stop
        if most == self._shifts.longest:
            rule, limit = "shift", "a whole shift"
        elif most == self._shifts.own_shift_work:
            rule, limit = "own_shift_work", "the driver may work in a shift"
        else:
            rule, limit = "work_break", "a driver may work without a break"
        text = f"{WORK_NOUNS[stop.kind]} takes {duration(stop.minutes - most)} longer than {limit}"
        return Miss(stop.kind, rule, stop.minutes - most, text)

    def _overrun(self, done: int, stops: list[NeededStop]) -> Miss | None:
        week, late = self._week, done - self._back_by
        if late <= 0:
            return None
        aim = "be home" if self.truck.home else "finish"
        text = f"the truck cannot {aim} before {when(week.moment(done))}, which is {duration(late)} after"
        if self.truck.available_until:
            return Miss("home", "availability", late, f"{text} it must be back")
        remedy = ""
        if done <= MAX_WEEK_DAYS * 24 * 60:
            remedy = "Let the week end later: under Settings, Dates and bans, or by week.end in its settings."
            if any(stop.visit and stop.visit.open >= week.end for stop in stops):
                remedy += " An import that takes in the weekend (--weekend) does that too."
        return Miss("home", "availability", late, f"{text} the week ends on {when(week.end)}", remedy)

    def _too_many_hours(self, home: _Mark) -> Miss | None:
        for noun, minutes in (("driving", home.driven), ("work", home.worked)):
            if beyond := self._driver.beyond_weeks(minutes, self._back_by, driving=noun == "driving"):
                rule, excess = beyond
                limit = _WEEKLY_LIMITS.get(rule, "the weekly limit")
                text = f"the round trip takes {duration(excess)} more {noun} than {limit} allows"
                return Miss("home", rule, excess, text)
        return None
