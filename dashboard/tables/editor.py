"""A table whose edits take effect at once, without losing its scroll position."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple
from uuid import uuid4

import pandas as pd
import streamlit as st

from dashboard import deleting, state
from dashboard.page import show_problems
from dashboard.state.workspace import HeldRow
from dashboard.tables.edits import Rows, held_rows, take_good_edits, with_held_rows
from dashboard.tables.grid import refilled, rows_of
from dashboard.tables.groups import ALL, Configs, Groups, choose, fitted, where_to_mend
from dashboard.text import escape
from engine.files.week.typed_rows import Texts
from engine.model import Problem, Request, Week
from engine.model.validation import validate_week
from engine.words.counting import counted

TALL = 520  # pixels
HOW_TO = "Double-click to edit. Add or paste rows at the end. To remove rows, tick them and press Delete."
_LISTED_NOTICES = 5
_LAST_EDIT_SECONDS = 0.4  # the browser sends an edit 0.15 s after the click that ended it


class EditedWeek(NamedTuple):
    """The open week, the requests that are set aside, and what the planner should know of an edit."""

    week: Week
    left_out: Mapping[str, Request]
    notices: Sequence[str] = ()


@dataclass
class _OpenTable:
    """Streamlit lays all edits over the table that it was first given, so that table must not change."""

    base: EditedWeek
    table: pd.DataFrame
    view: object
    group: str
    typed: Rows
    taken: Rows  # of which `produced` is made
    produced: EditedWeek
    out_of_view: list[HeldRow]
    problems: Sequence[Problem] = ()
    key: str = field(default_factory=lambda: uuid4().hex)


def edit_live(
    name: str,
    to_table: Callable[[EditedWeek], pd.DataFrame],
    from_rows: Callable[[EditedWeek, list[Texts]], EditedWeek],
    columns: Configs,
    *,
    id_column: str = "",
    groups: Groups | None = None,
    view: object = None,
) -> None:
    """Edit the open week. A faulty row is held: it stays in the table with its message until it is mended.

    `view` is whatever else decides which rows `to_table` gives, such as a filter.
    """
    messages = st.container()
    group = choose(name, groups) if groups else ALL
    groups = groups or {}
    opened = _opened(name, to_table, id_column, view, group)
    typed = _draw(opened, columns, groups.get(opened.group))
    if typed != opened.typed:
        _take(opened, typed, from_rows)
        state.hold_rows(name, [*opened.out_of_view, *held_rows(opened.taken, typed)])
        st.rerun()
    if opened.group != group:
        # Other columns make another widget, so this one stays until its last edit can have come in.
        time.sleep(_LAST_EDIT_SECONDS)
        del st.session_state[f"table:{name}"]
        st.rerun()
    with messages:
        _show_faults(name, opened, where_to_mend(opened.problems, columns, groups, group))
        _show_notices(opened.produced.notices)


def _opened(
    name: str, to_table: Callable[[EditedWeek], pd.DataFrame], id_column: str, view: object, group: str
) -> _OpenTable:
    week, space = state.need_week(), state.current_workspace()
    opened: _OpenTable | None = st.session_state.get(f"table:{name}")
    if opened and opened.key in st.session_state and opened.produced.week is week and opened.view == view:
        return opened
    base = EditedWeek(week, space.left_out)
    table = to_table(base)
    taken = dict(enumerate(rows_of(table)))
    shown, out_of_view = with_held_rows(taken.values(), space.held_rows.get(name, ()), id_column)
    if shown != taken:
        table = refilled(table, shown.values())
    opened = st.session_state[f"table:{name}"] = _OpenTable(
        base, table, view, group, taken, taken, base, out_of_view
    )
    return opened


def _draw(opened: _OpenTable, columns: Configs, group: Sequence[str] | None) -> Rows:
    typed = st.data_editor(
        opened.table,
        column_order=group,
        column_config=fitted(columns, opened.table[list(group)]) if group else columns,
        num_rows="dynamic",
        hide_index=True,
        height=TALL if len(opened.table) > 12 else "content",
        placeholder="",
        key=opened.key,
    )
    deleted = set(st.session_state[opened.key]["deleted_rows"])
    places = (place for place in range(len(typed) + len(deleted)) if place not in deleted)
    return dict(zip(places, rows_of(typed), strict=True))


def _take(
    opened: _OpenTable, typed: Rows, from_rows: Callable[[EditedWeek, list[Texts]], EditedWeek]
) -> None:
    def build(rows: list[Texts]) -> EditedWeek:
        edited = from_rows(opened.base, rows)
        validate_week(edited.week)
        return edited

    taken = take_good_edits(opened.taken, opened.typed, typed, build)
    if taken.built and taken.rows != opened.taken:
        state.set_week(taken.built.week, taken.built.left_out)
        opened.produced = taken.built
    opened.typed, opened.taken, opened.problems = typed, taken.rows, taken.problems


def _show_faults(name: str, opened: _OpenTable, hint: str) -> None:
    if opened.problems:
        show_problems(opened.problems)
    elif opened.out_of_view:
        st.warning(f"This list does not show {counted(len(opened.out_of_view), 'row')} with a fault.")
    else:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Discard the faulty edits",
            f"discard:{name}",
            on_click=deleting.perform,
            args=[partial(_discard, name)],
        )
        st.caption(f"The week does not have them until they are mended. {hint}")


def _discard(name: str) -> deleting.TabEdit | None:
    def held() -> Sequence[HeldRow]:
        return state.current_workspace().held_rows.get(name, ())

    def hold(rows: Sequence[HeldRow]) -> None:
        state.hold_rows(name, rows)
        st.session_state.pop(f"table:{name}", None)

    discarded = held()
    hold(())
    action = f"Discarded your edits to {counted(len(discarded), 'row')} of the {name}"
    return deleting.TabEdit(action, lambda: not held(), partial(hold, discarded)) if discarded else None


def _show_notices(notices: Sequence[str]) -> None:
    lines = list(notices[:_LISTED_NOTICES])
    if len(notices) > _LISTED_NOTICES:
        lines.append(f"And {len(notices) - _LISTED_NOTICES:,} more.")
    if lines:
        st.warning("  \n".join(map(escape, lines)), icon=":material/info:")
