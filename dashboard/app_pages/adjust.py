"""Adjust: change a plan by hand, answer a late order, replan in mid-week, and go on to the next week."""

import streamlit as st

from dashboard import adjusting, state
from dashboard.page import header, problems_shown
from dashboard.panels import adjust_moves, adjust_outcome, adjust_rollover, adjust_searches

failure = adjusting.collect()
buttons = header("Adjust", "Change the plan by hand, or plan the rest of the week again.", plan=True)
shown = state.need_plan()
if adjusting.under_way():
    adjust_searches.progress()
    st.stop()

with buttons:
    adjust_outcome.buttons(shown)
adjust_outcome.figures(shown)
with st.container():  # always there, so that the tabs keep their place
    adjust_searches.show_failure(failure)
    adjust_outcome.last_step(shown)

views = {
    "Move a request": adjust_moves.move,
    "Unserved": adjust_moves.unserved,
    "Offer a new request": adjust_moves.offer,
    "Lock trucks": adjust_searches.lock,
    "Replan": adjust_searches.replan,
    "Next week": adjust_rollover.render,
}
for tab, view in zip(st.tabs(list(views), key="adjust_view", on_change="rerun"), views.values(), strict=True):
    if tab.open:
        with tab, problems_shown():
            view(shown)
adjust_outcome.changed_trucks()
