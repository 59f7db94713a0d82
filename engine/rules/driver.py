"""A driver's clock: what the rules on hours have counted so far, and how much they still allow.

It counts and does not choose. When to halt is for whoever plans with it, and where work is barred altogether
is for `calendar.py`. The checker and the kernels count for themselves, and the tests hold all three together.
"""

from collections.abc import Iterable
from typing import NamedTuple

from engine.model.clock import DAY, Range
from engine.model.plan import Activity
from engine.model.records import Truck
from engine.model.week import Week
from engine.rules import law
from engine.rules.calendar import NEVER, WEEK
from engine.rules.names import DRIVING_LIMITS, RULES, Remedy
from engine.rules.shifts import Shifts, shifts_in
from engine.rules.trucks import availability


def rested_by(week: Week, truck: Truck) -> int:
    """The minute at which the daily rest after last week's work is over."""
    return week.minute(truck.last_worked) + shifts_in(week).rest if truck.last_worked else -NEVER


class Terms(NamedTuple):
    """What one driver works under."""

    shifts: Shifts
    night: Range  # times of day
    first_monday: int  # of the calendar week in which the week starts
    driven_last_week: int  # before that Monday
    rested_by: int  # from last week's work
    whole_breaks: bool = False  # only 45 minutes in one go are a break, as in the search


