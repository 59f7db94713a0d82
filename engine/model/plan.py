"""A plan: what each truck does, minute by minute."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Literal

from engine.model.week import MINUTE

ActivityKind = Literal["drive", "load", "unload", "clean", "drop", "hook", "wait", "sync", "break", "rest"]
HoldupKind = Literal["delay", "breakdown"]
IDLE_KINDS = frozenset({"wait", "sync", "break", "rest"})


@dataclass(frozen=True, slots=True)
class Activity:
    """One row of plan.csv."""

    truck_id: str
    kind: ActivityKind
    start: datetime
    end: datetime
    location: str | None = None  # for a drive, where the trip leads; none for a halt along the road
    request_id: str | None = None  # the load handled or on board
    cause: HoldupKind | None = field(default=None, compare=False)  # of a wait or a rest; not in plan.csv

    @property
    def minutes(self) -> int:
        return round((self.end - self.start) / MINUTE)

    @property
    def is_work(self) -> bool:
        return self.kind not in IDLE_KINDS


@dataclass(frozen=True, slots=True)
class Holdup:
    """A time in which a truck stands still against its plan."""

    truck_id: str
    kind: HoldupKind
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Plan:
    """Activities in time order for each truck. Optimised, edited and historical plans are all this."""

    activities: tuple[Activity, ...] = ()
    recorded: bool = False  # rebuilt from history: drives and rests are estimates
    # Of a week under way. plan.csv holds none of these.
    driven_until: datetime | None = field(default=None, compare=False)  # what has begun by then is fact
    held_until: Mapping[str, datetime] = field(default_factory=dict, compare=False)  # of delayed trucks
    holdups: tuple[Holdup, ...] = field(default=(), compare=False)  # what delayed them

    @cached_property
    def by_truck(self) -> Mapping[str, tuple[Activity, ...]]:
        grouped: dict[str, list[Activity]] = {}
        for activity in self.activities:
            grouped.setdefault(activity.truck_id, []).append(activity)
        return {truck_id: tuple(activities) for truck_id, activities in grouped.items()}
