"""What a km, an hour and a truck cost."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.fields import Fields, change_settings
from dashboard.state import carrier
from engine.model import Week
from engine.model.settings import USUAL_RATES

_COVERS = {
    "per_km": "Diesel, tyres, upkeep and tolls, loaded or empty.",
    "per_hour": "The driver, from the start of a shift to its end. Rests are free.",
    "per_truck": "Tractor and trailer, for each truck that works in the week.",
}


def render(week: Week) -> None:
    st.caption(
        "These put euros on every plan, with charters at their own prices. They do not steer the plan: "
        "the weights do. Euros are marked as an estimate until you have given all three."
    )
    fields = Fields(week.settings, _change)
    for column, (name, covers) in zip(st.columns(3), _COVERS.items(), strict=True):
        with column, st.container(border=True, height="stretch"):
            fields.number(f"rates.{name}", placeholder=f"{USUAL_RATES[name]:g}, our estimate")
            st.caption(covers)
    if carrier.learns_from(week):
        st.caption("Your carrier keeps these rates for the weeks to come.")


def _change(changes: Mapping[str, Any]) -> None:
    change_settings(changes)
    carrier.learn_rates(state.current_workspace(), changes)
