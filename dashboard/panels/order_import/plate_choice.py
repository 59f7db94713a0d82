"""Saying once which of the fleet's trucks each plate of a history is."""

from collections.abc import Mapping

import streamlit as st

from dashboard.page import problems_shown
from dashboard.state import carrier as own_carrier
from dashboard.text import escape
from engine.carrier.sample_fleet import has_own_trucks
from engine.model import Week
from engine.orders import Imported
from engine.store import CarrierStore
from engine.words.counting import counted

_A_FORM = 24  # the others follow once these are matched


def known() -> Mapping[str, str]:
    carrier = own_carrier.stored()
    return carrier.plates if carrier else {}


def render(imported: Imported, week: Week) -> None:
    named = {stop.truck_id for stop in imported.week.history}
    free = [id_ for id_ in week.trucks if id_ not in named]
    if not (imported.unknown_trucks and free and has_own_trucks(week)):
        return
    with st.form("plates"):
        st.markdown(
            f"**Which truck is it?** The history has {counted(len(imported.unknown_trucks), 'name')} "
            "that your fleet lacks. You say this once, and every import will use it."
        )
        with st.container(horizontal=True):
            chosen = {
                plate: st.selectbox(escape(plate), free, None, placeholder="None of them", width=190)
                for plate in imported.unknown_trucks[:_A_FORM]
            }
        matches = {plate: id_ for plate, id_ in chosen.items() if id_}
        if st.form_submit_button("Match these") and matches:
            with problems_shown():
                CarrierStore().change(lambda carrier: carrier.with_plates(matches, week.trucks))
                st.rerun()
