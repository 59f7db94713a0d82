"""Run the search, watch it, and see what it found."""

import streamlit as st

from dashboard import state
from dashboard.empty import empty_state
from dashboard.page import header, show_failure, undo_button
from dashboard.panels.optimise import controls, findings, live_progress, tries
from dashboard.state import searching

with header("Optimise"):
    undo_button(busy=searching.under_way() is not None)
controls.render(state.need_week())
show_failure(searching.failure())

# Separate places, so that nothing of the last result lingers under a new search.
watching, result = st.empty(), st.empty()
shown, searches = state.current_plan(), searching.under_way() is not None
if searches and not (shown and tries.is_trying()):
    with watching.container():
        live_progress.render()
elif shown:
    with result.container():
        findings.render(shown, trying=searches)
else:
    with result:
        empty_state("Ready to plan", "Choose an aim, and press Run.")
