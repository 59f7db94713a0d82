"""Run the search, watch it, and see what it found."""

import streamlit as st

from dashboard import searching, state
from dashboard.empty import empty_state
from dashboard.page import header, show_problems
from dashboard.panels import search_controls, search_progress, search_result
from dashboard.text import escape
from engine.model import InputError

header("Optimise")
search_controls.render(state.need_week())

failure = searching.failure()
if isinstance(failure, InputError):
    show_problems(failure.problems)
elif failure:
    st.error(f"The search failed, and your week is unchanged. {escape(failure)}", icon=":material/error:")

# Separate places, so that nothing of the last result lingers under a new search.
watching, result = st.empty(), st.empty()
if searching.under_way():
    with watching.container():
        search_progress.render()
elif shown := state.current_plan():
    with result.container():
        search_result.render(shown)
else:
    with result:
        empty_state(
            "Ready to plan", "Press Run. You can watch the plan improve, and stop whenever it is good enough."
        )
