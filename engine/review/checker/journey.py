"""One load, followed from truck to truck."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from engine.model import Activity, Request, Violation, Week
from engine.model.week import MINUTE
from engine.words.counting import listed
from engine.words.times import duration, when
from engine.words.work import described, place

Outcome = Literal["delivered", "carried over", "unserved", "chartered"]

_ORDER_IN_ONE_MINUTE = {"load": 0, "drop": 1, "hook": 2, "unload": 3}
_MAY_FOLLOW = {
    "waiting": ("load",),
    "load": ("drop", "unload"),
    "hook": ("drop", "unload"),
    "drop": ("hook",),
    "unload": (),
}
_STATE_AFTER = {
    "waiting": "has not been loaded",
    "load": "is already on a truck",
    "hook": "is already on a truck",
    "drop": "stands at a depot",
    "unload": "has been delivered",
}


@dataclass(frozen=True, slots=True)
class Journey:
    request: Request
    stops: tuple[Activity, ...]  # its loads, drops, hooks and unloads, in time order
    outcome: Outcome

    @property
    def last_place(self) -> str:
        return (self.stops[-1].location if self.stops else None) or self.request.origin

    @property
    def handovers(self) -> list[tuple[Activity, Activity]]:
        """Each hook with the stop before it, which in a legal plan is a drop."""
        return [(before, row) for before, row in pairwise(self.stops) if row.kind == "hook"]

    @property
    def truck_ids(self) -> list[str]:
        return list(dict.fromkeys(row.truck_id for row in self.stops))


def read_journey(week: Week, request: Request, stops: Iterable[Activity]) -> Journey:
    ordered = tuple(sorted(stops, key=lambda row: (row.start, row.end, _ORDER_IN_ONE_MINUTE[row.kind])))
    if request.chartered_to:
        return Journey(request, ordered, "chartered")
    if ordered:
        return Journey(request, ordered, "delivered" if ordered[-1].kind == "unload" else "carried over")
    return Journey(request, (), "carried over" if week.may_stay(request) else "unserved")


def journey_violations(week: Week, journey: Journey) -> Iterator[Violation]:
    request = journey.request
    for rule, text, row in (*_sequence_faults(week, journey), *_outcome_faults(week, journey)):
        truck_id, period = (row.truck_id, (row.start, row.end)) if row else (request.truck_id, None)
        yield Violation(rule, f"Request {request.id}: {text}.", truck_id, request.id, period)


def _sequence_faults(week: Week, journey: Journey) -> Iterator[tuple[str, str, Activity | None]]:
    request = journey.request
    state, standing_at, ready = "drop" if request.staged_at else "waiting", request.staged_at, None
    for row in journey.stops:
        fault = None
        if row.kind not in _MAY_FOLLOW[state]:
            fault = f"is impossible, as at that moment the load {_STATE_AFTER[state]}"
        elif row.kind == "hook" and row.location != standing_at:
            fault = f"is impossible, as the trailer stands at {place(week, standing_at)}"
        elif ready and row.start < ready:
            fault = f"starts {duration((ready - row.start) / MINUTE)} before the trailer is ready"
        if fault:
            rule = "transfer" if row.kind == "hook" else "sequence"
            yield rule, f"{described(week, row)} by truck {row.truck_id} {fault}", row
        state, standing_at, ready = row.kind, row.location, row.end
    if not week.settings.handling.transfers:
        for _, hook in journey.handovers:
            text = f"is transferred at {place(week, hook.location)}, but transfers are switched off"
            yield "transfer", text, hook


def _outcome_faults(week: Week, journey: Journey) -> Iterator[tuple[str, str, Activity | None]]:
    request = journey.request
    if journey.outcome == "chartered" and journey.stops:
        text = f"was given to {request.chartered_to}, but is moved by {listed(journey.truck_ids)}"
        yield "pin", text, journey.stops[0]
    if journey.outcome == "unserved" and request.required:
        demand = f"is pinned to truck {request.truck_id}" if request.truck_id else "must be served"
        yield "must_serve", f"{demand}, but is unserved", None
    if request.truck_id and (others := [id_ for id_ in journey.truck_ids if id_ != request.truck_id]):
        first = next(row for row in journey.stops if row.truck_id == others[0])
        yield "pin", f"is pinned to truck {request.truck_id}, but moved by {listed(others)}", first
    if journey.outcome == "carried over" and journey.stops:
        last = journey.stops[-1]
        if last.kind != "drop":
            yield "carry_over", "is picked up and never delivered", last
        elif not week.may_carry_over(request):
            text = (
                f"is left at {place(week, last.location)}, but is due by {when(request.delivery.close)}, "
                "too soon to be carried over to next week"
            )
            yield "carry_over", text, last
