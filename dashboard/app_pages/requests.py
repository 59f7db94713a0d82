"""Open a week, see its work, and edit it."""

import streamlit as st

from dashboard import state
from dashboard.page import header, optimise_button, show_tabs, undo_button
from dashboard.panels.carrier import own_fleet
from dashboard.panels.order_import import last_week
from dashboard.panels.requests import editors, overview, picker, welcome
from dashboard.text import escape
from engine.charts.text import shortened
from engine.words.counting import counted

PARTS = {
    "Overview": overview.render,
    "Request list": editors.requests,
    "Fleet": editors.fleet,
    "Locations": editors.locations,
    "Your carrier": own_fleet.render,
}

week = state.current_week()
# The picker stays open for as long as the week that it was opened from does.
picking = week is not None and st.session_state.get("picking_from") is week
buttons = header("Requests", about_week=not picking)

if week is None or picking:
    if week and buttons.button(escape(f"Back to {shortened(week.name, 30)}"), icon=":material/arrow_back:"):
        del st.session_state["picking_from"]
        st.rerun()
    is_own = week is not None and not week.synthetic
    st.subheader("Open a week, or update this one" if is_own else "Open a week", anchor=False)
    picker.render()
    st.stop()
st.session_state.pop("picking_from", None)

with buttons:
    undo_button()
    if st.button("Open a week", icon=":material/folder_open:"):
        st.session_state["picking_from"] = week
        st.rerun()
    picker.save_menu(week)
    optimise_button()

welcome.render(week)
if week.notices:
    with st.expander(
        f"{counted(len(week.notices), 'note')} on how this week was read", icon=":material/info:"
    ):
        st.markdown("\n".join(f"- {escape(notice)}" for notice in week.notices))

last_week.offer_for_open_week(week)
show_tabs(PARTS, "requests_tab", week)
