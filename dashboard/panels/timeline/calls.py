"""The call list beside the side panel, and in that panel the way to keep a window."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from html import escape

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.panels.shared.listing import show_listing
from dashboard.panels.timeline.choices import TRYING
from dashboard.panels.timeline.parts import aside
from dashboard.state import adjusting, selecting
from dashboard.state.cache import reading_of, remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import count
from engine.charts import listings
from engine.charts.activities import differences_in_words
from engine.model import Plan, Week
from engine.planning import PhoneCall, Remedy
from engine.review.calls import calls_of
from engine.review.focus import Focus
from engine.review.reading import Reading

VIEW = "Call list"
_PRICED_AT_ONCE, _PRICED_ON_REQUEST = 6, 25
_LISTED_ROWS = 13

_calls = remembered(calls_of)


def of(shown: ShownPlan) -> list[PhoneCall]:
    return _calls(reading_of(shown.week, shown.plan), shown.now)


def render(reading: Reading, focus: Focus) -> None:
    shown, wanted = state.need_plan(), set(focus.request_ids(reading))
    calls = [
        call for call in of(shown) if call.request_id in wanted and focus.covers(call.planned, call.planned)
    ]
    if not calls:
        nobody = "Nobody to call: no stop to come is outside its window or likely to be late."
        st.info("No call matches these filters." if of(shown) else nobody)
        return
    with problems_shown():
        heading = st.container(horizontal=True, vertical_alignment="center")
        heading.markdown(f"{count(len(calls), 'stop')} to call about, the worst first.", width="stretch")
        ways = _ways(shown, calls[:_PRICED_AT_ONCE])
        if st.session_state.get("price_more"):
            ways = _ways(shown, [call for call in calls if call not in ways][:_PRICED_ON_REQUEST])
        if not shown.plan.recorded and any(call not in ways for call in calls):
            heading.button("Work out more", "price_more", icon=":material/calculate:", type="tertiary")
        show_listing(
            listings.calls(shown.week, calls, ways),
            {"Keeping the window": st.column_config.TextColumn(help=listings.KEEPING_MEANING)},
            rows=_LISTED_ROWS,
            key="calls",
            on_click=lambda row: selecting.select_request(row["Request"]),
        )
        st.caption("Click a row to see its load beside this list, and on the board.")


def remedies(shown: ShownPlan, request_id: str) -> None:
    """For each end of this load that is on the list."""
    calls = [call for call in of(shown) if call.request_id == request_id]
    ways = _ways(shown, calls)
    for call in (call for call in calls if call in ways):
        title, way = f"Keep the {call.end} window", ways[call]
        heading = f'<div style="line-height:1.3"><b>{escape(title)}</b></div>'
        if isinstance(way, str):
            st.html(heading + aside(f"{way}."))
            continue
        change = differences_in_words(
            shown.week,
            way.added_cost,
            way.added_euros,
            way.added_empty_km,
            way.added_late_hours,
            way.added_trucks,
        )
        with st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"):
            st.html(heading + aside(f"{way.text}: there {way.planned:%a %H:%M}") + aside(change))
            st.button("Keep", f"keep {call.end}", on_click=_keep, args=(shown, call, way))


def _keep(shown: ShownPlan, call: PhoneCall, remedy: Remedy) -> None:
    adjusting.take_by_hand(f"Kept the {call.end} window of {call.request_id}", shown, remedy.plan)


def _ways(shown: ShownPlan, calls: Sequence[PhoneCall]) -> Mapping[PhoneCall, Remedy | str]:
    """All that are known for this plan, once those of `calls` are. History has none."""
    locked = adjusting.locks(shown)
    known = _known(shown.week, shown.plan, shown.now, locked)
    if not shown.plan.recorded and (new := [call for call in calls if call not in known]):
        with st.spinner(TRYING):
            from engine.planning.edit.keeping import ways_to_keep  # loads the search

            known |= ways_to_keep(shown.week, shown.plan, new, now=shown.now, locked=locked)
    return known


@remembered
def _known(
    week: Week, plan: Plan, now: datetime | None, locked: frozenset[str]
) -> dict[PhoneCall, Remedy | str]:
    return {}
