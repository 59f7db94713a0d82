"""The work of a week at a glance, before it is planned."""

from collections.abc import Sequence

import streamlit as st

from dashboard.charts import workload as charts
from dashboard.charts.maps import lanes_deck
from dashboard.panels.requests import filters
from dashboard.panels.shared.legend import lanes_legend
from dashboard.panels.shared.request_reasons import reason_table
from dashboard.state.cache import remembered
from dashboard.theme import current_palette, show_figure
from engine.model import Request, Week
from engine.planning import impossible_requests
from engine.review.workload import SHORT_NOTICE, Workload, workload
from engine.words.counting import counted
from engine.words.rounding import COUNT, KM

MAP_HEIGHT = 500

_impossible = remembered(impossible_requests)


def render(week: Week) -> None:
    chosen = filters.render(week)
    requests = [each for each in week.requests.values() if chosen.passes(week, each)]
    work, palette = workload(week, requests), current_palette()
    figures, warning = st.container(), st.container()
    lanes, beside = st.columns([2, 1])
    with lanes:
        lanes_legend(palette)
        deck = lanes_deck(week, requests, palette, size=(620, MAP_HEIGHT))
        st.pydeck_chart(deck, height=MAP_HEIGHT, alt="Map of the lanes from pickup to delivery")
    with beside:
        st.markdown("**Stops per day**")
        show_figure(charts.stops_per_day(week, work, palette), "stops_per_day")
        st.markdown("**Largest customers**")
        show_figure(charts.largest_customers(work, palette), "largest_customers")
    lengths, categories = st.columns([2, 1])
    with lengths:
        st.markdown("**Length of the windows**")
        show_figure(charts.window_lengths(work, palette), "window_lengths")
    with categories:
        st.markdown("**Window categories**")
        show_figure(charts.window_categories(week, work, palette), "window_categories")
    with figures:
        _figures(week, requests, work)
    with warning:
        _impossible_ones(week, requests)


def _figures(week: Week, requests: Sequence[Request], work: Workload) -> None:
    late = f"Under {SHORT_NOTICE.days} days before the pickup opens. The last filter above shows which."
    known = any(request.received_at for request in requests)
    alone = "Requests that no truck could do, even with nothing else to do."
    figures = [
        ("Requests", len(requests), None),
        ("Loaded km", KM.rounded(work.loaded_km), None),
        ("Trucks", len(week.trucks), None),
        ("Customers", len(work.by_customer.keys() - {""}), None),
        ("Short notice", len(work.received_late) if known else None, late),
        ("Impossible", sum(request.id in _impossible(week) for request in requests), alone),
    ]
    for column, (label, number, about) in zip(st.columns(len(figures), gap="xsmall"), figures, strict=True):
        column.metric(label, None if number is None else COUNT.text(number), help=about, border=True)


def _impossible_ones(week: Week, requests: Sequence[Request]) -> None:
    impossible = _impossible(week)
    if reasons := {request.id: impossible[request.id] for request in requests if request.id in impossible}:
        title = f"{counted(len(reasons), 'request')} that no truck could do"
        with st.expander(title, expanded=len(reasons) <= 3, icon=":material/warning:"):
            reason_table(week, reasons)
