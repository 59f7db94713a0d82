"""What is already under way when a week is planned again."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.model import Activity


@dataclass(frozen=True, slots=True)
class Departure:
    """Where an empty truck goes on from. Times are minutes from the start of the week."""

    location: str
    last_work_end: int
    shift_start: int
    driven_since_break: int = 0
    driven_in_shift: int = 0
    driven_in_week: int = 0  # the calendar week of the last work
    long_shifts: int = 0  # of over nine hours' driving, the current one included
    residue: str | None = None  # the product last unloaded, unless the trailer was cleaned or dropped since
    on_break: bool = False  # the driver finishes the break that began at `last_work_end`
    worked_since_break: int = 0  # since the last break of 45 minutes
    worked_in_shift: int = 0
    worked_in_week: int = 0
    working_since: int | None = None  # the first work after the last weekly rest
    driven_week_before: int = 0  # the calendar week before that of the last work


@dataclass(frozen=True)
class InitialState:
    not_before: int | None = None  # the minute from which new work may start
    departures: Mapping[str, Departure] = field(default_factory=dict)  # of the trucks that have left
    ready: Mapping[str, int] = field(default_factory=dict)  # when a staged request can be hooked
    usual_trucks: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # that began and ended it
    change_weight: float = 0.0  # for each leg that leaves its usual truck
    weekly_limits: bool = True  # off, the weekly hours and the weekly rest are overlooked
    other_work: Sequence[Activity] = ()  # that is not being planned, and holds its docks
