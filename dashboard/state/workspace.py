"""What one browser tab is working on. It is kept outside Streamlit's session, which a refresh wipes."""

import copy
import secrets
import threading
from collections import OrderedDict
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple
from weakref import WeakSet

from dashboard.state.jobs import Jobs
from engine.carrier.carrier import Carrier
from engine.charts.selection import NOTHING, Selection
from engine.model import InputError, Plan, Request, Result, SearchOptions, Verdict, Week
from engine.planning.working import History, WorkingPlan
from engine.planning.working.history import Step
from engine.store import RunStore
from engine.store.drafts import Bookmark, Draft

MOST_WORKSPACES = 50


@dataclass(frozen=True)
class Label:
    """What a plan is called, and where it is saved."""

    name: str
    run_id: str | None = None  # none if it was never saved
    from_study: bool = False  # so that a week other than the open one is no surprise
    interim: bool = False  # its run was saved unasked, and gives way to that of the next change by hand


@dataclass(frozen=True)
class ShownPlan:
    """A working plan as the pages read it."""

    working: WorkingPlan
    label: Label

    @property
    def week(self) -> Week:
        """That the plan was made for."""
        return self.working.week

    @property
    def plan(self) -> Plan:
        return self.working.plan

    @property
    def result(self) -> Result:
        return self.working.result

    @property
    def verdict(self) -> Verdict:
        return self.working.verdict

    @property
    def now(self) -> datetime | None:
        return self.working.clock

    @property
    def out_of_date(self) -> bool:
        """The open week or its settings have changed since."""
        return self.working.revised is not None

    @property
    def name(self) -> str:
        return self.label.name

    @property
    def run_id(self) -> str | None:
        return self.label.run_id

    @property
    def is_saved(self) -> bool:
        """Asked of the disk, as any tab may delete its run or restore it."""
        return self.run_id is not None and RunStore().path_of(self.run_id).exists()

    @property
    def from_study(self) -> bool:
        return self.label.from_study

    def saved(self, store: RunStore) -> "ShownPlan":
        decisions = self.working.decisions
        run = store.save(self.week, self.result, self.name, driven_until=self.now, decisions=decisions)
        return replace(self, label=replace(self.label, run_id=run.id))

    def saved_if_possible(self, store: RunStore) -> "ShownPlan":
        """A full disk, or a week too large to store, must not cost the plan. Pages call it unsaved."""
        try:
            return self.saved(store)
        except (OSError, InputError):
            return self


@dataclass(frozen=True)
class Extras:
    """What an undo brings back besides the working plan."""

    label: Label | None = None  # none until there is a plan
    left_out: Mapping[str, Request] = field(default_factory=dict)  # set aside, and no part of the week
    edited: bool = False  # the week has changed since it was opened or saved
    on_board: bool = False  # this step was made there, and the side panel says what it did
    carrier_change: tuple[Carrier, Carrier] | None = (
        None  # the carrier before and after it learnt from this step
    )


class Found(NamedTuple):
    """What a search on a thread of its own brings back."""

    made_on: WorkingPlan
    title: str
    shown: ShownPlan
    on_board: bool = False


class KeptDraft(NamedTuple):
    id: str
    draft: Draft


class HeldRow(NamedTuple):
    """A row of a table with a fault in it, by column."""

    taken: dict[str, str] | None  # as the week has it; none for a new row
    typed: dict[str, str]


@dataclass
class Workspace:
    history: History[Extras] | None = None  # none until a week is open
    selection: Selection = NOTHING  # on the board, and its truck on the Map too
    study_plan: ShownPlan | None = None  # shown in place of the working plan, which it leaves alone
    undecided: Found | None = None  # by a search during which the plan was changed
    held_rows: Mapping[str, tuple[HeldRow, ...]] = field(default_factory=dict)  # by table
    options: SearchOptions = field(default_factory=SearchOptions)
    jobs: Jobs = field(default_factory=Jobs)
    page_values: dict[str, Any] = field(default_factory=dict)  # what else pages want back after a refresh
    drafts: Mapping[str, KeptDraft] = field(default_factory=dict)  # what is on disk, by working plan
    known: WeakSet[WorkingPlan] = field(default_factory=WeakSet)  # the versions that it had, or turned down
    bookmark: Bookmark | None = None
    not_kept: str = ""  # why the disk has neither
    id: str = field(default_factory=lambda: secrets.token_urlsafe(9))
    lock: AbstractContextManager[Any] = field(default_factory=threading.RLock)  # held while it is changed

    @property
    def extras(self) -> Extras:
        return self.history.steps[-1].note if self.history else Extras()

    @property
    def week(self) -> Week | None:
        return self.history.current.latest_week if self.history else None

    @property
    def left_out(self) -> Mapping[str, Request]:
        return self.extras.left_out

    @property
    def own_plan(self) -> ShownPlan | None:
        label = self.extras.label
        return ShownPlan(self.history.current, label) if self.history and label else None

    @property
    def shown(self) -> ShownPlan | None:
        return self.study_plan or self.own_plan

    def amend(self, working: WorkingPlan | None = None, **extras: Any) -> None:
        """Change the last step, without making one that could be undone."""
        if self.history:
            self.history = self.history.amended(
                working or self.history.current, replace(self.extras, **extras)
            )

    def fork(self) -> "Workspace":
        """A copy that goes its own way. A refreshed tab gets one, and so does a duplicated tab."""
        values = {key: copy.copy(value) for key, value in self.page_values.items()}
        fresh = Workspace()
        return replace(
            self,
            id=fresh.id,
            lock=fresh.lock,
            jobs=self.jobs.copy(),
            known=self.known.copy(),
            page_values=values,
        )


_recent: OrderedDict[str, Workspace] = OrderedDict()
_lock = threading.Lock()


def register(workspace: Workspace) -> None:
    """Keep `workspace` for a refresh, at the expense of the one that was used longest ago."""
    with _lock:
        _recent[workspace.id] = workspace
        _recent.move_to_end(workspace.id)
        while len(_recent) > MOST_WORKSPACES:
            _recent.popitem(last=False)


def registered(workspace_id: str) -> Workspace | None:
    with _lock:
        return _recent.get(workspace_id)


def with_news_for(workspace: Workspace) -> list[Step[Extras]]:
    """The last step of each tab with an unknown version of the same working plan. The last used is last."""
    if workspace.history is None:
        return []
    own = workspace.history.current
    with _lock:
        steps = [other.history.steps[-1] for other in _recent.values() if other.history]
    theirs = [step for step in steps if step.working.id == own.id and step.working is not own]
    return [step for step in theirs if step.working not in workspace.known]
