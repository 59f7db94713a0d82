"""What stands to the left of the side panel: the board, or a list whose rows open in that panel."""

from collections.abc import Sequence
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
from engine.charts.activities import town
from engine.charts.palette import Palette
from engine.charts.selection import Selection
from engine.charts.spells import Spell
from engine.charts.time_axis import TimeAxis
from engine.model import Week
from engine.review.focus import Focus
from engine.review.reading import Reading
from engine.words.counting import counted
from engine.words.rounding import HOURS

TRUCKS_A_PAGE = 100
_LISTED_ROWS, _ROWS_ABOVE_A_TRANSFER = 13, 6
# The side panel tells these columns: the first never have room in a narrow window, the others not beside it.
_HIDDEN = {"requests": ("Trucks", "At pickup", "At delivery"), "transfers": ("Customer",)}
_IN_THE_PANEL = (
    *("Customer", "Status", "Loaded", "Unloaded"),
    *("Dropped by", "Hooked by", "Trailer stands (h)", "Truck waits (h)"),
)

_days = remembered(timelines.board_days)
_requests, _transfers = remembered(listings.requests), remembered(listings.transfers)
_depots = remembered(listings.depots)


@remembered
def _tooltips(week: Week) -> dict[Spell, str]:
    return {}


@remembered
def _board(
    reading: Reading, truck_ids: tuple[str, ...], axis: TimeAxis, palette: Palette, **marks: Any
) -> go.Figure:
    return timelines.board(reading, truck_ids, axis, palette, tooltips=_tooltips(reading.week), **marks)


def board(reading: Reading, focus: Focus) -> None:
    selection = state.selection()
    journey = reading.journeys.get(selection.request_id or "")
    selected = journey.truck_ids if journey else [id_ for id_ in [selection.truck_id] if id_]
    # A truck keeps its row on a day without work, so that the board stands still from day to day.
    wanted = {
        route.truck.id for route in replace(focus, start=Focus().start, end=Focus().end).routes(reading)
    }
    in_view = [id_ for id_ in reading.week.trucks if id_ in wanted or id_ in selected]
    if not in_view:
        st.info("No truck matches these filters." if reading.routes else "No truck works in this plan.")
        return
    picked = selection.truck_id if selection.truck_id in selected else next(iter(selected), None)
    rows = st.container(key="rows", gap=None)
    truck_ids = page_of(in_view, TRUCKS_A_PAGE, "fleet_page", picked)
    with rows:
        if picked and picked in truck_ids:
            truck_ids = timelines.brought_together(truck_ids, selected, picked)
        figure = _draw(reading, focus, truck_ids, TimeAxis.spanning(reading).within(focus))
        if picked in truck_ids:
            headings = len(journey.handovers) if journey else 0
            viewport.scroll_to(truck_ids.index(selected[0]), len(selected) + headings)
    timeline_legend(current_palette(), figure)


def _draw(reading: Reading, focus: Focus, truck_ids: Sequence[str], axis: TimeAxis) -> go.Figure:
    shown, palette = state.need_plan(), current_palette()
    decisions = shown.working.decisions
    loads = frozenset(id_ for id_ in reading.week.requests if focus.wants(reading, id_))
    figure = _board(
        reading,
        tuple(truck_ids),
        axis,
        palette,
        selection=state.selection(),
        violations=shown.verdict.violations,
        locked=decisions.locked,
        withdrawn=frozenset(decisions.withdrawn),
        moved=frozenset(decisions.moved),
        marked=loads if focus.customers else None,
        now=shown.now,
    )
    show_figure(_days(reading, axis, palette), "days")
    show_figure(figure, "board", lambda target: state.select(*Selection.from_target(target)))
    return figure


def requests(reading: Reading, focus: Focus) -> None:
    table = _requests(reading.week, reading.plan)
    table = table[table["Request"].isin(focus.request_ids(reading))]
    week = reading.week
    loads = [week.requests[id_] for id_ in table["Request"]]
    table = table.assign(
        From=[town(week, each.origin) for each in loads],
        To=[town(week, each.delivery.location) for each in loads],
    )
    _list(table, "requests", "No request matches these filters.", _LISTED_ROWS)


def transfers(reading: Reading, focus: Focus) -> None:
    """The trucks of the selected one are drawn below the list."""
    table = _transfers(reading.week, reading.plan)
    nothing = "This plan has no transfers." if table.empty else "No transfer matches these filters."
    table = table[table["Request"].isin(focus.request_ids(reading))]
    table = table[(table["Dropped"] < focus.end) & (table["Hooked"] >= focus.start)]
    if not table.empty:
        standing, waiting = table["Trailer stands (h)"].median(), table["Truck waits (h)"].sum()
        st.markdown(
            f"{counted(len(table), 'transfer')}. The median trailer stands {HOURS.text(standing)} hours, "
            f"and trucks wait {HOURS.text(waiting)} hours in all for a trailer."
        )
    journey = reading.journeys.get(state.selection().request_id or "")
    halves = [half for pair in journey.handovers for half in pair] if journey else []
    _list(table, "transfers", nothing, _ROWS_ABOVE_A_TRANSFER if halves else _LISTED_ROWS)
    if journey and halves:
        axis = TimeAxis.around(min(half.start for half in halves), max(half.end for half in halves))
        with st.container(gap=None):
            figure = _draw(reading, Focus(), journey.truck_ids, axis)
        timeline_legend(current_palette(), figure)
    else:
        _trailers(reading)


def _trailers(reading: Reading) -> None:
    depots = _depots(reading.week, reading.plan)
    if not depots.empty:
        st.markdown(
            "**Trailers at the depots,** over the whole week",
            help="A truck that drops a loaded trailer takes an empty one away. The spare ones must stand "
            "ready when the week starts, and count as in use only once a truck has taken them.",
        )
        st.dataframe(depots, hide_index=True, width="content")


def _list(table: pd.DataFrame, key: str, nothing: str, rows: int) -> None:
    if table.empty:
        st.info(nothing)
        return
    show_listing(
        table,
        hidden=_HIDDEN[key] + (_IN_THE_PANEL if state.selection().request_id else ()),
        rows=rows,
        key=key,
        on_click=lambda row: state.select(request_id=row["Request"]),
    )
