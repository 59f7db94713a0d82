"""The timing of a route against its slow twin, the driver's clock.

The twin keeps to what docs/search.md lists under Limits: whole breaks, at least 20 minutes of driving before
a halt, and no shift that waits through time off. Under shifts and nights alone, timing finds all that the
twin finds. Under the other rules it misses a few very tight routes, of the kinds at the end of this file.
"""

import math
from bisect import bisect_left
from dataclasses import replace
from itertools import chain, count, pairwise
from operator import le
from random import Random

import numpy as np
import pytest

from engine import rules
from engine.model import Activity, Ban, Plan, Truck
from engine.review import check
from engine.rules.driver import Driver
from engine.search.kernels.records import NONE, WHOLE
from engine.search.packing.instance import pack
from engine.search.run import schedule_work
from engine.search.worker import Worker, make_legs
from tests import builders
from tests.builders import at, line_week, request

HARD = {"max_early_hours": 0, "max_late_hours": 0}
SOFT = {"max_early_hours": 3, "max_late_hours": 3}
SHORTEST_DRIVE = 20
STEP = 45  # minutes; a break, a stint, a spell, a day and the hours of `on_the_grid` are all multiples of it

RULE_SETS = {
    "shifts": {},
    "driving limits": {"driving_limits": True},
    "working time": {"working_time": True},
    "nights": {"night_work": False},
    "bans": {"bans": True},
    "practice": {"driving_limits": True, "working_time": True, "night_work": False, "bans": True},
}
EXACT_UNDER = ("shifts", "nights")


def most_missed(rule_set, routes):
    return 0 if rule_set in EXACT_UNDER else routes // 6


def timed_penalty(week):
    packed = pack(week)
    worker = Worker(packed, np.random.SeedSequence(0))
    worker.open(
        make_legs(packed.instance, [(0, index, WHOLE, NONE, 0) for index in range(len(week.requests))])
    )
    if math.isinf(worker.cost):
        return math.inf
    verdict = check(week, Plan(schedule_work(worker)[0]))
    assert verdict.legal
    return verdict.early_penalty + verdict.late_penalty


def week_under(rule_set, requests, ban, truck=None, category=HARD, **hours):
    switches = dict(RULE_SETS[rule_set])
    bans = (Ban("NL", *map(at, ban)),) if switches.pop("bans", False) else ()
    week = line_week(
        *requests,
        trucks=[truck or Truck("T1", "D0")],
        hours=hours | switches,
        categories={"A": category},
        weights={"windows": 1},
    )
    places = {id_: replace(place, country="NL") for id_, place in week.locations.items()}
    return replace(week, locations=places, bans=bans)


def route_of(week):
    """Each trip's minutes and destination, with the stop that follows: its kind, request and visit."""
    stops = [
        stop
        for each in week.requests.values()
        for stop in (("load", each.id, each.pickup), ("unload", each.id, each.delivery))
    ]
    places = ["D0", *(visit.location for _, _, visit in stops), "D0"]
    trips = [(abs(int(here[1:]) - int(there[1:])), there) for here, there in pairwise(places)]
    return [(*trip, stop) for trip, stop in zip(trips, [*stops, None], strict=True)]


class Twin:
    def __init__(self, week):
        self.week, truck = week, week.trucks["T1"]
        self.off_duty = rules.Standstills(week, truck)
        self.off_the_road = self.off_duty.with_bans(week.bans)
        ready = Driver.first_ready(week, truck).now
        self.fresh = Driver.of(week, truck, ready, whole_breaks=True)

    def after(self, driver, minutes, driving):
        """None if the work may not be done now."""
        standstills = self.off_the_road if driving else self.off_duty
        end = driver.now + minutes
        if standstills.next(driver.now)[0] < end or self.off_duty.next(driver.shift_start)[0] < end:
            return None
        on_sunday = min(minutes, driver.monday + rules.WEEK - driver.now)
        done = driver.work(minutes, driving=driving)
        return None if done.over() or driver.work(on_sunday, driving=driving).over() else done


# Everything that a driver could do, step by step.


def on_the_grid(seed, rule_set, category):
    random, step, requests = Random(seed), 0, []
    for n in range(2):
        load = step + random.randrange(4, 24)
        unload = load + random.randrange(8, 28)
        load_window, unload_window = (
            (each * STEP / 60, (each + random.randrange(8)) * STEP / 60) for each in (load, unload)
        )
        places, minutes = (STEP * random.randrange(13) for _ in range(2)), STEP * random.randint(1, 2)
        requests.append(request(f"R{n}", *places, load=load_window, unload=unload_window, minutes=minutes))
        step = unload + random.randrange(4)
    begins = random.randrange(8, 60)
    ban = begins * STEP / 60, (begins + random.choice([2, 9])) * STEP / 60
    hours = {"max_shift_hours": 12.75, "rest_hours": 11.25, "night_until": "04:30"}
    return week_under(rule_set, requests, ban, category=category, **hours)


