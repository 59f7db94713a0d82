"""Asks which plan to keep, when a search ends after the planner has changed the plan that it began on."""

import streamlit as st

from dashboard import state
from dashboard.state import adjusting
from dashboard.text import escape


def ask() -> None:
    """At the foot of every page, until it is answered."""
    found = state.current_workspace().undecided
    if found is None:
        return
    with st.bottom, st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(
            f":orange[**Which plan do you keep?**] “{escape(found.shown.name)}” is ready, "
            "but without the changes that you made while it ran.",
            width="stretch",
        )
        st.button("Keep my changes", type="primary", on_click=adjusting.decide, args=[False])
        st.button("Take the new plan", on_click=adjusting.decide, args=[True])
