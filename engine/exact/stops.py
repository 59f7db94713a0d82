"""The stops that the exact model may make, and the trucks that make them. Times are minutes of the week."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from engine.model import ANYWHERE, Request, Visit, Week
from engine.model.records import StopKind
from engine.rules import alike_trucks, availability, owed_station

# A load is first loaded, or hooked where it is staged. It may be transferred (drop, hook), and it ends by
# being unloaded, or parked on a depot for next week. A cleaning follows an unloading.
Role = Literal["first", "drop", "hook", "unload", "park", "clean"]


@dataclass(frozen=True, eq=False)
class CandidateStop:
    """A piece of work that is done at most once, at one of its locations."""

    request: Request
    role: Role
    kind: StopKind
    locations: Sequence[str]
    minutes: int
    visit: Visit | None = None

    @property
    def takes_load(self) -> bool:
        return self.role in ("first", "hook")


@dataclass(frozen=True, eq=False)
class Group:
    """Trucks that are interchangeable."""

    truck_ids: tuple[str, ...]
    depot: str
    home: str
    start: int
    end: int

    def may_make(self, stop: CandidateStop) -> bool:
        return stop.request.truck_id in (None, *self.truck_ids)


def truck_groups(week: Week) -> list[Group]:
    groups = []
    for alike in alike_trucks(week, week.trucks.values()):
        ids, like = tuple(truck.id for truck in alike), alike[0]
        start, end = map(week.minute, availability(week, like))
        groups.append(Group(ids, like.depot, like.home or ANYWHERE, start, end))
    return groups


def stops_for(week: Week, request: Request) -> Iterator[CandidateStop]:
    handling, pickup, delivery = week.settings.handling, request.pickup, request.delivery
    depots = week.places("depot")
    if request.staged_at:
        yield CandidateStop(request, "first", "hook", (request.staged_at,), handling.transfer_minutes)
    else:
        yield CandidateStop(request, "first", "load", (pickup.location,), pickup.minutes, pickup)
    if handling.transfers:
        yield CandidateStop(request, "drop", "drop", depots, handling.transfer_minutes)
        yield CandidateStop(request, "hook", "hook", depots, handling.transfer_minutes)
    if week.may_carry_over(request):
        yield CandidateStop(request, "park", "drop", depots, handling.transfer_minutes)
    yield CandidateStop(request, "unload", "unload", (delivery.location,), delivery.minutes, delivery)
    stations = [owed] if (owed := owed_station(week, request)) else week.places("cleaning")
    yield CandidateStop(request, "clean", "clean", stations, handling.cleaning_minutes)
