"""How every page deletes and replaces: it names what goes, takes only that, and offers it back.

A button is keyed by what it takes. So a second click finds the same thing gone, and never its neighbour.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.text import escape
from engine.model import Week
from engine.store.trash import KEPT_DAYS, Deletion, Trash
from engine.words.times import when

_LAST, _COUNT, _PAGE = "last_deletion", "deletions", "deletion_page"
_LISTED = 30


class TabEdit(NamedTuple):
    """A deletion from what one tab is working on, which is not on disk and so passes no trash."""

    action: str
    stands: Callable[[], bool]  # as it left things, so that `undo` takes back nothing else
    undo: Callable[[], None]


Act = Callable[[], Deletion | TabEdit | None]


def button(label: str, question: str, target: str, act: Act, **look: Any) -> None:
    """It asks `question`, which names what `act` takes, before it acts. `target` is that thing's id."""
    asking = f"ask:{target}:{st.session_state.get(_COUNT, 0)}"  # a new key closes it
    with st.popover(label, key=asking, **look), st.container(width=320):
        st.markdown(escape(question))
        verb = label.split()[0].lower()
        st.button(f"Yes, {verb}", type="primary", key=f"confirm:{target}", on_click=perform, args=[act])


def perform(act: Act) -> None:
    """For a button's `on_click`."""
    performed(act)


def performed(act: Act) -> bool:
    """Whether it went well. If not, the reason is shown."""
    with problems_shown():
        if taken := act():
            st.session_state[_LAST] = taken
        st.session_state[_COUNT] = st.session_state.get(_COUNT, 0) + 1
        return True
    return False


def edit_week(action: str, edit: Callable[[Week], Week]) -> TabEdit | None:
    before = state.need_week()
    after = edit(before)
    if after == before:
        return None
    state.set_week(after)
    edited = state.need_week()
    return TabEdit(action, lambda: state.current_week() is edited, state.undo)


def offer_undo(page: str) -> None:
    """At the foot of the window, where it moves no button under a second click, until the page is left."""
    if st.session_state.get(_PAGE) != page:
        st.session_state[_PAGE], st.session_state[_LAST] = page, None
    taken: Deletion | TabEdit | None = st.session_state[_LAST]
    if taken and _stands(taken):
        with st.bottom, st.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(escape(f"{taken.action}."), width="stretch")
            key = f"undo:{taken.id if isinstance(taken, Deletion) else id(taken)}"
            st.button("Undo this", key, icon=":material/undo:", on_click=_undo_quietly, args=[taken])


def recent() -> None:
    """Whatever can still be put back, from any page, tab or day."""
    if deletions := Trash().deletions():
        with st.expander(f"Deleted or replaced in the last {KEPT_DAYS} days", icon=":material/delete:"):
            for deletion in deletions[:_LISTED]:
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.markdown(f"{escape(deletion.action)} :gray[{when(deletion.at)}]", width="stretch")
                    question = f"{deletion.action}. Undo that? What stands in its place is kept here in turn."
                    button("Restore", question, deletion.id, partial(_undo, deletion), type="tertiary")
            if len(deletions) > _LISTED:
                st.caption(f"`bulkplan restore` lists all {len(deletions):,}.")


def _undo_quietly(taken: Deletion | TabEdit) -> None:
    """No new offer takes this one's place, or a double click would undo the undo."""
    with problems_shown():
        _undo(taken)


def _undo(taken: Deletion | TabEdit) -> Deletion | None:
    if isinstance(taken, Deletion):
        return Trash().restore(taken.id)
    if taken.stands():
        taken.undo()
    return None


def _stands(taken: Deletion | TabEdit) -> bool:
    return Trash().has(taken.id) if isinstance(taken, Deletion) else taken.stands()