def least_penalty(week):
    """At each moment and piece of work, it keeps the drivers whom no other beats in every respect."""
    twin, pieces = Twin(week), []
    for minutes, _, stop in route_of(week):
        pieces += [None] * (minutes // STEP) + ([stop[2]] if stop else [])
    due = [week.minute(week.end)]
    for visit in reversed(pieces):
        latest = due[0] - (visit.minutes if visit else STEP)
        due.insert(0, min(latest, rules.allowed_starts(week, visit)[1]) if visit else latest)
    least, states = math.inf, {0: {0: [(0, twin.fresh)]}}

    def reach(piece, penalty, driver):
        if driver.now <= due[piece]:
            states.setdefault(driver.now, {}).setdefault(piece, []).append((penalty, driver))

    while states:
        for piece, drivers in states.pop(min(states)).items():
            for penalty, driver in undominated(drivers):
                if piece == len(pieces):
                    least = min(least, penalty)
                elif penalty < least:
                    reach(piece, penalty, driver.pause(STEP))
                    visit = pieces[piece]
                    if done := twin.after(driver, visit.minutes if visit else STEP, driving=not visit):
                        reach(piece + 1, penalty + price(week, visit, driver.now / 60), done)
    return least


def undominated(drivers):
    def burden(penalty, driver):
        counts = driver.stint, driver.spell, driver.shift_driving, driver.shift_work, driver.long_shifts
        rest_owed = max(0, driver.terms.shifts.rest - driver.idle)
        return penalty, driver.on_duty, rest_owed, driver.worked_at_night, *counts

    kept = {}
    for each in sorted(drivers, key=lambda each: burden(*each)):
        own = burden(*each)
        if not any(all(map(le, other, own)) for other in kept):
            kept[own] = each
    return kept.values()


def price(week, visit, hour):
    if visit is None:
        return 0
    category = week.category(visit)
    early, late = max(0, week.minute(visit.open) / 60 - hour), max(0, hour - week.minute(visit.close) / 60)
    if early > category.max_early_hours or late > category.max_late_hours:
        return math.inf
    return early * category.early_per_hour + late * category.late_per_hour


@pytest.mark.parametrize("rule_set", RULE_SETS)
def test_with_hard_windows_it_finds_the_timings_that_the_twin_finds(rule_set):
    weeks = [on_the_grid(seed, rule_set, HARD) for seed in range(40)]
    possible = [seed for seed, week in enumerate(weeks) if least_penalty(week) == 0]
    missed = [seed for seed in possible if timed_penalty(weeks[seed]) > 0]
    assert len(missed) <= most_missed(rule_set, len(possible)), missed
    assert 3 < len(possible) < 37


@pytest.mark.parametrize(("rule_set", "share_best"), [("shifts", 0.8), ("practice", 0.6)])
def test_with_soft_windows_it_finds_a_timing_too_and_mostly_the_best(rule_set, share_best):
    weeks = [on_the_grid(seed, rule_set, SOFT) for seed in range(40)]
    pairs = [(timed_penalty(week), least_penalty(week)) for week in weeks]
    missed = [seed for seed, (ours, least) in enumerate(pairs) if least < ours == math.inf]
    assert len(missed) <= most_missed(rule_set, sum(least < math.inf for _, least in pairs)), missed
    with_penalty = [(ours, least) for ours, least in pairs if 0 < least < math.inf and ours < math.inf]
    assert len(with_penalty) > 8
    assert np.mean([ours <= least + 1e-6 for ours, least in with_penalty]) > share_best


# One driver's week to the minute, with windows drawn so tightly around it that little else will do.


def driven_week(seed, rule_set, loads=4, **own):
    """A week, and the legal plan from which its windows were made."""
    random = Random(seed)
    places = [(random.randrange(600), random.randrange(600)) for _ in range(loads)]
    requests = [request(f"R{n}", *ends, minutes=random.randint(30, 120)) for n, ends in enumerate(places)]
    begins = random.randrange(10, 80)
    ban = begins, begins + random.choice([1, 7, 22])
    week = week_under(rule_set, requests, ban, Truck("T1", "D0", **own))
    week = week.with_settings({"week": {"end": at(21 * 24)}})
    rows = list(drive_at_random(week, random))
    for row in rows:
        if row.kind != "drive":
            load, end = week.requests[row.request_id], "pickup" if row.kind == "load" else "delivery"
            opens = week.moment(week.minute(row.start) - random.choice([0, 0, 60, 600]))
            load = replace(load, **{end: replace(getattr(load, end), open=opens, close=row.start)})
            week = replace(week, requests={**week.requests, load.id: load})
    truck = replace(week.trucks["T1"], available_until=rows[-1].end)
    return replace(week, trucks={"T1": truck}), Plan(tuple(rows))


def drive_at_random(week, random):
    """Mostly as long as the rules allow, with the shortest halts. Now and then the driver stops sooner."""
    twin, on_board = Twin(week), None
    driver = twin.fresh.pause(random.choice([0, random.randrange(600)]))
    for left, place, stop in route_of(week):
        while left:
            ready = halted(twin, driver, min(left, SHORTEST_DRIVE), True, random)
            most = bisect_left(range(1, left + 1), True, key=lambda n: not twin.after(ready, n, True))
            minutes = random.randint(min(most, SHORTEST_DRIVE), most) if random.random() < 0.1 else most
            driver, left = ready.drive(minutes), left - minutes
            yield Activity("T1", "drive", week.moment(ready.now), week.moment(driver.now), place, on_board)
        if stop:
            kind, request_id, visit = stop
            ready = halted(twin, driver, visit.minutes, False, random)
            driver, on_board = ready.serve(visit.minutes), request_id if kind == "load" else None
            yield Activity("T1", kind, week.moment(ready.now), week.moment(driver.now), place, request_id)


def halted(twin, driver, minutes, driving, random):
    standstills = twin.off_the_road if driving else twin.off_duty
    halts = [0, rules.FULL_BREAK, driver.terms.shifts.rest]
    if random.random() < 0.15:
        halts = [halt + random.randrange(120) for halt in halts[random.randrange(3) :]]
    starts = (driver.now + halt for halt in chain(halts, count(rules.WEEKLY_REST, rules.DAY)))
    drivers = (driver.until(standstills.first_gap(start, minutes)) for start in starts)
    return next(ready for ready in drivers if twin.after(ready, minutes, driving))


def weeks_missed(rule_set, seeds, **own):
    missed = []
    for seed in seeds:
        week, plan = driven_week(seed, rule_set, **own)
        assert check(week, plan).violations == ()
        if timed_penalty(week) > 0:
            missed.append(seed)
    return missed


@pytest.mark.parametrize("rule_set", RULE_SETS)
def test_it_finds_a_timing_for_the_weeks_that_a_driver_has_driven(rule_set):
    missed = weeks_missed(rule_set, range(40))
    assert len(missed) <= most_missed(rule_set, 40), missed


@pytest.mark.parametrize(
    ("rule_set", "own"),
    [
        ("shifts", {"max_work_hours": 8, "last_worked": at(-2)}),
        ("nights", {"works_from": 6 * 60, "works_until": 20 * 60, "max_week_hours": 30}),
        ("driving limits", {"driven_last_week": 56}),
        ("working time", {"last_worked": at(-30), "worked_since": at(-100)}),
    ],
)
def test_so_it_does_with_own_limits_and_the_week_before(rule_set, own):
    missed = weeks_missed(rule_set, range(30), **own)
    assert len(missed) <= most_missed(rule_set, 30), missed


def rest_in_place_of_a_break():
    """Timing takes the break, and then has no time for a rest at the gate."""
    week = week_under("driving limits", [request("R", 0, 400, load=(8, 8), unload=(27, 27))], None)
    driver = builders.Driver(week, start=8).load("R").drive(400, 270).idle(680).unload("R")
    return week, driver.idle(45).drive("D0", 270).idle(45).home()


def start_after_the_night():
    """Timing starts at midnight, and so is held to ten hours of work."""
    truck = Truck("T1", "D0", available_until=at(16.5))
    week = week_under("working time", [request("R", 290, 130)], None, truck)
    return week, builders.Driver(week, start=4).load("R").idle(45).unload("R").home()


def wait_through_a_ban():
    """Timing makes a whole rest of any ban that lasts half of one."""
    week = week_under("bans", [request("R", 0, 300, load=(0, 0), unload=(0, 12.5), minutes=30)], (5, 12))
    return week, builders.Driver(week).load("R").drive(300, 270).idle(420).unload("R").idle(660).home()


@pytest.mark.parametrize("case", [rest_in_place_of_a_break, start_after_the_night, wait_through_a_ban])
def test_the_kinds_of_legal_day_that_timing_is_known_to_miss(case):
    week, driver = case()
    assert check(week, builders.plan_of(driver)).violations == ()
    if timed_penalty(week) > 0:
        pytest.xfail(case.__doc__)
