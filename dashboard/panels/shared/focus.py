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
    is_set = any(st.session_state.get(f"focus_{name}") for name in ("trucks", "depots", "customers"))
    label = ":orange[**Filtered**]" if is_set else "Filter"
    with st.popover(label, icon=":material/filter_list:", key="filter_menu"), st.container(width=320):
        return _fields(reading)


def truck_picker(reading: Reading, width: int | None = None) -> str | None:
    """The selected truck, if it works in this plan, in a box that also changes it."""
    selected = state.selection().truck_id
    st.session_state["picked_truck"] = selected if selected in reading.routes else None
    picked: str | None = st.selectbox(
        "Selected truck",
        list(reading.routes),
        index=None,
        placeholder="Select a truck",
        label_visibility="collapsed",
        icon=":material/local_shipping:",
        key="picked_truck",
        on_change=lambda: state.select(st.session_state["picked_truck"]),
        width=width or "stretch",
    )
    return picked


def _fields(reading: Reading) -> Focus:
    week = reading.week
    depots = {route.truck.depot: week.locations[route.truck.depot].label for route in reading.routes.values()}
    customers = sorted({request.customer for request in week.requests.values()} - {""}, key=str.casefold)
    return Focus(
        _any_of("Trucks", {id_: id_ for id_ in reading.routes}),
        _any_of("Depots", dict(sorted(depots.items(), key=lambda item: item[1]))),
        _any_of("Customers", {name: name for name in customers}),
    )


def _any_of(label: str, options: dict[str, str]) -> frozenset[str]:
    return frozenset(
        st.multiselect(
            label,
            list(options),
            format_func=lambda id_: options.get(id_, id_),
            placeholder=f"All {label.lower()}",
            label_visibility="collapsed",
            disabled=not options,
            key=f"focus_{label.lower()}",
            persist_state="session",
        )
    )
