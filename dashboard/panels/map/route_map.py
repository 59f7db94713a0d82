"""The Map page's map, with its legend, its options and the slider through the week."""

from dataclasses import replace
from datetime import datetime, timedelta

import streamlit as st

from dashboard import state
from dashboard.charts.routes import MapView, routes_deck
from dashboard.panels.shared.legend import map_legend, position_legend
from dashboard.theme import current_palette
from engine.charts.time_axis import TimeAxis
from engine.charts.traffic import map_note
from engine.geo.basemap import CREDIT
from engine.review.focus import Focus
from engine.review.reading import Reading

_STEP = timedelta(minutes=15)


def render(reading: Reading, focus: Focus, selected: str | None) -> None:
    palette = current_palette()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        moment = _moment(reading, focus)
        view = _options(MapView(focus, selected, moment, clicks=st.session_state.get("map_clicks", 0)))
    with st.container(gap="xsmall"):
        (position_legend if moment else map_legend)(palette)
        st.pydeck_chart(
            routes_deck(reading, view, palette),
            height=view.size[1],
            key="route_map",
            on_select=lambda: _select_clicked(reading),
            alt="Map of the plan's loaded and empty trips",
        )
        st.caption(map_note(reading.week, "Map: © CARTO." if view.online_tiles else CREDIT))


def _moment(reading: Reading, focus: Focus) -> datetime | None:
    axis = TimeAxis.spanning(reading).within(focus)
    wanted = st.toggle("Truck positions", key="map_positions", persist_state="session")
    clock = reading.plan.driven_until
    moment: datetime = st.slider(
        "Moment",
        axis.start,
        axis.end,
        clock if clock and axis.start <= clock <= axis.end else axis.start + timedelta(hours=12),
        _STEP,
        format="ddd D MMM HH:mm",
        label_visibility="collapsed",
        on_change=lambda: st.session_state.update(map_positions=True),
    )
    return moment if wanted else None


def _options(view: MapView) -> MapView:
    with st.popover("Layers", icon=":material/layers:"):
        return replace(
            view,
            loaded=st.checkbox("Loaded trips", True, key="map_loaded", persist_state="session"),
            empty=st.checkbox("Empty trips", True, key="map_empty", persist_state="session"),
            online_tiles=st.checkbox(
                "Online map",
                key="map_online",
                persist_state="session",
                help="Your browser fetches the map from CARTO, which sees the area but not your plan.",
            ),
        )


def _select_clicked(reading: Reading) -> None:
    clicked = st.session_state["route_map"].selection.objects
    fleet = list(reading.week.trucks)
    for row in (row for rows in clicked.values() for row in rows):
        st.session_state["map_clicks"] = st.session_state.get("map_clicks", 0) + 1
        if row.get("truck", len(fleet)) < len(fleet):
            state.select(fleet[row["truck"]])
