"""Beside the board: what the last change did, and then the selected load or truck, or what needs doing."""

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown, show_failure
from dashboard.panels.optimise.live_progress import progress_bar
from dashboard.panels.timeline import handing_out, load_panel, outcome, overview, truck_panel
from dashboard.state import adjusting
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from engine.review.focus import Focus
from engine.review.reading import Reading


def render(shown: ShownPlan, reading: Reading, focus: Focus, *, beside_board: bool) -> None:
    """With nothing to say, it leaves the whole width to the view. Lists get it for a load, or for news."""
    failure, working = adjusting.failure(), shown.working
    has_news = failure or outcome.step_on_the_board() or working.changed_sheets or working.stops_to_tell
    selection = state.selection()
    suits_board = beside_board and (selection.truck_id or overview.has_entries(shown))
    if selection.request_id or adjusting.under_way() or has_news or suits_board:
        with st.container(key="side_panel", border=True, gap="xsmall"):
            _contents(shown, reading, focus, failure)


def _contents(shown: ShownPlan, reading: Reading, focus: Focus, failure: Exception | None) -> None:
    if adjusting.under_way():
        _progress()
        return
    selection = state.selection()
    with st.container(gap="xsmall"):  # always there, so that what follows keeps its place
        show_failure(failure)
        outcome.last_step(shown)
        handing_out.buttons(shown)
    with problems_shown():
        if selection.request_id:
            load_panel.render(shown, reading, reading.journeys[selection.request_id])
        elif selection.truck_id:
            truck_panel.render(shown, reading, selection.truck_id, focus)
        else:
            overview.render(shown)


@st.fragment(run_every=0.7)
def _progress() -> None:
    job = adjusting.under_way()
    if job is None or not job.running:
        st.rerun()
    st.subheader(escape(job.label), anchor=False)
    progress_bar(job)
