"""Adjust: change a plan by hand, answer a late order, replan in mid-week, and go on to the next week."""

import streamlit as st

from dashboard import state
from dashboard.page import header, problems_shown
from dashboard.panels.adjust import moves, outcome, rollover, searches
from dashboard.state import adjusting

failure = adjusting.collect()
buttons = header("Adjust", "Change the plan by hand, or plan the rest of the week again.", plan=True)
shown = state.need_plan()
if adjusting.under_way():
    searches.progress()
    st.stop()

with buttons:
    outcome.buttons(shown)
outcome.figures(shown)
with st.container():  # always there, so that the tabs keep their place
    searches.show_failure(failure)
    outcome.last_step(shown)

views = {
    "Move a request": moves.move,
    "Unserved": moves.unserved,
    "Offer a new request": moves.offer,
    "Lock trucks": searches.lock,
    "Replan": searches.replan,
    "Next week": rollover.render,
}
for tab, view in zip(st.tabs(list(views), key="adjust_view", on_change="rerun"), views.values(), strict=True):
    if tab.open:
        with tab, problems_shown():
            view(shown)
outcome.changed_trucks()
