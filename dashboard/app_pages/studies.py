"""What-if studies: ask a question, run it, and read the answer."""

import streamlit as st

from dashboard import state
from dashboard.page import header
from dashboard.panels.studies import design, findings
from dashboard.panels.studies.study_job import shown_folder
from engine.studies.saved import list_studies

VIEW = "studies_view"

studies = list_studies()
if state.current_workspace().page_values.pop("study_started", False) or VIEW not in st.session_state:
    st.session_state[VIEW] = "Results" if shown_folder() else "New study"
reading = bool(studies) and st.session_state[VIEW] == "Results"

purpose = "Try changes to a week or its settings, and see which effects are more than chance."
buttons = header("Studies", purpose, about_week=not reading)  # a saved study names its own weeks
if studies:
    views = ["New study", "Results"]
    buttons.segmented_control("View", views, key=VIEW, required=True, label_visibility="collapsed")

if reading:
    findings.render(studies)
else:
    design.render(state.need_week())
