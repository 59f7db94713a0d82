"""The parameters of the search, which few planners need."""

import streamlit as st

from dashboard import state
from dashboard.fields import option_fields
from engine.model import SearchOptions, Week


def render(_: Week) -> None:
    fields, method = option_fields(), state.current_workspace().options.method
    general, own = st.columns(2, border=True)
    with general:
        captions = [
            "The best plans for a real week.",
            "The thesis's search with its own parameters, as a baseline.",
            "A proven optimum, for about a dozen requests.",
        ]
        fields.choice("method", captions)
        with st.container(horizontal=True):
            fields.number("seed", "Another seed gives another plan of about the same score.")
            fields.number("threads", placeholder="All cores")
            repeatable = "On each thread. A run that ends on this limit repeats with the same seed."
            fields.number("iterations", repeatable, placeholder="No limit")
        st.button("Back to the defaults", type="tertiary", icon=":material/restart_alt:", on_click=_reset)
    with own:
        if method == "default":
            fields.number("tuning.temperature", "Higher accepts worse plans more readily on the way.")
            fields.number("tuning.removed_requests", "In one iteration, on average.")
            fields.switch("tuning.recombine", "Builds new routes for the whole fleet by column generation.")
        elif method == "published":
            _published()
        fields.choice("construction.order")
        fields.number("construction.transfer_probability", "For each request in the construction.")


def _published() -> None:
    fields = option_fields()
    for row in (
        ("start_temperature", "end_temperature"),
        ("cooling", "segment"),
        ("destruction", "reaction"),
    ):
        with st.container(horizontal=True):
            for name in row:
                fields.number(f"published.{name}")


def _reset() -> None:
    state.current_workspace().options = SearchOptions()
