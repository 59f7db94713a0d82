"""A plan read against its week. The checker, the figures and the tables all draw on this one reading."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from engine.geo.distances import Distances
from engine.model import Activity, Plan, Request, Violation, Week
from engine.review.checker.journey import Journey, read_journey
from engine.review.checker.route import Route, read_route
from engine.review.checker.shifts import Shift, shifts_of
from engine.review.checker.stops import Service, services_of
from engine.review.idle import fill_idle
from engine.words.times import when


class Reading:
    """Rows that name something the week lacks are set aside in `unreadable`.

    Many readings of one week are quicker if they share its `distances`.
    """

    def __init__(self, week: Week, plan: Plan, distances: Distances | None = None) -> None:
        self.week, self.plan = week, plan
        self.distances = distances or Distances(week)
        self._work: dict[str, list[Activity]] = {}
        self.unreadable: list[Violation] = []
        for row in plan.activities:
            if fault := _unknown(week, row):
                message = f"Truck {row.truck_id}: the {row.kind} row of {when(row.start)} {fault}."
                self.unreadable.append(Violation("unknown", message, row.truck_id, row.request_id))
            elif row.is_work:
                self._work.setdefault(row.truck_id, []).append(row)

    @cached_property
    def routes(self) -> dict[str, Route]:
        """Of the trucks that do anything, in the fleet's order."""
        return {
            truck.id: read_route(truck, work, self.distances)
            for truck in self.week.trucks.values()
            if (work := self._work.get(truck.id))
        }

    @cached_property
    def timeline(self) -> Plan:
        """The work with our own idle rows, so that plans from anywhere count idle time alike."""
        work = tuple(row for route in self.routes.values() for row in route.work)
        return fill_idle(self.week, Plan(work, holdups=self.plan.holdups))

    @property
    def rows(self) -> Mapping[str, Sequence[Activity]]:
        """The timeline by truck."""
        return self.timeline.by_truck

    @cached_property
    def shifts(self) -> dict[str, list[Shift]]:
        return {id_: shifts_of(route.work, self.week.settings.hours) for id_, route in self.routes.items()}

    @cached_property
    def duty_minutes(self) -> dict[str, int]:
        """By truck: the length of all its shifts."""
        return {id_: sum(shift.minutes for shift in own) for id_, own in self.shifts.items()}

    @cached_property
    def unserved(self) -> list[Request]:
        return [journey.request for journey in self.journeys.values() if journey.outcome == "unserved"]

    @cached_property
    def chartered(self) -> list[Request]:
        return [request for request in self.week.requests.values() if request.chartered_to]

    @cached_property
    def carried_over(self) -> list[Journey]:
        return [journey for journey in self.journeys.values() if journey.outcome == "carried over"]

    @cached_property
    def cleanings(self) -> int:
        return sum(row.kind == "clean" for row in self.stops)

    @cached_property
    def stops(self) -> list[Activity]:
        return [row for route in self.routes.values() for row in route.stops]

    @cached_property
    def services(self) -> list[Service]:
        return services_of(self.week, self.stops)

    @cached_property
    def journeys(self) -> dict[str, Journey]:
        """Of every request in the week."""
        stops = defaultdict(list)
        for row in self.stops:
            if row.kind != "clean":
                stops[row.request_id].append(row)
        return {
            id_: read_journey(self.week, request, stops[id_]) for id_, request in self.week.requests.items()
        }

    def km_to_go(self, journey: Journey) -> float:
        """How far a carried-over load still is from its delivery."""
        return self.distances.trip(journey.last_place, journey.request.delivery.location).km


def _unknown(week: Week, row: Activity) -> str | None:
    if row.truck_id not in week.trucks:
        return "belongs to a truck that is not in this week"
    if row.request_id and row.request_id not in week.requests:
        return f"names request {row.request_id}, which is not in this week"
    if row.location and row.location not in week.locations:
        return f"names location {row.location}, which is not in this week"
    if row.is_work and not row.location:
        return "names no location"
    if not row.request_id and row.kind in ("load", "unload", "drop", "hook"):
        return "names no request"
    return None
