"""The part of a plan that a planner is looking at."""

from dataclasses import dataclass
from datetime import datetime

from engine.review.checker.route import DrivenTrip, Route
from engine.review.reading import Reading


@dataclass(frozen=True, slots=True)
class Focus:
    """Filters that must all hold. One that is empty lets everything through."""

    truck_ids: frozenset[str] = frozenset()
    depots: frozenset[str] = frozenset()  # where trucks start
    customers: frozenset[str] = frozenset()
    start: datetime = datetime.min
    end: datetime = datetime.max

    def routes(self, reading: Reading) -> list[Route]:
        return [
            route
            for route in reading.routes.values()
            if (not self.truck_ids or route.truck.id in self.truck_ids)
            and (not self.depots or route.truck.depot in self.depots)
            and any(
                self.covers(row.start, row.end) and self.wants(reading, row.request_id) for row in route.work
            )
        ]

    def trips(self, reading: Reading, route: Route) -> list[DrivenTrip]:
        """An empty trip counts for the customer whose load comes next, and the way home for none."""
        chosen, next_load = [], None
        for trip in reversed(route.trips):
            next_load = trip.request_id or next_load
            if self.wants(reading, next_load) and any(self.covers(row.start, row.end) for row in trip.rows):
                chosen.append(trip)
        return chosen[::-1]

    def request_ids(self, reading: Reading) -> list[str]:
        """A request that no truck moves counts for the days of its windows."""
        truck_ids, chosen = {route.truck.id for route in self.routes(reading)}, []
        for id_, journey in reading.journeys.items():
            stops, request = journey.stops, journey.request
            span = (stops[0].start, stops[-1].end) if stops else (request.pickup.open, request.delivery.close)
            moved = not (self.truck_ids or self.depots) or not truck_ids.isdisjoint(journey.truck_ids)
            if moved and self.covers(*span) and self.wants(reading, id_):
                chosen.append(id_)
        return chosen

    def covers(self, start: datetime, end: datetime) -> bool:
        return start < self.end and (end > self.start or start >= self.start)

    def wants(self, reading: Reading, request_id: str | None) -> bool:
        if not self.customers:
            return True
        return request_id is not None and reading.week.requests[request_id].customer in self.customers
