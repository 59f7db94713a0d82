"""What a km, an hour, a truck and a cleaning cost, and the tolls."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.fields import Fields, change_settings
from dashboard.page import problems_shown
from dashboard.state import carrier
from dashboard.text import escape
from dashboard.typed import number_column
from engine.files.week.typed import read_typed, typed_text
from engine.model import Week
from engine.model.countries import EUROPE, NEIGHBOURS
from engine.model.usual_rates import SECOND_HAND_TOLLS, USUAL_RATES

_COVERS = {
    "per_km": "Diesel, tyres and upkeep, loaded or empty.",
    "per_hour": "The driver, from the start of a shift to its end. Rests are free.",
    "per_truck": "Tractor and trailer, for each truck that works in the week.",
}
_MOST_TOLL = 100  # euros a km


def render(week: Week) -> None:
    rates = week.settings.rates
    role = "The plan is made to lower these." if week.settings.weights.euros else "These only price the plan."
    kept = " Your carrier keeps them for the weeks to come." if carrier.learns_from(week) else ""
    st.caption(f"{role} Euros are marked as an estimate while any rate is our guess.{kept}")
    *usual, cleaning = st.columns(4, border=True)
    for column, (name, covers) in zip(usual, _COVERS.items(), strict=True):
        with column:
            Fields(week.settings, _change).number(
                f"rates.{name}", placeholder=f"{USUAL_RATES[name]:g}, our guess"
            )
            st.caption(covers)
    with cleaning:
        own = rates.model_copy(update={"per_cleaning": None}) if rates.cleaning_is_guessed else rates
        Fields(week.settings.model_copy(update={"rates": own}), _change_cleaning).number(
            "rates.per_cleaning", placeholder=f"{rates.per_cleaning:g}, our guess"
        )
        st.caption("The station's bill. Its time is paid by the hour.")
    with st.container(border=True):
        _tolls(week)


def _tolls(week: Week) -> None:
    rates = week.settings.rates
    st.markdown("**Tolls, in euros a km**")
    if rates.tolls and rates.tolls_source:
        st.caption(f"These began as {escape(rates.tolls_source)}. Empty a field to remove its country.")
    if week.roads and week.roads.toll is not None and week.roads.priced_at is None:
        st.caption("Where your distance table gives a trip's toll, that counts instead.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        added = st.session_state.get("toll_country")
        for code in dict.fromkeys([*rates.tolls, *filter(None, [added])]):
            _toll_field(code, rates.tolls.get(code))
        others = sorted((EUROPE.keys() | NEIGHBOURS) - rates.tolls.keys())
        st.selectbox("Add a country", others, None, key="toll_country", placeholder="Choose", width=130)
        if not rates.tolls:
            about = "Second-hand, for 40 t and Euro VI. Take tolls out of your rate a km if they are in it."
            st.button(
                "Fill in the usual tolls", help=about, on_click=_change, args=[{"rates": SECOND_HAND_TOLLS}]
            )


def _toll_field(code: str, rate: float | None) -> None:
    column, key = (
        number_column(f"Toll a km in {code}", 0, _MOST_TOLL, "number", required=False),
        f"toll:{code}",
    )

    def write() -> None:
        with problems_shown():
            _change({"rates": {"tolls": {code: read_typed(column, st.session_state[key])}}})

    st.session_state[key] = typed_text(column, rate)
    st.text_input(code, key=key, on_change=write, autocomplete="off", width=72)


def _change_cleaning(changes: Mapping[str, Any]) -> None:
    _change({"rates": {"per_cleaning": changes["rates"]["per_cleaning"] or 0, "guessed_per_cleaning": 0}})


def _change(changes: Mapping[str, Any]) -> None:
    change_settings(changes)
    carrier.learn_rates(state.current_workspace(), changes)
