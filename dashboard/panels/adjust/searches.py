"""Changes that take a search: optimising around locked trucks, and replanning from a moment."""

from datetime import datetime

import streamlit as st

from dashboard import state
from dashboard.page import show_problems
from dashboard.panels.adjust.outcome import moment_field
from dashboard.panels.optimise.controls import effort_field, locks_field
from dashboard.panels.optimise.live_progress import progress_bar
from dashboard.state import adjusting
from dashboard.state.adjusting import Adjustment, Step
from dashboard.state.workspace import ShownPlan
from dashboard.text import count, day_and_time, escape
from engine import planning
from engine.charts.activities import load_in_words
from engine.model import InputError, SearchOptions, Week
from engine.planning.answers import DEFAULT_CHANGE_WEIGHT
from engine.review.wording import listed


def lock(shown: ShownPlan) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        locked = locks_field(state.need_week(), busy=False).intersection(shown.week.trucks)
        options = _options()
        pressed = st.button("Optimise the rest", type="primary", icon=":material/play_arrow:")
    st.caption("A locked truck keeps its route to the minute, also in moves, offers and replans.")
    title = f"Optimised around {count(len(locked), 'locked truck')}" if locked else "Optimised further"

    def optimise(job: Adjustment) -> Step:
        from engine.search import solve

        week, plan = shown.week, shown.plan
        if shown.now:
            done = planning.replan(
                week,
                plan,
                shown.now,
                None,
                options,
                locked=locked,
                change_weight=0,
                on_progress=job.report,
                cancel=job.cancel,
            )
            result = done.result
        else:
            result = solve(
                week, options, start=plan, locked=locked, on_progress=job.report, cancel=job.cancel
            )
        return Step(
            title, shown, ShownPlan(week, result, f"{title}, {datetime.now():%H:%M:%S}", now=shown.now)
        )

    if pressed:
        adjusting.start("Optimising", optimise)
        st.rerun()


def replan(shown: ShownPlan) -> None:
    week = state.need_week()
    with st.container(horizontal=True):
        now = moment_field("Replan from", shown)
        cancelled = st.multiselect(
            "Cancelled requests",
            week.requests,
            format_func=lambda id_: load_in_words(week, id_),
            placeholder="None",
        )
        going_home = "They finish the load on board and go home."
        withdrawn = st.multiselect(
            "Withdrawn trucks", sorted(shown.week.trucks), placeholder="None", help=going_home
        )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(_differences(shown.week, week), width="content")
        st.page_link("app_pages/requests.py", label="Add or move requests", icon=":material/inventory_2:")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        about = "A change that nothing forces must save more than this. At 0 the rest is planned freely."
        weight = st.number_input(
            "Weight on changes", 0.0, 1e9, DEFAULT_CHANGE_WEIGHT, 50.0, "%g", help=about, width=260
        )
        options = _options()
        pressed = st.button("Replan the rest", type="primary", icon=":material/play_arrow:")
    locked = state.locked_trucks().intersection(shown.week.trucks)
    if locked:
        st.caption(f"Locked, and left as they are: {escape(listed(sorted(locked)))}.")

    def plan_again(job: Adjustment) -> Step:
        changed = week.with_requests(each for each in week.requests.values() if each.id not in cancelled)
        done = planning.replan(
            shown.week,
            shown.plan,
            now,
            changed,
            options,
            withdrawn=withdrawn,
            locked=locked,
            change_weight=weight,
            on_progress=job.report,
            cancel=job.cancel,
        )
        title = f"Replanned from {day_and_time(now)}"
        after = ShownPlan(done.week, done.result, title, now=now)
        return Step(title, shown, after, done.changes, done.notices, (week, done.week))

    if pressed:
        adjusting.start("Replanning", plan_again)
        st.rerun()


@st.fragment(run_every=0.7)
def progress() -> None:
    job = adjusting.under_way()
    if job is None:
        st.rerun()
    st.subheader(job.label, anchor=False)
    progress_bar(job)
    st.caption("This goes on if you switch pages or refresh, and its plan is saved under Runs.")


def show_failure(failure: Exception | None) -> None:
    if isinstance(failure, InputError):
        show_problems(failure.problems)
    elif failure:
        st.error(f"The search failed, and your plan is unchanged. {escape(failure)}", icon=":material/error:")


def _options() -> SearchOptions:
    return state.current_workspace().options.changed(
        {"seconds": effort_field(busy=False), "method": "default"}
    )


def _differences(planned: Week, week: Week) -> str:
    old, new = planned.requests, week.requests
    numbers = {
        "new request": len(new.keys() - old.keys()),
        "cancelled request": len(old.keys() - new.keys()),
        "moved request": sum(old[id_] != new[id_] for id_ in old.keys() & new.keys()),
        "changed truck": sum(
            planned.trucks.get(id_) != week.trucks.get(id_) for id_ in {*planned.trucks, *week.trucks}
        ),
    }
    if found := [count(number, noun) for noun, number in numbers.items() if number]:
        return f"The replan also takes in what changed on the Requests page: {listed(found)}."
    return "The replan also takes in whatever you change on the Requests page."
