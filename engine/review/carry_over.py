"""Whether a load that ends the week on a depot can be delivered from there next week, and how late."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, cached_property

from engine import rules
from engine.geo.bans import usual_bans
from engine.geo.distances import Distances
from engine.model import Ban, Request, Truck, Visit, Week
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.rules.driver import Driver


@dataclass(frozen=True, slots=True)
class Outlook:
    """The best that next week can do for a load that stands at one depot."""

    unloads: datetime | None  # at the earliest; None if the site is never open while a driver is on duty
    minutes_late: int  # at least
    deliverable: bool  # within its category's limit
    penalty: float  # those hours times the category's rate, before the weight on windows


def next_week_outlook(week: Week, distances: Distances | None = None) -> Callable[[Request, str], Outlook]:
    """A function of a request and a depot: `next_week_outlook(week)(request, "D1")`. Keep it for many calls.

    A rested driver with the skills leaves home as next week begins, fetches the trailer and delivers it,
    under this week's rules, and under next week's bans if this week heeds any.
    """
    return _NextWeek(week, distances or Distances(week)).outlook


def period_after(week: Week) -> Week:
    """The same week, as long as it is, from next week's start."""
    start = week.next_start
    return week.with_settings({"week": {"start": start, "end": start + (week.end - week.start)}})


def heeds_bans(week: Week) -> bool:
    """A week without bans may just have had no holiday. One under the published rules never asked for any."""
    return bool(week.bans) or rule_set_of(week.settings) is PRACTICE


class _Road:
    """One driver on a road without end, from which trips of any length are read off."""

    def __init__(self, driver: Driver, standstills: rules.Standstills) -> None:
        self._standstills, self._setting_out, self._furthest = standstills, driver, driver
        self._stretches: list[Driver] = []  # as each begins
        self._driven = [0]  # before each of them, and after the last

    def after(self, minutes: int) -> Driver:
        """As so much driving ends. At `NEVER` if it cannot be done."""
        if not minutes:
            return self._setting_out
        while self._driven[-1] < minutes:
            driver = _ready(self._furthest, 1, self._standstills, driving=True)
            if driver.now >= rules.NEVER:
                return driver
            free_road = self._standstills.next(driver.now)[0] - driver.now
            length = min(free_road, driver.room("rest", driving=True), driver.room("break", driving=True))
            self._stretches.append(driver)
            self._driven.append(self._driven[-1] + length)
            self._furthest = driver.drive(length)
        last = bisect_left(self._driven, minutes) - 1
        return self._stretches[last].drive(minutes - self._driven[last])


class _Fetcher:
    """A rested driver who has come to a depot, and hooked a trailer there."""

    def __init__(self, week: Week, truck: Truck, approach: int, bans_on_the_way: tuple[Ban, ...]) -> None:
        self._week, self._truck, self._on_duty = week, truck, rules.Standstills(week, truck)
        rested = Driver.of(week, truck, 0, whole_breaks=True)
        arrived = _Road(rested, rules.Standstills(week, truck, bans_on_the_way)).after(approach)
        hooking = week.settings.handling.transfer_minutes
        self._hooked = _ready(arrived, hooking, self._on_duty).serve(hooking)
        self._roads: dict[tuple[Ban, ...], _Road] = {}

    def unloading(self, delivery: Visit, driving: int, bans: tuple[Ban, ...]) -> int:
        """The first minute of the week at which it can start."""
        if bans not in self._roads:
            self._roads[bans] = _Road(self._hooked, rules.Standstills(self._week, self._truck, bans))
        arrived = _ready(self._roads[bans].after(driving), delivery.minutes, self._on_duty)
        ready = max(arrived.now, rules.allowed_starts(self._week, delivery)[0])
        return rules.first_start(self._week, delivery.location, self._on_duty, ready, delivery.minutes)


