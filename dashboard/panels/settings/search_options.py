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
            fields.number("seed", 1, "Another seed gives another plan of about the same cost.")
            fields.number("threads", 1, placeholder="All cores")
            repeatable = "On each thread. A run that ends on this limit repeats with the same seed."
            fields.number("iterations", 1000, repeatable, placeholder="No limit")
        st.button("Back to the defaults", type="tertiary", icon=":material/restart_alt:", on_click=_reset)
    with own:
        if method == "default":
            fields.number("tuning.temperature", 0.1, "Higher accepts worse plans more readily on the way.")
            fields.number("tuning.removed_requests", 1, "In one iteration, on average.")
            fields.switch("tuning.recombine", "Combines the routes found so far by linear programming.")
        elif method == "published":
            _published()
        fields.choice("construction.order")
        fields.number("construction.transfer_probability", 0.05, "For each request in the construction.")


def _published() -> None:
    fields = option_fields()
    for row in (
        {"start_temperature": 100.0, "end_temperature": 10.0},
        {"cooling": 0.01, "segment": 1},
        {"destruction": 0.01, "reaction": 0.05},
    ):
        with st.container(horizontal=True):
            for name, step in row.items():
                fields.number(f"published.{name}", step)


def _reset() -> None:
    state.current_workspace().options = SearchOptions()
