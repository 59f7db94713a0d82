"""The work in a week, before any of it is planned."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from engine.geo.distances import Distances
from engine.model import Request, Visit, Week

SHORT_NOTICE = timedelta(days=2)  # as in the thesis
WINDOW_LENGTHS = {
    "Appointment": timedelta(minutes=1),
    "Up to 2 h": timedelta(hours=2),
    "2 to 6 h": timedelta(hours=6),
    "6 to 12 h": timedelta(hours=12),
    "Over 12 h": timedelta.max,
}


@dataclass(frozen=True)
class Stops:
    """Pickups or deliveries, counted in three ways."""

    by_day: Counter[date]  # on which the window opens
    by_window_length: Counter[str]
    by_category: Counter[str]


@dataclass(frozen=True)
class Workload:
    loaded_km: float
    pickups: Stops  # without staged requests, which are loaded already
    deliveries: Stops
    by_customer: Counter[str]
    received_late: tuple[Request, ...]


def workload(week: Week, requests: Iterable[Request]) -> Workload:
    requests, distances = list(requests), Distances(week)
    return Workload(
        loaded_km=sum(distances.trip(request.origin, request.delivery.location).km for request in requests),
        pickups=_stops(week, [request.pickup for request in requests if not request.staged_at]),
        deliveries=_stops(week, [request.delivery for request in requests]),
        by_customer=Counter(request.customer for request in requests),
        received_late=tuple(filter(received_late, requests)),
    )


def received_late(request: Request, notice: timedelta = SHORT_NOTICE) -> bool:
    """Whether the request came in less than `notice` before its pickup opens."""
    return request.received_at is not None and request.pickup.open - request.received_at < notice


def _stops(week: Week, visits: list[Visit]) -> Stops:
    names, longest = list(WINDOW_LENGTHS), list(WINDOW_LENGTHS.values())
    return Stops(
        by_day=Counter(visit.open.date() for visit in visits),
        by_window_length=Counter(names[bisect_left(longest, visit.close - visit.open)] for visit in visits),
        by_category=Counter(map(week.category_name, visits)),
    )
