"""The working plan and the selection, as every page reads and changes them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from dashboard.empty import stop_empty
from dashboard.state import carrier, keeping
from dashboard.state.baseline import with_history_of
from dashboard.state.cache import fingerprint_of
from dashboard.state.jobs import Jobs
from dashboard.state.workspace import Extras, HeldRow, KeptDraft, Label, ShownPlan, Workspace
from dashboard.text import escape
from engine.charts.selection import NOTHING, Selection
from engine.model import InputError, Plan, Problem, Request, Week
from engine.planning import working as actions
from engine.planning.working import History, WorkingPlan
from engine.store import Run, RunStore
from engine.store.drafts import DraftStore

__all__ = ["ShownPlan"]

WORKSPACE_KEY = "workspace"

_in_hand: ContextVar[Workspace | None] = ContextVar("in_hand", default=None)


def current_workspace() -> Workspace:
    in_hand = _in_hand.get()
    if in_hand is not None:
        return in_hand
    if WORKSPACE_KEY not in st.session_state:
        st.session_state[WORKSPACE_KEY] = Workspace()
    found: Workspace = st.session_state[WORKSPACE_KEY]
    return found


@contextmanager
def in_one_piece() -> Iterator[None]:
    """For a change to the workspace that must not be left half done, nor be made twice at once.

    A further click stops the running script at its next use of the session state, and starts another beside
    it. In here the workspace is reached without the session state, and the other script waits its turn.
    """
    space = current_workspace()
    with space.lock:
        token = _in_hand.set(space)
        try:
            yield
        finally:
            _in_hand.reset(token)


def current_jobs() -> Jobs:
    return current_workspace().jobs


def current_week() -> Week | None:
    return current_workspace().week


def current_plan() -> ShownPlan | None:
    return current_workspace().shown


def working_plan() -> WorkingPlan:
    """The planner's own, whose plan is empty until the first search. Without a week, the page ends here."""
    history = current_workspace().history
    return history.current if history else _stop_without_week()


def take_step(working: WorkingPlan, title: str, **extras: Any) -> None:
    """Make `working` the current version, as a step that can be undone. `extras` are those that change."""
    space = current_workspace()
    note = replace(space.extras, **{"on_board": False, "carrier_change": None, **extras})
    if space.history is None:
        space.history = History.of(working, note)
    else:
        space.history = space.history.then(working, title, note, made_on=space.history.current.version)


@in_one_piece()
def undo() -> None:
    """Take back the last step, on whichever page it was made."""
    space = current_workspace()
    if space.history is None or not space.history.can_undo:
        return
    undone, working_id = space.extras, space.history.current.id
    try:
        space.history, space.study_plan = space.history.undone(), None
    except InputError as error:
        st.toast(escape(error), icon=":material/history:", duration="long")
        return
    if undone.carrier_change:
        carrier.unlearn(space, undone.carrier_change)
    if space.own_plan:
        replaced = undone.label if space.history.current.id == working_id else None
        space.amend(label=keeping.kept_as_run(space.own_plan, replaced).label)


@in_one_piece()
def set_week(week: Week, left_out: Mapping[str, Request] | None = None) -> None:
    """Change the open week, which may put the shown plan out of date. Another week starts afresh."""
    space = current_workspace()
    before = space.week
    if before is None or before.name != week.name:
        open_week(week)
    elif week is not before or left_out is not None:
        aside = space.left_out if left_out is None else left_out
        aside = {id_: request for id_, request in aside.items() if id_ not in week.requests}
        working = with_open_week(working_plan(), week) if space.own_plan else working_plan().next(week=week)
        take_step(working, "Edited the week or its settings", left_out=aside, edited=True)
        carrier.learn_sites(space, before, week)
        if space.study_plan:
            show_study_plan(space.study_plan)


def with_open_week(working: WorkingPlan, week: Week) -> WorkingPlan:
    """Edits that no plan rests on hold for the plan at once. Any other puts it out of date."""
    planned = with_history_of(working.week, week)
    if planned is week or fingerprint_of(planned) == fingerprint_of(week):
        return working.next(week=week, revised=None, notices=working.notices)
    settings, rates = planned.settings, week.settings.rates
    if settings.rates != rates and not settings.weights.euros:  # then they only price the plan
        planned = replace(planned, settings=settings.model_copy(update={"rates": rates}))
    return working.next(week=planned.carrying(week), revised=week, notices=working.notices)


