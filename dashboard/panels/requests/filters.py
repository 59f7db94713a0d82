"""Narrows the Requests page to some of the week's requests."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.text import day
from engine.model import Request, Week
from engine.review.workload import received_late

MARKS: dict[str, Callable[[Request], bool]] = {
    "Short notice": received_late,
    "Must serve": lambda request: request.must_serve,
    "Pinned to a truck": lambda request: request.truck_id is not None,
    "Clean before": lambda request: request.clean_before,
    "Loaded last week": lambda request: request.staged_at is not None,
}
LEFT_OUT = "Left out"


@dataclass(frozen=True)
class RequestFilter:
    """An empty part lets everything through."""

    words: tuple[str, ...] = ()
    customers: tuple[str, ...] = ()
    days: tuple[date, ...] = ()
    mark: str | None = None

    def passes(self, week: Week, request: Request) -> bool:
        if self.customers and request.customer not in self.customers:
            return False
        if self.days and request.pickup.open.date() not in self.days:
            return False
        if self.mark == LEFT_OUT and request.id in week.requests:
            return False
        if self.mark in MARKS and not MARKS[self.mark](request):
            return False
        return not self.words or all(map(_searchable(week, request).__contains__, self.words))


def render(week: Week) -> RequestFilter:
    requests = [*week.requests.values(), *state.current_workspace().left_out.values()]
    with st.container(horizontal=True, gap="xsmall"):
        text = st.text_input(icon=":material/search:", **_field("Search", "Request, place or product"))
        known = sorted({request.customer for request in requests} - {""})
        customers = st.multiselect(options=known, **_field("Customers", "All customers"))
        days = st.multiselect(
            options=sorted({request.pickup.open.date() for request in requests}),
            format_func=day,
            **_field("Pickup days", "All pickup days"),
        )
        mark = st.selectbox(options=[*MARKS, LEFT_OUT], index=None, **_field("Only", "All kinds of request"))
    return RequestFilter(tuple(text.casefold().split()), tuple(customers), tuple(days), mark)


def _field(label: str, placeholder: str) -> dict[str, Any]:
    """A filter keeps its value from one tab of the page to the next."""
    look = {"label": label, "placeholder": placeholder, "label_visibility": "collapsed"}
    return look | {"key": f"request_filter:{label}", "persist_state": "page"}


def _searchable(week: Week, request: Request) -> str:
    places = [week.locations.get(visit.location) for visit in (request.pickup, request.delivery)]
    names = [name for place in places if place for name in (place.id, place.name, place.city)]
    return " ".join([request.id, request.customer, request.product, *names]).casefold()
