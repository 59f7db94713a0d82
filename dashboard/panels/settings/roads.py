"""Which distances the week rests on: the bundled network, straight lines, a table, or an OSRM server."""

import os
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import deleting, state, typed
from dashboard.fields import change_settings, settings_fields
from dashboard.page import TABLE_FILES, problems_shown
from dashboard.state.jobs import Job
from dashboard.text import escape
from engine.files.week.notices import network_notices
from engine.files.week.road_file import read_road_table
from engine.files.week.table_doubts import table_doubts
from engine.geo.distances import distance_basis
from engine.geo.network.timing import speeds
from engine.geo.osrm import MAX_SNAP_KM, MAX_SPEED_KMH, FetchedRoads, fetch_roads
from engine.geo.servers import server_address
from engine.model import InputError, Problem, RoadTable, Week
from engine.words.counting import counted

SOURCES = NETWORK, STRAIGHT, TABLE, SERVER = (
    "Road network (estimate)",
    "Straight lines",
    "Distance table",
    "OSRM server",
)

Fetch = Job[float, tuple[Week, FetchedRoads | None]]


def render() -> None:
    st.markdown("**Distances**")
    job: Fetch | None = state.current_jobs().get("roads")
    if job and not job.running:
        _finish(job)
    week = state.need_week()
    _in_use(week)
    if state.current_jobs().get("roads"):
        _progress()
        return
    values = state.current_workspace().page_values
    estimate = NETWORK if week.settings.travel.network else STRAIGHT
    opened = values.get("roads_source")
    st.session_state["roads_source"] = opened if opened in (TABLE, SERVER) else estimate
    source = st.segmented_control(
        "Source of distances",
        SOURCES,
        required=True,
        key="roads_source",
        on_change=_choose,
        label_visibility="collapsed",
    )
    {NETWORK: _network, STRAIGHT: _straight, TABLE: _upload, SERVER: _server}[source or estimate](week)


def _choose() -> None:
    """An estimate applies at once. A table or a server needs its form filled in first."""
    source = state.current_workspace().page_values["roads_source"] = st.session_state["roads_source"]
    if source in (NETWORK, STRAIGHT):
        change_settings({"travel": {"network": source == NETWORK}})


def _in_use(week: Week) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"This week uses {escape(distance_basis(week))}.", width="stretch")
        if week.roads:
            table = f"this week's distances from {week.roads.source}"
            remove = partial(deleting.edit_week, f"Removed {table}", partial(replace, roads=None))
            deleting.button("Remove the table", f"Remove {table}?", "roads", remove, icon=":material/delete:")
    about, notices = state.current_workspace().page_values.get("roads_notices", (None, []))
    for notice in notices if about is week.roads else []:
        st.warning(escape(notice))


def _network(week: Week) -> None:
    settings_fields().number("travel.speed_kmh")
    st.caption(
        f"The shortest way over Europe's main roads, at {speeds(week.settings.travel.speed_kmh)}. It knows "
        "no traffic, one-way roads or weight limits."
        + (" It applies only to trips that the table lacks." if week.roads else "")
    )
    for notice in network_notices(week):
        st.warning(escape(notice))


def _straight(week: Week) -> None:
    fields = settings_fields()
    with st.container(horizontal=True):
        fields.number("travel.detour_factor", "Road km for each km in a straight line.")
        fields.number("travel.speed_kmh")
    st.caption(
        "These apply only to trips that the table lacks."
        if week.roads
        else "Straight lines flatter a plan. A detour factor of about 1.2 comes near to road distance."
    )


def _upload(week: Week) -> None:
    st.caption(
        "A row for each trip, under from, to, km and minutes. Or a square table of km, with location ids "
        "down the side and along the top, and if you have it a second one with “minutes” in its name."
    )
    files = st.file_uploader(
        "Distance table", TABLE_FILES, accept_multiple_files=True, label_visibility="collapsed"
    )
    if st.button("Use this table", type="primary", disabled=not files):
        with problems_shown():
            _use(*read_road_table({file.name: file.getvalue() for file in files}, week))
            st.rerun()


def _server(week: Week) -> None:
    values = state.current_workspace().page_values
    first_time = os.environ.get("BULKPLAN_OSRM", ""), MAX_SPEED_KMH, MAX_SNAP_KM
    server, speed, snap = values.get("roads_server", first_time)
    typed.begin_form()
    with st.form("roads_server", border=False):
        server = st.text_input("Server address", server, placeholder="http://localhost:5000")
        with st.container(horizontal=True):
            about = "OSRM times a car. No trip will average more than this."
            speed = typed.number("Truck speed cap (km/h)", float(speed), 1, 200, help=about)
            about = "A location that lies further from a road is reported, and keeps straight lines."
            snap = typed.number("Furthest from a road (km)", float(snap), 0.1, 100, help=about)
        refresh = st.checkbox("Discard this server's earlier answers", help="For when its map has changed.")
        st.caption(
            f"The server gets the coordinates of {counted(len(week.locations), 'location')}, and no names."
        )
        if not st.form_submit_button("Fetch road distances", type="primary") or typed.unreadable():
            return

    def work(job: Fetch) -> tuple[Week, FetchedRoads | None]:
        return week, fetch_roads(
            week,
            server,
            max_speed_kmh=speed,
            max_snap_km=snap,
            refresh=refresh,
            on_progress=job.report,
            cancel=job.cancel,
        )

    values["roads_server"] = server, speed, snap
    with problems_shown():
        server_address(server)
        state.current_jobs().start("roads", work)
        st.rerun()


@st.fragment(run_every=0.5)
def _progress() -> None:
    job: Fetch | None = state.current_jobs().running("roads")
    if job is None:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.progress(job.latest or 0.0, "Stopping" if job.cancel.is_set() else "Fetching trips")
        st.button("Stop", icon=":material/stop:", on_click=job.cancel.set)
    st.caption("The fetch goes on if you leave. Come back here to give the week its distances.")


def _finish(job: Fetch) -> None:
    state.current_jobs().forget("roads")
    with problems_shown():
        if job.outcome is None:
            raise job.error or RuntimeError("The fetch ended without an outcome.")
        asked_for, fetched = job.outcome
        if fetched is None:
            st.info("Stopped. What was fetched is kept, so the next fetch goes on from there.")
        elif _positions(asked_for) != _positions(state.need_week()):
            raise InputError(Problem("The locations changed during the fetch.", "Fetch again."))
        else:
            doubts = table_doubts(asked_for, fetched.roads)
            _use(fetched.roads, [*fetched.notices, *(f"OSRM: {doubt}." for doubt in doubts)])
            st.rerun()


def _positions(week: Week) -> dict[str, tuple[float, float]]:
    return {id_: (location.lat, location.lon) for id_, location in week.locations.items()}


def _use(roads: RoadTable | None, notices: list[str]) -> None:
    if former := state.need_week().roads:
        action = f"Replaced this week's distances from {former.source}"
        deleting.perform(partial(deleting.edit_week, action, partial(replace, roads=roads)))
    else:
        state.set_week(replace(state.need_week(), roads=roads))
    state.current_workspace().page_values["roads_notices"] = state.need_week().roads, notices
