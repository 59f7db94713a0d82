"""The open week, the shown plan and the selection, as every page reads and changes them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NoReturn

import streamlit as st

from dashboard.jobs import Jobs
from dashboard.workspace import ShownPlan, Workspace
from engine.model import Result, Week
from engine.store import RunStore

__all__ = ["ShownPlan"]

WORKSPACE_KEY = "workspace"


def workspace() -> Workspace:
    found: Workspace = st.session_state.setdefault(WORKSPACE_KEY, Workspace())
    return found


def jobs() -> Jobs:
    return workspace().jobs


def current_week() -> Week | None:
    return workspace().week


def set_week(week: Week) -> None:
    """Change the open week, which may put the shown plan out of date. Another week starts afresh."""
    space = workspace()
    if space.week is None or space.week.name != week.name:
        open_week(week)
        return
    space.week = week
    if space.shown:
        show_plan(space.shown)


def open_week(week: Week | None) -> None:
    """Start on a week, with no plan, selection or locks. None closes the week."""
    space = workspace()
    space.week, space.shown, space.selected_truck = week, None, None
    space.left_out, space.locked_trucks = {}, frozenset()


def current_plan() -> ShownPlan | None:
    return workspace().shown


def show_plan(shown: ShownPlan) -> None:
    """Make `shown` the plan of every page, without saving it or changing the open week."""
    space = workspace()
    space.week = space.week or shown.week
    space.shown = replace(shown, out_of_date=shown.week is not space.week and shown.week != space.week)


def show_result(week: Week, result: Result, name: str) -> None:
    """Save a plan as a run, and make it and its week the current ones."""
    run_id = RunStore().save(week, result, name).id
    set_week(week)
    show_plan(ShownPlan(week, result, name, run_id))


def open_run(run_id: str) -> None:
    """Make a saved run's plan, week and settings the current ones."""
    run = RunStore().open(run_id)
    open_week(run.week)
    show_plan(ShownPlan(run.week, run.result, run.name, run_id))


def need_week() -> Week:
    """The open week. Without one, the page says so and ends here."""
    return current_week() or _stop("No week is open", "Open a sample or your own week first.", "requests")


def need_plan() -> ShownPlan:
    """The shown plan. Without one, the page says so and ends here."""
    need_week()
    return current_plan() or _stop(
        "No plan yet", "Run the search to plan this week, or reopen a plan under Runs.", "optimise"
    )


def selected_truck() -> str | None:
    space = workspace()
    return space.selected_truck if space.shown and space.selected_truck in space.shown.week.trucks else None


def select_truck(truck_id: str | None) -> None:
    workspace().selected_truck = truck_id


def locked_trucks() -> frozenset[str]:
    space = workspace()
    return space.locked_trucks.intersection(space.week.trucks if space.week else ())


def set_locked_trucks(truck_ids: Iterable[str]) -> None:
    workspace().locked_trucks = frozenset(truck_ids)


def _stop(title: str, advice: str, page: str) -> NoReturn:
    with st.container(border=True, horizontal_alignment="center"):
        st.space("medium")
        st.subheader(title, anchor=False, text_alignment="center")
        st.caption(advice, text_alignment="center")
        if st.button(f"Go to {page.capitalize()}", type="primary", icon=":material/arrow_forward:"):
            st.switch_page(f"app_pages/{page}.py")
        st.space("medium")
    st.stop()
