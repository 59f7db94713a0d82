"""The offer to bring along the trailers, trucks and hours that the plan of the week before leaves."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.page import show_problems
from dashboard.state.cache import remembered
from dashboard.text import day, escape
from engine.model import InputError, Plan, Week
from engine.planning import next_week
from engine.store import Run, RunInfo, RunStore
from engine.store.week_before import follows_on, runs_before, was_brought_along

_LISTED_RUNS = 5

Plans = dict[str, tuple[Week, Plan]]  # by label

_next_week = remembered(next_week, size=2)


def offer_with_import(week: Week) -> Callable[[Week], Week]:
    """Returns what to do to the imported week, once it has its notes, before it is opened."""
    if not (plans := _plans_before(week)):
        return lambda noted: noted
    with st.container(border=True, gap="xsmall"):
        wanted = st.checkbox(_question(plans), value=True)
        joined = _preview(week, plans) if wanted else None
    if joined is None:
        return lambda noted: noted
    return lambda noted: replace(joined, notices=(*_brought(week, joined), *noted.notices))


def offer_for_open_week(week: Week) -> None:
    """For one that came from clean files, or was imported before the week before it was planned."""
    if was_brought_along(week) or not (plans := _plans_before(week)):
        return
    with st.expander(_question(plans), icon=":material/move_up:"):
        joined = _preview(week, plans)
        if joined and st.button("Bring them along", type="primary"):
            state.set_week(joined)
            st.rerun()


def _question(plans: Plans) -> str:
    before, _ = next(iter(plans.values()))
    return f"Bring along the trailers, trucks and hours from the week of {day(before.start)}"


def _preview(week: Week, plans: Plans) -> Week | None:
    """The week with all that the chosen plan leaves to it, unless that is refused."""
    label = st.selectbox("As left by the plan", list(plans), width=460)
    try:
        joined = _next_week(*plans[label], week)
    except InputError as error:
        st.caption("Nothing can be brought along until this is mended.")
        show_problems(error.problems)
        return None
    st.caption("\n".join(f"- {escape(line)}" for line in _brought(week, joined)))
    return joined


def _brought(week: Week, joined: Week) -> list[str]:
    return [notice for notice in joined.notices if notice not in week.notices]


def _plans_before(week: Week) -> Plans:
    """The plan that is shown comes first, and then the newest."""
    shown, plans = state.current_plan(), Plans()
    if shown and follows_on(week, shown.week):
        plans[f"{shown.name} (open now)"] = shown.week, shown.plan
    for info in runs_before(week, RunStore())[:_LISTED_RUNS]:
        if shown and info.id == shown.run_id:
            continue
        with suppress(InputError):  # the Runs page says what is damaged
            run = _opened(info)
            if follows_on(week, run.week):
                plans.setdefault(
                    f"{run.name} (saved {run.created:%d %b %H:%M:%S})", (run.week, run.result.plan)
                )
    return plans


@partial(remembered, size=2 * _LISTED_RUNS)
def _opened(info: RunInfo) -> Run:
    return RunStore().open(info.id)
