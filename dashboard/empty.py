"""What a page shows while it has nothing to show."""

from typing import NoReturn

import streamlit as st


def empty_state(title: str, advice: str, page: str | None = None) -> None:
    """`page`, such as "optimise", is where the planner can put that right."""
    with st.container(border=True, horizontal_alignment="center"):
        st.space("medium")
        st.subheader(title, anchor=False, text_alignment="center")
        st.caption(advice, text_alignment="center")
        if page and st.button(f"Go to {page.capitalize()}", type="primary", icon=":material/arrow_forward:"):
            st.switch_page(f"app_pages/{page}.py")
        st.space("medium")


def stop_empty(title: str, advice: str, page: str) -> NoReturn:
    empty_state(title, advice, page)
    st.stop()
