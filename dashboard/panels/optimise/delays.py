"""How the plan holds up under everyday delays."""

import streamlit as st

from dashboard.page import CALL_LIST
from dashboard.state.cache import reading_of, replay_for
from engine.model import Plan, Week
from engine.review.replay import wording


def render(week: Week, plan: Plan) -> None:
    found = replay_for(reading_of(week, plan))
    if not found.stops:
        return
    details = st.expander(wording.outlook(found), key="delays", icon=":material/schedule:", on_change="rerun")
    if not details.open:
        return
    with details:
        advice = (
            "" if week.settings.delays.margin else " To leave room for them, set a margin under Settings."
        )
        st.caption(f"{wording.basis(week)}{advice} {wording.DEFINITIONS}")
        if st.button("Open the call list", icon=":material/call:"):
            st.session_state["timeline_view"] = CALL_LIST
            st.switch_page("app_pages/timeline.py")
