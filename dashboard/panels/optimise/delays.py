"""How the plan holds up under everyday delays, and which stops to keep an eye on."""

import streamlit as st

from dashboard.panels.shared.listing import show_listing
from dashboard.state.cache import remembered
from engine.charts.listings import stops_to_watch
from engine.model import Plan, Week
from engine.review.replay import replay, wording

_replay = remembered(replay)


def render(week: Week, plan: Plan) -> None:
    found = _replay(week, plan)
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
        stops = stops_to_watch(week, found)
        if stops.empty:
            st.markdown(f"No stop has a chance of {wording.WORTH_WATCHING:.0%} or more to be late or missed.")
        else:
            show_listing(stops)
