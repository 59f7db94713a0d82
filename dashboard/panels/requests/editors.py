"""The tabs in which the planner edits requests, trucks and locations."""

from collections import Counter
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import state
from dashboard.page import problems_shown
from dashboard.panels.requests import additions, filters
from dashboard.tables.editor import HOW_TO, edit_live
from dashboard.tables.fleet import FLEET_GROUPS, fleet_table, with_fleet_rows
from dashboard.tables.grid import configs
from dashboard.tables.locations import LOCATION_GROUPS, location_table, with_location_rows
from dashboard.tables.requests import (
    ORDERS,
    REQUEST_GROUPS,
    request_columns,
    request_table,
    with_request_rows,
)
from dashboard.text import escape
from engine.model import Request, Week
from engine.model.schema import LOCATIONS, TRUCKS
from engine.model.validation import validate_week
from engine.rules import opening_ranges
from engine.words.counting import counted


def requests(week: Week) -> None:
    chosen, left_out = filters.render(week), state.current_workspace().left_out
    wanted = partial(chosen.passes, week)
    shown = list(filter(wanted, week.requests.values()))
    with _above_table():
        if st.button("Add a request", icon=":material/add:"):
            additions.add_request(week)
        order = st.selectbox("Order", ORDERS, label_visibility="collapsed", width=180)
        if left_out:
            st.button("Put all back", on_click=_put_back, args=[week])
        if shown and len(shown) < len(week.requests):
            st.button(f"Leave out these {len(shown):,}", on_click=_leave_out, args=[week, shown])
        status = f"{len(shown):,} of {counted(len(week.requests), 'request')}"
        st.caption(status + (f", and {len(left_out):,} left out" if left_out else ""), help=HOW_TO)
    table = partial(request_table, wanted=wanted, order=order)
    edit_live(
        "requests",
        table,
        partial(with_request_rows, wanted=wanted, carrier=additions.usable_carrier()),
        request_columns(),
        id_column="request_id",
        groups=REQUEST_GROUPS,
        view=(chosen, order),
    )


def fleet(week: Week) -> None:
    depots = Counter(week.locations[truck.depot].label for truck in week.trucks.values())
    spread = ", ".join(f"{number} at {escape(name)}" for name, number in depots.most_common(12))
    st.caption(f"{counted(len(week.trucks), 'truck')}, for this week only. {HOW_TO}", help=spread or None)
    edit_live(
        "fleet", fleet_table, with_fleet_rows, configs(TRUCKS), id_column="truck_id", groups=FLEET_GROUPS
    )


def locations(week: Week) -> None:
    with_hours = sum(opening_ranges(place) is not None for place in week.locations.values())
    with _above_table():
        if st.button("Add a location", icon=":material/add:"):
            additions.add_location(week)
        status = f"{counted(len(week.locations), 'location')}, {with_hours:,} with opening hours"
        st.caption(status, help=HOW_TO)
    edit_live(
        "locations",
        location_table,
        with_location_rows,
        configs(LOCATIONS),
        id_column="location_id",
        groups=LOCATION_GROUPS,
    )


def _above_table() -> DeltaGenerator:
    """Buttons go on the left, as a table's own toolbar floats above its right corner."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def _leave_out(week: Week, unwanted: list[Request]) -> None:
    left_out = {**state.current_workspace().left_out, **{request.id: request for request in unwanted}}
    staying = [request for request in week.requests.values() if request.id not in left_out]
    state.set_week(week.with_requests(staying), left_out)


def _put_back(week: Week) -> None:
    whole = week.with_requests([*week.requests.values(), *state.current_workspace().left_out.values()])
    with problems_shown():
        validate_week(whole)
        state.set_week(whole)