class _NextWeek:
    def __init__(self, week: Week, distances: Distances) -> None:
        self._this_week, self._distances = week, distances
        self._bans_of = cache(self._look_up_bans)
        self._fetchers = cache(self._find_fetchers)
        self._fetcher = cache(self._make_fetcher)

    @cached_property
    def _week(self) -> Week:
        return replace(period_after(self._this_week), trucks={})

    @cached_property
    def _heeds_bans(self) -> bool:
        return heeds_bans(self._this_week)

    @cached_property
    def _drivers(self) -> dict[str, Truck]:
        """By truck: one at its home, if it has one, with only what bears on a first trip."""
        return {
            id_: Truck(
                "",
                truck.home or "",
                skills=truck.skills,
                max_shift_hours=truck.max_shift_hours,
                works_from=truck.works_from,
                works_until=truck.works_until,
                max_work_hours=truck.max_work_hours,
            )
            for id_, truck in self._this_week.trucks.items()
        }

    @cached_property
    def _kinds_of_driver(self) -> list[Truck]:
        return list(dict.fromkeys(self._drivers.values()))

    def outlook(self, request: Request, depot: str) -> Outlook:
        week, delivery = self._week, request.delivery
        needs = request.needs | week.locations[depot].needs | week.locations[delivery.location].needs
        trip = self._trip(depot, delivery.location)
        close, start = week.minute(delivery.close), rules.NEVER
        for truck in self._fetchers(depot, needs, request.truck_id):
            start = min(start, self._fetcher(truck, depot).unloading(delivery, *trip))
            if start <= close:
                break
        if start >= rules.NEVER:
            return Outlook(None, 0, False, 0.0)
        late, (_, limit) = max(0, start - close), rules.allowed_starts(week, delivery)
        penalty = late / 60 * week.category(delivery).late_per_hour
        return Outlook(week.moment(start), late, start <= limit, penalty)

    def _find_fetchers(self, depot: str, needs: frozenset[str], pinned: str | None) -> list[Truck]:
        """Of each kind of working day, the able driver who starts nearest to the depot. Nearest first."""
        drivers = [self._drivers[pinned]] if pinned else self._kinds_of_driver
        able = [each for each in drivers if needs <= each.skills] or [Truck("", depot)]
        able.sort(key=lambda each: self._distances.trip(each.depot or depot, depot).minutes)
        nearest: dict[object, Truck] = {}
        for each in able:
            nearest.setdefault(
                (each.works_from, each.works_until, each.max_shift_hours, each.max_work_hours), each
            )
        return list(nearest.values())

    def _make_fetcher(self, truck: Truck, depot: str) -> _Fetcher:
        """Where a truck without a home will stand is not known yet, so it is taken to be at the depot."""
        return _Fetcher(self._week, truck, *self._trip(truck.depot or depot, depot))

    def _trip(self, origin: str, destination: str) -> tuple[int, tuple[Ban, ...]]:
        """Its minutes, and the bans that hold it."""
        countries = sorted(self._distances.countries(origin, destination)) if self._heeds_bans else []
        bans = tuple(ban for country in countries for ban in self._bans_of(country))
        return self._distances.trip(origin, destination).minutes, bans

    def _look_up_bans(self, country: str) -> tuple[Ban, ...]:
        own = [ban for ban in self._week.bans if ban.country == country and ban.end > self._week.start]
        return (*own, *usual_bans(self._week, [country]))


def _ready(driver: Driver, minutes: int, standstills: rules.Standstills, *, driving: bool = False) -> Driver:
    """After the halts that must come before so much work in one piece. At `NEVER` if none will do."""
    while driver.now < rules.NEVER:
        driver = driver.until(standstills.first_gap(driver.now, minutes))
        needs_rest = driver.room("rest", driving=driving) < minutes
        if not needs_rest and driver.room("break", driving=driving) >= minutes:
            break
        if driver.is_rested:
            return driver.until(rules.NEVER)
        takes_rest = needs_rest or driver.idle >= rules.FULL_BREAK
        driver = driver.until(
            driver.last_worked + (driver.terms.shifts.rest if takes_rest else rules.FULL_BREAK)
        )
    return driver
