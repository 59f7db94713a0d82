"""Where to begin, on a first visit."""

import streamlit as st

from dashboard import state
from engine.model import Week
from engine.store import CarrierStore

_SEEN = "welcomed"


def render(week: Week) -> None:
    """Until the planner chooses, or has done anything else with the sample."""
    space = state.current_workspace()
    if (
        not week.synthetic
        or space.page_values.get(_SEEN)
        or space.shown
        or space.extras.edited
        or CarrierStore().path.exists()
    ):
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            "**New here?** Below is a made-up week of a silo carrier. Plan it to see what bulkplan does, "
            "or begin with an export from your own transport system.",
            width="stretch",
        )
        if st.button("Try the sample", icon=":material/science:"):
            space.page_values[_SEEN] = True
            st.switch_page("app_pages/optimise.py")
        if st.button("Bring your orders", type="primary", icon=":material/upload_file:"):
            st.session_state["picking_from"] = week
            st.rerun()
