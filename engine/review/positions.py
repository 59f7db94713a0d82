"""Where every truck is at a given moment."""

from dataclasses import dataclass
from datetime import datetime

from engine.model import Activity
from engine.model.week import MINUTE
from engine.review.checker.route import Route
from engine.review.reading import Reading


@dataclass(frozen=True, slots=True)
class Position:
    """`share` of the way from `origin` to `destination`. At a location, both name it."""

    truck_id: str
    origin: str
    destination: str
    share: float
    activity: Activity | None  # none before the truck's week begins, and after it ends


def position_at(reading: Reading, route: Route, moment: datetime) -> Position:
    truck_id = route.truck.id
    activity = next((row for row in reading.rows[truck_id] if row.start <= moment < row.end), None)
    for trip in route.trips:
        if trip.start <= moment < trip.end and trip.minutes_driven:
            driven = sum(
                (min(row.end, moment) - row.start) / MINUTE for row in trip.rows if row.start < moment
            )
            return Position(truck_id, trip.origin, trip.destination, driven / trip.minutes_driven, activity)
    begun = [row.location for row in route.work if row.start <= moment and row.location]
    here = begun[-1] if begun else route.truck.depot
    return Position(truck_id, here, here, 0.0, activity)
