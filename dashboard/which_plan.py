"""Asks which plan to keep, when a search or another tab has one that lacks this tab's changes."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import state
from dashboard.state import adjusting, other_tabs
from dashboard.state.workspace import Extras, Found
from dashboard.text import escape
from engine.planning.working.history import Step


def ask() -> None:
    """At the foot of every page, until it is answered."""
    found, step = state.current_workspace().undecided, other_tabs.news()
    if found:
        _about_search(found)
    elif step:
        _about_other_tab(step)


def _row_at_the_foot() -> DeltaGenerator:
    with st.bottom:
        return st.container(horizontal=True, wrap=False, vertical_alignment="center", border=True)


def _about_other_tab(step: Step[Extras]) -> None:
    with _row_at_the_foot():
        last = f" Its last step: {escape(step.title)}." if step.title else ""
        st.markdown(f":orange[**Another tab has changed this week or its plan.**]{last}", width="stretch")
        st.button("Go on from there", type="primary", on_click=other_tabs.decide, args=[step, True])
        st.button("Keep this tab's", on_click=other_tabs.decide, args=[step, False])


def _about_search(found: Found) -> None:
    with _row_at_the_foot():
        st.markdown(
            f":orange[**Which plan do you keep?**] “{escape(found.shown.name)}” is ready, "
            "but without the changes that you made while it ran.",
            width="stretch",
        )
        st.button("Keep my changes", type="primary", on_click=adjusting.decide, args=[False])
        st.button("Take the new plan", on_click=adjusting.decide, args=[True])
