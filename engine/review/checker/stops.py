"""Stops: where they may happen, how long they take, and how they meet their windows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from engine.model import Activity, Category, Violation, Visit, Week
from engine.model.records import End
from engine.model.week import MINUTE
from engine.review.checker.route import Route
from engine.rules import holiday_at, open_between
from engine.words.times import duration
from engine.words.work import described, opening_words, place

_DEADLINES = "B"


@dataclass(frozen=True, slots=True)
class Service:
    """A loading or unloading, set against its window."""

    row: Activity
    visit: Visit
    category: Category
    early_hours: float
    late_hours: float

    @property
    def end(self) -> End:
        return "pickup" if self.row.kind == "load" else "delivery"

    @property
    def early_penalty(self) -> float:
        return self.early_hours * self.category.early_per_hour

    @property
    def late_penalty(self) -> float:
        return self.late_hours * self.category.late_per_hour


def visit_of(week: Week, kind: str, request_id: str | None) -> Visit | None:
    """The end of a request that a load or unload serves."""
    if request_id is None or kind not in ("load", "unload"):
        return None
    request = week.requests[request_id]
    return request.pickup if kind == "load" else request.delivery


def service_of(week: Week, row: Activity) -> Service | None:
    visit = visit_of(week, row.kind, row.request_id)
    if visit is None:
        return None
    early, late = (visit.open - row.start) / MINUTE, (row.start - visit.close) / MINUTE
    return Service(row, visit, week.category(visit), max(0.0, early) / 60, max(0.0, late) / 60)


def services_of(week: Week, rows: Iterable[Activity]) -> list[Service]:
    return [service for row in rows if (service := service_of(week, row))]


def welcome_early_hours(week: Week, visit: Visit) -> float:
    """A deadline is a stop of that category, or an appointment at a site that takes trucks early."""
    is_deadline = week.category_name(visit) == _DEADLINES or visit.is_appointment
    return week.category(visit).max_early_hours if is_deadline else 0


def is_too_early(week: Week, service: Service) -> bool:
    return service.early_hours > welcome_early_hours(week, service.visit)


def set_minutes(week: Week, kind: str, request_id: str | None) -> int:
    """How long a stop takes."""
    if visit := visit_of(week, kind, request_id):
        return visit.minutes
    handling = week.settings.handling
    return handling.cleaning_minutes if kind == "clean" else handling.transfer_minutes


def duration_violations(week: Week, route: Route) -> Iterator[Violation]:
    for row in route.stops:
        needed = set_minutes(week, row.kind, row.request_id)
        if row.minutes != needed:
            text = (
                f"{described(week, row)} takes {duration(needed)}, but is planned at {duration(row.minutes)}"
            )
            yield route.violation("duration", text, row)


def facility_violations(week: Week, route: Route) -> Iterator[Violation]:
    """Trailers change hands at depots, and are cleaned at cleaning stations."""
    for row in route.stops:
        kind = week.locations[row.location or ""].kind
        if row.kind == "clean" and kind != "cleaning":
            yield route.violation("cleaning", f"{described(week, row)} is not at a cleaning station", row)
        elif row.kind in ("drop", "hook") and kind != "depot":
            yield route.violation("transfer", f"{described(week, row)} is not at a depot", row)


def opening_violations(week: Week, route: Route) -> Iterator[Violation]:
    for row in route.stops:
        site, minute = week.locations[row.location or ""], week.minute(row.start)
        if open_between(week, site.id, minute, minute) == []:
            hours = opening_words(site, holiday_at(site, row.start.date()))
            text = f"{described(week, row)} starts outside the opening hours, {hours}"
            yield route.violation("opening_hours", text, row)


def service_violations(week: Week, service: Service) -> Iterator[Violation]:
    row = service.row
    for rule, text in _service_faults(week, service):
        message = f"Truck {row.truck_id}: {described(week, row)} {text}."
        yield Violation(rule, message, row.truck_id, row.request_id, (row.start, row.end))


def _service_faults(week: Week, service: Service) -> Iterator[tuple[str, str]]:
    row, visit, category = service.row, service.visit, service.category
    if row.location != visit.location:
        yield "location", f"should be at {place(week, visit.location)}"
    for side, hours, limit in (
        ("early", service.early_hours, category.max_early_hours),
        ("late", service.late_hours, category.max_late_hours),
    ):
        if hours > limit:
            beyond = f"{duration((hours - limit) * 60)} more than category {week.category_name(visit)} allows"
            yield "window", f"is {duration(hours * 60)} {side}, {beyond}"
