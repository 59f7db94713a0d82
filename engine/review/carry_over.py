"""Whether a load that ends the week on a depot can be delivered from there next week, and how late."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, cached_property

from engine import rules
from engine.geo.bans import usual_bans
from engine.geo.distances import Distances
from engine.model import Ban, Request, Truck, Visit, Week
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.rules.rested_driver import RestedDriver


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


class _NextWeek:
    def __init__(self, week: Week, distances: Distances) -> None:
        self._this_week, self._distances = week, distances
        self._bans_of = cache(self._look_up_bans)
        self._fetchers = cache(self._find_fetchers)
        self._standstills = cache(self._make_standstills)

    @cached_property
    def _week(self) -> Week:
        return replace(period_after(self._this_week), trucks={})

    @cached_property
    def _heeds_bans(self) -> bool:
        return heeds_bans(self._this_week)

    def outlook(self, request: Request, depot: str) -> Outlook:
        week, delivery = self._week, request.delivery
        needs = request.needs | week.locations[depot].needs | week.locations[delivery.location].needs
        close, start = week.minute(delivery.close), rules.NEVER
        for truck in self._fetchers(depot, needs, request.truck_id):
            start = min(start, self._unloading(truck, depot, delivery))
            if start <= close:
                break
        if start >= rules.NEVER:
            return Outlook(None, 0, False, 0.0)
        late, (_, limit) = max(0, start - close), rules.allowed_starts(week, delivery)
        penalty = late / 60 * week.category(delivery).late_per_hour
        return Outlook(week.moment(start), late, start <= limit, penalty)

    def _find_fetchers(self, depot: str, needs: frozenset[str], pinned: str | None) -> list[Truck]:
        """Of each kind of working day, the able truck that starts nearest to the depot. Nearest first."""
        fleet = self._this_week.trucks
        trucks = [fleet[pinned]] if pinned in fleet else fleet.values()
        able = [truck for truck in trucks if needs <= truck.skills] or [Truck("", depot)]
        # Where a truck without a home will stand is not known yet.
        able.sort(key=lambda truck: self._distances.trip(truck.home or depot, depot).minutes)
        nearest: dict[object, Truck] = {}
        for truck in able:
            day = truck.works_from, truck.works_until, truck.max_shift_hours, truck.max_work_hours
            nearest.setdefault(day, truck)
        return list(nearest.values())

    def _unloading(self, truck: Truck, depot: str, delivery: Visit) -> int:
        week, on_duty = self._week, self._standstills(truck, ())
        driver = RestedDriver(week, truck)
        self._drive(driver, truck, truck.home or depot, depot)
        driver.serve(week.settings.handling.transfer_minutes, on_duty)
        self._drive(driver, truck, depot, delivery.location)
        ready = max(driver.ready_for(delivery.minutes, on_duty), rules.allowed_starts(week, delivery)[0])
        hopeless = min(ready + 2 * rules.WEEK, rules.NEVER)
        while ready < hopeless:
            opens = rules.when_open(week, delivery.location, ready)
            ready = on_duty.first_gap(opens, delivery.minutes) if opens < hopeless else rules.NEVER
            if ready == opens:
                return ready
        return rules.NEVER

    def _drive(self, driver: RestedDriver, truck: Truck, origin: str, destination: str) -> None:
        if origin == destination:
            return
        countries = sorted(self._distances.countries(origin, destination)) if self._heeds_bans else []
        bans = tuple(ban for country in countries for ban in self._bans_of(country))
        driver.drive(self._distances.trip(origin, destination).minutes, self._standstills(truck, bans))

    def _look_up_bans(self, country: str) -> tuple[Ban, ...]:
        own = [ban for ban in self._week.bans if ban.country == country and ban.end > self._week.start]
        return (*own, *usual_bans(self._week, [country]))

    def _make_standstills(self, truck: Truck, bans: tuple[Ban, ...]) -> rules.Standstills:
        return rules.Standstills(self._week, truck, bans)
