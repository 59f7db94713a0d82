"""Timeline: what each truck does and when, a load across trucks, the transfers, and the drivers' hours."""

import streamlit as st

from dashboard import state
from dashboard.page import header
from dashboard.panels.shared import focus
from dashboard.panels.timeline import driver_hours, timelines
from dashboard.state.cache import reading_of

header("Timeline", "What each truck does and when. Click a bar to select its truck.", plan=True)
shown = state.need_plan()
reading = reading_of(shown.week, shown.plan)

chosen = focus.filters(reading, shown.name)
views = {
    "Trucks": timelines.fleet,
    "Requests": timelines.requests,
    "Transfers": timelines.transfers,
    "Driver hours": driver_hours.render,
}
for tab, view in zip(
    st.tabs(list(views), key="timeline_view", on_change="rerun"), views.values(), strict=True
):
    if tab.open:
        with tab:
            view(reading, chosen)
