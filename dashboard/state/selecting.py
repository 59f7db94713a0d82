"""The load or truck that the board's side panel shows. The truck is the one that the Map selects too."""

import streamlit as st

from dashboard import state
from engine.charts.selection import NOTHING, Selection

_KEPT = "selection"


def selection() -> Selection:
    """An address with `?request=ID` selects that request."""
    if "request" in st.query_params:
        select_request(st.query_params.pop("request"))
    kept: Selection = state.current_workspace().kept.get(_KEPT, NOTHING)
    shown, truck_id = state.current_plan(), state.selected_truck()
    holds = shown and kept.request_id in shown.week.requests and kept.truck_id == truck_id
    return kept if holds else Selection(truck_id)


def select(selected: Selection) -> None:
    state.current_workspace().kept[_KEPT] = selected
    state.select_truck(selected.truck_id)


def select_request(request_id: str) -> None:
    select(Selection(request_id=request_id))
