"""The requests that two plans treat differently."""

from typing import NamedTuple

from engine.model import Week
from engine.review.checker.journey import Journey
from engine.review.checker.stops import services_of
from engine.review.reading import Reading
from engine.words.counting import listed
from engine.words.times import duration, when
from engine.words.work import place


class RequestChange(NamedTuple):
    request_id: str
    customer: str
    change: str  # the weightiest of: status, lateness, transfer, truck, time
    first: str  # what happens to it, in a few words
    second: str
    late_hours_change: float


def request_changes(first: Reading, second: Reading) -> list[RequestChange]:
    """The weightiest changes first."""
    week, ranked = first.week, []
    for request in week.requests.values():
        journeys = first.journeys[request.id], second.journeys[request.id]
        a, b = (_aspects(week, journey) for journey in journeys)
        for rank, aspect in enumerate(a):
            if a[aspect] != b[aspect]:
                later = _late_hours(week, journeys[1]) - _late_hours(week, journeys[0])
                stories = story(week, journeys[0]), story(week, journeys[1])
                ranked.append((rank, RequestChange(request.id, request.customer, aspect, *stories, later)))
                break
    ranked.sort(key=lambda entry: (entry[0], -abs(entry[1].late_hours_change)))
    return [change for _, change in ranked]


def _aspects(week: Week, journey: Journey) -> dict[str, object]:
    return {
        "status": journey.outcome,
        "lateness": round(_late_hours(week, journey) * 60),
        "transfer": [row.location for row in journey.stops if row.kind == "drop"],
        "truck": journey.truck_ids,
        "time": [row.start for row in journey.stops],
    }


def _late_hours(week: Week, journey: Journey) -> float:
    return sum(service.late_hours for service in services_of(week, journey.stops))


def story(week: Week, journey: Journey) -> str:
    """Such as "T1 → T7 via Rijssen, unloaded Tue 4 Mar 09:00, 1 h late at pickup"."""
    if journey.outcome == "chartered":
        return f"given to {journey.request.chartered_to}"
    if not journey.stops:
        return "unserved" if journey.outcome == "unserved" else f"stays at {place(week, journey.last_place)}"
    via = listed([place(week, hook.location) for _, hook in journey.handovers])
    last = journey.stops[-1]
    late = [
        f"{duration(service.late_hours * 60)} late at {service.end}"
        for service in services_of(week, journey.stops)
        if service.late_hours
    ]
    parts = [
        " → ".join(journey.truck_ids) + (f" via {via}" if via else ""),
        f"unloaded {when(last.start)}" if last.kind == "unload" else f"left at {place(week, last.location)}",
        *late,
    ]
    return ", ".join(filter(None, parts))
