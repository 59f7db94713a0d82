"""One undo history for all that is done to a working plan."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Generic, TypeVar

from engine.model import Activity, InputError, Problem
from engine.planning.working.value import WorkingPlan
from engine.words.times import when

UNDO_STEPS = 20

Note = TypeVar("Note")


class Outdated(InputError):
    """An action was made on a version that is no longer the current one."""


@dataclass(frozen=True)
class Step(Generic[Note]):
    working: WorkingPlan
    title: str  # of the action that led here
    note: Note  # whatever else the caller wants back with an undo
    made_at: datetime | None = None  # by the working plan's clock


@dataclass(frozen=True)
class History(Generic[Note]):
    steps: tuple[Step[Note], ...]  # the current one last

    @staticmethod
    def of(working: WorkingPlan, note: Note) -> "History[Note]":
        return History((Step(working, "", note, working.clock),))

    @property
    def current(self) -> WorkingPlan:
        return self.steps[-1].working

    @property
    def can_undo(self) -> bool:
        return len(self.steps) > 1

    def then(self, working: WorkingPlan, title: str, note: Note, *, made_on: str) -> "History[Note]":
        """With a further step. `made_on` is the version that its action was given."""
        if made_on != self.current.version:
            raise Outdated(Problem("The plan has changed since this was asked for.", "Look at it again."))
        return History((*self.steps[-UNDO_STEPS:], Step(working, title, note, working.clock)))

    def amended(self, working: WorkingPlan, note: Note) -> "History[Note]":
        """Without a further step, for facts that no undo takes back: the clock, and what was handed out."""
        return History((*self.steps[:-1], replace(self.steps[-1], working=working, note=note)))

    def with_notes(self, change: Callable[[Note], Note]) -> "History[Note]":
        return History(tuple(replace(step, note=change(step.note)) for step in self.steps))

    def undone(self) -> "History[Note]":
        """Without the last step. That is refused if the clock has since passed work that it changed."""
        if not self.can_undo:
            return self
        earlier, last = History(self.steps[:-1]), self.steps[-1]
        before, after = earlier.current, last.working
        if before.id != after.id:
            return earlier
        if after.clock and _driven(before, last.made_at, after.clock) != _driven(
            after, last.made_at, after.clock
        ):
            message = f"That cannot be undone, as work that it changed has begun by {when(after.clock)}."
            raise InputError(Problem(message, "Set the clock back first, or change the plan from now on."))
        if before.clock != after.clock:
            before = before.next(plan=replace(before.plan, driven_until=after.clock), notices=before.notices)
        return earlier.amended(replace(before, handed_out=after.handed_out), earlier.steps[-1].note)


def _driven(working: WorkingPlan, since: datetime | None, until: datetime) -> set[Activity]:
    return {
        row for row in working.plan.activities if row.is_work and (since or row.start) <= row.start < until
    }
