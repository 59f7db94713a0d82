"""Gives a browser tab its workspace: the one it had, or else where the planner left off, or the sample."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from dashboard import state
from dashboard.page import problems_shown
from dashboard.state.cache import sample_named
from dashboard.state.workspace import Label, Workspace, register, registered
from dashboard.text import escape
from engine.files.week.samples import FIRST_MET
from engine.model import InputError
from engine.planning.working import Decisions, WorkingPlan
from engine.store import RunStore
from engine.store.drafts import Bookmark, DraftStore


def resume(page: StreamlitPage, pages: Mapping[str, StreamlitPage]) -> Workspace:
    """The address names the workspace, since nothing else survives a refresh.

    `?run=ID` opens a run, and `?sample=no` starts without a week.
    """
    if state.WORKSPACE_KEY not in st.session_state:
        is_bare_address = not st.query_params and page.url_path == ""
        with problems_shown():
            left_at = _begin()
            if is_bare_address and left_at in pages and left_at != page.title:
                st.switch_page(pages[left_at])
    workspace = state.current_workspace()
    register(workspace)
    if st.query_params.get("tab") != workspace.id:
        st.query_params["tab"] = workspace.id
    if workspace.not_kept:
        st.sidebar.warning(escape(f"Your edits will not survive a restart. {workspace.not_kept}"))
    return workspace


def _begin() -> str:
    """Returns the title of the page where the planner left off, if they did."""
    tab, run_id = st.query_params.get("tab", ""), st.query_params.pop("run", "")
    wants_none = st.query_params.pop("sample", "") == "no"
    earlier, bookmark = registered(tab), None
    if not (earlier or run_id or wants_none):
        bookmarks = DraftStore().bookmarks()
        bookmark = next((each for each in bookmarks if each.tab == tab), bookmarks[0] if bookmarks else None)
        earlier = registered(bookmark.tab) if bookmark else None
    st.session_state[state.WORKSPACE_KEY] = earlier.fork() if earlier else Workspace()
    if run_id:
        state.open_run(run_id)
    elif bookmark and not earlier:
        _restore(bookmark)
    elif not (earlier or wants_none):
        state.open_week(sample_named(FIRST_MET))
    return bookmark.page if bookmark else ""


def _restore(bookmark: Bookmark) -> None:
    state.open_draft(bookmark.draft_id)
    if bookmark.run_id:  # format 2 kept the plan and the locks apart from the draft
        with suppress(InputError):  # it has been deleted since
            run, opened = RunStore().open(bookmark.run_id), state.working_plan()
            decisions = Decisions(locked=frozenset(bookmark.locked_trucks))
            working = replace(WorkingPlan.found(run.week, run.result, decisions), id=opened.id)
            state.current_workspace().amend(
                state.with_open_week(working, opened.week), label=Label(run.name, run.id)
            )