class Driver(NamedTuple):
    """A value: each step returns the driver after it. Times are minutes of the week, and counts minutes."""

    terms: Terms
    now: int
    monday: int  # on which the calendar week of the past minute began
    last_worked: int = -NEVER
    has_begun: bool = False  # this week's work
    # Since the last break.
    stint: int = 0  # of driving
    spell: int = 0  # of work
    half_break: bool = False  # its first part was taken before the last work
    # Since the last rest. While that goes on, the shift starts `now`.
    shift_start: int = 0
    shift_driving: int = 0
    shift_work: int = 0
    earlier_breaks: int = 0  # before the last work
    worked_at_night: bool = False
    long_shifts: int = 0  # with a tenth hour at the wheel, before this shift in its calendar week
    # Since Monday, and since the weekly rest.
    week_driving: int = 0
    week_work: int = 0
    driven_week_before: int = 0
    working_since: int = 0

    @classmethod
    def of(cls, week: Week, truck: Truck, now: int, *, whole_breaks: bool = False) -> "Driver":
        """This truck's driver, who has not yet worked in the week."""
        terms = Terms(
            shifts_in(week, truck),
            week.settings.hours.night,
            first_monday=-week.minutes_after_monday,
            driven_last_week=round((truck.driven_last_week or 0) * 60),
            rested_by=rested_by(week, truck),
            whole_breaks=whole_breaks,
        )
        monday = now - 1 - (now - 1 - terms.first_monday) % WEEK
        driver = cls(terms, now, monday, shift_start=now)
        if monday == terms.first_monday:
            driver = driver._replace(driven_week_before=terms.driven_last_week)
        if truck.last_worked:
            since = week.minute(truck.worked_since or truck.last_worked)
            driver = driver._replace(last_worked=week.minute(truck.last_worked), working_since=since)
        return driver.until(now)

    @classmethod
    def first_ready(cls, week: Week, truck: Truck) -> "Driver":
        """When the truck is available, and its driver has had the rest that the week before calls for."""
        available = week.minute(availability(week, truck)[0])
        driver = cls.of(week, truck, max(available, rested_by(week, truck)))
        if driver.room("weekly rest", driving=False) < 0:
            return driver.until(driver.last_worked + law.WEEKLY_REST)
        return driver

    def under(self, shifts: Shifts) -> "Driver":
        """Held to other limits than the week's."""
        return self._replace(terms=self.terms._replace(shifts=shifts))

    def until(self, minute: int) -> "Driver":
        """After standing still. Halts in a row are one, which becomes a break or a rest as it grows."""
        driver, idle = self._in_week_of(minute - 1), minute - self.last_worked
        if idle >= self.terms.shifts.rest or not self.has_begun:
            return driver._rested(minute)
        return driver._replace(
            now=minute,
            stint=0 if idle >= self._break_was_due else self.stint,
            spell=0 if idle >= self._least_break else self.spell,
        )

    def pause(self, minutes: int) -> "Driver":
        return self.until(self.now + minutes)

    def rest(self) -> "Driver":
        return self.pause(self.terms.shifts.rest)

    def drive(self, minutes: int) -> "Driver":
        return self.work(minutes, driving=True)

    def serve(self, minutes: int) -> "Driver":
        return self.work(minutes, driving=False)

    def work(self, minutes: int, *, driving: bool) -> "Driver":
        """In one piece from `now`, allowed or not. Even work of no minutes ends a halt."""
        driver = self._in_week_of(self.now) if minutes else self
        until_monday = driver.monday + WEEK - driver.now
        if minutes > until_monday:
            return driver.work(until_monday, driving=driving).work(minutes - until_monday, driving=driving)
        driven, end = minutes if driving else 0, driver.now + minutes
        return driver._replace(
            now=end,
            last_worked=end,
            has_begun=True,
            stint=driver.stint + driven,
            spell=driver.spell + minutes,
            half_break=driver.break_due < law.FULL_BREAK,
            shift_driving=driver.shift_driving + driven,
            shift_work=driver.shift_work + minutes,
            earlier_breaks=driver.break_minutes,
            worked_at_night=driver.worked_at_night or driver._runs_into_night(minutes),
            week_driving=driver.week_driving + driven,
            week_work=driver.week_work + minutes,
        )

    def after(self, week: Week, work: Iterable[Activity]) -> "Driver":
        """These work rows of a plan."""
        driver = self
        for row in work:
            driver = driver.until(week.minute(row.start)).work(row.minutes, driving=row.kind == "drive")
        return driver

    def left(self, *, driving: bool, tenth_hour: bool = True) -> dict[str, int]:
        """By the key of each limit that holds such work, the minutes that it still allows, or below zero."""
        shifts = self.terms.shifts
        left = {"shift": shifts.longest - self.on_duty}
        if self.shift_start < self.terms.rested_by:
            left["first_rest"] = self.shift_start - self.terms.rested_by
        if shifts.own_shift_work is not None:
            left["own_shift_work"] = shifts.own_shift_work - self.shift_work
        if shifts.own_week_work is not None:
            left["own_week_work"] = shifts.own_week_work - self.week_work
        if shifts.driving_limits and driving:
            extended = tenth_hour and self.long_shifts < law.EXTENDED_SHIFTS
            daily = law.MAX_EXTENDED_DRIVING if extended else law.MAX_SHIFT_DRIVING
            left["break"] = law.MAX_STINT - self.stint
            left["daily_driving"] = daily - self.shift_driving
            weekly = law.week_driving_allowed(self.driven_week_before)
            key = "weekly_driving" if weekly == law.MAX_WEEK_DRIVING else "fortnight_driving"
            left[key] = weekly - self.week_driving
        if shifts.working_time:
            left["work_break"] = law.MAX_SPELL - self.spell
            if limits := [work for work, due in law.WORK_BREAKS if self.break_minutes < due]:
                left["shift_breaks"] = min(limits) - self.shift_work
            if self.worked_at_night:
                left["night_shift"] = law.MAX_NIGHT_SHIFT_WORK - self.shift_work
            left["weekly_work"] = law.MAX_WEEK_WORK - self.week_work
            left["weekly_rest"] = self.working_since + law.MAX_BETWEEN_WEEKLY_RESTS - self.now
        return left

    def room(self, before: Remedy, *, driving: bool, tenth_hour: bool = True) -> int:
        """The minutes of such work that may be done before such a halt is due."""
        left = self.left(driving=driving, tenth_hour=tenth_hour)
        return min((minutes for key, minutes in left.items() if RULES[key].remedy == before), default=NEVER)

    def over(self) -> set[str]:
        """The limits exceeded in this shift or calendar week. A later break can make good `shift_breaks`."""
        return {key for key, minutes in self.left(driving=True).items() if minutes < 0}

    def beyond_weeks(self, minutes: int, until: int, *, driving: bool) -> tuple[str, int] | None:
        """The weekly limit that leaves no room for so much work by then, and by how many minutes."""
        driver, tightest = self._in_week_of(self.now), None
        while minutes > 0 and driver.monday < until:
            weekly = {
                key: room
                for key, room in driver.left(driving=driving).items()
                if RULES[key].remedy == "next week" and (RULES[key].kind == DRIVING_LIMITS) == driving
            }
            if not weekly:
                return None
            tightest = min(weekly, key=weekly.__getitem__)
            minutes -= weekly[tightest]
            driver = driver._replace(week_driving=weekly[tightest])._in_week_of(driver.monday + WEEK)
        return (tightest, minutes) if tightest and minutes > 0 else None

    @property
    def idle(self) -> int:
        """Since the last work of this week."""
        return self.now - self.last_worked if self.has_begun else NEVER

    @property
    def is_rested(self) -> bool:
        return self.idle >= self.terms.shifts.rest

    @property
    def on_duty(self) -> int:
        return self.now - self.shift_start

    @property
    def is_long_shift(self) -> bool:
        return self.shift_driving > law.MAX_SHIFT_DRIVING

    @property
    def break_minutes(self) -> int:
        """Of this shift, if work went on now."""
        is_break = self._least_break <= self.idle < self.terms.shifts.rest
        return self.earlier_breaks + self.idle if is_break else self.earlier_breaks

    @property
    def break_due(self) -> int:
        """How long the next break from driving must be, if work went on now."""
        if self.terms.whole_breaks or self.idle >= self._break_was_due:
            return law.FULL_BREAK
        has_first_part = self.half_break or self.idle >= law.FIRST_PART_OF_BREAK
        return law.SECOND_PART_OF_BREAK if has_first_part else law.FULL_BREAK

    @property
    def _break_was_due(self) -> int:
        return law.SECOND_PART_OF_BREAK if self.half_break else law.FULL_BREAK

    @property
    def _least_break(self) -> int:
        return law.FULL_BREAK if self.terms.whole_breaks else law.LEAST_WORK_BREAK

    def _rested(self, minute: int) -> "Driver":
        same_week = (minute - self.monday) // WEEK == (self.shift_start - self.monday) // WEEK
        long_shifts = self.long_shifts + 1 if self.is_long_shift else self.long_shifts
        return self._replace(
            now=minute,
            stint=0,
            spell=0,
            half_break=False,
            shift_start=minute,
            shift_driving=0,
            shift_work=0,
            earlier_breaks=0,
            worked_at_night=False,
            long_shifts=long_shifts if same_week else 0,
            working_since=minute if minute - self.last_worked >= law.WEEKLY_REST else self.working_since,
        )

    def _in_week_of(self, minute: int) -> "Driver":
        weeks = (minute - self.monday) // WEEK
        if weeks <= 0:
            return self
        monday, before = self.monday + weeks * WEEK, self.week_driving if weeks == 1 else 0
        if monday == self.terms.first_monday:
            before = max(before, self.terms.driven_last_week)
        return self._replace(monday=monday, week_driving=0, week_work=0, driven_week_before=before)

    def _runs_into_night(self, minutes: int) -> bool:
        dusk, dawn = self.terms.night
        since_dusk = (self.now - self.monday - dusk) % DAY
        return minutes > 0 and (since_dusk < (dawn - dusk) % DAY or since_dusk + minutes > DAY)
