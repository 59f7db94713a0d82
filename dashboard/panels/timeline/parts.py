"""Pieces that the side panel's faces share."""

from collections.abc import Callable, Iterable, Sequence

import streamlit as st

from dashboard import state
from dashboard.state import adjusting
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape as markdown
from dashboard.theme import current_palette
from engine.model import Violation
from engine.words.counting import listed
from engine.words.markup import escape


def title(name: str, about: str) -> None:
    """With the button that goes back to the overview."""
    heading = f'<div role="heading" aria-level="2" style="font-size:1.15rem"><b>{escape(name)}</b></div>'
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        st.html(heading + aside(about))
        st.button("Close", icon=":material/close:", type="tertiary", on_click=state.select)


def aside(text: str, colour: str = "") -> str:
    """HTML for a line of small print."""
    look = (
        f"color:{colour or current_palette().muted};font-size:0.875rem;line-height:1.3;overflow-wrap:anywhere"
    )
    return f'<div style="{look}">{escape(text)}</div>' if text else ""


def broken_rules(violations: Iterable[Violation]) -> None:
    if lines := [markdown(each) for each in violations]:
        st.error("\n\n".join(f":small[{line}]" for line in lines))


def entry(
    html: str, verb: str, key: str, on_click: Callable[..., None], *arguments: object, is_done: bool = False
) -> None:
    """A line of a list, with its button."""
    with st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"):
        st.html(html)
        st.button(
            verb,
            key,
            on_click=on_click,
            args=arguments,
            icon=":material/check:" if is_done else None,
        )


def lock_button(shown: ShownPlan, truck_ids: Sequence[str]) -> None:
    locked = shown.working.decisions.locked
    is_locked = not locked.isdisjoint(truck_ids)
    verb, icon = ("Unlock", "lock_open") if is_locked else ("Lock", "lock")
    st.button(
        verb,
        help=markdown(f"{verb} the whole week of {listed(list(truck_ids))}."),
        icon=f":material/{icon}:",
        type="tertiary",
        on_click=adjusting.set_locks,
        args=(shown, locked.difference(truck_ids) if is_locked else locked.union(truck_ids)),
    )
