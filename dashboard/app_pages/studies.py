"""What-if studies: ask a question, run it, and read the answer."""

import streamlit as st

from dashboard import state
from dashboard.page import header
from dashboard.panels import study_design, study_results
from dashboard.panels.study_job import shown_folder
from engine.studies.saved import list_studies

buttons = header(
    "Studies", "Try changes to a week or its settings, and see which effects are more than chance."
)

if studies := list_studies():
    kept = state.workspace().kept
    if "studies_view" not in st.session_state or kept.pop("study_started", False):
        st.session_state["studies_view"] = "Results" if shown_folder() else "New study"
    view = buttons.segmented_control(
        "View", ["New study", "Results"], key="studies_view", required=True, label_visibility="collapsed"
    )
else:
    view = "New study"

if view == "Results":
    study_results.render(studies)
else:
    study_design.render(state.need_week())
