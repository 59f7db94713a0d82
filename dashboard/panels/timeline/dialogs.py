"""The board's dialogs. Any button may ask for one, and it stays open until it is done or dismissed."""

from typing import Any

import streamlit as st

from dashboard import typed
from dashboard.page import problems_shown
from dashboard.state.workspace import ShownPlan

_OPEN = "board_dialog"


def ask(name: str, *subject: str) -> None:
    st.session_state[_OPEN] = name, *subject


def button(label: str, name: str, *subject: str, **look: Any) -> None:
    st.button(label, on_click=ask, args=(name, *subject), **look)


def close() -> None:
    st.session_state.pop(_OPEN, None)


def show(shown: ShownPlan) -> None:
    """A dialog's function returns true when it is done."""
    from dashboard.panels.timeline import news, offer, outcome, rollover, searches  # they import this module

    if _OPEN not in st.session_state:
        return
    name, *subject = st.session_state[_OPEN]
    dialogs: dict[str, tuple[str, int, Any]] = {
        "clock": ("How far is the week?", 460, news.clock),
        "late": ("A truck is running late", 460, news.late),
        "broken down": ("A truck has broken down", 460, news.broken_down),
        "cancelled": ("An order is cancelled", 460, news.cancelled),
        "offer": ("Where does a new order fit?", 760, offer.render),
        "optimise": ("Optimise around locks", 620, searches.optimise),
        "replan": ("Replan from now", 700, searches.replan),
        "next week": ("Next week", 760, rollover.render),
        "changes": ("What changed", 1200, outcome.changes),
    }
    title, width, content = dialogs[name]

    @st.dialog(title, width=width, on_dismiss=close)
    def dialog() -> None:
        typed.begin_form()
        with problems_shown():
            if content(shown, *subject):
                close()
                st.rerun()

    dialog()
