"""A tab's changes to its plan: each is a step that can be undone, and the long ones run as a job."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import streamlit as st

from dashboard import state
from dashboard.state.cache import verdict_for
from dashboard.state.jobs import Job
from dashboard.state.workspace import ShownPlan
from engine.model import InputError, Plan, Progress, Result, Week
from engine.planning.answers import Change, changed_trucks
from engine.store import RunStore

KIND = "adjust"
_STEPS, _FAILURE = "adjust_steps", "adjust_failure"


@dataclass(frozen=True)
class BoardEdit:
    title: str
    before: ShownPlan
    after: ShownPlan
    changes: tuple[Change, ...] = ()
    notices: tuple[str, ...] = ()
    open_weeks: tuple[Week, Week] | None = None  # before and after, if the step changes the open week

    @cached_property
    def joint_week(self) -> Week:
        """With the requests of both plans, to draw them in one chart."""
        return replace(self.after.week, requests={**self.before.week.requests, **self.after.week.requests})

    @cached_property
    def truck_ids(self) -> tuple[str, ...]:
        return changed_trucks(self.before.plan, self.after.plan)


Adjustment = Job[Progress, BoardEdit]


def steps() -> tuple[BoardEdit, ...]:
    """That led to the shown plan. A plan from elsewhere has none."""
    taken: tuple[BoardEdit, ...] = state.current_workspace().page_values.get(_STEPS, ())
    shown = state.current_plan()
    return taken if taken and shown and taken[-1].after.plan is shown.plan else ()


def take(step: BoardEdit) -> None:
    state.current_workspace().page_values[_STEPS] = (*steps(), step)[-state.UNDO_STEPS :]
    if step.open_weeks:
        state.set_week(step.open_weeks[1])
    state.show_plan(step.after)


def undo() -> None:
    """Edits that the planner has made to the week since the step stay."""
    if taken := steps():
        state.current_workspace().page_values[_STEPS], step = taken[:-1], taken[-1]
        if step.open_weeks and state.current_week() is step.open_weeks[1]:
            state.set_week(step.open_weeks[0])
        state.show_plan(step.before)


def by_hand(shown: ShownPlan, week: Week, plan: Plan) -> ShownPlan:
    """What `shown` becomes with this plan. Showing it saves it as a run."""
    name = shown.name.removesuffix(", adjusted") + ", adjusted"
    return ShownPlan(week, Result(plan, verdict_for(week, plan), shown.result.options), name, now=shown.now)


def take_by_hand(title: str, shown: ShownPlan, plan: Plan) -> None:
    take(BoardEdit(title, shown, by_hand(shown, shown.week, plan)))


def locks(shown: ShownPlan) -> frozenset[str]:
    return state.locked_trucks().intersection(shown.week.trucks)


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


def save(shown: ShownPlan) -> None:
    state.show_plan(shown.saved(RunStore()))


def set_clock(now: datetime | None) -> None:
    """The steps that led to the plan can still be undone."""
    shown, taken = state.need_plan(), steps()
    plan = replace(shown.plan, driven_until=now)
    shown = replace(
        shown, result=replace(shown.result, plan=plan, verdict=verdict_for(shown.week, plan)), now=now
    )
    if taken:
        state.current_workspace().page_values[_STEPS] = (*taken[:-1], replace(taken[-1], after=shown))
    state.show_plan(shown)


def start(label: str, make_step: Callable[[Adjustment], BoardEdit]) -> None:
    """The step's plan is saved as a run even if the tab is closed meanwhile."""
    store = RunStore()

    def work(job: Adjustment) -> BoardEdit:
        step = make_step(job)
        return replace(step, after=step.after.saved_if_possible(store))

    state.current_jobs().start(KIND, work, label)


def under_way() -> Adjustment | None:
    """The job whose step is still to be collected. It may have ended since the page began."""
    return state.current_jobs().get(KIND)


def collect() -> None:
    """Take a finished job's step, unless the planner has moved on."""
    job, shown = state.current_jobs().get(KIND), state.current_plan()
    if job is None or job.running:
        return
    state.current_jobs().forget(KIND)
    if step := job.outcome:
        if step.open_weeks and state.current_week() is not step.open_weeks[0]:
            step = replace(step, open_weeks=None)
        if shown and shown.plan is step.before.plan:
            take(step)
        else:
            st.toast("The adjusted plan is ready under Runs.")
    st.session_state[_FAILURE] = job.error
