"""What the planner gets back: reasons, placements, edits and replans."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple

from engine.model import Plan, Result, Verdict, Violation, Week
from engine.model.plan import HoldupKind
from engine.review import check
from engine.review.idle import fill_idle
from engine.words.work import place

DEFAULT_CHANGE_WEIGHT = 100.0  # our guess: about a twelfth of the default weight of a truck
NEWS_CHANGE_WEIGHT = 400.0  # much more, and a load goes to a charter sooner than two others move for it


@dataclass(frozen=True, slots=True)
class Reason:
    """Why a request is not served. "fits" means that nothing stands in its way, as after a change by hand."""

    kind: Literal["impossible", "no_room", "outsourced", "fits", "not_found"]
    text: str
    rule: str | None = None  # that stands in its way, as in `Violation.rule`
    minutes: int | None = None  # by which that rule is missed at least, where this is known
    own_cost: float | None = None  # what serving it would add
    outside_cost: float | None = None  # what leaving it out adds to the score
    in_place_of: tuple[str, ...] = ()  # for a required request: it fits if one of these gives way


@dataclass(frozen=True)
class Proposal:
    """New work for a few trucks, and what it adds. What unserved requests cost is not taken off."""

    added_cost: float  # to the score
    added_euros: float
    added_empty_km: float
    added_trucks: int
    added_late_hours: float  # at all stops of these trucks
    week: Week = field(repr=False, compare=False)
    work: Plan = field(repr=False, compare=False)

    @cached_property
    def plan(self) -> Plan:
        """The whole plan after the change."""
        return fill_idle(self.week, self.work)


@dataclass(frozen=True)
class Placement(Proposal):
    """One way to serve a request, and what it adds to the plan without that request."""

    truck_ids: tuple[str, ...]  # in the order in which they carry it
    depot: str | None  # where it changes trucks or is left for next week
    pickup_at: datetime
    delivery_at: datetime | None  # none if it is carried over

    @property
    def text(self) -> str:
        """Such as "T1 → T7 via Rijssen"."""
        trucks, depot = " → ".join(self.truck_ids), place(self.week, self.depot)
        if self.delivery_at is None:
            return f"{trucks}, left at {depot} for next week"
        return f"{trucks} via {depot}" if depot else trucks


@dataclass(frozen=True)
class Choices:
    """Where one request can go, the lowest score first."""

    week: Week = field(repr=False)  # with the request in it
    request_id: str
    placements: tuple[Placement, ...]
    outside_cost: float  # what leaving it out adds to the score
    current: Placement | None = None  # where it is now
    reason: Reason | None = None  # if the plan does not serve it


@dataclass(frozen=True)
class Remedy(Proposal):
    """A change that serves a stop inside its window, and what it adds to the plan as it stands."""

    text: str  # such as "Move R7 to T3"
    planned: datetime  # when service would then start


@dataclass(frozen=True)
class Edit:
    """A plan after a change by hand, which may break rules."""

    plan: Plan
    verdict: Verdict
    before: Verdict
    truck_ids: tuple[str, ...]  # whose work changed

    @classmethod
    def between(cls, week: Week, before: Plan, after: Plan) -> "Edit":
        return cls(after, check(week, after), check(week, before), changed_trucks(before, after))

    @property
    def added_cost(self) -> float:
        return self.verdict.cost - self.before.cost

    @property
    def newly_broken(self) -> tuple[Violation, ...]:
        return tuple(each for each in self.verdict.violations if each not in self.before.violations)


@dataclass(frozen=True, slots=True)
class Delay:
    """News of a truck that stands still."""

    length: int | datetime  # minutes behind the plan, or the moment at which it can go on
    since: datetime | None = None  # if it began before the moment of the replan
    kind: HoldupKind = "delay"


class Change(NamedTuple):
    """What a replan did to one request."""

    request_id: str
    change: str  # new, cancelled or moved; else the weightiest of status, lateness, transfer, truck, time
    before: str
    after: str


@dataclass(frozen=True)
class Replanned:
    week: Week  # the changed week, as far as what has begun allows
    result: Result
    changes: tuple[Change, ...]
    truck_ids: tuple[str, ...]  # whose work changed
    notices: tuple[str, ...]  # such as the changes that came too late


def changed_trucks(before: Plan, after: Plan) -> tuple[str, ...]:
    def work(plan: Plan, truck_id: str) -> list[object]:
        return [row for row in plan.by_truck.get(truck_id, ()) if row.is_work]

    return tuple(
        id_ for id_ in sorted({*before.by_truck, *after.by_truck}) if work(before, id_) != work(after, id_)
    )
