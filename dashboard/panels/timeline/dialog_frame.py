"""Drawing the dialog that was asked for."""

from typing import Any

import streamlit as st

from dashboard import state, typed
from dashboard.page import problems_shown
from dashboard.panels.timeline import dialogs, handing_out, load_panel, news, offer, outcome, searches
from dashboard.state import keeping

# Title, width in pixels, and a function that draws the content and returns true when it is done.
_DIALOGS: dict[str, tuple[str, int, Any]] = {
    "clock": ("How far is the week?", 460, news.clock),
    "late": ("A truck is running late", 460, news.late),
    "broken down": ("A truck has broken down", 460, news.broken_down),
    "repaired": ("A truck is repaired", 460, news.repaired),
    "charter": ("Give to a charter", 460, load_panel.charter),
    "sheets": ("Changed sheets", 520, handing_out.sheets),
    "tell": ("Customers to tell", 760, handing_out.stops),
    "cancelled": ("An order is cancelled", 460, news.cancelled),
    "offer": ("Where does a new order fit?", 760, offer.render),
    "optimise": ("Optimise around locks", 620, searches.optimise),
    "replan": ("Replan from now", 700, searches.replan),
    "changes": ("What changed", 1200, outcome.changes),
}


def show() -> None:
    if not dialogs.asked():
        return
    title, width, content = _DIALOGS[dialogs.asked()[0]]

    @st.dialog(title, width=width, on_dismiss=dialogs.close)
    def dialog() -> None:
        if not dialogs.asked():  # a second click on the button that closed it
            st.rerun()
        typed.begin_form()
        with problems_shown():
            if content(state.need_plan(), *dialogs.asked()[1:]):
                dialogs.close()
                st.rerun()
        keeping.keep(state.current_workspace(), "Timeline")  # a click in a dialog runs only the dialog

    dialog()
