"""The open week, the shown plan and the selection, as every page reads and changes them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import streamlit as st

from dashboard.empty import stop_empty
from dashboard.state import carrier, keeping
from dashboard.state.baseline import with_history_of
from dashboard.state.cache import fingerprint_of
from dashboard.state.jobs import Jobs
from dashboard.state.workspace import HeldRow, KeptDraft, ShownPlan, Snapshot, Workspace
from engine.charts.selection import NOTHING, Selection
from engine.model import Request, Week
from engine.store import Run, RunStore
from engine.store.drafts import DraftStore

__all__ = ["ShownPlan"]

WORKSPACE_KEY = "workspace"
UNDO_STEPS = 20


def current_workspace() -> Workspace:
    if WORKSPACE_KEY not in st.session_state:
        st.session_state[WORKSPACE_KEY] = Workspace()
    found: Workspace = st.session_state[WORKSPACE_KEY]
    return found


def current_jobs() -> Jobs:
    return current_workspace().jobs


def current_week() -> Week | None:
    return current_workspace().week


def set_week(week: Week, left_out: Mapping[str, Request] | None = None) -> None:
    """Change the open week, which may put the shown plan out of date. Another week starts afresh."""
    space = current_workspace()
    if space.week is None or space.week.name != week.name:
        open_week(week)
    elif week is not space.week or left_out is not None:
        _keep_for_undo(space)
        before, space.week, space.edited = space.week, week, True
        carrier.learn_sites(space, before, week)
        space.left_out = {
            id_: request
            for id_, request in (space.left_out if left_out is None else left_out).items()
            if id_ not in week.requests
        }
        if space.shown:
            show_plan(space.shown)


def open_week(week: Week | None) -> None:
    """Start on a week, with no plan, selection or locks. None closes the week."""
    space = current_workspace()
    _keep_for_undo(space, closing=True)
    space.week, space.shown, space.selection = week, None, NOTHING
    space.left_out, space.held_rows, space.locked_trucks = {}, {}, frozenset()
    space.edited, space.draft = False, None


def open_draft(draft_id: str) -> None:
    """Go on with a week that was kept without asking."""
    draft = DraftStore().open(draft_id)
    open_week(draft.week)
    space = current_workspace()
    space.left_out, space.edited, space.draft = draft.left_out, draft.edited, KeptDraft(draft_id, draft)


def hold_rows(table: str, rows: Iterable[HeldRow]) -> None:
    space = current_workspace()
    space.held_rows = {**space.held_rows, table: tuple(rows)}


def week_saved_as(name: str) -> None:
    space = current_workspace()
    space.edited = bool(space.left_out)  # a saved week lacks them
    if space.week and space.week.name != name:
        space.week = replace(space.week, name=name)


def undo() -> None:
    """Take back the last change to the week or its settings, or the opening of another week or run."""
    space = current_workspace()
    if not space.earlier:
        return
    last, space.earlier = space.earlier[-1], space.earlier[:-1]
    same_week = space.week is not None and space.week.name == last.week.name
    shown = space.shown if same_week else last.shown
    space.week, space.left_out, space.shown = last.week, last.left_out, None
    space.edited, space.draft = last.edited, last.draft or (space.draft if same_week else None)
    if last.lesson:
        carrier.unlearn(space, last.lesson)
    if shown:
        show_plan(shown)


def current_plan() -> ShownPlan | None:
    return current_workspace().shown


def show_plan(shown: ShownPlan) -> None:
    """Make `shown` the plan of every page, without changing the open week."""
    space = current_workspace()
    shown = keeping.kept_as_run(shown, space.shown)
    space.week = space.week or shown.week
    if not shown.from_study:
        shown = replace(shown, week=with_history_of(shown.week, space.week))
    changed = shown.week is not space.week and fingerprint_of(shown.week) != fingerprint_of(space.week)
    settings, rates = shown.week.settings, space.week.settings.rates
    if settings.rates != rates and not settings.weights.euros:  # then they only price the plan
        shown = replace(
            shown, week=replace(shown.week, settings=settings.model_copy(update={"rates": rates}))
        )
    space.shown = replace(shown, out_of_date=changed)


def open_run(run_id: str) -> None:
    """Make a saved run's plan, week and settings the current ones."""
    run = RunStore().open(run_id)
    open_week(run.week)
    show_run(run)


def show_run(run: Run) -> None:
    show_plan(ShownPlan(run.week, run.result, run.name, run.id, now=run.driven_until))


def run_changed(run_id: str, name: str | None) -> None:
    """Follow a run's new name, or with none its deletion, if it is the shown plan."""
    space = current_workspace()
    if space.shown and space.shown.run_id == run_id:
        space.shown = replace(space.shown, name=name) if name else replace(space.shown, run_id=None)


def need_week() -> Week:
    """The open week. Without one, the page says so and ends here."""
    return current_week() or stop_empty(
        "No week is open", "Open a sample or your own week first.", "requests"
    )


def need_plan() -> ShownPlan:
    """The shown plan. Without one, the page says so and ends here."""
    need_week()
    return current_plan() or stop_empty(
        "No plan yet", "Press Run under Optimise to plan this week, or reopen a plan under Runs.", "optimise"
    )


def selection() -> Selection:
    """As far as the shown plan's week has that truck and request."""
    space = current_workspace()
    (truck_id, request_id), week = space.selection, space.shown and space.shown.week
    if not week or (truck_id and truck_id not in week.trucks):
        return NOTHING
    return Selection(truck_id, request_id if request_id in week.requests else None)


def select(truck_id: str | None = None, request_id: str | None = None) -> None:
    current_workspace().selection = Selection(truck_id, request_id)


def locked_trucks() -> frozenset[str]:
    space = current_workspace()
    return space.locked_trucks.intersection(space.week.trucks if space.week else ())


def set_locked_trucks(truck_ids: Iterable[str]) -> None:
    current_workspace().locked_trucks = frozenset(truck_ids)


def _keep_for_undo(space: Workspace, closing: bool = False) -> None:
    if space.week:
        snapshot = Snapshot(
            space.week, space.left_out, space.shown, space.edited, space.draft if closing else None
        )
        space.earlier = (*space.earlier, snapshot)[-UNDO_STEPS:]
