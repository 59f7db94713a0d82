"""The filters and the selected truck, which the Map and the Timeline share."""

from dataclasses import replace
from datetime import datetime

import streamlit as st

from dashboard import state
from dashboard.panels.shared import downloads
from dashboard.text import day
from engine.charts.time_axis import DAY, TimeAxis
from engine.review.focus import Focus
from engine.review.reading import Reading


def filters(reading: Reading, plan_name: str) -> Focus:
    """The row of filters, with the plan's downloads at its end."""
    with st.container(horizontal=True, gap="xsmall"):
        filtered, by_day = _fields(reading), st.container()
        downloads.menu(reading.week, reading.plan, plan_name)
    chosen: datetime | None = by_day.selectbox(
        "Day",
        TimeAxis.spanning(reading).days,
        index=None,
        format_func=day,
        placeholder="Whole week",
        label_visibility="collapsed",
        key="focus_day",
        persist_state="session",
    )
    return replace(filtered, start=chosen, end=chosen + DAY) if chosen else filtered


def filter_menu(reading: Reading) -> Focus:
    """The same filters, but for the day, behind one button that tells when any is set."""
    label = "Filter" if _set_filters() == Focus() else ":orange[**Filtered**]"
    with st.popover(label, icon=":material/filter_list:", key="filter_menu"), st.container(width=320):
        return _fields(reading)


def truck_picker(reading: Reading, focus: Focus | None = None, width: int | None = None) -> str | None:
    """The selected truck, in a box that offers those that the filters let through on any day."""
    offered = _trucks_within(reading, focus) if focus else list(reading.routes)
    if state.selection().truck_id in reading.routes:  # the board may have selected an idle one
        _select_among(offered)
    selected = state.selection().truck_id
    st.session_state["picked_truck"] = selected if selected in offered else None
    picked: str | None = st.selectbox(
        "Selected truck",
        offered,
        index=None,
        placeholder="Select a truck",
        label_visibility="collapsed",
        icon=":material/local_shipping:",
        key="picked_truck",
        on_change=lambda: state.select(st.session_state["picked_truck"]),
        width=width or "stretch",
    )
    return picked


def _trucks_within(reading: Reading, focus: Focus) -> list[str]:
    return [route.truck.id for route in replace(focus, start=datetime.min, end=datetime.max).routes(reading)]


def _select_among(truck_ids: list[str]) -> None:
    """A selected truck that is filtered away gives way to the only one left, or else to none."""
    selected = state.selection().truck_id
    if selected and selected not in truck_ids:
        state.select(truck_ids[0] if len(truck_ids) == 1 else None)


def _fields(reading: Reading) -> Focus:
    week = reading.week
    depots = {route.truck.depot: week.locations[route.truck.depot].label for route in reading.routes.values()}
    customers = sorted({request.customer for request in week.requests.values()} - {""}, key=str.casefold)
    return Focus(
        _any_of(reading, "trucks", {id_: id_ for id_ in reading.routes}),
        _any_of(reading, "depots", dict(sorted(depots.items(), key=lambda item: item[1]))),
        _any_of(reading, "customers", {name: name for name in customers}),
    )


def _any_of(reading: Reading, things: str, options: dict[str, str]) -> frozenset[str]:
    return frozenset(
        st.multiselect(
            things.capitalize(),
            list(options),
            format_func=lambda id_: options.get(id_, id_),
            placeholder=f"All {things}",
            label_visibility="collapsed",
            disabled=not options,
            key=f"focus_{things}",
            persist_state="session",
            on_change=lambda: _select_among(_trucks_within(reading, _set_filters())),
        )
    )


def _set_filters() -> Focus:
    def chosen(things: str) -> frozenset[str]:
        return frozenset(st.session_state.get(f"focus_{things}", ()))

    return Focus(chosen("trucks"), chosen("depots"), chosen("customers"))
