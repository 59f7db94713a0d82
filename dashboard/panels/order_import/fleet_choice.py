"""The fleet that imported orders are planned with: the carrier's, which is set up here the first time."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

import streamlit as st

from dashboard import state
from dashboard.panels.requests import carrier as carrier_panel
from dashboard.state import carrier as own_carrier
from dashboard.state.cache import remembered, sample_named
from dashboard.text import escape
from engine.model import Week
from engine.orders.carrier import Carrier
from engine.orders.fleet import fleet_in_words
from engine.store import WeekStore

OWN, SAMPLE, HISTORY = "Your carrier", "The synthetic sample", "None yet: the history will bring the trucks"


def choice() -> Carrier | None:
    """None while the planner's own carrier is chosen, and has no trucks yet."""
    week, store, own = state.current_week(), WeekStore(), own_carrier.stored() or Carrier()
    others: dict[str, Callable[[], Week]] = {}
    if week and not week.synthetic:
        others[f"The open week: {week.name}"] = lambda: week
    for saved in (each for each in store.list() if not each.synthetic):
        others[f"Saved week: {saved.name}"] = partial(_saved, store.folder, saved.name, saved.saved)
    others[SAMPLE] = sample_named
    sources = [OWN, *others, *[HISTORY] * (not own.fleet.trucks)]
    has_only_weeks = not own.fleet.trucks and len(others) > 1
    chosen = st.selectbox("Depots, cleaning stations and trucks from", sources, int(has_only_weeks))
    if chosen in others:
        return own.with_fleet(others[chosen]())
    return own if own.fleet.trucks or chosen == HISTORY else None


def ask_for_trucks() -> None:
    st.markdown("**Where do your trucks stand?** You say this once, and every import will use it.")
    carrier_panel.set_up(own_carrier.stored() or Carrier())


def describe(carrier: Carrier) -> None:
    st.caption(escape(f"Planned with {fleet_in_words(carrier.fleet)}."))
    carrier_panel.list_notes()


@remembered
def _saved(folder: Path, name: str, saved: datetime) -> Week:
    return WeekStore(folder).open(name)
