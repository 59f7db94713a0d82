"""What one browser tab is working on. It is kept outside Streamlit's session, which a refresh wipes."""

import copy
import secrets
import threading
from collections import OrderedDict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple

from dashboard.state.jobs import Jobs
from engine.carrier.carrier import Carrier
from engine.charts.selection import NOTHING, Selection
from engine.model import InputError, Plan, Request, Result, SearchOptions, Verdict, Week
from engine.store import RunStore
from engine.store.drafts import Bookmark, Draft

MOST_WORKSPACES = 50


@dataclass(frozen=True)
class ShownPlan:
    """The plan that the pages show, with the week and settings that it was made for."""

    week: Week
    result: Result
    name: str
    run_id: str | None = None  # none if it is not saved
    out_of_date: bool = False  # the open week or its settings have changed since
    now: datetime | None = None  # what has begun by this moment is no longer changed
    from_study: bool = False  # so that a week other than the open one is no surprise
    interim: bool = False  # its run was saved unasked, and gives way to that of the next change by hand

    @property
    def plan(self) -> Plan:
        return self.result.plan

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict

    def saved(self, store: RunStore) -> "ShownPlan":
        return replace(self, run_id=store.save(self.week, self.result, self.name, driven_until=self.now).id)

    def saved_if_possible(self, store: RunStore) -> "ShownPlan":
        """A full disk, or a week too large to store, must not cost the plan. Pages call it unsaved."""
        try:
            return self.saved(store)
        except (OSError, InputError):
            return self


class Snapshot(NamedTuple):
    """What undo returns to."""

    week: Week
    left_out: Mapping[str, Request]
    shown: ShownPlan | None
    edited: bool = False
    draft: "KeptDraft | None" = None  # if another week was opened in its place
    lesson: tuple[Carrier, Carrier] | None = None  # the carrier before and after it learnt from the change


class KeptDraft(NamedTuple):
    id: str
    draft: Draft


class HeldRow(NamedTuple):
    """A row of a table with a fault in it, by column."""

    taken: dict[str, str] | None  # as the week has it; none for a new row
    typed: dict[str, str]


@dataclass
class Workspace:
    week: Week | None = None
    shown: ShownPlan | None = None
    left_out: Mapping[str, Request] = field(default_factory=dict)  # set aside, and no part of `week`
    held_rows: Mapping[str, tuple[HeldRow, ...]] = field(default_factory=dict)  # by table
    earlier: tuple[Snapshot, ...] = ()
    selection: Selection = NOTHING  # on the board, and its truck on the Map too
    locked_trucks: frozenset[str] = frozenset()
    options: SearchOptions = field(default_factory=SearchOptions)
    jobs: Jobs = field(default_factory=Jobs)
    page_values: dict[str, Any] = field(default_factory=dict)  # what else pages want back after a refresh
    edited: bool = False  # the week has changed since it was opened or saved
    draft: KeptDraft | None = None  # what is on disk of the week
    bookmark: Bookmark | None = None
    not_kept: str = ""  # why the disk has neither
    id: str = field(default_factory=lambda: secrets.token_urlsafe(9))

    def fork(self) -> "Workspace":
        """A copy that goes its own way. A refreshed tab gets one, and so does a duplicated tab."""
        values = {key: copy.copy(value) for key, value in self.page_values.items()}
        return replace(self, id=Workspace().id, jobs=self.jobs.copy(), page_values=values)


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
