"""The two rows above the board: what can be done to the whole plan, and what to look at."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

import streamlit as st

from dashboard import state
from dashboard.page import undo_button
from dashboard.panels.shared import downloads, focus
from dashboard.panels.timeline import dialogs
from dashboard.state import adjusting
from dashboard.state.cache import remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import day
from engine.charts.activities import lane_in_words, load_in_words
from engine.charts.selection import Selection
from engine.charts.time_axis import DAY, TimeAxis
from engine.model import Week
from engine.review.focus import Focus
from engine.review.reading import Reading
from engine.words.times import when

_DAYS_AS_BUTTONS = 7
_UPDATE = "Update from a file"
_FOLLOWED = "followed_request"


def plan_buttons(shown: ShownPlan) -> None:
    busy = adjusting.under_way() is not None
    undo_button(busy=busy)
    clock = f"Now: {when(shown.now)}" if shown.now else "Week not begun"
    dialogs.button(clock, "clock", icon=":material/schedule:", disabled=busy)
    dialogs.button("New order", "offer", icon=":material/add:", disabled=busy)
    choices = {"Optimise around locks": "optimise", "Replan from now": "replan"}

    def ask() -> None:
        if dialog := choices.get(st.session_state["plan_menu"]):
            dialogs.ask(dialog)

    chosen = st.menu_button(
        "Plan",
        [*choices, _UPDATE],
        key="plan_menu",
        icon=":material/play_arrow:",
        disabled=busy,
        on_click=ask,
    )
    if chosen == _UPDATE:
        st.session_state["picking_from"] = state.current_week()
        st.switch_page("app_pages/requests.py")
    downloads.menu(shown.week, shown.plan, shown.name)


def view_and_focus(reading: Reading, views: Sequence[str]) -> tuple[str, Focus]:
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.session_state.setdefault("timeline_view", views[0])
        view = st.segmented_control(
            "View", views, required=True, key="timeline_view", label_visibility="collapsed"
        )
        chosen = _day(reading)
        filtered = focus.filter_menu(reading)
        _finder(reading.week)
    return view or views[0], replace(filtered, start=chosen, end=chosen + DAY) if chosen else filtered


def _day(reading: Reading) -> datetime | None:
    days = TimeAxis.spanning(reading).days
    as_buttons = len(days) <= _DAYS_AS_BUTTONS
    options = {"Week": None} | {f"{each:%a}" if as_buttons else day(each): each for each in days}
    if st.session_state.get("board_day") not in options:
        st.session_state["board_day"] = "Week"
    _follow_the_selection(reading, options)
    if as_buttons:
        name = st.segmented_control(
            "Day",
            options,
            required=True,
            key="board_day",
            label_visibility="collapsed",
            persist_state="session",
        )
    else:
        name = st.selectbox(
            "Day", options, key="board_day", label_visibility="collapsed", width=150, persist_state="session"
        )
    return options[name or "Week"]


def _follow_the_selection(reading: Reading, days: Mapping[str, datetime | None]) -> None:
    """A load that is selected on a day without it brings its own day into view, once."""
    request_id = state.selection().request_id
    is_new, st.session_state[_FOLLOWED] = st.session_state.get(_FOLLOWED) != request_id, request_id
    if not (request_id and is_new):
        return
    with_it = [
        name
        for name, start in days.items()
        if start and request_id in Focus(start=start, end=start + DAY).request_ids(reading)
    ]
    if st.session_state["board_day"] not in ["Week", *with_it]:
        st.session_state["board_day"] = with_it[0] if with_it else "Week"


def _finder(week: Week) -> None:
    def found() -> None:
        state.select(*Selection.from_target(st.session_state["found"] or "0:"))
        if st.session_state["timeline_view"] != "Driver hours" or state.selection().request_id:
            st.session_state["timeline_view"] = "Board"
        st.session_state["found"] = st.session_state[_FOLLOWED] = None

    labels = _findable(week)
    st.selectbox(
        "Find",
        labels,
        None,
        labels.__getitem__,
        "found",
        on_change=found,
        placeholder="Order, customer, town or truck",
        label_visibility="collapsed",
        icon=":material/search:",
        filter_mode="contains",
    )


@remembered
def _findable(week: Week) -> dict[str, str]:
    return {Selection(id_).target: f"Truck {id_}" for id_ in week.trucks} | {
        Selection(request_id=id_).target: f"{load_in_words(week, id_)} · {lane_in_words(week, request)}"
        for id_, request in week.requests.items()
    }
