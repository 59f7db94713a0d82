"""What stands to the left of the side panel: the board, or a list whose rows open in that panel."""

from dataclasses import replace
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from dashboard import state
from dashboard.panels.shared.legend import timeline_legend
from dashboard.panels.shared.listing import page_of, show_listing
from dashboard.panels.timeline import viewport
from dashboard.state.cache import remembered
from dashboard.theme import current_palette, show_figure
from engine.charts import listings, timelines
from engine.charts.palette import Palette
from engine.charts.selection import Selection
from engine.charts.time_axis import TimeAxis
from engine.model import Activity, Week
from engine.review.focus import Focus
from engine.review.reading import Reading
from engine.words.counting import counted

TRUCKS_A_PAGE = 100
_LISTED_ROWS = 15

_days = remembered(timelines.board_days)
_requests, _transfers = remembered(listings.requests), remembered(listings.transfers)
_depots = remembered(listings.depots)


@remembered
def _tooltips(week: Week) -> dict[Activity, str]:
    return {}


@remembered
def _board(
    reading: Reading, truck_ids: tuple[str, ...], axis: TimeAxis, palette: Palette, **marks: Any
) -> go.Figure:
    return timelines.board(reading, truck_ids, axis, palette, tooltips=_tooltips(reading.week), **marks)


def board(reading: Reading, focus: Focus) -> None:
    shown, selection, palette = state.need_plan(), state.selection(), current_palette()
    axis = TimeAxis.spanning(reading).within(focus)
    journey = reading.journeys.get(selection.request_id or "")
    selected = journey.truck_ids if journey else [id_ for id_ in [selection.truck_id] if id_]
    first = selection.truck_id if selection.truck_id in selected else next(iter(selected), None)
    # A truck keeps its row on a day without work, so that the board stands still from day to day.
    wanted = {
        route.truck.id for route in replace(focus, start=Focus().start, end=Focus().end).routes(reading)
    }
    in_view = [id_ for id_ in reading.week.trucks if id_ in wanted or id_ in selected]
    if not in_view:
        st.info("No truck matches these filters." if reading.routes else "No truck works in this plan.")
        return
    rows = st.container(key="rows", gap=None)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        timeline_legend(palette, holdups=bool(shown.plan.holdups))
        truck_ids = tuple(page_of(in_view, TRUCKS_A_PAGE, "fleet_page", first))
    decisions = shown.working.decisions
    figure = _board(
        reading,
        truck_ids,
        axis,
        palette,
        selection=selection,
        violations=shown.verdict.violations,
        locked=decisions.locked,
        withdrawn=frozenset(decisions.withdrawn),
        moved=frozenset(decisions.moved),
        now=shown.now,
    )
    with rows:
        show_figure(_days(reading, axis, palette), "days")
        show_figure(figure, "board", lambda target: state.select(*Selection.from_target(target)))
        viewport.scroll_to(truck_ids.index(first) if first in truck_ids else None)


def requests(reading: Reading, focus: Focus) -> None:
    table = _requests(reading.week, reading.plan)
    _list(
        table[table["Request"].isin(focus.request_ids(reading))],
        "requests",
        "No request matches these filters.",
    )


def transfers(reading: Reading, focus: Focus) -> None:
    table = _transfers(reading.week, reading.plan)
    nothing = "This plan has no transfers." if table.empty else "No transfer matches these filters."
    table = table[table["Request"].isin(focus.request_ids(reading))]
    table = table[(table["Dropped"] < focus.end) & (table["Hooked"] >= focus.start)]
    if not table.empty:
        standing, waiting = table["Trailer stands (h)"].median(), table["Truck waits (h)"].sum()
        st.markdown(
            f"{counted(len(table), 'transfer')}. The median trailer stands {standing:,.1f} hours, "
            f"and trucks wait {waiting:,.1f} hours in all for a trailer."
        )
    _list(table, "transfers", nothing)
    depots = _depots(reading.week, reading.plan)
    if not depots.empty:
        st.markdown("**Trailers at the depots,** over the whole week")
        st.caption(
            "A truck that drops a loaded trailer takes an empty one away. The spare ones must stand ready "
            "when the week starts, and count as in use only once a truck has taken them."
        )
        st.dataframe(depots, hide_index=True, width="content")


def _list(table: pd.DataFrame, key: str, nothing: str) -> None:
    if table.empty:
        st.info(nothing)
    else:
        show_listing(
            table, rows=_LISTED_ROWS, key=key, on_click=lambda row: state.select(request_id=row["Request"])
        )
