"""A table whose edits take effect at once, without losing its scroll position."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from uuid import uuid4

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard import state
from dashboard.page import show_problems
from dashboard.tables.grid import rows_of
from dashboard.text import escape
from engine.files.week.typed_rows import Texts
from engine.model import InputError, Request, Week
from engine.model.validation import validate_week

TALL = 520  # pixels
HOW_TO = "Double-click to edit. Add or paste rows at the end. To remove rows, tick them and press Delete."
_LISTED_NOTICES = 5


class EditedWeek(NamedTuple):
    """The open week, the requests that are set aside, and what the planner should know of an edit."""

    week: Week
    left_out: Mapping[str, Request]
    notices: Sequence[str] = ()


@dataclass
class _Sitting:
    """Streamlit lays all edits over the table that it was first given, so that table must not change."""

    base: EditedWeek
    table: pd.DataFrame
    view: object
    applied: pd.DataFrame
    produced: EditedWeek
    key: str = field(default_factory=lambda: uuid4().hex)


def edit_live(
    name: str,
    to_table: Callable[[EditedWeek], pd.DataFrame],
    from_rows: Callable[[EditedWeek, list[Texts]], EditedWeek],
    columns: Mapping[str, ColumnConfig],
    *,
    view: object = None,
) -> None:
    """Edit the open week. An edit that breaks it stays in the table with its message, and is not applied.

    `view` is whatever else decides which rows `to_table` gives, such as a filter.
    """
    sitting = _sitting(name, to_table, view)
    messages = st.container()
    typed = st.data_editor(
        sitting.table,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        height=TALL if len(sitting.table) > 12 else "content",
        placeholder="",
        key=sitting.key,
    )
    with messages:
        if typed.equals(sitting.applied):
            _show_notices(sitting.produced.notices)
            return
        try:
            edited = from_rows(sitting.base, rows_of(typed))
            validate_week(edited.week)
        except InputError as error:
            show_problems(error.problems)
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Discard these edits", on_click=st.session_state.pop, args=[f"sitting:{name}"])
                st.caption("The week does not have them until this is mended.")
            return
    state.set_week(edited.week, edited.left_out)
    sitting.applied, sitting.produced = typed, edited
    st.rerun()


def _show_notices(notices: Sequence[str]) -> None:
    if notices:
        more = [f"And {len(notices) - _LISTED_NOTICES:,} more."] * (len(notices) > _LISTED_NOTICES)
        st.warning("  \n".join(map(escape, [*notices[:_LISTED_NOTICES], *more])), icon=":material/info:")


def _sitting(name: str, to_table: Callable[[EditedWeek], pd.DataFrame], view: object) -> _Sitting:
    week = state.need_week()
    sitting: _Sitting | None = st.session_state.get(f"sitting:{name}")
    if not (
        sitting and sitting.key in st.session_state and sitting.produced.week is week and sitting.view == view
    ):
        base = EditedWeek(week, state.current_workspace().left_out)
        table = to_table(base)
        sitting = st.session_state[f"sitting:{name}"] = _Sitting(base, table, view, table, base)
    return sitting
