"""Requests that are not or cannot be served, each with the reason."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st

from dashboard.panels.shared.listing import page_of, show_listing
from dashboard.state import compiling
from dashboard.state.cache import reading_of, remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from engine.model import Week
from engine.planning import Reason
from engine.planning.explain.order import unserved_in_order
from engine.planning.working import WorkingPlan, explain_unserved

WRAPPED_ROWS = 30  # beyond this, a scrolling grid is quicker than a table that wraps its text


def unserved_reasons(shown: ShownPlan, a_page: int = WRAPPED_ROWS) -> dict[str, Reason]:
    """Of one page of them, whose buttons it draws. Each reason takes trial insertions."""
    on_page = page_of(unserved_in_order(reading_of(shown.week, shown.plan)), a_page, "unserved_page")
    return _explained(shown.working, tuple(on_page))


@remembered
def _explained(working: WorkingPlan, only: tuple[str, ...]) -> dict[str, Reason]:
    with compiling.spinner("Trying these requests on the trucks"):
        return explain_unserved(working, only=only)


def reason_table(week: Week, reasons: Mapping[str, Reason]) -> None:
    rows = []
    for id_, reason in reasons.items():
        request = week.requests[id_]
        lane = (week.locations[place].label for place in (request.origin, request.delivery.location))
        rows.append((id_, request.customer, " → ".join(lane), reason.text))
    table = pd.DataFrame(rows, columns=["Request", "Customer", "Lane", "Why"])
    if len(table) <= WRAPPED_ROWS:
        st.table(table.map(escape), border="horizontal", hide_index=True)
    else:
        show_listing(table, hidden=["Lane"], rows=7, sentences=["Why"])
