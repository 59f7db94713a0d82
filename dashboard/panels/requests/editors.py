"""The tabs in which the planner edits requests, trucks and locations."""

from collections import Counter
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.panels.requests import additions, filters
from dashboard.tables.editor import edit_live
from dashboard.tables.fleet import fleet_table, with_fleet_rows
from dashboard.tables.grid import configs
from dashboard.tables.locations import location_columns, location_table, with_location_rows
from dashboard.tables.requests import request_columns, request_table, with_request_rows
from dashboard.text import count, escape
from engine.model import Request, Week
from engine.model.schema import TRUCKS
from engine.model.validation import validate_week


def requests(week: Week) -> None:
    chosen, left_out = filters.render(week), state.current_workspace().left_out
    wanted = partial(chosen.passes, week)
    shown = list(filter(wanted, week.requests.values()))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        status = f"{len(shown):,} of {count(len(week.requests), 'request')}"
        status += f", and {len(left_out):,} left out" if left_out else ""
        st.caption(f"{status}. Double-click a cell to edit it.", width="stretch")
        if left_out:
            st.button("Put all back", on_click=_put_back, args=[week])
        if shown and len(shown) < len(week.requests):
            st.button(f"Leave out these {len(shown):,}", on_click=_leave_out, args=[week, shown])
        if st.button("Add a request", icon=":material/add:"):
            additions.add_request(week)
    table = partial(request_table, wanted=wanted)
    edit_live("requests", table, with_request_rows, request_columns(week), view=chosen)


def fleet(week: Week) -> None:
    depots = Counter(week.locations[truck.depot].label for truck in week.trucks.values())
    spread = ", ".join(f"{number} at {escape(name)}" for name, number in depots.most_common(12))
    st.caption(
        f"{count(len(week.trucks), 'truck')}. Add one in the last row. "
        "To remove trucks, tick them at the left and press Delete.",
        help=spread or None,
    )
    edit_live("fleet", fleet_table, with_fleet_rows, configs(TRUCKS, week), rows="dynamic")


def locations(week: Week) -> None:
    with_hours = sum(place.opens is not None for place in week.locations.values())
    with st.container(horizontal=True, vertical_alignment="center"):
        status = f"{count(len(week.locations), 'location')}, {with_hours:,} with opening hours"
        st.caption(f"{status}. Double-click a cell to edit it.", width="stretch")
        if st.button("Add a location", icon=":material/add:"):
            additions.add_location(week)
    edit_live("locations", location_table, with_location_rows, location_columns(week))


def _leave_out(week: Week, unwanted: list[Request]) -> None:
    left_out = {**state.current_workspace().left_out, **{request.id: request for request in unwanted}}
    staying = [request for request in week.requests.values() if request.id not in left_out]
    state.set_week(week.with_requests(staying), left_out)


def _put_back(week: Week) -> None:
    whole = week.with_requests([*week.requests.values(), *state.current_workspace().left_out.values()])
    with problems_shown():
        validate_week(whole)
        state.set_week(whole)
