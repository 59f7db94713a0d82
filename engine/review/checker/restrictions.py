"""Work that a truck may not do at all: at night, outside its driver's day, in a ban, or without a skill."""

from collections.abc import Iterator

from engine.geo.distances import Distances
from engine.model import Violation, Week
from engine.review.checker.calendar import minutes_between
from engine.review.checker.route import Route
from engine.words.counting import listed
from engine.words.times import clock_span, duration
from engine.words.work import ban_words, described


def off_duty_violations(week: Week, route: Route) -> Iterator[Violation]:
    hours, truck = week.settings.hours, route.truck
    closed = []
    if not hours.night_work:
        closed.append(("night_work", hours.night, f"in the night, {clock_span(*hours.night)}"))
    if truck.works_from is not None and truck.works_until is not None:
        words = f"outside the driver's day, {clock_span(truck.works_from, truck.works_until)}"
        closed.append(("driver_day", (truck.works_until, truck.works_from), words))
    for rule, times, words in closed:
        for row in route.work:
            if minutes := minutes_between(row, *times):
                yield route.violation(rule, f"{described(week, row)} has {duration(minutes)} {words}", row)


def ban_violations(week: Week, route: Route, distances: Distances) -> Iterator[Violation]:
    for trip in route.trips:
        for ban in week.bans:
            rows = [row for row in trip.rows if row.start < ban.end and row.end > ban.start]
            if rows and ban.country in distances.countries(trip.origin, trip.destination):
                yield route.violation("ban", f"{described(week, rows[0])} falls in {ban_words(ban)}", rows[0])


def skill_violations(week: Week, route: Route) -> Iterator[Violation]:
    for row in route.stops:
        needs = week.locations[row.location or ""].needs
        if row.kind != "clean":
            needs |= week.requests[row.request_id or ""].needs
        if lacking := sorted(needs - route.truck.skills):
            text = f"{described(week, row)} needs {listed(lacking)}, which this truck lacks"
            yield route.violation("skill", text, row)
