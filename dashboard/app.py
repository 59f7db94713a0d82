"""The dashboard's entry: its pages, in the order of a planner's week."""

from pathlib import Path

import streamlit as st

from dashboard import deleting, resume, theme, which_plan
from dashboard.page import problems_shown
from dashboard.panels.optimise import live_progress
from dashboard.state import adjusting, compiling, keeping, searching

HERE = Path(__file__).parent
SECTIONS = {
    "Plan": {"Requests": "inventory_2", "Settings": "tune", "Optimise": "play_circle"},
    "Review": {"Map": "map", "Timeline": "view_timeline", "Compare": "compare_arrows"},
    "More": {"Studies": "experiment", "Runs": "history"},
}

st.set_page_config(page_icon=HERE / "assets/icon.svg", layout="wide", initial_sidebar_state=220)
st.logo(HERE / "assets/logo.svg", size="large", icon_image=HERE / "assets/icon.svg")
st.html(HERE / "assets/app.css")
theme.extend_to_dialogs()
pages = {
    section: [
        st.Page(f"app_pages/{title.lower()}.py", title=title, icon=f":material/{icon}:")
        for title, icon in icons.items()
    ]
    for section, icons in SECTIONS.items()
}
page = st.navigation(pages, expanded=True)
st.set_page_config(page_title=f"{page.title} · bulkplan")
workspace = resume.resume(page, {each.title: each for section in pages.values() for each in section})
searching.collect()
adjusting.collect(on_board=page.title == "Timeline")
which_plan.ask()
deleting.offer_undo(page.title)
compiling.tell_if_under_way()
search, adjustment = searching.under_way(), adjusting.under_way()
with st.sidebar:
    if search and page.title != "Optimise":
        live_progress.in_sidebar(search, "Optimising")
    if adjustment and page.title != "Timeline":
        live_progress.in_sidebar(adjustment, adjustment.label)
try:
    with problems_shown():
        page.run()
finally:
    keeping.keep(workspace, page.title)
