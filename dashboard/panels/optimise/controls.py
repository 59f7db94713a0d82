"""The aim, the effort, the plan to start from, the limits, and the Run button."""

import streamlit as st

from dashboard import state, typed
from dashboard.page import problems_shown
from dashboard.panels.optimise import aim, tries
from dashboard.setting_words import CHOICES
from dashboard.state import adjusting, searching
from dashboard.state.baseline import history_of, limits_of_history, week_as_driven
from dashboard.state.cache import verdict_for
from dashboard.text import run_time
from engine.model import Plan, Week
from engine.review.limit_words import limits_in_words
from engine.store import RunStore
from engine.words.counting import counted, listed
from engine.words.times import when

EFFORTS = {"Quick": 3.0, "Normal": 10.0, "Thorough": 60.0, "Custom": None}
SCRATCH, CURRENT, HISTORY = "scratch", "current", "history"


def render(week: Week) -> None:
    busy = searching.under_way() is not None
    typed.begin_form()
    with st.container(border=True, gap="xsmall"):
        aim.render(week, busy)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            seconds = effort_field(busy)
            origin = _origin(week, busy)
            if origin == CURRENT:
                locks_field(week, busy)
            limited = bool(week.history) and not state.working_plan().clock and _limits_switch(week, busy)
            pressed = st.button("Run", type="primary", icon=":material/play_arrow:", disabled=busy, width=120)
        if limited:
            _tell_limits(week)
        _remarks()
    if pressed:
        with problems_shown():
            typed.require_readable()
            options = state.current_workspace().options.changed({"seconds": seconds})
            tries.forget()
            searching.start(options, _plan_of(week, origin), no_worse_than_history=limited)
            st.rerun()


def effort_field(busy: bool) -> float:
    values = state.current_workspace().page_values
    _send_again("effort", values.get("effort", "Normal"))
    values["effort"] = st.segmented_control(
        "Effort",
        EFFORTS,
        required=True,
        format_func=lambda name: f"{name} · {run_time(limit)}" if (limit := EFFORTS[name]) else name,
        key="effort",
        disabled=busy,
    )
    if seconds := EFFORTS[values["effort"]]:
        return seconds
    last = values.get("effort_seconds", 300)
    values["effort_seconds"] = typed.number(
        "Seconds", last, 1, 86_400, key="effort_seconds", disabled=busy, width=130
    )
    return float(values["effort_seconds"])


def _send_again(key: str, default: object) -> None:
    """A widget that was off the page for a while comes back empty, unless its value is set anew."""
    st.session_state[key] = st.session_state.get(key, default)


def _origin(week: Week, busy: bool) -> str:
    shown = state.current_plan()
    names = {SCRATCH: "Nothing"}
    names |= {CURRENT: "The current plan"} if shown else {}
    names |= {HISTORY: "Simulated history" if week.synthetic else "History"} if week.history else {}
    runs = [run for run in RunStore().list() if run.week_start == week.start]
    names |= {run.id: f"{run.name} · {run.week_name}" for run in runs}
    if shown and (shown.now or state.locked_trucks()):  # the past and the locked routes are this plan's
        names = {CURRENT: names[CURRENT]}
    if st.session_state.get("origin") not in names:
        st.session_state["origin"] = next(iter(names))
    return st.selectbox("Start from", names, format_func=names.__getitem__, key="origin", disabled=busy)


def locks_field(week: Week, busy: bool) -> frozenset[str]:
    st.session_state["locks"] = sorted(state.locked_trucks().intersection(week.trucks))
    st.multiselect(
        "Locked trucks",
        week.trucks,
        placeholder="None",
        help="These keep their routes, and the rest is optimised.",
        key="locks",
        on_change=lambda: adjusting.set_locks(state.need_plan(), st.session_state["locks"]),
        disabled=busy,
    )
    return state.locked_trucks()


def _limits_switch(week: Week, busy: bool) -> bool:
    values = state.current_workspace().page_values
    _send_again("limited", values.get("limited", False))
    values["limited"] = st.toggle(
        f"No worse than {'simulated history' if week.synthetic else 'history'}",
        help="No more trucks, empty km, lateness, earliness, transfers or unserved requests.",
        key="limited",
        disabled=busy,
    )
    return bool(values["limited"])


def _tell_limits(week: Week) -> None:
    limits, history = limits_of_history(week)
    st.caption(f"At most {limits_in_words(limits)}.")
    if not verdict_for(week_as_driven(week), history).legal:
        st.caption("History breaks rules that a plan must keep, so this may be out of reach.")


def _remarks() -> None:
    method = state.current_workspace().options.method
    if method != "default":
        st.caption(f"By the {CHOICES[method].lower()} method, which is chosen under Settings, Advanced.")
    working = state.working_plan()
    decided = len(working.decisions.moved) + len(working.decisions.taken_out)
    kept = [f"what has begun by {when(working.clock)}"] if working.clock else []
    kept += [f"what you decided on the Timeline for {counted(decided, 'load')}"] if decided else []
    if kept:
        st.caption(f"A run keeps {listed(kept)}.")


def _plan_of(week: Week, origin: str) -> Plan | None:
    if origin == SCRATCH:
        return None
    if origin == HISTORY:
        return history_of(week).plan
    return state.need_plan().plan if origin == CURRENT else RunStore().open(origin).result.plan
