"""Drivers' hours, transfers, cleaning and travel."""

from datetime import datetime

import streamlit as st

from dashboard.fields import Fields, change_settings, settings_fields
from dashboard.panels.settings import roads
from dashboard.tables.changeovers import changeover_table, with_changeover_rows
from dashboard.tables.editor import edit_live
from dashboard.tables.grid import configs
from engine.model import Week
from engine.model.schema import CHANGEOVERS


def hours(week: Week) -> None:
    fields = settings_fields()
    drivers, period = st.columns(2, border=True)
    with drivers:
        st.markdown("**Drivers**")
        with st.container(horizontal=True):
            fields.number("hours.max_shift_hours", "From the first to the last work, waiting included.")
            fields.number("hours.rest_hours", "Any halt of this length counts as a rest.")
        fields.switch("hours.driving_limits")
        st.caption(
            "A 45-minute break after 4.5 hours of driving; 9 hours of driving a shift, twice a week 10; "
            "56 a week. Reduced and split rests, the fortnight, night work and driving bans are not planned."
        )
    with period:
        st.markdown("**The week**")
        with st.container(horizontal=True):
            moving = Fields(week.settings, lambda changes: _move(week, changes["week"]["start"]))
            moving.moment("week.start", week.start, "The end moves along.")
            fields.moment("week.end", week.end, "All trucks are home by then.")
        with_hours = sum(place.opens is not None for place in week.locations.values())
        st.caption(f"Sites with daily opening hours: {with_hours:,}. Edit them under Requests, Locations.")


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


def travel(week: Week) -> None:
    fields = settings_fields()
    distances, emissions = st.columns([2, 1])
    with distances, st.container(border=True):
        roads.render()
    with emissions, st.container(border=True):
        st.markdown("**Emissions**")
        fields.number("emissions.litres_per_km")
        fields.number("emissions.co2_kg_per_litre", "3.256 is the Dutch well-to-wheel factor for B7.")
        st.caption("These change the CO2 figure, and not the plan.")


def _move(week: Week, start: datetime | None) -> None:
    change_settings({"week": {"start": start, "end": start and start + (week.end - week.start)}})


def _changeovers(week: Week) -> None:
    st.markdown("**Changeovers**")
    st.caption("A pair that is not listed needs a cleaning, unless both loads are the same product.")
    if not any(place.kind == "cleaning" for place in week.locations.values()):
        st.warning("This week has no cleaning station. Add one under Requests, Locations.")
    columns = configs(CHANGEOVERS, week)
    edit_live("changeovers", changeover_table, with_changeover_rows, columns, rows="dynamic")
