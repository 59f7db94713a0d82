"""The trailers that a plan leaves on depots, and the step to next week."""

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.page import WEEK_FILES
from dashboard.panels.shared.listing import show_listing
from dashboard.panels.timeline import dialogs
from dashboard.state.cache import remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import day
from engine.files import read_uploads
from engine.model import Week
from engine.planning import next_week
from engine.store import WeekStore
from engine.words.counting import counted
from engine.words.work import place

_trailers_alone = remembered(next_week)


def render(shown: ShownPlan) -> None:
    sequel = _trailers_alone(shown.week, shown.plan)
    trailers = counted(len(sequel.requests), "loaded trailer")
    st.markdown(f"This plan leaves {trailers} on depots for the week of {day(sequel.start)}.")
    if sequel.requests:
        show_listing(_table(sequel), rows=6)
    saved = [each.name for each in WeekStore().list() if each.start >= shown.week.end]
    with st.container(horizontal=True):
        name = st.selectbox("Add them to a saved week", saved, None, placeholder="None", disabled=not saved)
        uploads = st.file_uploader("Or to next week's files", WEEK_FILES, accept_multiple_files=True)
    st.caption(
        "With neither, next week starts with these trailers alone, and with the same places and fleet."
    )
    if shown.run_id is None:
        st.warning("This plan is not saved. Save it as a run first if you want to come back to it.")
    if st.button("Open next week", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        following = WeekStore().open(name) if name else None
        if uploads:
            following = read_uploads({upload.name: upload.getvalue() for upload in uploads})
        state.open_week(next_week(shown.week, shown.plan, following))
        dialogs.close()
        st.switch_page("app_pages/requests.py")


def _table(sequel: Week) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Request": request.id,
            "Customer": request.customer,
            "Stands at": place(sequel, request.staged_at),
            "Goes to": place(sequel, request.delivery.location),
            "Due by": request.delivery.close,
        }
        for request in sequel.requests.values()
    )
