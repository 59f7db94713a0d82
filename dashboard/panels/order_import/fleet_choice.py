"""The fleet that imported orders are planned with: the carrier's, which is set up here the first time."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.panels.carrier import own_fleet as carrier_panel
from dashboard.state import carrier as own_carrier
from dashboard.state.cache import remembered, saved_week
from dashboard.text import escape
from engine.carrier.carrier import Carrier
from engine.carrier.fleet import borrowed_fleet, fleet_in_words
from engine.model import Week
from engine.store import WeekStore

OWN, SAMPLE, HISTORY = "Your carrier", "The synthetic sample", "None yet: the history will bring the trucks"

# The same objects on every run of the page, so that the import is not made again.
_NO_CARRIER, _with_fleet, _borrowed = Carrier(), remembered(Carrier.with_fleet), remembered(borrowed_fleet)


def choice() -> Carrier | None:
    """None while the planner's own carrier is chosen, and has no trucks yet."""
    week, own = state.current_week(), own_carrier.stored() or _NO_CARRIER
    others: dict[str, Callable[[], Week]] = {}
    if week and not week.synthetic:
        others[f"The open week: {week.name}"] = lambda: week
    for saved in (each for each in WeekStore().list() if not each.synthetic):
        others[f"Saved week: {saved.name}"] = partial(saved_week, saved)
    others[SAMPLE] = partial(_borrowed, own.fleet)
    sources = [OWN, *others] if own.fleet.trucks else [OWN, *others, HISTORY]
    has_only_weeks = not own.fleet.trucks and len(others) > 1
    chosen = st.selectbox("Depots, cleaning stations and trucks from", sources, 1 if has_only_weeks else 0)
    if chosen in others:
        return _with_fleet(own, others[chosen]())
    return own if own.fleet.trucks or chosen == HISTORY else None


def ask_for_trucks() -> None:
    st.markdown("**Where do your trucks stand?** You say this once, and every import will use it.")
    carrier_panel.set_up(own_carrier.stored() or _NO_CARRIER)


def describe(carrier: Carrier) -> None:
    st.caption(escape(f"Planned with {fleet_in_words(carrier.fleet)}."))
    carrier_panel.list_notes()
