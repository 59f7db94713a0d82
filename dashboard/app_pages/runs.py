"""Every saved run: reopen, name, annotate, delete, and see which settings differ."""

import streamlit as st

from dashboard import deleting
from dashboard.empty import empty_state
from dashboard.page import header
from dashboard.panels.runs import run_list
from dashboard.text import escape
from engine.store import RunStore
from engine.words.counting import counted

header("Runs")
store = RunStore()

if unreadable := store.unreadable():
    with st.expander(f"{counted(len(unreadable), 'run')} cannot be read", icon=":material/warning:"):
        for entry in unreadable:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(escape(f"{entry.id}: {entry.reason}"), width="stretch")
                run_list.delete_button([entry.id])

runs = store.list()
if not runs:
    empty_state("No runs yet", "Every run is saved here, with its week and settings.", "optimise")
    deleting.recent()
    st.stop()

st.caption("Tick one run to open or describe it, or several to see how their settings differ.")
chosen = run_list.choose(runs) or [run_list.first_in_view(runs)]
if len(chosen) == 1:
    about, settings = st.columns(2, border=True)
    with about:
        run_list.details(store, chosen[0])
    with settings:
        run_list.differences(chosen)
else:
    with st.container(border=True):
        run_list.differences(chosen)
        run_list.delete_button([run.id for run in chosen])
deleting.recent()
