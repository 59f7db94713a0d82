"""The Timeline page's views of the fleet, of one request, and of the transfers."""

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.panels.shared import itinerary
from dashboard.panels.shared.focus import truck_picker
from dashboard.panels.shared.legend import timeline_legend
from dashboard.panels.shared.listing import page_of, show_listing
from dashboard.state.cache import remembered
from dashboard.text import count, escape
from dashboard.theme import current_palette, show_figure
from engine.charts import listings
from engine.charts.activities import load_in_words
from engine.charts.time_axis import TimeAxis
from engine.charts.timelines import fleet_timeline, request_timeline, truck_timeline
from engine.review.focus import Focus
from engine.review.reading import Reading
from engine.review.wording import place

TRUCKS_A_PAGE = 100
_FLEET_PIXELS = 600

_fleet_timeline = remembered(fleet_timeline)
_requests, _transfers = remembered(listings.requests), remembered(listings.transfers)


def fleet(reading: Reading, focus: Focus) -> None:
    palette, axis = current_palette(), TimeAxis.spanning(reading).within(focus)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        selected = truck_picker(reading, width=220)
        links = st.toggle(
            "Join all drops to their hooks", True, key="timeline_links", persist_state="session"
        )
        truck_ids = page_of(
            [route.truck.id for route in focus.routes(reading)], TRUCKS_A_PAGE, "fleet_page", selected
        )
    timeline_legend(palette)
    with st.container():  # always there, so that the fleet below keeps its place and its scroll
        if selected:
            with st.container(border=True, gap="xxsmall"):
                st.markdown(f"**{escape(selected)}** · {itinerary.about(reading, selected)}")
                show_figure(
                    truck_timeline(reading, selected, palette, axis=axis), "truck", state.select_truck
                )
                st.caption(
                    "Above the truck: those it swaps trailers with. Below it: its loads in their windows."
                )
    if not truck_ids:
        st.info("No truck matches these filters." if reading.routes else "No truck works in this plan.")
        return
    figure = _fleet_timeline(
        reading, tuple(truck_ids), palette, axis=axis, selected=selected, links=links, legend=False
    )
    with st.container(
        border=True, height=_FLEET_PIXELS if figure.layout.height > _FLEET_PIXELS else "content"
    ):
        show_figure(figure, "fleet", state.select_truck)
    st.caption(
        f"{count(len(truck_ids), 'truck')}. Click a bar to select its truck. "
        "Drag across the chart to zoom, and double-click to go back."
    )


def requests(reading: Reading, focus: Focus) -> None:
    table = _requests(reading.week, reading.plan)
    table = table[table["Request"].isin(focus.request_ids(reading))]
    _follow(reading, table, "followed_request", "No request matches these filters.")


def transfers(reading: Reading, focus: Focus) -> None:
    table = _transfers(reading.week, reading.plan)
    nothing = "This plan has no transfers." if table.empty else "No transfer matches these filters."
    table = table[table["Request"].isin(focus.request_ids(reading))]
    table = table[(table["Dropped"] < focus.end) & (table["Hooked"] >= focus.start)]
    if not table.empty:
        standing, waiting = table["Trailer stands (h)"].median(), table["Truck waits (h)"].sum()
        st.markdown(
            f"{count(len(table), 'transfer')}. The median trailer stands {standing:,.1f} hours, "
            f"and trucks wait {waiting:,.1f} hours in all for a trailer."
        )
    _follow(reading, table, "followed_transfer", nothing)


def _follow(reading: Reading, table: pd.DataFrame, key: str, nothing: str) -> None:
    """One of the table's requests across its trucks, and the table, where a click chooses another."""
    if table.empty:
        st.info(nothing)
        return
    week, palette = reading.week, current_palette()
    with st.container(horizontal=True, vertical_alignment="center"):
        request_id = st.selectbox(
            "Request",
            list(dict.fromkeys(table["Request"])),
            format_func=lambda id_: load_in_words(week, id_),
            label_visibility="collapsed",
            key=key,
            width=340,
        )
        journey = reading.journeys[request_id]
        lane = f"{place(week, journey.request.origin)} to {place(week, journey.request.delivery.location)}"
        staged = " · loaded last week" if journey.request.staged_at else ""
        st.caption(f"{escape(lane)}{staged} · {journey.outcome}")
    timeline_legend(palette)
    with st.container(border=True):
        show_figure(request_timeline(reading, request_id, palette), f"{key}_chart")
    show_listing(
        table, key=f"{key}_table", on_click=lambda row: st.session_state.update({key: row["Request"]})
    )
