"""Gives a browser tab its workspace: the one it had before a refresh, or a new one on the sample week."""

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.state.cache import sample_named
from dashboard.state.workspace import Workspace, recall, remember


def resume() -> None:
    """The address names the workspace, since nothing else survives a refresh.

    `?run=ID` opens a run, and `?sample=no` starts without a week.
    """
    if state.WORKSPACE_KEY not in st.session_state:
        earlier = recall(st.query_params.get("tab", ""))
        st.session_state[state.WORKSPACE_KEY] = earlier.fork() if earlier else Workspace()
        with problems_shown():
            if "run" in st.query_params:
                state.open_run(st.query_params.pop("run"))
            elif earlier is None and st.query_params.pop("sample", "") != "no":
                state.open_week(sample_named())
    workspace = state.current_workspace()
    remember(workspace)
    if st.query_params.get("tab") != workspace.id:
        st.query_params["tab"] = workspace.id
