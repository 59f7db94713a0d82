"""Trucks that are behind their plan, and new times for the work that they cannot hand over."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from engine import rules
from engine.geo.bans import bans_on_trip
from engine.geo.distances import Distances
from engine.model import Activity, Ban, InputError, Problem, Week
from engine.model.week import MINUTE
from engine.planning.answers import Delay
from engine.planning.core.remainder import Work, require_trucks
from engine.planning.replanning.finishing import Rows
from engine.review.checker.route import is_one_trip
from engine.review.checker.stops import service_of
from engine.rules.driver import Driver
from engine.rules.names import RULES
from engine.search.docks.bookings import waits_for_a_dock

TruckDelays = Mapping[str, int | datetime | Delay]  # a bare value is a delay's length

LONGEST_DELAY = timedelta(days=14)
_STEP = 5  # minutes, in which a wait grows
_LONGEST_WAIT = 8 * rules.DAY
_SHORTEST_DRIVE = 15  # minutes; for less, no driver starts the engine


def checked_delays(week: Week, now: datetime, delays: TruckDelays) -> dict[str, Delay]:
    require_trucks(week, delays, "delay")
    checked = {id_: each if isinstance(each, Delay) else Delay(each) for id_, each in delays.items()}
    for truck_id, delay in checked.items():
        since, length = delay.since or now, delay.length
        minutes = (length - since) / MINUTE if isinstance(length, datetime) else length
        if since > now or not (0 <= minutes <= LONGEST_DELAY / MINUTE and minutes == int(minutes)):
            message = f"The delay of truck {truck_id} is out of range."
            raise InputError(Problem(message, f"Give whole minutes, up to {LONGEST_DELAY.days} days."))
    return checked


def free_at(work: Rows, now: datetime, delay: int | datetime) -> datetime:
    """When a delayed truck goes on. A stop is finished first, and a truck that stands is late to start."""
    if isinstance(delay, datetime):
        return delay
    row = next((row for row in work if row.end > now), None)
    if row is None:
        return now + delay * MINUTE
    is_at_a_stop = row.kind != "drive" and row.start < now
    return (row.end if is_at_a_stop else max(now, row.start)) + delay * MINUTE


def split_at(rows: Rows, now: datetime) -> tuple[Rows, Rows]:
    """What was done or cannot be broken off, and what is still to do. A drive is cut."""
    done = tuple(row for row in rows if row.start < now)
    to_do = rows[len(done) :]
    if done and done[-1].kind == "drive" and done[-1].end > now:
        return (*done[:-1], replace(done[-1], end=now)), (replace(done[-1], start=now), *to_do)
    return done, to_do


def brought_forward(week: Week, to_do: Rows, moment: datetime) -> Rows:
    """For `pushed_back` to time from `moment` on, as a holdup has ended early. Windows must still open."""
    rows = []
    for row in to_do:
        service = service_of(week, row)
        start = max(moment, min(row.start, service.visit.open)) if service else moment
        rows.append(replace(row, start=start, end=start + (row.end - row.start)))
    return tuple(rows)


def overruns(week: Week, changed: Week, work: Work, now: datetime) -> tuple[Week, dict[str, Activity]]:
    """Each truck's latest stop, if `changed` says that it takes longer, and `week` with those minutes."""
    requests, stops = dict(week.requests), {}
    for truck_id, rows in work.items():
        row = next((row for row in reversed(rows) if row.start < now and row.kind != "drive"), None)
        new = changed.requests.get(row.request_id or "") if row else None
        if row and new and row.kind in ("load", "unload"):
            end = "pickup" if row.kind == "load" else "delivery"
            visit, minutes = getattr(requests[new.id], end), getattr(new, end).minutes
            if minutes > max(row.minutes, visit.minutes):
                requests[new.id] = replace(requests[new.id], **{end: replace(visit, minutes=minutes)})
                stops[truck_id] = replace(row, end=row.start + minutes * MINUTE)
    return week.with_requests(requests.values()) if stops else week, stops


def better_late_than_never(week: Week, request_ids: Iterable[str]) -> Week:
    """`week`, in which these requests may be delivered however late."""
    requests, categories = dict(week.requests), {}
    for request in (requests[id_] for id_ in request_ids if id_ in requests):
        name = f"{week.category_name(request.delivery)}, overdue"
        hours = LONGEST_DELAY.days * 24
        categories[name] = dict(week.category(request.delivery)) | {"max_late_hours": hours}
        requests[request.id] = replace(request, delivery=replace(request.delivery, category=name))
    return week.with_settings({"categories": categories}).with_requests(requests.values())


def pushed_back(
    week: Week,
    done: Rows,
    to_do: Iterable[Activity],
    not_before: datetime,
    other_work: Sequence[Activity] = (),
) -> Rows:
    """`done`, and then each row as soon as the driver may, but no sooner than was planned.

    The search knows no places along the road, so it cannot time this. `other_work` holds its docks.
    """
    rows, distances = done, Distances(week)
    for row in to_do:
        truck, earliest, left = week.trucks[row.truck_id], max(not_before, row.start), row.minutes
        standstills = rules.Standstills(week, truck, _bans_on(week, distances, rows, row))
        while True:
            driver = Driver.of(week, truck, week.minute(rows[0].start if rows else earliest))
            driver, start = driver.after(week, rows), week.minute(earliest)
            part = _next_part(week, driver, standstills, row, start, left)
            while wait := waits_for_a_dock(week, part, other_work):
                part = _next_part(week, driver, standstills, row, week.minute(part.start) + wait, left)
            goes_on = rows and is_one_trip(rows[-1], part) and rows[-1].end == part.start
            rows = (*rows[:-1], replace(rows[-1], end=part.end)) if goes_on else (*rows, part)
            left -= part.minutes
            if left <= 0:
                break
    return rows


def _bans_on(week: Week, distances: Distances, done: Rows, row: Activity) -> tuple[Ban, ...]:
    if row.kind != "drive":
        return ()
    places = (each.location for each in reversed(done) if not is_one_trip(each, row))
    origin = next(places, None) or week.trucks[row.truck_id].depot
    return bans_on_trip(week, distances, origin, row.location or origin)


def _next_part(
    week: Week, driver: Driver, standstills: rules.Standstills, row: Activity, not_before: int, minutes: int
) -> Activity:
    """As much of these `minutes` of `row` as can be done in one go. All at once, if no wait helps."""
    driving = row.kind == "drive"

    def needs_a_wait(start: int, length: int) -> bool:
        is_closed = not driving and rules.when_open(week, row.location or "", start) > start
        if is_closed or standstills.is_in_ban(start) or standstills.first_gap(start, length) > start:
            return True
        over = driver.until(start).work(length, driving=driving).over()
        return any(RULES[key].waiting_mends for key in over)

    def part(start: int, length: int) -> Activity:
        return replace(row, start=week.moment(start), end=week.moment(start + length))

    least = min(minutes, _SHORTEST_DRIVE) if driving else minutes
    start = earliest = max(not_before, driver.now)
    while needs_a_wait(start, least):
        # Counted from the last work, so that a break or rest is not a minute longer than it must be.
        start += _STEP - (start - driver.now) % _STEP
        if start > earliest + _LONGEST_WAIT:
            return part(earliest, minutes)
    longer = range(least + 1, minutes + 1)
    return part(start, least + bisect_left(longer, True, key=lambda length: needs_a_wait(start, length)))
