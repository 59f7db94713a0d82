"""Asking for one of the board's dialogs, which stays open until it is done or dismissed."""

from typing import Any

import streamlit as st

_OPEN = "board_dialog"


def ask(name: str, *subject: str) -> None:
    st.session_state[_OPEN] = name, *subject


def button(label: str, name: str, *subject: str, **look: Any) -> None:
    st.button(label, on_click=ask, args=(name, *subject), **look)


def close() -> None:
    st.session_state.pop(_OPEN, None)


def asked() -> tuple[str, ...]:
    """The name of the open dialog, and what it is about. Empty if none is open."""
    return tuple(st.session_state.get(_OPEN, ()))
