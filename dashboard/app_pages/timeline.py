"""Timeline: the board on which a planner reads the plan and changes it."""

import streamlit as st

from dashboard import state
from dashboard.page import header
from dashboard.panels.timeline import (
    calls,
    dialog_frame,
    driver_hours,
    overview,
    side_panel,
    toolbar,
    viewport,
    views,
)
from dashboard.state.cache import reading_of

VIEWS = {
    "Board": views.board,
    calls.VIEW: calls.render,
    "Requests": views.requests,
    "Transfers": views.transfers,
    "Driver hours": driver_hours.render,
}

viewport.fill()
buttons = header("Timeline", "Click a load or a truck to read it and change it.", plan=True, lists_rules=True)
shown = state.need_plan()
if "request" in st.query_params:
    state.select(request_id=st.query_params.pop("request"))
reading = reading_of(shown.week, shown.plan)

with buttons:
    toolbar.plan_buttons(shown)
view, chosen = toolbar.view_and_focus(reading, list(VIEWS))
overview.figures(shown)
with st.container(horizontal=True, wrap=False, key="desk"):
    with st.container(key="view", gap="xsmall"):
        VIEWS[view](reading, chosen)
    side_panel.render(shown, reading, chosen, beside_board=view == "Board")
dialog_frame.show()
