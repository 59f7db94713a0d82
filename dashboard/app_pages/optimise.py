"""Run the search, watch it, and see what it found."""

import streamlit as st

from dashboard import state
from dashboard.empty import empty_state
from dashboard.page import header, show_failure
from dashboard.panels.optimise import controls, findings, live_progress
from dashboard.state import searching

header("Optimise")
controls.render(state.need_week())
show_failure(searching.failure())

# Separate places, so that nothing of the last result lingers under a new search.
watching, result = st.empty(), st.empty()
if searching.under_way():
    with watching.container():
        live_progress.render()
elif shown := state.current_plan():
    with result.container():
        findings.render(shown)
else:
    with result:
        empty_state(
            "Ready to plan", "Press Run. You can watch the plan improve, and stop whenever it is good enough."
        )
