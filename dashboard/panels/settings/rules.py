"""Transfers, cleaning and travel."""

import streamlit as st

from dashboard.fields import settings_fields
from dashboard.panels.settings import roads
from dashboard.tables.changeovers import changeover_table, with_changeover_rows
from dashboard.tables.editor import edit_live
from dashboard.tables.grid import configs
from engine.model import Week
from engine.model.schema import CHANGEOVERS


def handling(week: Week) -> None:
    fields = settings_fields()
    cleaning, transfers = st.columns(2)
    with cleaning, st.container(border=True):
        st.markdown("**Cleaning**")
        captions = [
            "After unloading, wherever the request names a station.",
            "At the station that suits the way on. Always before hooking or going home.",
        ]
        fields.choice("handling.cleaning", captions)
        fields.number("handling.cleaning_minutes", width=220)
        if week.settings.handling.cleaning == "by_product":
            _changeovers(week)
    with transfers, st.container(border=True):
        st.markdown("**Transfers**")
        fields.switch("handling.transfers")
        st.caption("One truck drops a loaded trailer at a depot, and any truck hooks it later.")
        fields.number("handling.transfer_minutes", width=220)
    with transfers, st.container(border=True):
        st.markdown("**Docks and trailers**")
        fields.switch("handling.heed_docks")
        st.caption(
            "A location then serves only as many trucks at once as it has docks. Off, more earn a warning."
        )
        about = (
            "A new search keeps the trailers in use at once within this number, or says by how many it fails."
        )
        fields.number("handling.trailers", about, placeholder="Not known", width=220)


def travel(week: Week) -> None:
    fields = settings_fields()
    distances, emissions = st.columns([5, 2])
    with distances, st.container(border=True):
        roads.render()
    with emissions, st.container(border=True):
        st.markdown("**Emissions**")
        fields.number("emissions.litres_per_km")
        fields.number("emissions.co2_kg_per_litre", "3.256 is the Dutch well-to-wheel factor for B7.")
        st.caption("These change the CO2 figure, and not the plan.")


def _changeovers(week: Week) -> None:
    st.markdown("**Changeovers**")
    st.caption("A pair that is not listed needs a cleaning, unless both loads are the same product.")
    if not any(place.kind == "cleaning" for place in week.locations.values()):
        st.warning("This week has no cleaning station. Add one under Requests, Locations.")
    edit_live("changeovers", changeover_table, with_changeover_rows, configs(CHANGEOVERS))