def open_week(week: Week) -> None:
    """Start on a week, with no plan, selection or decisions."""
    open_working(WorkingPlan(week))


@in_one_piece()
def open_working(working: WorkingPlan, extras: Extras | None = None) -> None:
    space = current_workspace()
    take_step(working, f"Opened {working.latest_week.name or 'a week'}", **vars(extras or Extras()))
    space.selection, space.study_plan, space.undecided, space.held_rows = NOTHING, None, None, {}


@in_one_piece()
def open_draft(draft_id: str) -> None:
    """Go on with a week that was kept without asking, and with its plan."""
    draft, label = DraftStore().open(draft_id), None
    working = draft.working or WorkingPlan(draft.week)
    if draft.plan_name:
        label = Label(draft.plan_name)
        with suppress(InputError):  # its run has been deleted since
            run = RunStore().open(draft.run_id or "")
            working, label = replace(working, search=run.result), Label(run.name, run.id)
    open_working(working, Extras(label, draft.left_out, draft.edited))
    space = current_workspace()
    space.drafts = {**space.drafts, working.id: KeptDraft(draft_id, replace(draft, working=working))}


def open_run(run_id: str) -> None:
    """Make a saved run's plan, week, settings and decisions the current ones."""
    run = RunStore().open(run_id)
    open_working(WorkingPlan.found(run.week, run.result, run.decisions), Extras(Label(run.name, run.id)))


@in_one_piece()
def bring_back(run: Run) -> None:
    """An earlier plan of the open week, with the settings and the decisions that it was made under."""
    current = working_plan()
    if current.clock and current.clock > current.week.start:
        cause = "The week is under way, and an earlier plan would replace what has been driven."
        raise InputError(Problem(cause, "To look at that plan, choose it under Compare."))
    earlier = current.next(week=run.week, plan=run.result.plan, decisions=run.decisions, search=run.result)
    earlier = actions.advance_clock(earlier, current.clock)
    week = replace(current.latest_week, settings=run.week.settings)
    take_step(
        with_open_week(earlier, week), f"Went back to {run.name}", label=Label(run.name, run.id), edited=True
    )
    current_workspace().study_plan = None
    if current.decisions != run.decisions:
        said = "This plan has other moves, take-outs or locks. Undo brings yours back."
        st.toast(said, icon=":material/history:", duration="long")


def show_study_plan(shown: ShownPlan | None) -> None:
    """Show it on every page in place of the planner's own, until that is asked for with none."""
    space = current_workspace()
    if shown and space.week is None:
        open_week(shown.week)
    if shown and space.week:
        is_open = fingerprint_of(shown.week) == fingerprint_of(space.week)
        working = shown.working.next(revised=None if is_open else space.week)
        shown = ShownPlan(working, replace(shown.label, from_study=True))
    space.study_plan = shown


def run_renamed(run_id: str, name: str) -> None:
    def followed(label: Label) -> Label:
        return replace(label, name=name) if label.run_id == run_id else label

    space = current_workspace()
    if space.history:
        space.history = space.history.with_notes(
            lambda note: replace(note, label=note.label and followed(note.label))
        )
    if space.study_plan:
        space.study_plan = replace(space.study_plan, label=followed(space.study_plan.label))


def hold_rows(table: str, rows: Iterable[HeldRow]) -> None:
    space = current_workspace()
    space.held_rows = {**space.held_rows, table: tuple(rows)}


def week_saved_as(name: str) -> None:
    space, working = current_workspace(), working_plan()
    if working.latest_week.name != name:
        revised = working.revised and replace(working.revised, name=name)
        working = replace(working, week=replace(working.week, name=name), revised=revised)
    space.amend(working, edited=bool(space.left_out))  # a saved week lacks them


def need_week() -> Week:
    """The open week. Without one, the page says so and ends here."""
    return current_week() or _stop_without_week()


def _stop_without_week() -> NoReturn:
    stop_empty("No week is open", "Open a sample or your own week first.", "requests")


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
    shown = current_plan()
    return shown.working.decisions.locked if shown else frozenset()


def sheets_handed_out(plan: Plan, truck_ids: Collection[str] | None) -> None:
    """Those of these trucks, or else all. Sheets of any other plan than the working one do not count."""
    space = current_workspace()
    if space.own_plan and space.own_plan.plan is plan:
        space.amend(actions.hand_out(working_plan(), truck_ids))
