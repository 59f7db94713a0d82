"""A table whose edits take effect at once, without losing its scroll position."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, NamedTuple
from uuid import uuid4

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard import state
from dashboard.page import problems_shown
from engine.model import Request, Week
from engine.model.schema import Row
from engine.model.validation import validate_week

TALL = 520  # pixels


class EditedWeek(NamedTuple):
    """The open week, and the requests that are set aside."""

    week: Week
    left_out: Mapping[str, Request]


@dataclass
class _Sitting:
    """Streamlit lays all edits over the table that it was first given, so that table must not change."""

    base: EditedWeek
    table: pd.DataFrame
    view: object
    applied: pd.DataFrame
    produced: Week
    key: str = field(default_factory=lambda: uuid4().hex)


def edit_live(
    name: str,
    to_table: Callable[[EditedWeek], pd.DataFrame],
    from_rows: Callable[[EditedWeek, list[Row]], EditedWeek],
    columns: Mapping[str, ColumnConfig],
    *,
    view: object = None,
    rows: Literal["fixed", "dynamic"] = "fixed",
) -> None:
    """Edit the open week. An edit that breaks it stays in the table with its message, and is not applied.

    `view` is whatever else decides which rows `to_table` gives, such as a filter.
    """
    sitting = _sitting(name, to_table, view)
    messages = st.container()
    typed = st.data_editor(
        sitting.table,
        column_config=columns,
        num_rows=rows,
        hide_index=True,
        height=TALL if len(sitting.table) > 12 else "content",
        placeholder="",
        key=sitting.key,
    )
    if typed.equals(sitting.applied):
        return
    with messages, problems_shown():
        edited = from_rows(sitting.base, rows_of(typed))
        validate_week(edited.week)
        state.set_week(*edited)
        sitting.applied, sitting.produced = typed, edited.week
        st.rerun()


def rows_of(table: pd.DataFrame) -> list[Row]:
    """Plain values, with none for an empty cell."""
    return [{str(key): _plain(cell) for key, cell in row.items()} for row in table.to_dict("records")]


def _sitting(name: str, to_table: Callable[[EditedWeek], pd.DataFrame], view: object) -> _Sitting:
    week = state.need_week()
    sitting: _Sitting | None = st.session_state.get(f"sitting:{name}")
    if not (
        sitting and sitting.key in st.session_state and sitting.produced is week and sitting.view == view
    ):
        base = EditedWeek(week, state.current_workspace().left_out)
        table = to_table(base)
        sitting = st.session_state[f"sitting:{name}"] = _Sitting(base, table, view, table, week)
    return sitting


def _plain(cell: Any) -> Any:
    if pd.isna(cell):
        return None
    if isinstance(cell, str):
        return cell.strip() or None
    if isinstance(cell, datetime):
        return datetime(cell.year, cell.month, cell.day, cell.hour, cell.minute)
    return cell
