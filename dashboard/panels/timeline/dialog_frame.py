"""Drawing the dialog that was asked for."""

from typing import Any

import streamlit as st

from dashboard import typed
from dashboard.page import problems_shown
from dashboard.panels.timeline import dialogs, news, offer, outcome, searches
from dashboard.state.workspace import ShownPlan

# Title, width in pixels, and a function that draws the content and returns true when it is done.
_DIALOGS: dict[str, tuple[str, int, Any]] = {
    "clock": ("How far is the week?", 460, news.clock),
    "late": ("A truck is running late", 460, news.late),
    "broken down": ("A truck has broken down", 460, news.broken_down),
    "cancelled": ("An order is cancelled", 460, news.cancelled),
    "offer": ("Where does a new order fit?", 760, offer.render),
    "optimise": ("Optimise around locks", 620, searches.optimise),
    "replan": ("Replan from now", 700, searches.replan),
    "changes": ("What changed", 1200, outcome.changes),
}


def show(shown: ShownPlan) -> None:
    if not dialogs.asked():
        return
    name, *subject = dialogs.asked()
    title, width, content = _DIALOGS[name]

    @st.dialog(title, width=width, on_dismiss=dialogs.close)
    def dialog() -> None:
        typed.begin_form()
        with problems_shown():
            if content(shown, *subject):
                dialogs.close()
                st.rerun()

    dialog()
