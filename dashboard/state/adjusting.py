"""A tab's changes to its plan: each is a step that can be undone, and the long ones run as a job."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

import streamlit as st

from dashboard import state
from dashboard.state import keeping
from dashboard.state.jobs import Job
from dashboard.state.workspace import Found, Label, ShownPlan
from dashboard.text import escape
from engine.model import InputError, Progress
from engine.planning import working as actions
from engine.planning.working import WorkingPlan
from engine.store import RunStore

KIND = "adjust"
_FAILURE = "adjust_failure"

Action = Callable[[WorkingPlan], WorkingPlan]
Adjustment = Job[Progress, Found]


@state.in_one_piece()
def act(shown: ShownPlan, title: str, action: Action) -> None:
    """Take an action as a step, unless the plan is no longer the one `shown`, as at a second click."""
    if not _is_current(shown):
        return
    before = _own(shown)
    after = ShownPlan(action(before.working), before.label)
    is_another_plan = after.plan is not before.plan or after.week is not before.week
    if is_another_plan or before.label.interim:
        name = before.name.removesuffix(", adjusted") + ", adjusted"
        after = keeping.kept_as_run(replace(after, label=Label(name, interim=True)), before.label)
    _take(Found(before.working, title, after, on_board=True))


def on_click(shown: ShownPlan, title: str, action: Action) -> None:
    """The same for a callback."""
    with failure_noted():
        act(shown, title, action)


def set_locks(shown: ShownPlan, truck_ids: Collection[str]) -> None:
    """Lock these trucks, and no others."""
    locked = shown.working.decisions.locked
    added, lifted = sorted(set(truck_ids) - locked), sorted(locked.difference(truck_ids))
    title = f"Locked {', '.join(added)}" if added else f"Unlocked {', '.join(lifted)}"
    if added or lifted:
        on_click(shown, title, lambda working: actions.lock(actions.unlock(working, lifted), added))


def set_clock(shown: ShownPlan, now: datetime | None) -> None:
    """It is no step, and so no undo takes it back."""
    state.current_workspace().amend(actions.set_clock(_own(shown).working, now))


def customers_told(shown: ShownPlan, request_ids: Collection[str]) -> None:
    if _is_current(shown):
        state.current_workspace().amend(actions.tell(state.working_plan(), request_ids))


@state.in_one_piece()
def save(shown: ShownPlan) -> None:
    if _is_current(shown):
        state.current_workspace().amend(label=_own(shown).saved(RunStore()).label)


@contextmanager
def failure_noted() -> Iterator[None]:
    """For a callback, which has no place on the page to say what went wrong."""
    try:
        yield
    except InputError as error:
        st.session_state[_FAILURE] = error


def failure() -> Exception | None:
    """Why the last change failed. It is told once."""
    error: Exception | None = st.session_state.pop(_FAILURE, None)
    return error


@state.in_one_piece()
def start(
    shown: ShownPlan,
    doing: str,
    title: str,
    name: str,
    search: Callable[[WorkingPlan, Adjustment], WorkingPlan],
) -> None:
    """The plan is saved as a run of this `name`, even if the tab is closed meanwhile."""
    store, before = RunStore(), _own(shown).working

    def work(job: Adjustment) -> Found:
        after = ShownPlan(search(before, job), Label(name)).saved_if_possible(store)
        return Found(before, title, after, on_board=True)

    state.current_jobs().start(KIND, work, doing)


def under_way() -> Adjustment | None:
    """The job whose step is still to be collected. It may have ended since the page began."""
    return state.current_jobs().get(KIND)


@state.in_one_piece()
def collect(*, on_board: bool) -> None:
    """The board says what came of it. Any other page has a toast."""
    job = under_way()
    if job is None or job.running:
        return
    st.session_state[_FAILURE] = job.error
    if not on_board:
        said = job.outcome.title if job.outcome else f"{job.label} failed, and nothing has changed"
        st.toast(escape(f"{said}. See the Timeline."), duration="long")
    if job.outcome:
        arrive(job.outcome)
    state.current_jobs().forget(KIND)


def arrive(found: Found) -> None:
    """Take a search's plan. If the planner has changed the plan meanwhile, they are asked which to keep."""
    space, base = state.current_workspace(), found.made_on
    current = state.working_plan()
    is_untouched = current.plan is base.plan and current.decisions == base.decisions
    if current.id != base.id:
        st.toast(f"The plan for {escape(base.week.name)} is ready under Runs.")
    elif current.version == base.version:
        _take(found)
    elif is_untouched and not found.on_board:  # edits to the week alone wait for the next search
        revised = state.with_open_week(found.shown.working, current.latest_week)
        _take(found._replace(shown=replace(found.shown, working=revised)))
    else:
        space.undecided = found


@state.in_one_piece()
def decide(take_found: bool) -> None:
    """Either way the other plan is not lost: it is under Runs, or one undo away."""
    space, current = state.current_workspace(), state.working_plan()
    found, space.undecided = space.undecided, None
    if found and take_found and found.made_on.id == current.id:
        working = actions.advance_clock(found.shown.working, current.clock)
        _take(found._replace(shown=replace(found.shown, working=working)))


def _take(found: Found) -> None:
    space, current, after = state.current_workspace(), state.working_plan(), found.shown.working
    if current.handed_out is not found.made_on.handed_out:  # sheets went out while the search ran
        after = replace(after, handed_out=current.handed_out)
    state.take_step(
        after,
        found.title,
        label=found.shown.label,
        on_board=found.on_board,
        edited=space.extras.edited or after.latest_week.requests != current.latest_week.requests,
    )
    space.study_plan = None


def _is_current(shown: ShownPlan) -> bool:
    current = state.current_plan()
    return current is not None and current.working.version == shown.working.version


def _own(shown: ShownPlan) -> ShownPlan:
    """The current plan. A study's becomes the working plan once it is changed, which can be undone."""
    space = state.current_workspace()
    if space.study_plan:
        state.take_step(shown.working, f"Went on from {shown.name}", label=shown.label)
        space.study_plan = None
    return state.need_plan()
